package ensemble

import (
	"math"
	"slices"

	"github.com/hyperc/hyperc/ensembles/internal/model"
	"github.com/hyperc/hyperc/ensembles/report/internal/chart"
	"github.com/hyperc/hyperc/ensembles/report/internal/content"
	"github.com/hyperc/hyperc/ensembles/report/internal/tables"
)

// maxDots is how many realizations a panel of a scatter plot shows.
const maxDots = 4000

// scatters draws the gap of single realizations against each drawn parameter.
func (r *run) scatters(cells []*cell) error {
	drawn := r.drawn()
	if len(drawn) == 0 {
		return nil
	}
	const name = "scatter"
	scanned := without(r.varied, drawn...)
	facets := r.facets(name, cells, nil, scanned, usualRoom)
	type draw struct {
		values model.Values
		gap    float64
	}
	panels, draws, all, kept := map[string]int{}, make([][]draw, len(facets)), 0, 0
	for i, f := range facets {
		panels[key(f.series[0].cells[0].values, scanned...)] = i
	}
	err := r.folder.Each("realizations", func(row tables.Row) {
		v := r.values(row, r.varied)
		if i, ok := panels[key(v, scanned...)]; ok && row.Int("leg") == facets[i].series[0].cells[0].mainLeg {
			all++
			if len(draws[i]) < maxDots {
				draws[i], kept = append(draws[i], draw{v, row.Float("max_gap")}), kept+1
			}
		}
	})
	r.NoteShown(name, kept, all, "realizations")
	r.NoteShown(name, min(len(drawn), 3), len(drawn), "drawn parameters")
	for i, x := range drawn[:min(len(drawn), 3)] {
		figure := &chart.Figure{Name: name + "-" + x.Name, Caption: gapTopic.caption(cells) + ", with one dot for each realization."}
		shading := drawn[(i+1)%len(drawn)]
		if d := r.study.Axis(shading).Draw; shading != x {
			figure.Bar = new(chart.Span(content.Label(shading), d.Log, d.Low, d.High))
		}
		across, _ := r.parameterAxis(cells, x)
		for j, f := range facets {
			var dots chart.Dots
			radius := min(0.004+0.09/math.Sqrt(float64(len(draws[j]))), 0.011)
			for _, d := range draws[j] {
				dot := chart.Dot{XY: chart.XY{X: d.values.Of(x), Y: d.gap}, Color: chart.Faint(chart.Distinct[0], 0.6), Radius: radius}
				if figure.Bar != nil {
					dot.Color = chart.Shade(figure.Bar.Place(d.values.Of(shading)))
				}
				if d.values.Has(x) {
					dots = append(dots, dot)
				}
			}
			if len(dots) > 0 {
				panel := &chart.Panel{Title: f.title, X: across, Y: chart.Fraction(gap.label), Dense: kept > 1000}
				panel.Add(dots)
				figure.Panels = append(figure.Panels, panel)
			}
		}
		r.Add(figure)
	}
	return err
}

// histograms draws how the gap is distributed, which a mean hides if it has two
// peaks. It needs a panel for each cell.
func (r *run) histograms(cells []*cell) error {
	const classes, least = 20, 10
	if len(cells) > maxPanels || len(r.drawn()) > 0 || slices.ContainsFunc(cells, func(c *cell) bool { return c.count < least }) {
		return nil
	}
	shares, highest := make([][classes]float64, len(cells)), 0.0
	err := r.eachOnMainLeg("realizations", func(c *cell, row tables.Row) {
		if i, x := slices.Index(cells, c), row.Float("max_gap"); i >= 0 && x >= 0 {
			share := &shares[i][int(min(x*classes, classes-1))]
			*share += 1 / float64(cells[i].count)
			highest = max(highest, *share)
		}
	})
	if highest == 0 {
		return err
	}
	figure := &chart.Figure{Name: "gap-histogram", Caption: "Distribution of the largest gap " + onSweep(cells) + ". " + sample(cells)}
	up := chart.Axis{Label: "share of realizations", Max: 1.08 * highest}
	for i, c := range cells {
		panel := &chart.Panel{Title: c.describe(r.varied...), X: gap.axis(cells, false), Y: up}
		for class, share := range shares[i] {
			if left := float64(class); share > 0 {
				from, to := chart.XY{X: (left + 0.05) / classes}, chart.XY{X: (left + 0.92) / classes, Y: share}
				panel.Add(chart.Box{Color: chart.Distinct[0], Min: from, Max: to})
			}
		}
		figure.Panels = append(figure.Panels, panel)
	}
	r.Add(figure)
	return err
}
