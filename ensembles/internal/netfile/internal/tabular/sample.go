package tabular

import (
	"slices"
	"strings"
)

// Sample is the beginning of a text, split at one delimiter.
type Sample struct {
	Delimiter byte
	Rows      []Row // that are not comments
	comments  []Row // the last few above Rows
	broken    int   // lines that could not be split
	// brokenLine is the first of them, and firstError its fault.
	brokenLine int
	firstError error
}

const (
	sampleRows = 200
	// titleRows is the number of rows within which a header is looked for.
	titleRows = 30
)

func takeSample(rows splitter) Sample {
	s := Sample{Delimiter: rows.delimiter}
	for len(s.Rows)+s.broken < sampleRows {
		var r Row
		more, err := rows.next(&r)
		switch {
		case !more:
			return s
		case err != nil:
			if s.broken++; s.broken == 1 {
				s.brokenLine, s.firstError = r.Line, err
			}
		case !r.Marked:
			s.Rows = append(s.Rows, r)
		case len(s.Rows) == 0:
			s.comments = append(s.comments[max(0, len(s.comments)-titleRows):], r)
		}
	}
	return s
}

// Width returns the commonest number of cells in a row, and the share of rows
// with more than one.
func (s Sample) Width() (width int, split float64) {
	count := map[int]int{}
	for _, r := range s.Rows {
		n := len(r.Cells)
		if count[n]++; count[n] >= count[width] {
			width = n
		}
	}
	return width, float64(len(s.Rows)-count[1]) / float64(max(1, len(s.Rows)+s.broken))
}

// Declared reports whether the text itself shows that it has this delimiter: by
// a header with the subject's names, or by a NetworkX dict after two ids.
func (s Sample) Declared(about Subject) bool {
	h := s.header(about)
	_, split := s.Width()
	headed := h >= 0 && len(s.Rows[h].Cells) > 1 && (split > 0.5 || h+2 >= len(s.Rows) || len(s.Rows[h+1].Cells) > 1)
	if headed && (s.Delimiter != ' ' || !strings.ContainsAny(strings.Join(s.Rows[h].Cells, ""), ",;|")) {
		return true
	}
	return len(s.Rows) > 0 && s.Rows[0].dict && len(s.Rows[0].Cells) == 3
}

// OneColumn reports whether rows split at blanks begin with the name of the only
// column of a table of nodes.
func (s Sample) OneColumn(about Subject) bool {
	return about.IDs == 1 && s.header(about) == 0 && len(s.Rows[0].Cells) == 1
}

// HasSingleWord reports whether some row has one cell.
func (s Sample) HasSingleWord() bool {
	return slices.ContainsFunc(s.Rows, func(r Row) bool { return len(r.Cells) == 1 })
}

// EndsInNumbers reports whether rows split at blanks are all numbers, or two
// plain words and a number with a decimal comma. Commas and tabs among them
// are then not the delimiter.
func (s Sample) EndsInNumbers() bool {
	if len(s.Rows) == 0 || s.broken > 0 {
		return false
	}
	numbers, lengths := true, false
	for _, r := range s.Rows {
		if len(r.Cells) < 2 || strings.ContainsAny(r.Cells[0]+r.Cells[1], ",;|") ||
			len(r.Cells) != len(s.Rows[0].Cells) || !IsNumber(r.Cells[len(r.Cells)-1]) {
			return false
		}
		numbers = numbers && IsNumber(r.Cells[0]) && IsNumber(r.Cells[1])
		lengths = lengths || len(r.Cells) == 3 && strings.Contains(r.Cells[2], ",")
	}
	return numbers || lengths
}

// sharesValues reports whether the first two columns of rows have a value in common
// that is not a piece of a row with another delimiter.
func sharesValues(rows []Row) bool {
	first := map[string]bool{}
	for _, r := range rows {
		first[r.Cells[0]] = r.Cells[0] != ""
	}
	isPiece := func(r Row) bool {
		return strings.ContainsAny(strings.ReplaceAll(r.Cells[0]+r.Cell(1), ", ", ""), "\t;,|\"")
	}
	return slices.ContainsFunc(rows, func(r Row) bool { return first[r.Cell(1)] }) && !slices.ContainsFunc(rows, isPiece)
}
