package ensembles

import (
	"path"
	"slices"
	"strings"

	"github.com/hyperc/hyperc/ensembles/folder"
	"github.com/hyperc/hyperc/ensembles/internal/table"
	"github.com/hyperc/hyperc/ensembles/internal/tabulate"
)

// Tables tells what has been written.
type Tables struct {
	Paths       []string
	Complete    bool
	Points      int // that the tables of a run have
	Done, Total int // realizations that they have, and that the study wants
	// Superseded counts those of Done that an earlier release may have computed wrongly. Package coordinator sets it.
	Superseded int
	// Imprecise counts the points that have ended short of the precision target.
	// ImprecisePoints gives the flags that pick each of the first hundred out of the study.
	Imprecise       int
	ImprecisePoints []string
	// Digest is a few columns of the first rows of results, as text under a
	// header. Omitted counts the rows left out.
	Digest  [][]string
	Omitted int
}

// CheckFormat refuses a format other than "parquet", "arrow", "csv" and "".
func CheckFormat(format string) error {
	if format != "" && !slices.Contains(table.Formats, table.Format(format)) {
		return folder.Refusef("--format: unknown value %q; the values are parquet, arrow, csv", format)
	}
	return nil
}

// WriteTables writes the study's tables to dir in place of the earlier ones, in the given format
// and in any that those have. With neither, it writes Parquet. If records are missing, the tables
// hold the others and are marked incomplete.
func (s *Study) WriteTables(dir folder.Dir, format string, records Records) (*Tables, error) {
	written, err := folder.ReadWritten(dir.Path)
	if err != nil {
		return nil, err
	}
	formats, err := checkTables(dir.Path, written, format, s.tableNames())
	if err != nil {
		return nil, err
	}
	result, err := tabulate.Write(s.study, records, dir.Path, formats, func(drafts []*folder.Draft) error {
		w, err := dir.Lock()
		if err != nil {
			return err
		}
		defer w.Unlock()
		return w.Replace(folder.Drafts{folder.Table: drafts})
	})
	if err != nil {
		return nil, err
	}
	tables := &Tables{
		Paths: result.Paths, Complete: result.Complete, Points: result.Points, Done: result.Done, Total: result.Total,
		Imprecise: len(result.Imprecise),
		Digest:    result.Digest.Rows, Omitted: result.Digest.Omitted,
	}
	for _, point := range result.Imprecise[:min(len(result.Imprecise), 100)] {
		tables.ImprecisePoints = append(tables.ImprecisePoints, strings.Join(s.Select(point), " "))
	}
	return tables, nil
}

func (s *Study) tableNames() (names []string) {
	for _, d := range tabulate.Of(s.study) {
		names = append(names, d.Name)
	}
	return names
}

// HasTables reports whether a folder has all the tables that hyperc last wrote there, in each format that it has any in.
func HasTables(dir string) bool {
	written, _ := folder.ReadWritten(dir)
	tables, formats := written.Of(folder.Table), tabulate.Formats(dir, written, "")
	return slices.ContainsFunc(tables, func(f folder.File) bool { return f.Exists(dir) }) &&
		!slices.ContainsFunc(tables, func(f folder.File) bool {
			return !f.Exists(dir) && slices.Contains(formats, table.Format(strings.TrimPrefix(path.Ext(f.Path), ".")))
		})
}
