package netfile

import "slices"

// records holds the nodes or the edges of a format in which each has its own
// set of attributes, to be read as a sheet.
type records struct {
	names    []string
	defaults []string       // by column; may be shorter than names
	columns  map[string]int // of the attributes, which follow the fixed columns
	values   []string
	places   []uint16 // the column of each value
	starts   []recordStart
}

type recordStart struct{ line, value int }

const mostAttributes = 1000

// column returns the column of an attribute, adding it if it is new.
func (t *records) column(name string) int {
	c, ok := t.columns[name]
	if !ok {
		if t.columns == nil {
			t.columns = map[string]int{}
		}
		c = len(t.names)
		t.columns[name], t.names = c, append(t.names, name)
	}
	return c
}

func (t *records) checkWidth(f *file, line int) error {
	if len(t.columns) > mostAttributes {
		return f.errorf(line, "more than the limit of %d different attributes", mostAttributes)
	}
	return nil
}

// setDefault gives an attribute the value that it has where a record is silent.
func (t *records) setDefault(name, value string) {
	c := t.column(name)
	for len(t.defaults) <= c {
		t.defaults = append(t.defaults, "")
	}
	t.defaults[c] = value
}

// begin starts a record.
func (t *records) begin(line int) {
	t.starts = append(t.starts, recordStart{line, len(t.values)})
}

// set gives the latest record a value.
func (t *records) set(column int, value string) {
	t.values, t.places = append(t.values, value), append(t.places, uint16(column))
}

func (t *records) sheet(f *file) *sheet {
	s := &sheet{file: f, names: t.names, headed: true, width: len(t.names), decimal: '.'}
	s.each = func(visit func(*row) error) error {
		blank := make([]string, len(t.names))
		copy(blank, t.defaults)
		r := row{cells: slices.Clone(blank)}
		for i, start := range t.starts {
			end := len(t.values)
			if i+1 < len(t.starts) {
				end = t.starts[i+1].value
			}
			copy(r.cells, blank)
			for v := start.value; v < end; v++ {
				r.cells[t.places[v]] = t.values[v]
			}
			r.line = start.line
			if err := visit(&r); err != nil {
				return err
			}
		}
		return nil
	}
	return s
}
