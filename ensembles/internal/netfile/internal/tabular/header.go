package tabular

import (
	"regexp"
	"slices"
	"strings"

	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/textfile"
)

// layOut finds the title and the header of delimited text. choice is the value
// of --header.
func (t *Table) layOut(top Sample, about Subject, choice string) (err error) {
	rows := top.Rows
	if len(rows) == 0 {
		if top.broken > 0 {
			return t.Errorf(top.brokenLine, "%w", top.firstError)
		}
		return t.Errorf(0, "holds no rows; check that it is the right file")
	}
	start := top.header(about)
	if start < 0 && len(rows[0].Cells) > 1 && rows[0].quoted && t.hasRowNames(rows[0], rows[1:]) {
		start = 0
	}
	// One --header serves both files, so the nodes keep a header that is plain to see.
	if t.Headed = start >= 0 && (choice != "no" || about.IDs == 1); !t.Headed {
		if start, err = t.skipTitle(top); err != nil {
			return err
		}
	}
	if start > 0 {
		t.Notef("skipped the title above line %d, %s.", rows[start].Line, textfile.Quote(strings.Join(rows[0].Cells, " ")))
	}
	first, below := rows[start], rows[start+1:]
	t.Width, t.Sample, t.FirstLine = len(first.Cells), rows[start:], min(first.Line, top.firstBroken())
	t.Evident = start == 0 && (t.Headed && t.Delimiter != ' ' || !slices.ContainsFunc(rows, holdsDelimiter))
	if !t.Headed && choice != "no" {
		if header := top.commentedHeader(about, &first); header != nil && !first.dict {
			t.Names, t.HeaderLine, t.Headed, t.Commented = header.names(), header.Line, true, true
			return nil
		}
		t.Headed = choice == "yes" || looksLikeHeader(first, below, about.IDs)
		if t.Headed && choice == "" {
			t.Notef("took line %d as the header; if it is data, pass --header no.", first.Line)
		}
		t.Unsure = !t.Headed && !slices.ContainsFunc(first.Cells, IsNumber) && !first.dict
	}
	if !t.Headed {
		return nil
	}
	t.Names, t.Sample, t.HeaderLine, t.FirstLine = first.Cells, below, first.Line, first.Line+1
	if t.hasRowNames(first, below) {
		t.Names = append([]string{""}, t.Names...)
		t.Width++
	}
	if len(below) > 1 && namesTypes(below[0]) && !recurs(below[0], below[1:], about.IDs) && t.Interpret() {
		t.Warnf("skipped line %d, which has types such as %s; if it is data, move it down.", below[0].Line, textfile.List(below[0].Cells))
		t.Sample, t.FirstLine = below[1:], below[0].Line+1
	}
	return nil
}

// layOutAs repeats what layOut has once found.
func (t *Table) layOutAs(known Layout, top Sample) error {
	t.Layout = known
	for _, r := range slices.Concat(top.comments, top.Rows) {
		if r.Line == known.HeaderLine && len(r.names()) <= known.Width {
			t.Names = append(make([]string, min(known.Width-len(r.names()), 1)), r.names()...) // after R's row names
			t.Headed, t.Commented = true, r.Marked
		} else if r.Line >= known.FirstLine && !r.Marked {
			t.Sample = append(t.Sample, r)
		}
	}
	if t.Headed && len(t.Names) != t.Width || !t.Headed && (len(t.Sample) == 0 || len(t.Sample[0].Cells) != t.Width) {
		return t.Errorf(0, "has no table of %d columns at line %d, where it had one when it was stored", known.Width, known.FirstLine)
	}
	return nil
}

// names returns the cells of a header, without the sign that may make it a comment.
func (r *Row) names() []string {
	names := slices.Clone(r.Cells)
	if r.Marked {
		if names[0] = strings.TrimLeft(names[0], "#%/ "); names[0] == "" {
			return names[1:]
		}
	}
	return names
}

func holdsDelimiter(r Row) bool {
	return !r.dict && slices.ContainsFunc(r.Cells, func(cell string) bool { return strings.ContainsAny(cell, delimiterChars) })
}

var typeName = regexp.MustCompile(`(?i)^\W?(u?int(eger)?|long|float|double|dbl|real|num(ber|eric)?|str(ing)?|(var)?cha?r(acter)?|text|object|fct|` +
	`factor|category|discrete|continuous|nominal|---+|bool(ean)?)[\d()]*\W?$`)

// namesTypes reports whether a row has no number, and names of types in half of its cells.
func namesTypes(r Row) bool {
	others := slices.DeleteFunc(slices.Clone(r.Cells), typeName.MatchString)
	return len(r.Cells)-len(others) >= max(2, len(others)) && !slices.ContainsFunc(others, IsNumber)
}

