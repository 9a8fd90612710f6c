package netfile

import (
	"slices"
	"strings"
)

// layOut finds the title and the header of delimited text, and returns the
// line from which the rows follow. choice is the value of --header.
func (s *sheet) layOut(top sample, about subject, choice string) (firstLine int, err error) {
	rows := top.rows
	if len(rows) == 0 {
		if top.broken > 0 {
			return 0, s.errorf(top.brokenLine, "%w", top.firstError)
		}
		return 0, s.errorf(0, "holds no rows")
	}
	start := top.header(about)
	// One --header serves both files, so the nodes keep a header that is plain to see.
	if s.headed = start >= 0 && (choice != "no" || about.ids == 1); !s.headed {
		if start, err = s.skipTitle(top); err != nil {
			return 0, err
		}
	}
	if start > 0 {
		s.notef("skipped the title above line %d, %s.", rows[start].line, quote(strings.Join(rows[0].cells, " ")))
	}
	first, below := rows[start], rows[start+1:]
	if !s.headed && choice != "no" {
		if names := top.commentedHeader(about, len(first.cells)); names != nil && !first.dict {
			s.names, s.headed, s.width, s.sample = names, true, len(names), rows[start:]
			return min(first.line, top.firstBroken()), nil
		}
		s.headed = choice == "yes" || looksLikeHeader(first, below, about.ids)
		if s.headed && choice == "" {
			s.notef("took line %d as the header; if it is data, pass --header no.", first.line)
		}
		s.unsure = !s.headed && !slices.ContainsFunc(first.cells, isNumber) && !first.dict
	}
	s.width = len(first.cells)
	if !s.headed {
		s.sample = rows[start:]
		return min(first.line, top.firstBroken()), nil
	}
	s.names, s.sample = first.cells, below
	if hasRowNames(first, below) && s.decimalCommaImpossible() {
		s.names = append([]string{""}, s.names...)
		s.width++
	}
	return first.line + 1, nil
}

// firstBroken keeps a line that cannot be split from passing as a title.
func (s sample) firstBroken() int {
	if s.broken == 0 {
		return s.rows[len(s.rows)-1].line
	}
	return s.brokenLine
}

// skipTitle returns the index of the first row of a table without a known
// header. It refuses to skip what may be a damaged row.
func (s *sheet) skipTitle(top sample) (int, error) {
	width, _ := top.width()
	start := slices.IndexFunc(top.rows, func(r row) bool { return len(r.cells) == width })
	body := top.rows[start:]
	for i, r := range top.rows[:start] {
		apart := top.rows[start].line-r.line > start-i
		prose := len(r.cells) == 1 || apart || len(r.cells) > width+1 && !isNumber(r.cells[len(r.cells)-1])
		data := recurs(r, body, 2) || len(r.cells) > 1 && isNumber(r.cells[0])
		if prose && !data && start < titleRows {
			continue
		}
		if s.delimiter != ' ' && len(r.cells) > width {
			return i, nil // the rows below leave their last cells empty
		}
		return 0, s.errorf(r.line, "%d cells where most lines have %d, when split at each %s; complete the row, quote a cell that holds the delimiter, "+
			"begin a title or a line of counts with #, or pass --delimiter (adjacency lists are not read)", len(r.cells), width, delimiterName(s.delimiter))
	}
	return start, nil
}

// commentedHeader returns the column names in a comment above the rows, as
// NumPy and SNAP write them, or nil.
func (s sample) commentedHeader(about subject, width int) []string {
	for _, r := range slices.Backward(s.comments) {
		names := slices.Clone(r.cells)
		if names[0] = strings.TrimLeft(names[0], "#%/ "); names[0] == "" {
			names = names[1:]
		}
		if len(names) == width && about.heads(names) {
			return names
		}
	}
	return nil
}

// looksLikeHeader reports whether first has a word above a column of numbers,
// and none of its cells is an id further down. It also knows the 0, 1, 2 that
// pandas writes above unnamed columns.
func looksLikeHeader(first row, below []row, ids int) bool {
	if first.dict || len(below) == 0 {
		return false
	}
	if first.cells[0] == "" && first.cell(1) == "0" {
		return true
	}
	if ids > 1 && recurs(first, below, ids) {
		return false
	}
	if first.cells[0] == "0" && first.cell(1) == "1" && !slices.ContainsFunc(below, func(r row) bool { return isNumber(r.cells[0]) }) {
		return true
	}
	words := 0
	for c, name := range first.cells {
		switch {
		case !numbersIn(below, c):
		case isNumber(name) || isMissing(name) && name != "":
			return false
		case name != "" && (name[0] < '0' || name[0] > '9'):
			words++
		}
	}
	return words > 0
}

// recurs reports whether one of the first n cells of r is among the first n
// cells of other rows.
func recurs(r row, others []row, n int) bool {
	return slices.ContainsFunc(others, func(o row) bool {
		return !slices.Equal(o.cells, r.cells) && slices.ContainsFunc(o.cells[:min(n, len(o.cells))], func(id string) bool {
			return id != "" && slices.Contains(r.cells[:min(n, len(r.cells))], id)
		})
	})
}

// numbersIn reports whether a column has numbers and nothing else but gaps.
func numbersIn(rows []row, column int) bool {
	found := false
	for _, r := range rows {
		if cell := r.cell(column); isNumber(cell) {
			found = true
		} else if !isMissing(cell) {
			return false
		}
	}
	return found
}

// hasRowNames recognises R's write.table, which numbers the rows in a column
// that the header leaves out.
func hasRowNames(header row, below []row) bool {
	return len(below) > 1 && below[0].cells[0] == "1" && below[1].cells[0] == "2" &&
		!slices.ContainsFunc(below, func(r row) bool { return len(r.cells) != len(header.cells)+1 })
}

// decimalCommaImpossible rules out that a surplus cell is the fraction of a
// number that was split at its comma.
func (s *sheet) decimalCommaImpossible() bool {
	return s.delimiter != ',' || strings.Contains(s.text[:min(len(s.text), 4096)], "\n\"1\",")
}
