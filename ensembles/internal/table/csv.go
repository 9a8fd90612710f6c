package table

import (
	"bufio"
	"encoding/csv"
	"errors"
	"io"
	"strconv"
	"strings"
)

// csvEncoder does its own quoting, because encoding/csv cannot be told to quote
// a cell that would pass for a comment.
type csvEncoder struct{ out *bufio.Writer }

func newCSVEncoder(w io.Writer, columns []Column) (*csvEncoder, error) {
	e := &csvEncoder{bufio.NewWriterSize(w, 1<<16)}
	var names []Value
	for _, c := range columns {
		names = append(names, TextValue(c.Name))
	}
	return e, e.row(names)
}

func (e *csvEncoder) row(cells []Value) error {
	line := e.out.AvailableBuffer()
	for i, v := range cells {
		s := v.String()
		switch {
		case v.kind == Float && !strings.ContainsAny(s, ".e"):
			s += ".0" // readers guess a column's type from its first rows
		case v.kind == Text:
			s = guard(s)
		}
		if i > 0 {
			line = append(line, ',')
		}
		line = append(line, s...)
	}
	_, err := e.out.Write(append(line, '\n'))
	return err
}

func (e *csvEncoder) close() error { return e.out.Flush() }

// guard keeps text from being read as a formula, a comment or several cells.
func guard(s string) string {
	if formula(s) {
		s = "'" + s
	}
	if s == "" || strings.ContainsAny(s, "\",;|\t\r\n") || strings.ContainsAny(s[:1], "#%/ ") || strings.HasSuffix(s, " ") {
		return `"` + strings.ReplaceAll(s, `"`, `""`) + `"`
	}
	return s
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

func scanCSV(data io.Reader, header func(Schema) error, row func([]Value) error) error {
	r := csv.NewReader(data)
	r.ReuseRecord = true
	names, err := r.Read()
	if err != nil {
		return err
	}
	var schema Schema
	for _, name := range names {
		schema.Columns = append(schema.Columns, Column{Unguard(name), Text})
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
