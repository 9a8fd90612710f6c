// Package tabular turns text into a table: it finds the delimiter, the title and
// the header, and reads cells as ids and numbers. It knows nothing of what the
// columns mean, beyond what a Subject tells it.
package tabular

import (
	"errors"
	"fmt"
	"strings"

	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/textfile"
	"github.com/hyperc/hyperc/ensembles/internal/table"
)

// Table is an input table from any format, with its cells as text.
type Table struct {
	*textfile.File
	Layout
	Delimiter byte // 0 unless the table is delimited text
	Headed    bool
	Commented bool // the header stands in a comment
	// Evident is set if no other delimiter could split the first rows, or the header leaves no doubt of it.
	Evident bool
	// Each visits the rows below the header, and reuses the row. It can be
	// called again, also from within visit.
	Each   func(visit func(*Row) error) error
	Names  []string // of the columns, if Headed
	Sample []Row    // the first rows, of delimited text only
	// Unsure is set if nothing showed whether the first row is a header, and it
	// was taken as data.
	Unsure bool
	// Attributes is set if the columns are the attributes of Records. Only a fixed
	// column can then share its name with another.
	Attributes bool
	// PlainNumbers is set for a format whose numbers never hold a comma.
	PlainNumbers bool
	Numeric      []int // the columns read as numbers, which show the decimal sign

	dicts   bool // rows end in a NetworkX dict, whose keys are the columns
	decimal byte // '.', ',' or 0 until a number needs it
}

// Layout says where a table lies in its file. The lines are those of delimited text.
type Layout struct {
	HeaderLine int `json:"header_line,omitempty"` // or 0
	FirstLine  int `json:"first_line,omitempty"`
	Width      int `json:"columns,omitempty"`
}

// ErrEnough ends a visit early.
var ErrEnough = errors.New("enough rows")

// Head visits the first rows, or all if most is 0, and returns their number.
func (t *Table) Head(most int, visit func(*Row)) (rows int, err error) {
	err = t.Each(func(r *Row) error {
		visit(r)
		if rows++; rows == most {
			return ErrEnough
		}
		return nil
	})
	if errors.Is(err, ErrEnough) {
		err = nil
	}
	return rows, err
}

// Text returns a cell without the apostrophe that guards it against spreadsheets.
func (t *Table) Text(r *Row, column int) string {
	text := r.Cell(column)
	if t.Delimiter != 0 && text != "" && text[0] == '\'' {
		return table.Unguard(text)
	}
	return text
}

// ID returns the id in a column.
func (t *Table) ID(r *Row, column int) (string, error) {
	id := t.Text(r, column)
	if id == "" {
		return "", t.Errorf(r.Line, "no id in %s; fill it in or remove the row", t.Title(column))
	}
	return id, nil
}

// ColumnName returns a column's name, or its position if it has none.
func (t *Table) ColumnName(column int) string {
	if column < len(t.Names) && t.Names[column] != "" {
		return strings.Clone(t.Names[column])
	}
	return fmt.Sprintf("column %d", column+1)
}

// Title names a column within a sentence.
func (t *Table) Title(column int) string {
	if column < len(t.Names) && t.Names[column] != "" {
		return "column " + textfile.Quote(t.Names[column])
	}
	return t.ColumnName(column)
}

// ListColumns tells a user which columns there are to choose from.
func (t *Table) ListColumns() string {
	if !t.Headed {
		return fmt.Sprintf("it has no header (see --header) and %d columns", t.Width)
	}
	return "its columns are " + textfile.List(t.Names)
}
