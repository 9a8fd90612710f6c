package columns

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/tabular"
)

// evidenceRows is the number of rows whose contents decide on the ends.
const evidenceRows = 5000

// contents describes the first rows of one column.
type contents struct {
	cells    []int32 // each value's number within the table, or missing
	distinct []int32 // sorted, without missing
	example  string  // from the first row

	numeric    bool    // all values are numbers
	fractional bool    // and one of them is negative or not whole
	largest    float64 // of those numbers
	times      bool    // all values are years, dates or times of day
	gappy      bool    // most cells are empty
	measures   bool    // set by a choice of ends: it holds quantities, or only labels the rows
}

const missing = -1

var dateOrTime = regexp.MustCompile(`^(\d{4}-\d\d|\d\d?[./]\d\d?[./]\d{4}|\d\d?:\d\d)`)

// describe reads the first rows of some columns, and returns the line of the first.
func describe(t *tabular.Table, wanted []int) (columns map[int]*contents, line int, err error) {
	columns = map[int]*contents{}
	for _, c := range wanted {
		columns[c] = &contents{numeric: true, times: true}
	}
	numbers := map[string]int32{}
	rows, err := t.Head(evidenceRows, func(r *tabular.Row) {
		if line == 0 {
			line = r.Line
		}
		for _, c := range wanted {
			columns[c].add(r.Cell(c), numbers)
		}
	})
	for _, c := range columns {
		c.distinct = slices.DeleteFunc(slices.Clone(c.cells), func(v int32) bool { return v == missing })
		c.gappy = 2*len(c.distinct) < rows
		slices.Sort(c.distinct)
		c.distinct = slices.Compact(c.distinct)
		c.fractional, c.times = c.fractional && c.numeric, c.times && len(c.distinct) > 0
	}
	return columns, line, err
}

func (c *contents) add(text string, numbers map[string]int32) {
	if len(c.cells) == 0 {
		c.example = text
	}
	if tabular.IsMissing(text) {
		c.cells = append(c.cells, missing)
		return
	}
	value, isNumber := tabular.ParseNumber(text, '.')
	if !isNumber {
		value, isNumber = tabular.ParseNumber(text, ',')
	}
	whole := isNumber && value == math.Trunc(value)
	c.numeric, c.largest = c.numeric && isNumber, max(c.largest, value)
	c.fractional = c.fractional || !whole || value < 0
	c.times = c.times && (whole && value >= 1700 && value <= 2100 || !isNumber && dateOrTime.MatchString(text))
	if whole && strings.ContainsAny(text, ".e") {
		text = strconv.FormatFloat(value, 'f', 0, 64) // a column of ids that was stored as reals
	}
	number, ok := numbers[text]
	if !ok {
		number = int32(len(numbers))
		numbers[text] = number
	}
	c.cells = append(c.cells, number)
}

func (c *contents) repeats() bool { return len(c.distinct) < len(c.cells) }

// redundantRows counts the loops and the repeated edges between two columns.
func redundantRows(source, target *contents) int {
	edges := map[[2]int32]bool{}
	for i, v := range source.cells {
		if v != target.cells[i] {
			edges[[2]int32{v, target.cells[i]}] = true
		}
	}
	return len(source.cells) - len(edges)
}

const (
	// someOverlap is the least overlap that is taken as a sign of one set, and
	// fullOverlap that above which more tells nothing: the ends of a tree reach no more.
	someOverlap = 0.2
	fullOverlap = 0.4
)

// overlap measures how far two columns are drawn from the same set: the share of
// their values that both have, times the share of rows in which they differ. Two
// are added to the values, since a set such as yes and no is shared by chance.
func overlap(a, b *contents) float64 {
	shared := 0
	for _, v := range a.distinct {
		if _, found := slices.BinarySearch(b.distinct, v); found {
			shared++
		}
	}
	if shared == 0 {
		return 0
	}
	differing := 0
	for i, v := range a.cells {
		if v != b.cells[i] {
			differing++
		}
	}
	all := len(a.distinct) + len(b.distinct) - shared
	return min(fullOverlap, float64(shared)/float64(all+2)*float64(differing)/float64(len(a.cells)))
}

// sameNetwork reports whether two pairs of columns hold the same edges, either
// under other ids or with some ends swapped.
func sameNetwork(one, other [2]*contents) bool {
	renamed, swapped := true, true
	forth, back := map[int32]int32{}, map[int32]int32{}
	for i := range one[0].cells {
		a, b := [2]int32{one[0].cells[i], one[1].cells[i]}, [2]int32{other[0].cells[i], other[1].cells[i]}
		swapped = swapped && (a == b || a == [2]int32{b[1], b[0]})
		for end := range a {
			to, hasTo := forth[a[end]]
			from, hasFrom := back[b[end]]
			renamed = renamed && (!hasTo || to == b[end]) && (!hasFrom || from == a[end])
			forth[a[end]], back[b[end]] = b[end], a[end]
		}
	}
	return renamed || swapped
}
