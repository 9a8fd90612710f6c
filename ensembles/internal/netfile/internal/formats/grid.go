package formats

import (
	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/tabular"
	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/textfile"
)

// Grid is a file of rows and columns.
type Grid interface {
	// Lines returns all its rows, with no header set apart.
	Lines() *tabular.Table
	// Table returns the rows below its header. Unless the layout is given, it finds it.
	Table(known tabular.Layout) (*tabular.Table, error)
}

// OpenGrid opens delimited text, Parquet, Arrow or a workbook after LoadSheet.
func OpenGrid(f *textfile.File, about tabular.Subject, dialect tabular.Dialect) (Grid, error) {
	if f.Kind == textfile.Parquet || f.Kind == textfile.Arrow {
		return openColumnar(f)
	}
	return tabular.Split(f, about, dialect)
}

// GridName names the kind of file that a table came from.
func GridName(t *tabular.Table) string {
	switch {
	case t.Kind == textfile.Parquet:
		return "Parquet"
	case t.Kind == textfile.Arrow:
		return "Arrow"
	case t.Kind == textfile.Workbook:
		return "xlsx"
	case t.Delimiter == ' ':
		return "whitespace-separated text"
	}
	return tabular.DelimiterName(t.Delimiter) + "-separated text"
}

// NodeTable returns the table in a file of nodes that is no Grid, or nil if it is
// one. inDegrees says that its positions are to be longitudes and latitudes.
func NodeTable(f *textfile.File, format *Format, inDegrees bool) (*tabular.Table, error) {
	switch {
	case format.Read == nil:
		return nil, nil
	case format == tntp && !hasTNTPMetadata(f):
		dropRowEnds(f)
		return nil, nil
	case format == dimacs:
		return dimacsCoordinates(f, inDegrees)
	case format == nodeLink:
		return jsonNodes(f)
	}
	return nil, f.Errorf(0, "is %s, but a table is needed here; a whole network goes to --edges", format.Name)
}
