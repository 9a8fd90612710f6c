package tabular

import (
	"slices"

	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/textfile"
)

// Records holds the nodes or the edges of a format in which each has its own
// set of attributes, to be read as a Table.
type Records struct {
	Names    []string       // of the fixed columns, and then of the attributes
	defaults []string       // by column; may be shorter than Names
	columns  map[string]int // of the attributes
	values   []string
	places   []uint16 // the column of each value
	starts   []recordStart
}

type recordStart struct{ line, value int }

const mostAttributes = 1000

// Len returns the number of records.
func (t *Records) Len() int { return len(t.starts) }

// Column returns the column of an attribute, adding it if it is new.
func (t *Records) Column(name string) int {
	c, ok := t.columns[name]
	if !ok {
		if t.columns == nil {
			t.columns = map[string]int{}
		}
		c = len(t.Names)
		t.columns[name], t.Names = c, append(t.Names, name)
	}
	return c
}

// CheckWidth enforces the limit of attributes. A parser must call it as it goes.
func (t *Records) CheckWidth(f *textfile.File, line int) error {
	if len(t.columns) > mostAttributes {
		return f.Errorf(line, "more than the limit of %d different attributes; export only those that you need", mostAttributes)
	}
	return nil
}

// SetDefault gives an attribute the value that it has where a record is silent.
func (t *Records) SetDefault(name, value string) {
	c := t.Column(name)
	for len(t.defaults) <= c {
		t.defaults = append(t.defaults, "")
	}
	t.defaults[c] = value
}

// HasDefault reports whether an attribute has one.
func (t *Records) HasDefault(name string) bool {
	c, ok := t.columns[name]
	return ok && c < len(t.defaults) && t.defaults[c] != ""
}

// Begin starts a record.
func (t *Records) Begin(line int) {
	t.starts = append(t.starts, recordStart{line, len(t.values)})
}

// Set gives the latest record a value, which replaces an earlier one.
func (t *Records) Set(column int, value string) {
	t.values, t.places = append(t.values, value), append(t.places, uint16(column))
}

// Table returns the records as the rows of a table in f.
func (t *Records) Table(f *textfile.File) *Table {
	each := func(visit func(*Row) error) error {
		blank := make([]string, len(t.Names))
		copy(blank, t.defaults)
		r := Row{Cells: slices.Clone(blank)}
		for i, start := range t.starts {
			end := len(t.values)
			if i+1 < len(t.starts) {
				end = t.starts[i+1].value
			}
			copy(r.Cells, blank)
			for v := start.value; v < end; v++ {
				r.Cells[t.places[v]] = t.values[v]
			}
			r.Line = start.line
			if err := visit(&r); err != nil {
				return err
			}
		}
		return nil
	}
	return &Table{File: f, Each: each, Headed: true, Layout: Layout{Width: len(t.Names)}, Names: t.Names, Attributes: true}
}
