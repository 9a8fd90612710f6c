package ensemble

import (
	"cmp"
	"math"
	"slices"

	"github.com/hyperc/hyperc/ensembles/internal/model"
	"github.com/hyperc/hyperc/ensembles/report/internal/chart"
	"github.com/hyperc/hyperc/ensembles/report/internal/sheet"
)

// group splits cells by their values of the parameters, in increasing order.
func group(cells []*cell, params ...*model.Param) (groups [][]*cell) {
	compare := func(a, b *cell) int {
		for _, p := range params {
			if order := cmp.Compare(level(a.values, p), level(b.values, p)); order != 0 {
				return order
			}
		}
		return 0
	}
	sorted := slices.SortedStableFunc(slices.Values(cells), compare)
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

func having(cells []*cell, p *model.Param) []*cell {
	return slices.DeleteFunc(slices.Clone(cells), func(c *cell) bool { return !c.values.Has(p) })
}

func without(params []*model.Param, unwanted ...*model.Param) []*model.Param {
	return slices.DeleteFunc(slices.Clone(params), func(p *model.Param) bool { return slices.Contains(unwanted, p) })
}

// longest returns the parameters that have several values, the numbers before
// the choices and those with most values first.
func longest(cells []*cell, params []*model.Param) []*model.Param {
	counts := map[*model.Param]int{}
	for _, p := range params {
		if counts[p] = len(levels(cells, p)); counts[p] > 1 && p.Type != model.Choice {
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
			part = sheet.Symbol(p) + ": " + chart.Plain(p.Text(x))
		case c.low.Of(p) < c.high.Of(p):
			part = chart.Number(c.low.Of(p), 2) + " ≤ " + sheet.Symbol(p) + " < " + chart.Number(c.high.Of(p), 2)
		case p.Type == model.Whole:
			part = sheet.Symbol(p) + " = " + chart.Number(x, 9)
		default:
			part = sheet.Symbol(p) + " = " + chart.Number(x, 3)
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

// facets gives each value of one parameter, or nil, a colour, and each
// combination of the others a panel. It notes what it has no room for.
func (r *run) facets(figure string, cells []*cell, coloured *model.Param, others []*model.Param) (facets []facet) {
	var colours []*model.Param
	if coloured != nil {
		colours = append(colours, coloured)
	}
	all := group(cells, colours...)
	kept := sheet.Thin(all, maxSeries)
	if coloured != nil {
		r.Shown(figure, len(kept), len(all), "values of "+sheet.Symbol(coloured))
	}
	panels := group(slices.Concat(kept...), others...)
	var symbols chart.Text
	for _, p := range others {
		symbols = chart.Join(" and ", symbols, sheet.Symbol(p))
	}
	r.Shown(figure, min(len(panels), maxPanels), len(panels), "values of "+symbols)
	for _, panel := range sheet.Thin(panels, maxPanels) {
		f := facet{title: panel[0].describe(others...)}
		for _, members := range group(panel, colours...) {
			nth := slices.IndexFunc(kept, func(g []*cell) bool { return key(g[0].values, colours...) == key(members[0].values, colours...) })
			style := chart.Style{Color: chart.Distinct[nth], Width: 1, Marker: chart.Nth(nth)}
			if coloured == model.Solver && nth == 0 {
				style.Width, style.Large = 2.4, true // solvers mostly agree, and one would hide the other
			}
			f.series = append(f.series, series{chart.Key{Label: members[0].describe(colours...), Style: style}, members})
		}
		facets = append(facets, f)
	}
	return facets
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
	if slices.ContainsFunc(cells, func(c *cell) bool { return c.count > 1 }) {
		return sentence
	}
	return ""
}

// onSweep names the leg that the statistics of a figure are of.
func onSweep(cells []*cell) chart.Text {
	first := cells[0].legs[cells[0].lead]
	if slices.ContainsFunc(cells[0].legs[:cells[0].lead], isEdit) {
		return "on the sweep after the edit"
	} else if slices.ContainsFunc(cells, func(c *cell) bool { return c.legs[c.lead] != first }) {
		return "on the first sweep"
	}
	return "on the sweep " + sheet.LegName(first)
}
