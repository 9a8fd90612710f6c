package netfile

import (
	"errors"
	"slices"
	"strings"

	"github.com/hyperc/hyperc/ensembles/internal/table"
)

// sheet is a table from any format, with its cells as text.
type sheet struct {
	*file
	// each visits the rows below the header, and reuses the row. It can be
	// called again, also from within visit.
	each   func(visit func(*row) error) error
	names  []string // of the columns, if headed
	headed bool
	width  int
	sample []row // the first rows, of delimited text only
	// unsure is set if nothing showed whether the first row is a header, and it
	// was taken as data.
	unsure bool
	// dicts is set if rows end in a NetworkX dict, whose keys are the columns.
	dicts     bool
	delimiter byte  // 0 unless delimited text
	decimal   byte  // '.', ',' or 0 until a number needs it
	numeric   []int // the columns read as numbers
}

// subject tells what a table is about, so that its header can be found.
type subject struct {
	// heads reports whether cells name the columns that the table needs.
	heads func(cells []string) bool
	// ids is the number of columns of ids with which a headless table begins.
	ids int
}

// errEnough ends a visit early.
var errEnough = errors.New("enough rows")

// openSheet opens a file that must be a table.
func openSheet(f *file, about subject, opt Options) (*sheet, error) {
	switch f.format {
	case delimited:
		return openText(f, about, opt)
	case parquet:
		return openBinary(f, table.Parquet)
	case arrow:
		return openBinary(f, table.Arrow)
	}
	return nil, f.errorf(0, "is %s, but a table is needed here; a whole network goes to --edges", f.format)
}

func openBinary(f *file, form table.Format) (*sheet, error) {
	s := &sheet{file: f, headed: true, decimal: '.'}
	err := table.Scan(f.binary, form, func(schema table.Schema) error {
		for _, c := range schema.Columns {
			s.names = append(s.names, c.Name)
		}
		return errEnough
	}, nil)
	if !errors.Is(err, errEnough) {
		return nil, f.errorf(0, "%w", err)
	}
	s.width = len(s.names)
	s.each = func(visit func(*row) error) error {
		var r row
		var refusal error
		err := table.Scan(f.binary, form, func(table.Schema) error { return nil }, func(values []table.Value) error {
			r.cells = r.cells[:0]
			for _, v := range values {
				r.cells = append(r.cells, strings.TrimSpace(v.String()))
			}
			r.line++
			refusal = visit(&r)
			return refusal
		})
		if err != nil && refusal == nil {
			return f.errorf(0, "%w", err)
		}
		return err
	}
	return s, nil
}

func openText(f *file, about subject, opt Options) (*sheet, error) {
	start := findDelimiter(f.text, about, opt.Delimiter)
	s := &sheet{file: f, delimiter: start.delimiter}
	switch opt.Decimal {
	case "point":
		s.decimal = '.'
	case "comma":
		s.decimal = ','
	}
	firstLine, err := s.layOut(takeSample(start), about, opt.Header)
	if err != nil {
		return nil, err
	}
	s.each = func(visit func(*row) error) error {
		rows := start
		var r row
		for {
			more, err := rows.next(&r)
			switch {
			case !more:
				return nil
			case r.marked && s.mayBeRow(&r):
				return s.doubtMarked(&r)
			case r.line < firstLine:
				continue
			case err != nil:
				return f.errorf(r.line, "%w", err)
			case r.marked && s.isComment(&r), s.repeatsHeader(&r):
				continue
			}
			if err = s.checkWidth(&r); err == nil {
				err = visit(&r)
			}
			if err != nil {
				return err
			}
		}
	}
	return s, nil
}

// mayBeRow reports whether, with no header to go by, a line that begins with a
// comment sign has the very form of a row.
func (s *sheet) mayBeRow(r *row) bool {
	return !s.headed && s.delimiter != ' ' && s.width > 1 && len(r.cells) == s.width &&
		!strings.Contains(r.cells[0], " ") && len(r.cells[0]) > 1 && (s.width == 2 || isNumber(r.cells[s.width-1]))
}

// isComment tells a comment from a row whose first id begins with a comment
// sign, as hashtags do.
func (s *sheet) isComment(r *row) bool {
	text := strings.TrimLeft(r.cells[0], "#%/")
	return s.delimiter == ' ' || !s.headed || text == "" || text[0] == ' ' ||
		len(r.cells) > s.width || len(r.cells) < min(s.width, 3)
}

// repeatsHeader finds the headers within files that were joined end to end.
func (s *sheet) repeatsHeader(r *row) bool {
	return s.width > 1 && slices.Equal(r.cells, s.names)
}

func (s *sheet) checkWidth(r *row) error {
	n := len(r.cells)
	if n == s.width || n < s.width && s.delimiter != ' ' || s.dicts {
		return nil
	}
	return s.errorf(r.line, "%d cells where the table has %d, when split at each %s; fill in what is missing, quote a cell that holds the delimiter, "+
		"begin a comment with #, or pass --delimiter (adjacency lists are not read)", n, s.width, delimiterName(s.delimiter))
}

// id returns the id in a column.
func (s *sheet) id(r *row, column int) (string, error) {
	id := r.cell(column)
	switch {
	case id == "":
		return "", s.errorf(r.line, "no id in %s; fill it in or remove the row", s.title(column))
	case s.delimiter != 0 && id[0] == '\'':
		return table.Unguard(id), nil
	}
	return id, nil
}
