package tabular

import (
	"slices"
	"strings"

	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/textfile"
)

// Dialect holds the flags --delimiter, --decimal and --header. An empty one
// means detect.
type Dialect struct{ Delimiter, Decimal, Header string }

// Subject tells what a table is about, so that its header can be found.
type Subject struct {
	// Heads reports whether cells name the columns that the table needs. next is
	// the row below them, or an empty one.
	Heads func(cells []string, next *Row) bool
	// Unmistakable, unless nil, reports whether such names cannot be ids.
	Unmistakable func(cells []string) bool
	// IDs is the number of columns of ids with which a headless table begins.
	IDs int
	// Guess, unless nil, chooses the delimiter in place of this package's rule. It
	// gets a sample for each of Delimiters.
	Guess func(samples []Sample, about Subject) byte
}

// Text is delimited text whose delimiter is known.
type Text struct {
	file    *textfile.File
	start   splitter
	about   Subject
	dialect Dialect
}

// Split finds the delimiter of f.
func Split(f *textfile.File, about Subject, dialect Dialect) (*Text, error) {
	start, err := findDelimiter(f, about, dialect.Delimiter)
	return &Text{f, start, about, dialect}, err
}

func (x *Text) newTable() *Table {
	t := &Table{File: x.file, Delimiter: x.start.delimiter}
	switch {
	case x.file.Kind == textfile.Workbook:
		t.decimal, t.PlainNumbers = '.', true
	case x.dialect.Decimal == "point":
		t.decimal = '.'
	case x.dialect.Decimal == "comma":
		t.decimal = ','
	}
	return t
}

// each visits every row, comments included. fault says why one cannot be split.
func (x *Text) each(visit func(r *Row, fault error) error) error {
	rows := x.start
	var r Row
	for {
		more, fault := rows.next(&r)
		if !more {
			return nil
		}
		if err := visit(&r, fault); err != nil {
			return err
		}
	}
}

// Lines returns all rows but the comments, of any width and with no header set apart.
func (x *Text) Lines() *Table {
	t := x.newTable()
	t.Each = func(visit func(*Row) error) error {
		return x.each(func(r *Row, fault error) error {
			switch {
			case fault != nil:
				return t.Errorf(r.Line, "%w", fault)
			case r.Marked && !IsMissing(r.Cells[0]):
				return nil
			}
			return visit(r)
		})
	}
	return t
}

// Table returns the table below the title and the header, which it finds unless the layout is known.
func (x *Text) Table(known Layout) (_ *Table, err error) {
	t := x.newTable()
	if known.FirstLine > 0 {
		err = t.layOutAs(known, takeSample(x.start))
	} else {
		err = t.layOut(takeSample(x.start), x.about, x.dialect.Header)
	}
	if err != nil {
		return nil, err
	}
	t.Each = func(visit func(*Row) error) error {
		return x.each(func(r *Row, fault error) error {
			switch {
			case r.Marked && t.mayBeRow(r):
				return t.AskAboutComment(r.Line, r.Cells[0])
			case r.Line < t.FirstLine:
				return nil
			case fault != nil:
				return t.Errorf(r.Line, "%w", fault)
			case r.Marked && t.isComment(r), t.repeatsHeader(r):
				return nil
			}
			if err := t.checkWidth(r); err != nil {
				return err
			}
			return visit(r)
		})
	}
	return t, nil
}

// AskAboutComment refuses a line that may be a row or a comment.
func (t *Table) AskAboutComment(line int, id string) error {
	return t.Errorf(line, "%s may be an id or begin a comment; quote the id, or put a space after the comment sign",
		textfile.Quote(id))
}

// mayBeRow reports whether, with no header to go by, a line that begins with a
// comment sign has the very form of a row.
func (t *Table) mayBeRow(r *Row) bool {
	return !t.Headed && t.Delimiter != ' ' && t.Width > 1 && len(r.Cells) == t.Width &&
		!strings.Contains(r.Cells[0], " ") && len(r.Cells[0]) > 1 && (t.Width == 2 || IsNumber(r.Cells[t.Width-1]))
}

// isComment tells a comment from a row whose first id begins with a comment
// sign, as hashtags do.
func (t *Table) isComment(r *Row) bool {
	text := strings.TrimLeft(r.Cells[0], "#%/")
	return t.Delimiter == ' ' || !t.Headed || text == "" || text[0] == ' ' ||
		len(r.Cells) > t.Width || len(r.Cells) < min(t.Width, 3)
}

// repeatsHeader finds the headers within files that were joined end to end.
func (t *Table) repeatsHeader(r *Row) bool {
	return t.Width > 1 && slices.Equal(r.Cells, t.Names)
}

func (t *Table) checkWidth(r *Row) error {
	n := len(r.Cells)
	switch {
	case n == t.Width || n < t.Width && (t.Delimiter != ' ' || r.Written == t.Width) || t.dicts:
		return nil
	case t.Kind == textfile.Workbook:
		return t.Errorf(r.Line, "%d cells where the table has %d; give every column a name, or clear what stands beside the table",
			n, t.Width)
	}
	return t.Errorf(r.Line, "%d cells where the table has %d, when split at each %s; fill in what is missing, "+
		"quote a cell that holds the delimiter, begin a comment with #, or pass --delimiter (%s)",
		n, t.Width, DelimiterName(t.Delimiter), raggedAdvice)
}

const raggedAdvice = "adjacency lists are not read, and a triangular matrix may need --input-format matrix"