// header returns the index of the row that names the subject's columns, or -1.
// Names that could be ids count only above all rows of their width, and only
// if they are not ids further down.
func (s Sample) header(about Subject) int {
	for i, r := range s.Rows[:min(len(s.Rows), titleRows)] {
		below, next := s.Rows[i+1:], &Row{}
		if len(below) > 0 {
			next = &below[0]
		}
		if !about.Heads(r.Cells, next) {
			continue
		}
		above, data := 0, false
		for _, title := range s.Rows[:i] {
			if len(title.Cells) == len(r.Cells) {
				above++
				data = data || about.IDs > 1 && recurs(title, below, 2)
			}
		}
		plain := about.IDs == 1 || about.Unmistakable != nil && about.Unmistakable(r.Cells)
		fits := len(r.Cells) > 1 || len(next.Cells) <= 1
		if fits && !data && above <= 3 && (plain || above == 0 && !recurs(r, below, 2)) {
			return i
		}
	}
	return -1
}

// firstBroken keeps a line that cannot be split from passing as a title.
func (s Sample) firstBroken() int {
	if s.broken == 0 {
		return s.Rows[len(s.Rows)-1].Line
	}
	return s.brokenLine
}

// skipTitle returns the index of the first row of a table without a known
// header. It refuses to skip what may be a damaged row.
func (t *Table) skipTitle(top Sample) (int, error) {
	width, _ := top.Width()
	start := slices.IndexFunc(top.Rows, func(r Row) bool { return len(r.Cells) == width })
	body := top.Rows[start:]
	for i, r := range top.Rows[:start] {
		apart := top.Rows[start].Line-r.Line > start-i
		prose := len(r.Cells) == 1 || apart || len(r.Cells) > width+1 && !IsNumber(r.Cells[len(r.Cells)-1])
		data := recurs(r, body, 2) || len(r.Cells) > 1 && IsNumber(r.Cells[0])
		if prose && !data && start < titleRows {
			continue
		}
		if t.Delimiter != ' ' && len(r.Cells) > width {
			return i, nil // the rows below leave their last cells empty
		}
		return 0, t.Errorf(r.Line, "%d cells where most lines have %d, when split at each %s; complete the row, "+
			"quote a cell that holds the delimiter, begin a title or a line of counts with #, or pass --delimiter (%s)",
			len(r.Cells), width, DelimiterName(t.Delimiter), raggedAdvice)
	}
	return start, nil
}

// commentedHeader returns the comment above the first row that names the columns, as
// NumPy and SNAP write it, or nil.
func (s Sample) commentedHeader(about Subject, first *Row) *Row {
	for _, r := range slices.Backward(s.comments) {
		if len(r.names()) == len(first.Cells) && about.Heads(r.names(), first) {
			return &r
		}
	}
	return nil
}

// looksLikeHeader reports whether first has a word above a column of numbers,
// and none of its cells is an id further down. It also knows the 0, 1, 2 that
// pandas writes above unnamed columns.
func looksLikeHeader(first Row, below []Row, ids int) bool {
	if first.dict || len(below) == 0 {
		return false
	}
	if first.Cells[0] == "" && first.Cell(1) == "0" {
		return true
	}
	if ids > 1 && recurs(first, below, ids) {
		return false
	}
	if first.Cells[0] == "0" && first.Cell(1) == "1" && !slices.ContainsFunc(below, func(r Row) bool { return IsNumber(r.Cells[0]) }) {
		return true
	}
	words := 0
	for c, name := range first.Cells {
		switch {
		case !numbersIn(below, c):
		case IsNumber(name) || IsMissing(name) && name != "":
			return false
		case name != "" && (name[0] < '0' || name[0] > '9'):
			words++
		}
	}
	return words > 0
}

// recurs reports whether one of the first n cells of r is among the first n
// cells of other rows.
func recurs(r Row, others []Row, n int) bool {
	return slices.ContainsFunc(others, func(o Row) bool {
		return !slices.Equal(o.Cells, r.Cells) && slices.ContainsFunc(o.Cells[:min(n, len(o.Cells))], func(id string) bool {
			return id != "" && slices.Contains(r.Cells[:min(n, len(r.Cells))], id)
		})
	})
}

// numbersIn reports whether a column has numbers and nothing else but gaps.
func numbersIn(rows []Row, column int) bool {
	found := false
	for _, r := range rows {
		if cell := r.Cell(column); IsNumber(cell) {
			found = true
		} else if !IsMissing(cell) {
			return false
		}
	}
	return found
}

// hasRowNames recognises R's write.table, which names the rows in a column that
// the header leaves out. The names count from 1, or else are quoted and distinct.
func (t *Table) hasRowNames(header Row, below []Row) bool {
	names, numbered := map[string]bool{}, true
	for _, r := range below {
		if len(r.Cells) != len(header.Cells)+1 {
			return false
		}
		names[r.Cells[0]], numbered = true, numbered && IsNumber(r.Cells[0])
	}
	if len(below) > 1 && below[0].Cells[0] == "1" && below[1].Cells[0] == "2" {
		// Between commas, a surplus cell may be the fraction of a number.
		return t.Delimiter != ',' || below[0].quoted
	}
	return len(below) > 0 && header.quoted && below[0].quoted && len(names) == len(below) && (numbered || !sharesValues(below))
}
