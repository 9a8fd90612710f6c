package columns

import (
	"cmp"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/tabular"
)

// The contents of so many rows count, in so many leading columns and in those with usual names.
const surveyedRows, surveyedColumns = 5000, 50

// leading returns those of the leading columns that meet a condition.
func leading(t *tabular.Table, meets func(column int) bool) (columns []int) {
	for c := range min(t.Width, surveyedColumns) {
		if meets(c) {
			columns = append(columns, c)
		}
	}
	return columns
}

// contents describes the first rows of one column.
type contents struct {
	first    string   // as it is written
	cells    []string // a missing value is empty
	distinct map[string]bool
	// So many cells hold a value, a number, a negative or fractional one, and a year, date or time of day.
	values, numbers, fractions, times int
	countsRows                        bool // it is 0, 1, 2 … or 1, 2, 3 …
}

var dateOrTime = regexp.MustCompile(`^(\d{4}-\d\d|\d\d?[./]\d\d?[./]\d{4}|\d\d?:\d\d|(1[789]|20)\d\d$)`)

// describe reads the first rows of a column.
func describe(t *tabular.Table, column int) *contents {
	c := &contents{distinct: map[string]bool{}, countsRows: true}
	_, _ = t.Head(surveyedRows, func(r *tabular.Row) { c.add(r.Cell(column)) }) // reading the rows reports their faults
	return c
}

func (c *contents) add(text string) {
	c.first = cmp.Or(c.first, text)
	if value, ok := tabular.ParseNumber(strings.Replace(text, ",", ".", 1), '.'); ok {
		if c.numbers++; value < 0 || value != math.Trunc(value) {
			c.fractions++
		} else if strings.ContainsAny(text, ".e") {
			text = strconv.FormatFloat(value, 'f', 0, 64) // a column of ids that was stored as reals
		}
	}
	if tabular.IsMissing(text) {
		text = ""
	} else if c.values, c.distinct[text] = c.values+1, true; dateOrTime.MatchString(text) {
		c.times++
	}
	c.cells = append(c.cells, text)
	c.countsRows = c.countsRows && (c.cells[0] == "0" && text == strconv.Itoa(len(c.cells)-1) ||
		c.cells[0] == "1" && text == strconv.Itoa(len(c.cells)))
}

func (c *contents) numeric() bool { return c.numbers == c.values }
func (c *contents) unique() bool  { return len(c.distinct) == len(c.cells) }

// mayBeIDs rules out fractions, times and a column that is mostly empty.
func (c *contents) mayBeIDs() bool {
	return (c.fractions == 0 || !c.numeric()) && c.times < c.values && 2*c.values >= len(c.cells)
}

// oneSet reports whether two columns look like the ends within one set of nodes: a fifth of their values occur in both,
// and at most a share of the rows have one value twice. Two are added to the values, since a tiny set is shared by chance.
func oneSet(a, b *contents, loopShare float64) bool {
	shared, loops := 0, 0
	for value := range a.distinct {
		if b.distinct[value] {
			shared++
		}
	}
	for i, cell := range a.cells {
		if cell != "" && cell == b.cells[i] {
			loops++
		}
	}
	return float64(loops) <= loopShare*float64(len(a.cells)) && 5*shared >= len(a.distinct)+len(b.distinct)-shared+2
}
