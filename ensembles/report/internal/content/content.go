// Package content holds what a report shows, and what the reports of runs and of traces
// have in common: notation, the look of legs, and the axis of p_T.
package content

import (
	"slices"

	"github.com/hyperc/hyperc/ensembles/report/internal/chart"
)

// MaxRows is how many rows of a table a report shows.
const MaxRows = 200

// Findings is what a report shows of the tables.
type Findings struct {
	// Answers says in a few sentences what the results are, and Caveats how far they hold.
	Answers, Caveats []chart.Text

	Figures []*chart.Figure // the most important first
	Summary [][]string      // the first row is the header
	Tables  []Table         // further ones
	Notes   []chart.Text    // what is left out, and why
}

// Table is the main columns of a table, as text.
type Table struct {
	Name, Title string
	Caption     chart.Text
	Rows        [][]string // the first is the header
}

// Add adds a figure, unless it has no panel.
func (f *Findings) Add(figure *chart.Figure) {
	if len(figure.Panels) > 0 {
		f.Figures = append(f.Figures, figure)
	}
}

// OpenWith moves the first of the named figures that there is to the front.
func (f *Findings) OpenWith(names ...string) {
	for _, name := range names {
		if i := slices.IndexFunc(f.Figures, func(figure *chart.Figure) bool { return figure.Name == name }); i >= 0 {
			f.Figures = slices.Concat(f.Figures[i:i+1], f.Figures[:i], f.Figures[i+1:])
			return
		}
	}
}

// NoteShown notes that a figure has fewer of something than there are, if it has.
func (f *Findings) NoteShown(figure string, shown, all int, what chart.Text) {
	note := "The figure " + chart.Plain(figure) + " shows " + chart.Int(shown) + " of " + chart.Int(all) + " " + what + "."
	if shown < all && !slices.Contains(f.Notes, note) {
		f.Notes = append(f.Notes, note)
	}
}

// Thin returns at most so many items, evenly spaced from the first to the last. A single
// one is from the middle.
func Thin[T any](items []T, most int) []T {
	switch {
	case len(items) <= most:
		return items
	case most == 1:
		return items[len(items)/2:][:1]
	}
	kept := make([]T, most)
	for i := range kept {
		kept[i] = items[(i*(len(items)-1)+(most-1)/2)/(most-1)]
	}
	return kept
}
