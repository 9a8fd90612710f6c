package ensemble

import (
	"math"
	"slices"

	"github.com/hyperc/hyperc/ensembles/internal/model"
	"github.com/hyperc/hyperc/ensembles/internal/stats"
	"github.com/hyperc/hyperc/ensembles/report/internal/chart"
	"github.com/hyperc/hyperc/ensembles/report/internal/content"
)

// finiteSize draws, in a row of three panels, the gap along the boundary's parameter for each size, the
// crossing against N, and the first curves again on a scale that takes the crossing's drift out.
func (r *run) finiteSize([]*cell) error {
	const panels = 3
	groups := keeping(r.crossingsBySize(), func(bySize []crossing) bool { return len(keeping(bySize, crossing.exists)) > 1 })
	if len(groups) == 0 {
		return nil
	}
	figure := &chart.Figure{Name: "finite-size", Columns: panels, Aspect: 0.9}
	r.NoteShown(figure.Name, min(len(groups), maxPanels/panels), len(groups), "values of "+symbols(r.acrossSizes()))
	groups = content.Thin(groups, maxPanels/panels)
	var cells []*cell
	for _, c := range slices.Concat(groups...) {
		cells = append(cells, c.line...)
	}
	sizes := content.Thin(levels(cells, model.N), maxSeries)
	r.NoteShown(figure.Name, len(sizes), len(levels(cells, model.N)), "curves of *N*")
	for i, n := range sizes {
		content.AddKey(figure, chart.Key{Label: "*N* = " + content.Value(model.N, n), Style: nthStyle(i)})
	}
	for _, bySize := range groups {
		fit := limit{estimate: unknown}
		if i := slices.IndexFunc(r.crossingLimits, func(l crossingLimit) bool { return l.first() == bySize[0].line[0] }); i >= 0 {
			fit = r.crossingLimits[i].limit
		}
		row := []*chart.Panel{r.sizesPanel(bySize, sizes), r.crossingPanel(bySize, fit), r.collapsePanel(bySize, fit, sizes)}
		for _, panel := range row {
			panel.Title = bySize[0].line[0].describe(r.acrossSizes()...)
		}
		figure.Panels = append(figure.Panels, row...)
	}
	figure.Caption = chart.Join(" ", "Left: the largest gap "+onSweep(cells)+" for each size.",
		"Middle: where it rises through "+r.level()+", with 95% intervals, and with the fit and its limit (dashed) where the sizes determine them.",
		"Right: the curves again, rescaled by that fit or else by each crossing. Nothing is fitted to make them collapse,",
		"and they do so only where their width shrinks as the crossing moves.", ifSeveral(cells, "Means."), sample(cells))
	r.Add(figure)
	return nil
}

// levelLine returns a dashed line across an axis.
func levelLine(across chart.Axis, y float64) chart.Series {
	return chart.Series{
		Style:  chart.Style{Color: chart.Grey, Width: 0.6, Dashes: chart.Dashed},
		Points: []chart.XY{{X: across.Min, Y: y}, {X: across.Max, Y: y}},
	}
}

// sizeCurves returns the gap along the boundary's parameter for each of the sizes.
func (r *run) sizeCurves(bySize []crossing, sizes []float64, visit func(c crossing, curve chart.Series)) {
	for _, c := range bySize {
		if i := slices.Index(sizes, c.line[0].values.Of(model.N)); i >= 0 {
			visit(c, against(c.line, r.study.Along(), nil, nthStyle(i), true, gap.of))
		}
	}
}

func (r *run) sizesPanel(bySize []crossing, sizes []float64) *chart.Panel {
	var cells []*cell
	for _, c := range bySize {
		cells = append(cells, c.line...)
	}
	along := r.study.Along()
	values := levels(cells, along)
	panel := &chart.Panel{X: chart.Span(content.Label(along), r.isLogarithmic(along, values), values...).Padded(), Y: chart.Fraction(gap.label)}
	panel.Add(levelLine(panel.X, r.study.BoundaryLevel))
	r.sizeCurves(bySize, sizes, func(_ crossing, curve chart.Series) { panel.Add(curve) })
	return panel
}

func (r *run) crossingPanel(bySize []crossing, fit limit) *chart.Panel {
	dots := chart.Series{Style: chart.Style{Color: chart.Black, Marker: chart.Circle}}
	var sizes, values []float64
	for _, c := range keeping(bySize, crossing.exists) {
		n := c.line[0].values.Of(model.N)
		dots.Points, dots.Bars = append(dots.Points, chart.XY{X: n, Y: c.value}), append(dots.Bars, [2]float64{c.low, c.high})
		sizes, values = append(sizes, n), append(values, c.value, c.low, c.high)
	}
	if fit.verdict == stats.Converges {
		values = append(values, fit.value)
	}
	logarithmic := fit.verdict == stats.Vanishes || chart.NeedsLog(values)
	panel := &chart.Panel{
		X: chart.Span(content.Label(model.N), true, sizes...).Padded(),
		Y: chart.Span("crossing in "+content.Symbol(r.study.Along()), logarithmic, values...).Padded(),
	}
	for i, bar := range dots.Bars { // an open end lies on the edge of the panel
		if math.IsNaN(bar[0]) && !math.IsNaN(bar[1]) {
			dots.Bars[i][0] = panel.Y.Min
		} else if math.IsNaN(bar[1]) && !math.IsNaN(bar[0]) {
			dots.Bars[i][1] = panel.Y.Max
		}
	}
	if fit.verdict == stats.Converges {
		panel.Add(levelLine(panel.X, fit.value))
	}
	panel.Add(fit.curve(dots.Style), dots)
	return panel
}

// rescaling is how the collapse changes the boundary's parameter.
type rescaling struct {
	label       chart.Text
	logarithmic bool
	apply       func(x float64, c crossing) float64
}

func (r *run) rescalingFor(fit limit) rescaling {
	symbol := content.Symbol(r.study.Along())
	if !fit.isFitted() {
		return rescaling{symbol + " / crossing", r.study.Logarithmic(), func(x float64, c crossing) float64 { return x / c.value }}
	}
	power := "·*N*^{" + chart.Number(-fit.exponent.value, 2) + "}"
	stretch := func(c crossing) float64 { return math.Pow(c.line[0].values.Of(model.N), -fit.exponent.value) }
	if fit.verdict == stats.Vanishes {
		return rescaling{symbol + power, true, func(x float64, c crossing) float64 { return x * stretch(c) }}
	}
	return rescaling{
		"(" + symbol + " − " + chart.Number(fit.value, 3) + ")" + power, false,
		func(x float64, c crossing) float64 { return (x - fit.value) * stretch(c) },
	}
}

func (r *run) collapsePanel(bySize []crossing, fit limit, sizes []float64) *chart.Panel {
	scale, panel := r.rescalingFor(fit), &chart.Panel{Y: chart.Fraction(gap.label)}
	var places []float64
	r.sizeCurves(bySize, sizes, func(c crossing, curve chart.Series) {
		rescaled := chart.Series{Style: curve.Style}
		for _, p := range curve.Points {
			if x := scale.apply(p.X, c); x > 0 || !scale.logarithmic && !math.IsNaN(x) {
				rescaled.Points, places = append(rescaled.Points, chart.XY{X: x, Y: p.Y}), append(places, x)
			}
		}
		if rescaled.Marker != nil {
			rescaled.Width = 0 // lines across a coarse grid would hide how well the means agree
		}
		panel.Add(rescaled)
	})
	panel.X = chart.Span(scale.label, scale.logarithmic, places...).Padded()
	return panel
}
