package ensembles

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/hyperc/hyperc/engine/testdata/effort"
	"github.com/hyperc/hyperc/ensembles/folder"
	"github.com/hyperc/hyperc/ensembles/internal/table"
)

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// flagsOf returns words such as "n=100 a=0,1" as flags.
func flagsOf(words string) (flags []Flag) {
	for word := range strings.FieldsSeq(words) {
		key, value, _ := strings.Cut(word, "=")
		flags = append(flags, Flag{key, value})
	}
	return flags
}

// load reads a study from such words.
func load(t testing.TB, words string) *Study {
	t.Helper()
	s, err := Load("", flagsOf(words)...)
	check(t, err)
	return s
}

// memory holds records by point and realization.
type memory map[[2]int][]byte

func (m memory) Has(point, realization int) bool { return m[[2]int{point, realization}] != nil }

func (m memory) Read(point, realization int) ([]byte, error) {
	return m[[2]int{point, realization}], nil
}

// compute returns all the records that a study wants.
func compute(t testing.TB, s *Study) memory {
	t.Helper()
	records, realizer := memory{}, s.NewRealizer()
	for point := range s.Points() {
		if least, _ := s.RealizationsAt(point); least == 0 {
			continue // refine chooses it with the others of its line
		}
		for lacking := true; lacking; {
			wants, err := s.WantedWith(records, point)
			check(t, err)
			lacking = false
			for _, w := range wants {
				for r := range w.Count {
					if !records.Has(w.Point, r) {
						lacking = true
						records[[2]int{w.Point, r}], err = realizer.Realize(nil, w.Point, r)
						check(t, err)
					}
				}
			}
		}
	}
	return records
}

// tabulated computes a study, and returns the folder of its tables.
func tabulated(t testing.TB, words string) string {
	t.Helper()
	s, dir := load(t, words), t.TempDir()
	_, err := s.WriteTables(folder.Dir{Path: dir}, "", compute(t, s))
	check(t, err)
	return dir
}

// traced returns the folder of a trace whose states are all certified.
func traced(t testing.TB, words string, opt TraceOptions) string {
	t.Helper()
	dir := t.TempDir()
	opt.Certify = true
	trace, err := load(t, words).Trace(dir, opt)
	check(t, err)
	check(t, trace.Unstable)
	return dir
}

// row is a table's row by column name.
type row map[string]table.Value

func (r row) num(column string) float64 { return r[column].Float() }
func (r row) text(column string) string { return r[column].String() }

func read(t testing.TB, dir, name string) (rows []row) {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(dir, name+".parquet"))
	check(t, err)
	var columns []table.Column
	check(t, table.Scan(data, table.Parquet, func(s table.Schema) error {
		columns = s.Columns
		return nil
	}, func(cells []table.Value) error {
		r := row{}
		for i, c := range columns {
			r[c.Name] = cells[i]
		}
		rows = append(rows, r)
		return nil
	}))
	if len(rows) == 0 {
		t.Fatalf("%s has no rows", name)
	}
	return rows
}

// where returns the rows that agree with another in the named columns.
func where(rows []row, like row, columns string) (found []row) {
	for _, r := range rows {
		equal := true
		for column := range strings.FieldsSeq(columns) {
			equal = equal && r[column] == like[column]
		}
		if equal {
			found = append(found, r)
		}
	}
	return found
}

func write(t testing.TB, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	check(t, os.WriteFile(path, []byte(content), 0o666))
	return path
}

// slow leaves a test of large ensembles to the long form, and out of a run with -short.
func slow(t *testing.T) {
	t.Helper()
	effort.OnlyLong(t)
	if testing.Short() {
		t.Skip("it takes seconds")
	}
}
