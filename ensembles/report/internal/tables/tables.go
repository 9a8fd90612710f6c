// Package tables reads the tables of a folder, row by row.
package tables

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/hyperc/hyperc/ensembles/folder"
	"github.com/hyperc/hyperc/ensembles/internal/table"
	"github.com/hyperc/hyperc/ensembles/internal/tabulate"
)

// MaxBytes bounds the time for reading a table, and the memory for what is drawn from it.
const MaxBytes = 512 << 20

// Folder is a folder of tables.
type Folder struct {
	dir     string
	Format  table.Format
	unread  *[]string      // the tables that were too large, shared with the folders of Where
	keeps   func(Row) bool // or nil, for all rows
	written folder.Written
}

// Open finds out which tables hyperc has written to a folder, and in which format to read them.
func Open(dir string) (*Folder, error) {
	written, err := folder.ReadWritten(dir)
	return &Folder{dir: dir, Format: tabulate.Formats(dir, written, "")[0], unread: new([]string), written: written}, err
}

// Where returns the folder with only the rows that have one of some texts in a column.
func (f Folder) Where(column string, texts ...string) *Folder {
	f.keeps = func(row Row) bool { return slices.Contains(texts, row.Text(column)) }
	return &f
}

func (f *Folder) file(name string) string { return tabulate.FileName(name, f.Format) }
func (f *Folder) path(name string) string { return filepath.Join(f.dir, f.file(name)) }

// Has reports whether there is a table of this name.
func (f *Folder) Has(name string) bool { return f.written.Has(f.dir, f.file(name)) }

// Check refuses a folder in which one of the tables is not as hyperc wrote it.
func (f *Folder) Check() error {
	var files []string
	for _, t := range f.written.Of(folder.Table) {
		if strings.HasSuffix(t.Path, f.file("")) && !slices.Contains(files, t.Path) { // a path may be listed twice
			files = append(files, t.Path)
		}
	}
	return f.written.CheckReadable(f.dir, files...)
}

// Readable reports whether a table is there and small enough to be read.
func (f *Folder) Readable(name string) bool {
	if !f.Has(name) {
		return false
	} else if info, err := os.Stat(f.path(name)); err != nil || info.Size() <= MaxBytes {
		return true
	}
	if !slices.Contains(*f.unread, name) {
		*f.unread = append(*f.unread, name)
	}
	return false
}

// Row is a row of a table. It is valid until the next.
type Row struct {
	columns map[string]int
	cells   []table.Value
}

// Cell returns the cell of a column, which is null if the table lacks it.
func (r Row) Cell(column string) table.Value {
	if i, ok := r.columns[column]; ok {
		return r.cells[i]
	}
	return table.Value{}
}

// Has reports whether the table has a column.
func (r Row) Has(column string) bool {
	_, ok := r.columns[column]
	return ok
}

// Float returns a number, or NaN for null.
func (r Row) Float(column string) float64 { return r.Cell(column).Float() }

// Int returns a whole number, or −1 for null.
func (r Row) Int(column string) int {
	if x := r.Float(column); x >= 0 {
		return int(x)
	}
	return -1
}

// Text returns a cell as text, which is empty for null.
func (r Row) Text(column string) string { return r.Cell(column).String() }

// Each calls visit for every row of a table. One that is missing or too large
// has no rows.
func (f *Folder) Each(name string, visit func(Row)) error {
	if !f.Readable(name) {
		return nil
	}
	file, err := os.Open(f.path(name))
	if err != nil {
		return err
	}
	defer file.Close()
	columns := map[string]int{}
	err = table.ScanFile(file, f.Format, func(s table.Schema) error {
		for i, c := range s.Columns {
			columns[c.Name] = i
		}
		return nil
	}, func(cells []table.Value) error {
		if row := (Row{columns, cells}); f.keeps == nil || f.keeps(row) {
			visit(row)
		}
		return nil
	})
	if err != nil {
		return fmt.Errorf("%s: %w", f.path(name), err)
	}
	return nil
}

// TooLarge returns the names of the tables that were left unread for their size.
func (f *Folder) TooLarge() []string { return *f.unread }
