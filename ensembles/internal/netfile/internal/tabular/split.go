package tabular

import (
	"errors"
	"slices"
	"strings"

	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/textfile"
)

// Row is one record of a table.
type Row struct {
	Cells []string // without the empty ones at the end
	Line  int
	// Written counts the cells of delimited text with the empty ones at the end.
	Written int
	// Marked is set if the line begins with a comment sign.
	Marked bool
	// quoted is set if the line begins with a quote, and dict if its last cell is a
	// NetworkX attribute dict.
	quoted, dict bool
	// Unsplit is the whole line, if the row comes from EachWordLine.
	Unsplit string
}

// Cell returns the text in a column, which is empty beyond the row's end.
func (r *Row) Cell(column int) string {
	if column < len(r.Cells) {
		return r.Cells[column]
	}
	return ""
}

// EachLine visits the lines of f that are not blank or comments, split at blanks.
func EachLine(f *textfile.File, visit func(*Row) error) error {
	var r Row
	line := 0
	for text := range strings.Lines(f.Text) {
		line++
		words := splitter{rest: text, delimiter: ' '}
		more, err := words.next(&r)
		if r.Line = line; !more || r.Marked {
			continue
		}
		if err != nil {
			return f.Errorf(line, "%w", err)
		}
		if err := visit(&r); err != nil {
			return err
		}
	}
	return nil
}

// EachWordLine is like EachLine for a format that has no quotes.
func EachWordLine(f *textfile.File, visit func(*Row) error) error {
	var r Row
	for text := range strings.Lines(f.Text) {
		r.Line++
		r.Unsplit, r.Cells = text, slices.AppendSeq(r.Cells[:0], strings.FieldsSeq(text))
		if len(r.Cells) == 0 || r.Cells[0][0] == '#' || r.Cells[0][0] == '%' {
			continue
		}
		if err := visit(&r); err != nil {
			return err
		}
	}
	return nil
}

// splitter cuts delimited text into rows, without copying it. The delimiter
// ' ' stands for any run of blanks. Cells are trimmed, and a row has no empty
// cells at its end.
type splitter struct {
	rest      string
	line      int // lines before rest
	delimiter byte
	file      *textfile.File // or nil, for text in which single quotes mean nothing
}

const mostCells = 1 << 16

var (
	errOpenQuote = errors.New(`a quoted cell does not end at a delimiter; close it, and write a quote within it as ""`)
	errHashID    = errors.New("the second cell begins like a comment; quote ids that begin with #")
	errTooWide   = errors.New("the line has more than 65536 cells, which is the limit; check the line ends and --delimiter")
)

// next reads the next row that is not blank, and reports whether there was one.
func (s *splitter) next(r *Row) (bool, error) {
	for s.rest != "" {
		s.line++
		*r = Row{Cells: r.Cells[:0], Line: s.line}
		line, after, _ := strings.Cut(s.rest, "\n")
		start := strings.TrimSpace(line)
		r.Marked = start != "" && (start[0] == '#' || start[0] == '%' || strings.HasPrefix(start, "//"))
		r.quoted = start != "" && start[0] == '"'
		if r.Marked {
			// A quote in a comment must not reach into the lines below.
			comment := splitter{rest: line, delimiter: s.delimiter}
			if comment.split(r, line) != nil {
				r.Cells = append(r.Cells[:0], start)
			}
			s.rest = after
		} else if err := s.split(r, line); err != nil {
			s.rest, s.line = after, r.Line
			return true, err
		}
		r.Written = len(r.Cells)
		if s.delimiter != ' ' && strings.HasSuffix(strings.TrimRight(line, " "), string(rune(s.delimiter))) {
			r.Written++
		}
		for len(r.Cells) > 0 && r.Cells[len(r.Cells)-1] == "" {
			r.Cells = r.Cells[:len(r.Cells)-1]
		}
		if len(r.Cells) > 0 {
			return true, nil
		}
	}
	return false, nil
}

