package netfile

import (
	"slices"
	"strings"
)

// delimiters are in order of preference: a cell is likelier to hold a later one.
var delimiters = []struct {
	char byte
	name string
}{{'\t', "tab"}, {';', "semicolon"}, {',', "comma"}, {'|', "pipe"}, {' ', "space"}}

func delimiterName(char byte) string {
	for _, d := range delimiters {
		if d.char == char {
			return d.name
		}
	}
	return ""
}

// sample is the beginning of a text, split at one delimiter.
type sample struct {
	rows     []row // that are not comments
	comments []row // the last few above rows
	broken   int   // lines that could not be split
	// brokenLine is the first of them, and firstError its fault.
	brokenLine int
	firstError error
}

const (
	sampleRows = 200
	// titleRows is the number of rows within which a header is looked for.
	titleRows = 30
)

func takeSample(rows splitter) sample {
	var s sample
	for len(s.rows)+s.broken < sampleRows {
		var r row
		more, err := rows.next(&r)
		switch {
		case !more:
			return s
		case err != nil:
			if s.broken++; s.broken == 1 {
				s.brokenLine, s.firstError = r.line, err
			}
		case !r.marked:
			s.rows = append(s.rows, r)
		case len(s.rows) == 0:
			s.comments = append(s.comments[max(0, len(s.comments)-titleRows):], r)
		}
	}
	return s
}

// header returns the index of the row that names the subject's columns, or -1.
// Names that could be ids count only above all rows of their width, and only
// if they are not ids further down.
func (s sample) header(about subject) int {
	for i, r := range s.rows[:min(len(s.rows), titleRows)] {
		if !about.heads(r.cells) {
			continue
		}
		above, data := 0, false
		for _, title := range s.rows[:i] {
			if len(title.cells) == len(r.cells) {
				above++
				data = data || about.ids > 1 && recurs(title, s.rows[i+1:], 2)
			}
		}
		plain := about.ids == 1 || plainEnds(r.cells)
		fits := i+1 == len(s.rows) || len(r.cells) > 1 || len(s.rows[i+1].cells) == 1
		if fits && !data && above <= 3 && (plain || above == 0 && !recurs(r, s.rows[i+1:], 2)) {
			return i
		}
	}
	return -1
}

// width returns the commonest number of cells in a row, and the share of rows
// with more than one.
func (s sample) width() (width int, split float64) {
	count := map[int]int{}
	for _, r := range s.rows {
		n := len(r.cells)
		if count[n]++; count[n] >= count[width] {
			width = n
		}
	}
	return width, float64(len(s.rows)-count[1]) / float64(max(1, len(s.rows)+s.broken))
}

// findDelimiter returns a splitter at the start of the table in text.
func findDelimiter(text string, about subject, choice string) splitter {
	start := splitter{rest: text}
	first, rest, _ := strings.Cut(text, "\n")
	if hint := strings.Trim(first, `"`); len(hint) >= 5 && strings.EqualFold(hint[:4], "sep=") && delimiterName(hint[4]) != "" {
		start = splitter{rest: rest, line: 1, delimiter: hint[4]} // Excel's convention
	}
	for _, d := range delimiters {
		if d.name == choice {
			start.delimiter = d.char
		}
	}
	if start.delimiter == 0 {
		start.delimiter = guessDelimiter(text, about)
	}
	return start
}

func guessDelimiter(text string, about subject) byte {
	samples := make([]sample, len(delimiters))
	for i, d := range delimiters {
		samples[i] = takeSample(splitter{rest: text, delimiter: d.char})
	}
	words := samples[len(samples)-1]
	for i, s := range samples {
		h := s.header(about)
		_, split := s.width()
		headed := h >= 0 && len(s.rows[h].cells) > 1 && (split > 0.5 || h+2 >= len(s.rows) || len(s.rows[h+1].cells) > 1)
		if headed && (delimiters[i].char != ' ' || !strings.ContainsAny(strings.Join(s.rows[h].cells, ""), ",;|")) {
			return delimiters[i].char
		}
		if len(s.rows) > 0 && s.rows[0].dict && len(s.rows[0].cells) == 3 {
			return delimiters[i].char
		}
	}
	if about.ids == 1 && words.header(about) == 0 && len(words.rows[0].cells) == 1 {
		return ','
	}
	if words.endsInNumbers() {
		return ' '
	}
	best, most := byte(' '), 0.0
	for i, s := range samples[:len(samples)-1] {
		if _, split := s.width(); split >= 0.5 && split > most+0.2 {
			best, most = delimiters[i].char, split
		}
	}
	if most == 0 && about.ids == 1 && slices.ContainsFunc(words.rows, func(r row) bool { return len(r.cells) == 1 }) {
		return ',' // one column of ids, some with spaces
	}
	return best
}

// endsInNumbers reports whether rows split at blanks are all numbers, or two
// plain words and a number with a decimal comma. Commas and tabs among them
// are then not the delimiter.
func (s sample) endsInNumbers() bool {
	if len(s.rows) == 0 || s.broken > 0 {
		return false
	}
	numbers, lengths := true, false
	for _, r := range s.rows {
		if len(r.cells) < 2 || strings.ContainsAny(r.cells[0]+r.cells[1], ",;|") ||
			len(r.cells) != len(s.rows[0].cells) || !isNumber(r.cells[len(r.cells)-1]) {
			return false
		}
		numbers = numbers && isNumber(r.cells[0]) && isNumber(r.cells[1])
		lengths = lengths || len(r.cells) == 3 && strings.Contains(r.cells[2], ",")
	}
	return numbers || lengths
}
