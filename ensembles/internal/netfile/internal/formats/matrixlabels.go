package formats

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/tabular"
)

// findLabels decides whether the first row and the first column are labels. Words
// are. Numbers are if the top repeats the left, or if the diagonal of zeros begins
// beside them.
func (m *matrix) findLabels(top []tabular.Row, choice string) {
	first, below := top[0].Cells, top[1:]
	left := firstCells(below)
	repeated := func(top []string) bool { return len(top) > 1 && sharedLabels(top, left) >= min(len(top), len(left)) }
	cornered := (first[0] == "" || isWord(first[0])) && repeated(first[1:]) && !slices.ContainsFunc(left, isFraction)
	// A lone word can only be the corner of labels that are numbers, as a pivot table has them.
	cornered = cornered || isWord(first[0]) && areNumberLabels(first[1:]) && areNumberLabels(left) && !m.AsWritten
	outdented := len(below[0].Cells) == len(first)+1
	fits := func(size, other int) bool { return size > 2 && (size == other || len(top) == cornerSize) }
	numbersAbove := fits(len(first), len(below)) && areNumberLabels(first) && hasZeros(below, 0)
	numbersLeft := fits(len(top), len(first)-1) && areNumberLabels(firstCells(top)) && hasZeros(top, 1)
	isHeader := mostly(first[1:], isWord) || cornered || outdented && repeated(first) || numbersAbove
	if choice == "yes" || choice == "" && isHeader {
		m.header, m.headerLine = first, top[0].Line
		numbered := cornered || (first[0] == "" || outdented) && !slices.Contains(left, "")
		m.labelled = oneIf(mostly(left, isWord) || numbered || m.numberedRows)
	} else {
		m.labelled = oneIf(mostly(firstCells(top), isWord) || numbersLeft)
	}
	// A symmetric matrix with a blank diagonal repeats its first row on the left too.
	m.mayLackLabels = choice == "" && cornered && first[0] == "" && below[0].Cell(1) == "" && !mostly(left, isWord) &&
		!slices.Contains(left, "0") && !isCounting(left)
}

// mayNumberRows reports whether the first values of the rows may be labels, as of customers below the names of depots.
func (m *matrix) mayNumberRows() bool {
	if m.header == nil || m.labelled == 1 || m.widest() != len(m.header) || m.indent >= 0 {
		return false
	}
	var left []string
	for i := range m.corner {
		left = append(left, m.at(i, 0))
	}
	return areNumberLabels(left) && !m.isEvident()
}

func oneIf(found bool) int {
	if found {
		return 1
	}
	return 0
}

func firstCells(rows []tabular.Row) (cells []string) {
	for _, r := range rows {
		cells = append(cells, r.Cells[0])
	}
	return cells
}

func isFraction(cell string) bool { return tabular.IsNumber(cell) && strings.ContainsAny(cell, ".,") }

// areNumberLabels reports whether cells are whole numbers that all differ.
func areNumberLabels(cells []string) bool {
	return !slices.ContainsFunc(cells, func(cell string) bool { return !tabular.IsNumber(cell) || isFraction(cell) }) &&
		sharedLabels(cells, cells) == len(cells)
}

// hasZeros reports whether rows have a diagonal of zeros that begins in a column.
func hasZeros(rows []tabular.Row, column int) bool {
	for i, r := range rows {
		if cell := r.Cell(column + i); !tabular.IsNumber(cell) || !isNoEdge(cell) {
			return false
		}
	}
	return true
}

func isWord(cell string) bool { return !tabular.IsNumber(cell) && !tabular.IsMissing(cell) }

func mostly(cells []string, are func(string) bool) bool {
	count := 0
	for _, cell := range cells {
		if are(cell) {
			count++
		}
	}
	return 2*count > len(cells)
}

// labelKey is the same for a label and for R's respelling of it as a column name,
// which turns "New Ash" into New.Ash and 1 into X1 or V1.
func labelKey(label string) string {
	key := strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return r
		}
		return -1
	}, label)
	if len(key) > 1 && (key[0] == 'X' || key[0] == 'V') && key[1] >= '0' && key[1] <= '9' {
		return key[1:]
	}
	return key
}

// sharedLabels counts the labels of others that are among labels.
func sharedLabels(labels, others []string) (shared int) {
	have := map[string]bool{}
	for _, label := range labels {
		have[labelKey(label)] = true
	}
	for _, other := range others {
		if key := labelKey(other); key != "" && have[key] {
			have[key] = false
			shared++
		}
	}
	return shared
}

// counting returns so many labels that count up from first.
func counting(first, count int) (labels []string) {
	for i := range count {
		labels = append(labels, strconv.Itoa(first+i))
	}
	return labels
}

// isCounting reports whether labels are 0, 1, 2 … or 1, 2, 3 ….
func isCounting(labels []string) bool {
	return slices.Equal(labels, counting(0, len(labels))) || slices.Equal(labels, counting(1, len(labels)))
}
