package tabulate

import (
	"cmp"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/hyperc/hyperc/ensembles/folder"
	"github.com/hyperc/hyperc/ensembles/internal/study"
	"github.com/hyperc/hyperc/ensembles/internal/table"
	"github.com/hyperc/hyperc/ensembles/parts"
)

// Output is a set of tables that are written side by side. It keeps its first
// error for Commit.
type Output struct {
	dir     string
	formats []table.Format
	notes   []table.Note
	files   []file
	err     error
}

type file struct {
	path   string
	draft  *folder.Draft
	writer *table.Writer
}

// NewOutput starts tables in dir that carry the study in their metadata.
func NewOutput(s *study.Study, dir string, formats []table.Format, complete bool, more ...table.Note) *Output {
	notes := []table.Note{
		{Key: "hyperc.format_version", Value: "1"},
		{Key: "hyperc.complete", Value: strconv.FormatBool(complete)},
		{Key: "hyperc.study", Value: string(s.YAML())},
	}
	for _, in := range s.Inputs {
		notes = append(notes, table.Note{Key: "hyperc.sha256." + in.Key, Value: in.SHA256})
	}
	return &Output{dir: dir, formats: formats, notes: append(notes, more...)}
}

// Table takes rows for the files of one table, one in each format.
type Table struct {
	writers []*table.Writer
	cells   []table.Value
}

// FileName returns the name of a table's file.
func FileName(name string, format table.Format) string { return name + "." + string(format) }

// Table starts a table.
func (o *Output) Table(name string, columns ...[]table.Column) *Table {
	t := new(Table)
	for _, format := range o.formats {
		f := file{path: filepath.Join(o.dir, FileName(name, format))}
		var err error
		if f.draft, err = folder.Create(f.path, 0o666); err == nil {
			if f.writer, err = table.NewWriter(f.draft, format, table.Schema{Columns: slices.Concat(columns...), Notes: o.notes}); err == nil {
				t.writers = append(t.writers, f.writer)
			}
			o.files = append(o.files, f)
		}
		if o.err == nil {
			o.err = err
		}
	}
	return t
}

// Add adds cells to the present row.
func (t *Table) Add(cells ...table.Value) *Table {
	t.cells = append(t.cells, cells...)
	return t
}

// Floats adds real cells to the present row.
func (t *Table) Floats(values ...float64) *Table {
	for _, x := range values {
		t.cells = append(t.cells, table.FloatValue(x))
	}
	return t
}

// Ints adds whole cells to the present row.
func (t *Table) Ints(values ...int) *Table {
	for _, x := range values {
		t.cells = append(t.cells, table.IntValue(x))
	}
	return t
}

// Number adds a cell of a NumberColumn to the present row.
func (t *Table) Number(x float64, unit parts.Unit) *Table {
	if unit == parts.Count && !math.IsNaN(x) {
		return t.Ints(int(x))
	}
	return t.Floats(x)
}

// End writes the present row.
func (t *Table) End() {
	for _, w := range t.writers {
		w.Row(t.cells...)
	}
	t.cells = t.cells[:0]
}

// Publish gives the whole tables of a folder their names.
type Publish func([]*folder.Draft) error

// Commit publishes the tables if all are whole, and returns their paths.
func (o *Output) Commit(publish Publish) (paths []string, err error) {
	defer o.Discard()
	if o.err != nil {
		return nil, o.err
	}
	errs := make([]error, len(o.files))
	inParallel(len(errs), len(errs), func(i int) { errs[i] = o.files[i].writer.Close() })
	if err := cmp.Or(errs...); err != nil {
		return nil, err
	}
	var drafts []*folder.Draft
	for _, f := range o.files {
		drafts, paths = append(drafts, f.draft), append(paths, f.path)
	}
	return paths, publish(drafts)
}

// Discard removes the tables that are not committed.
func (o *Output) Discard() {
	for _, f := range o.files {
		f.draft.Discard()
	}
}

// Columns returns columns of one kind, named by the words of names.
func Columns(kind table.Kind, names string) []table.Column {
	var columns []table.Column
	for name := range strings.FieldsSeq(names) {
		columns = append(columns, table.Column{Name: name, Kind: kind})
	}
	return columns
}

// NumberColumn returns the column for values of a unit other than parts.Node.
func NumberColumn(name string, unit parts.Unit) table.Column {
	if unit == parts.Count {
		return table.Column{Name: name, Kind: table.Int}
	}
	return table.Column{Name: name, Kind: table.Float}
}

// Formats returns the given format, unless it is empty, and those in which hyperc has
// tables in dir already, so that none of them goes stale. It returns at least the default.
func Formats(dir string, written folder.Written, given table.Format) []table.Format {
	formats := slices.DeleteFunc(slices.Clone(table.Formats), func(format table.Format) bool {
		return format != given && !slices.ContainsFunc(written.Of(folder.Table), func(f folder.File) bool {
			return strings.HasSuffix(f.Path, FileName("", format)) && f.Exists(dir)
		})
	})
	if len(formats) == 0 {
		return table.Formats[:1]
	}
	return formats
}
