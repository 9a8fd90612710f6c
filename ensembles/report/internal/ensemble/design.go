package ensemble

import (
	"math"
	"slices"

	"github.com/hyperc/hyperc/ensembles/internal/model"
	"github.com/hyperc/hyperc/ensembles/report/internal/chart"
	"github.com/hyperc/hyperc/ensembles/report/internal/content"
)

// scattered returns the parameters and labels of points that vary, if its rows form no line, as those of a
// Sobol design do not. Otherwise it returns none.
func (r *run) scattered() []*model.Param {
	d := r.study.Design
	numbers := keeping(r.varied, func(p *model.Param) bool { return d.Sets(p) && p.Type != model.Choice })
	if len(numbers) == 0 || slices.ContainsFunc(numbers, func(p *model.Param) bool { return r.study.LineLength(p) > 1 }) {
		return nil
	}
	return append(numbers, keeping(r.varied, d.HasLabel)...)
}

// design draws the gap of scattered points as dots: over their first two parameters, and against each of the first three.
func (r *run) design(cells []*cell) error {
	numbers := keeping(r.scattered(), r.study.Design.Sets)
	if len(numbers) == 0 {
		return nil
	}
	r.Notes = append(r.Notes, "No two rows of points differ in just one number and have the same labels, so no line runs along "+symbols(numbers)+".")
	if len(numbers) > 1 {
		r.designMap(having(having(cells, numbers[0]), numbers[1]), numbers[0], numbers[1])
	}
	r.NoteShown("gap-vs-X", min(len(numbers), 3), len(numbers), "parameters of points")
	for _, x := range numbers[:min(len(numbers), 3)] {
		figure := &chart.Figure{Name: "gap-vs-" + r.fileName(x)}
		facets := r.facets(figure.Name, having(cells, x), nil, without(r.varied, r.scattered()...), usualRoom)
		for _, f := range facets {
			panel := &chart.Panel{Title: f.title, X: r.dotsAxis(cells, x), Y: chart.Fraction(gap.label), Dense: len(cells) > 1000}
			dots := chart.Series{Style: chart.Style{Color: chart.Distinct[0], Marker: chart.Circle}}
			for _, c := range f.series[0].cells {
				dots.Points = append(dots.Points, chart.XY{X: c.values.Of(x), Y: gap.of(c).value})
			}
			panel.Add(dots)
			figure.Panels = append(figure.Panels, panel)
		}
		figure.Caption = chart.Join(" ", gapTopic.caption(cells)+", with one dot for each point, whatever its other values.",
			ifSeveral(cells, "Means."), sample(cells))
		r.Add(figure)
	}
	return nil
}

func (r *run) dotsAxis(cells []*cell, p *model.Param) chart.Axis {
	values := levels(cells, p)
	return chart.Span(content.Label(p), chart.NeedsLog(values), values...).Padded()
}

func (r *run) designMap(cells []*cell, x, y *model.Param) {
	if len(cells) == 0 {
		return
	}
	figure := &chart.Figure{Name: "gap-map", Aspect: 0.9, Bar: new(gap.axis(cells, false))}
	for _, f := range r.facets(figure.Name, cells, nil, without(r.varied, r.scattered()...), usualRoom) {
		var dots chart.Dots
		radius := min(0.004+0.15/math.Sqrt(float64(len(f.series[0].cells))), 0.025)
		for _, c := range f.series[0].cells {
			shade := chart.Shade(figure.Bar.Place(gap.of(c).value))
			dots = append(dots, chart.Dot{XY: chart.XY{X: c.values.Of(x), Y: c.values.Of(y)}, Color: shade, Radius: radius})
		}
		panel := &chart.Panel{Title: f.title, X: r.dotsAxis(cells, x), Y: r.dotsAxis(cells, y), Dense: len(dots) > 1000}
		panel.Add(dots)
		figure.Panels = append(figure.Panels, panel)
	}
	figure.Caption = chart.Join(" ", gapTopic.caption(cells)+", with one dot for each point.", ifSeveral(cells, "Means."), sample(cells))
	r.Add(figure)
}
