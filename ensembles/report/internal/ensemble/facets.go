package ensemble

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"

	"github.com/hyperc/hyperc/ensembles/internal/model"
	"github.com/hyperc/hyperc/ensembles/report/internal/chart"
	"github.com/hyperc/hyperc/ensembles/report/internal/content"
)

// The bounds of a figure.
const maxPanels, maxSeries = 6, 6

// room is how many facets and colours a figure may have.
type room struct{ panels, colours int }

var usualRoom = roomFor(1)

// roomFor returns the room of a figure that has so many panels for each facet.
func roomFor(quantities int) room { return room{maxPanels / quantities, maxSeries} }

// compareBy orders cells by their values of the parameters.
func compareBy(params ...*model.Param) func(a, b *cell) int {
	return func(a, b *cell) int {
		for _, p := range params {
			if order := cmp.Compare(level(a.values, p), level(b.values, p)); order != 0 {
				return order
			}
		}
		return 0
	}
}

func sortedBy(cells []*cell, params ...*model.Param) []*cell {
	return slices.SortedStableFunc(slices.Values(cells), compareBy(params...))
}

// group splits cells by their values of the parameters, in increasing order.
func group(cells []*cell, params ...*model.Param) (groups [][]*cell) {
	sorted, compare := sortedBy(cells, params...), compareBy(params...)
	for first, i := 0, 1; i <= len(sorted); i++ {
		if i == len(sorted) || compare(sorted[first], sorted[i]) != 0 {
			groups, first = append(groups, sorted[first:i:i]), i
		}
	}
	return groups
}

// levels returns the values that p has, in increasing order.
func levels(cells []*cell, p *model.Param) (values []float64) {
	for _, c := range having(cells, p) {
		values = append(values, c.values.Of(p))
	}
	slices.Sort(values)
	return slices.Compact(values)
}

// keeping returns the items for which a condition holds.
func keeping[T any](items []T, holds func(T) bool) []T {
	return slices.DeleteFunc(slices.Clone(items), func(item T) bool { return !holds(item) })
}

func having(cells []*cell, p *model.Param) []*cell {
	return keeping(cells, func(c *cell) bool { return c.values.Has(p) })
}

// onGrid returns the cells that refine has not added.
func onGrid(cells []*cell) []*cell { return keeping(cells, func(c *cell) bool { return !c.refined }) }

func without(params []*model.Param, unwanted ...*model.Param) []*model.Param {
	return slices.DeleteFunc(slices.Clone(params), func(p *model.Param) bool { return slices.Contains(unwanted, p) })
}

// byValueCount returns the parameters that have several values, the numbers before
// the choices and those with most values first.
func byValueCount(cells []*cell, params []*model.Param) []*model.Param {
	counts := map[*model.Param]int{}
	for _, p := range params {
		counts[p] = len(levels(cells, p))
		if counts[p] > 1 && p.Type != model.Choice {
			counts[p] += len(cells)
		}
	}
	params = slices.DeleteFunc(slices.Clone(params), func(p *model.Param) bool { return counts[p] < 2 })
	slices.SortStableFunc(params, func(p, q *model.Param) int { return counts[q] - counts[p] })
	return params
}

// describe names a cell's values of the parameters.
func (c *cell) describe(params ...*model.Param) (all chart.Text) {
	for _, p := range params {
		var part chart.Text
		switch x := c.values.Of(p); {
		case !c.values.Has(p):
		case p.Type == model.Choice:
			part = content.Symbol(p) + ": " + content.UserText(p.Text(x))
		case c.isBinOf(p):
			part = chart.Number(c.low.Of(p), 2) + " ≤ " + content.Symbol(p) + " < " + chart.Number(c.high.Of(p), 2)
		default:
			part = content.Symbol(p) + " = " + content.Value(p, x)
		}
		all = chart.Join(", ", all, part)
	}
	return all
}

// facet is the cells of one panel, by series.
type facet struct {
	title  chart.Text
	series []series
}

type series struct {
	chart.Key
	cells []*cell
}

func nthStyle(nth int) chart.Style {
	return chart.Style{Color: chart.Distinct[nth], Width: 1, Marker: chart.Nth(nth)}
}

// facets gives each value of one parameter, or nil, a colour, and each
// combination of the others a panel. It notes what it has no room for.
func (r *run) facets(figure string, cells []*cell, coloured *model.Param, others []*model.Param, room room) (facets []facet) {
	var colours []*model.Param
	if coloured != nil {
		colours = append(colours, coloured)
	}
	all := group(cells, colours...)
	kept := content.Thin(all, room.colours)
	if coloured != nil {
		r.NoteShown(figure, len(kept), len(all), "values of "+content.Symbol(coloured))
	}
	panels := group(slices.Concat(kept...), others...)
	r.NoteShown(figure, min(len(panels), room.panels), len(panels), "values of "+symbols(others))
	for _, panel := range content.Thin(panels, room.panels) {
		f := facet{title: panel[0].describe(others...)}
		for _, members := range group(panel, colours...) {
			nth := slices.IndexFunc(kept, func(g []*cell) bool { return compareBy(colours...)(g[0], members[0]) == 0 })
			style := nthStyle(nth)
			if coloured == model.Solver && nth == 0 {
				style.Width, style.Large = 2.4, true // solvers mostly agree, and one would hide the other
			} else if coloured != nil && coloured == r.study.ScenarioParam {
				style.Width, style.Large = 3-0.75*vg.Length(nth), nth == 0 // and so do scenarios, for most of a sweep
			}
			f.series = append(f.series, series{chart.Key{Label: members[0].describe(colours...), Style: style}, members})
		}
		facets = append(facets, f)
	}
	return facets
}

func symbols(params []*model.Param) (all chart.Text) {
	for _, p := range params {
		all = chart.Join(" and ", all, content.Symbol(p))
	}
	return all
}

// shown returns the cells of the facets.
func shown(facets []facet) (cells []*cell) {
	for _, f := range facets {
		for _, s := range f.series {
			cells = append(cells, s.cells...)
		}
	}
	return cells
}

// sample says how many realizations stand behind each cell.
func sample(cells []*cell) chart.Text {
	least, most := math.MaxInt, 0
	for _, c := range cells {
		least, most = min(least, c.count), max(most, c.count)
	}
	switch {
	case most == 1:
		return "One realization."
	case least == most:
		return "Over " + chart.Int(most) + " realizations."
	}
	return "Over " + chart.Int(least) + " to " + chart.Int(most) + " realizations."
}

// ifSeveral returns a sentence about spread if any cell can have one.
func ifSeveral(cells []*cell, sentence chart.Text) chart.Text {
	if anyHasSeveral(cells) {
		return sentence
	}
	return ""
}

// anyHasSeveral reports whether some cell has more than one realization.
func anyHasSeveral(cells []*cell) bool {
	return slices.ContainsFunc(cells, func(c *cell) bool { return c.count > 1 })
}

// onSweep names the leg that the statistics of a figure are of.
func onSweep(cells []*cell) chart.Text {
	first := cells[0].legs[cells[0].mainLeg]
	if after := keeping(cells, func(c *cell) bool { return slices.ContainsFunc(c.legs[:c.mainLeg], isEdit) }); len(after) == len(cells) {
		return "on the sweep after the edit"
	} else if len(after) > 0 {
		return "on the first sweep (or on its part after the edit, where that strikes it)"
	} else if slices.ContainsFunc(cells, func(c *cell) bool { return c.legs[c.mainLeg] != first }) {
		return "on the first sweep"
	}
	return "on the sweep " + content.LegName(first)
}
