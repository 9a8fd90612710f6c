package netfile

import (
	"errors"
	"strings"
)

// row is one record of a table.
type row struct {
	cells []string
	line  int
	// marked is set if the line begins with a comment sign.
	marked bool
	// dict is set if the last cell is a NetworkX attribute dict.
	dict bool
}

func (r *row) cell(column int) string {
	if column < len(r.cells) {
		return r.cells[column]
	}
	return ""
}

// splitter cuts delimited text into rows, without copying it. The delimiter
// ' ' stands for any run of blanks. Cells are trimmed, and a row has no empty
// cells at its end.
type splitter struct {
	rest      string
	line      int // lines before rest
	delimiter byte
}

const mostCells = 1 << 16

var (
	errOpenQuote = errors.New(`a quoted cell does not end at a delimiter; close it, and write a quote within it as ""`)
	errHashID    = errors.New("the second cell begins like a comment; quote ids that begin with #")
	errTooWide   = errors.New("the line has more than 65536 cells, so this is not a table of edges or nodes")
)

// next reads the next row that is not blank, and reports whether there was one.
func (s *splitter) next(r *row) (bool, error) {
	for s.rest != "" {
		s.line++
		*r = row{cells: r.cells[:0], line: s.line}
		line, after, _ := strings.Cut(s.rest, "\n")
		start := strings.TrimSpace(line)
		r.marked = start != "" && (start[0] == '#' || start[0] == '%' || strings.HasPrefix(start, "//"))
		if r.marked {
			// A quote in a comment must not reach into the lines below.
			comment := splitter{rest: line, delimiter: s.delimiter}
			if comment.split(r, line) != nil {
				r.cells = append(r.cells[:0], start)
			}
			s.rest = after
		} else if err := s.split(r, line); err != nil {
			s.rest, s.line = after, r.line
			return true, err
		}
		for len(r.cells) > 0 && r.cells[len(r.cells)-1] == "" {
			r.cells = r.cells[:len(r.cells)-1]
		}
		if len(r.cells) > 0 {
			return true, nil
		}
	}
	return false, nil
}

// split reads the row that begins with line, the first of s.rest.
func (s *splitter) split(r *row, line string) error {
	text, at, end := s.rest, 0, len(line)
	for ; at < end; at++ {
		if len(r.cells) == mostCells {
			return errTooWide
		}
		if at = s.skipPadding(text, at, end); at == end {
			break
		}
		c := text[at]
		if c == '#' && s.delimiter == ' ' && len(r.cells) > 0 && !r.marked {
			if len(r.cells) == 1 && at+1 < end && text[at+1] != ' ' {
				return errHashID
			}
			break
		}
		if c == '{' && len(r.cells) >= 2 && isDict(text[at:end]) {
			r.cells, r.dict = append(r.cells, strings.TrimSpace(text[at:end])), true
			break
		}
		if c != '"' {
			stop := at
			for stop < end && !s.delimits(text[stop]) {
				stop++
			}
			r.cells = append(r.cells, strings.TrimSpace(text[at:stop]))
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
		r.cells = append(r.cells, strings.TrimSpace(cell))
		r.dict = len(r.cells) >= 3 && at == end && isDict(cell)
	}
	s.rest = text[min(end+1, len(text)):]
	return nil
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
		i := strings.IndexByte(text[at:], '"')
		if i < 0 {
			return "", 0
		}
		if at += i + 1; at == len(text) || text[at] != '"' {
			return strings.ReplaceAll(text[1:at-1], `""`, `"`), at
		}
	}
}