// split reads the row that begins with line, the first of s.rest.
func (s *splitter) split(r *Row, line string) error {
	text, at, end := s.rest, 0, len(line)
	for ; at < end; at++ {
		if len(r.Cells) == mostCells {
			return errTooWide
		}
		if at = s.skipPadding(text, at, end); at == end {
			break
		}
		c := text[at]
		if c == '#' && s.delimiter == ' ' && len(r.Cells) > 0 && !r.Marked {
			if len(r.Cells) == 1 && at+1 < end && text[at+1] != ' ' {
				return errHashID
			}
			break
		}
		if c == '{' && len(r.Cells) >= 2 && isDict(text[at:end]) {
			r.Cells, r.dict = append(r.Cells, strings.TrimSpace(text[at:end])), true
			break
		}
		if c != '"' && (c != '\'' || !s.isSingleQuoted(text[at:end])) {
			stop := at
			if c == '(' {
				stop += s.tupleSize(text[at:end])
			}
			for stop < end && !s.delimits(text[stop]) {
				stop++
			}
			r.Cells = append(r.Cells, strings.TrimSpace(text[at:stop]))
			at = stop
			continue
		}
		cell, size := unquote(text[at:])
		if size == 0 {
			return errOpenQuote
		}
		if at += size; at > end {
			s.line += strings.Count(cell, "\n")
			tail, _, _ := strings.Cut(text[at:], "\n")
			end = at + len(tail)
		}
		if s.delimiter != ' ' {
			at = s.skipPadding(text, at, end)
		}
		if at < end && !s.delimits(text[at]) {
			return errOpenQuote
		}
		r.Cells = append(r.Cells, strings.TrimSpace(cell))
		r.dict = len(r.Cells) >= 3 && at == end && isDict(cell)
	}
	s.rest = text[min(end+1, len(text)):]
	return nil
}

// isSingleQuoted reports whether the apostrophe that begins the rest of a line has a partner
// at the end of a cell, unlike those of 's-Hertogenbosch and 't Zand.
func (s *splitter) isSingleQuoted(text string) bool {
	_, at := unquote(text)
	if at > 0 && s.delimiter != ' ' {
		at = s.skipPadding(text, at, len(text))
	}
	return at > 0 && (at == len(text) || s.delimits(text[at])) && s.file != nil && s.file.Kind == textfile.Text && s.file.Interpret()
}

// tupleSize returns the size of the first cell of text, if that holds tuples such
// as (0, 1), which NetworkX writes as ids without quotes. Otherwise it returns 0.
func (s *splitter) tupleSize(text string) int {
	const longest = 256
	if s.delimiter != ' ' && s.delimiter != ',' {
		return 0
	}
	depth, size, commas := 0, 0, false
	for at := 0; at < min(len(text), longest) && (depth > 0 || !s.delimits(text[at])); at++ {
		switch text[at] {
		case '(':
			depth++
		case ')':
			depth--
		case ',':
			commas = true
		}
		if depth == 0 && commas {
			size = at + 1
		}
	}
	return size
}

func (s *splitter) delimits(c byte) bool {
	return c == s.delimiter || c == '\t' && s.delimiter == ' '
}

func (s *splitter) skipPadding(text string, at, end int) int {
	for at < end && (text[at] == ' ' || text[at] == '\t' && s.delimiter != '\t') {
		at++
	}
	return at
}

// unquote returns the content of the quoted cell at the start of text, and its
// size with the quotes, which is 0 if they are not closed.
func unquote(text string) (cell string, size int) {
	for at := 1; ; at++ {
		i := strings.IndexByte(text[at:], text[0])
		if i < 0 {
			return "", 0
		}
		if at += i + 1; at == len(text) || text[at] != text[0] {
			return strings.ReplaceAll(text[1:at-1], text[:1]+text[:1], text[:1]), at
		}
	}
}
