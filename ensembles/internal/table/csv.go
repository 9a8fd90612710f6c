package table

import (
	"bytes"
	"encoding/csv"
	"errors"
	"io"
	"strconv"
	"strings"
)

type csvEncoder struct {
	out    *csv.Writer
	fields []string
}

func newCSVEncoder(w io.Writer, columns []Column) (*csvEncoder, error) {
	e := &csvEncoder{out: csv.NewWriter(w)}
	for _, c := range columns {
		e.fields = append(e.fields, c.Name)
	}
	return e, e.out.Write(e.fields)
}

func (e *csvEncoder) row(cells []Value) error {
	for i, v := range cells {
		s := v.String()
		switch {
		case v.kind == Float && !strings.ContainsAny(s, ".e"):
			s += ".0" // readers guess a column's type from its first rows
		case v.kind == Text && formula(s):
			s = "'" + s
		}
		e.fields[i] = s
	}
	return e.out.Write(e.fields)
}

func (e *csvEncoder) close() error {
	e.out.Flush()
	return e.out.Error()
}

// formula reports whether a spreadsheet would evaluate s, ignoring leading
// apostrophes so that Unguard undoes the guard in every case.
func formula(s string) bool {
	s = strings.TrimLeft(s, "'")
	if s == "" || !strings.ContainsRune("=+-@\t\r", rune(s[0])) {
		return false
	}
	_, err := strconv.ParseFloat(s, 64)
	return err != nil
}

// Unguard removes the apostrophe that keeps a CSV cell such as =1+1 from being
// evaluated by a spreadsheet.
func Unguard(cell string) string {
	if strings.HasPrefix(cell, "'") && formula(cell) {
		return cell[1:]
	}
	return cell
}

func scanCSV(data []byte, header func(Schema) error, row func([]Value) error) error {
	r := csv.NewReader(bytes.NewReader(data))
	r.ReuseRecord = true
	names, err := r.Read()
	if err != nil {
		return err
	}
	var schema Schema
	for _, name := range names {
		schema.Columns = append(schema.Columns, Column{name, Text})
	}
	err = header(schema)
	cells := make([]Value, len(names))
	for err == nil {
		var fields []string
		if fields, err = r.Read(); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			break
		}
		for i, field := range fields {
			if cells[i] = (Value{}); field != "" {
				cells[i] = TextValue(Unguard(field))
			}
		}
		err = row(cells)
	}
	return err
}
