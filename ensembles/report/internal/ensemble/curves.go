package ensemble

import (
	"math"
	"slices"

	"github.com/hyperc/hyperc/ensembles/internal/model"
	"github.com/hyperc/hyperc/ensembles/internal/study"
	"github.com/hyperc/hyperc/ensembles/report/internal/chart"
	"github.com/hyperc/hyperc/ensembles/report/internal/content"
	"github.com/hyperc/hyperc/ensembles/report/internal/tables"
)

// largestCluster is the figure of C_1, like the paper's Fig. 3b.
var largestCluster = content.CurveFigure{
	Name: "curves", Caption: "Size of the largest cluster at sampled values of the transaction cost.",
	Curves: []content.Curve{{Column: "c1", Label: content.Largest, Scale: content.Fraction}},
}

// meanCurve is the mean of a quantity along a leg, by increasing p_T.
type meanCurve struct {
	points     []chart.XY
	deviations []float64
}

// curveKey names a meanCurve.
type curveKey struct {
	cell   *cell
	leg    int
	column string
}

type meanCurves map[curveKey]meanCurve

// chooseCompared returns the value of run.compared.
func (r *run) chooseCompared() *model.Param {
	params := byValueCount(r.cells, r.varied)
	if slices.Contains(params, r.study.ScenarioParam) {
		return r.study.ScenarioParam
	}
	for _, p := range []*model.Param{model.Solver, model.Sweep, model.N} {
		if slices.Contains(params, p) && len(group(r.cells, without(params, p)...)) <= maxPanels {
			return p
		}
	}
	if len(r.cells) > maxPanels && len(params) > 0 {
		return params[0]
	}
	return nil
}

// contrasted is like run.compared, for a figure that cannot give each cell a panel.
func (r *run) contrasted(cells []*cell) *model.Param {
	if r.compared != nil {
		return r.compared
	}
	if params := byValueCount(cells, r.varied); len(params) > 0 {
		return params[0]
	}
	return nil
}

// curves draws the quantities that the table curves gives along p_T, for all cells.
func (r *run) curves() error {
	figures := append([]content.CurveFigure{largestCluster}, content.ObservedCurves(r.study)...)
	facets, coloured := make([][]facet, len(figures)), make([]*model.Param, len(figures))
	wanted := map[*cell][]string{}
	for i, f := range figures {
		// Two directions and their bands crowd a panel sooner than means do.
		room := room{panels: maxPanels / len(f.Curves), colours: 4}
		coloured[i] = r.compared
		if len(r.cells) > room.panels {
			coloured[i] = r.contrasted(r.cells)
		}
		if len(r.cells) > room.panels*room.colours {
			room.panels = min(room.panels, 3)
		}
		facets[i] = r.facets(f.Name, r.cells, coloured[i], without(r.varied, coloured[i]), room)
		for _, c := range shown(facets[i]) {
			for _, curve := range slices.Concat(largestCluster.Curves, f.Curves) { // the first decides the axis
				wanted[c] = append(wanted[c], curve.Column)
			}
		}
	}
	curves, err := r.readCurves(wanted)
	if err != nil || len(curves) == 0 {
		return err
	}
	for i, f := range figures {
		r.drawCurves(f, facets[i], coloured[i], curves)
	}
	return nil
}

// readCurves returns the wanted columns of some cells.
func (r *run) readCurves(wanted map[*cell][]string) (meanCurves, error) {
	for c, columns := range wanted {
		slices.Sort(columns)
		wanted[c] = slices.Compact(columns)
	}
	curves := meanCurves{}
	err := r.folder.Each("curves", func(row tables.Row) {
		c, leg := r.find(row), row.Int("leg")
		if c == nil || leg < 0 || leg >= len(c.legs) {
			return
		}
		for _, column := range wanted[c] {
			curve := curves[curveKey{c, leg, column}]
			curve.points = append(curve.points, chart.XY{X: row.Float("p_t"), Y: row.Float(column + "_mean")})
			curve.deviations = append(curve.deviations, row.Float(column+"_std"))
			curves[curveKey{c, leg, column}] = curve
		}
	})
	for key, curve := range curves {
		if key.cell.legs[key.leg].Direction == study.Down {
			slices.Reverse(curve.points)
			slices.Reverse(curve.deviations)
		}
	}
	return curves, err
}

func (r *run) drawCurves(of content.CurveFigure, facets []facet, coloured *model.Param, curves meanCurves) {
	cells := shown(facets)
	figure := &chart.Figure{Name: of.Name, Caption: chart.Join(" ", of.Caption,
		ifSeveral(cells, "Lines are means, and bands and bars one standard deviation."), sample(cells))}
	across := r.priceAxis(cells, curves)
	var legKeys []chart.Key
	for _, quantity := range of.Curves {
		for _, f := range facets {
			panel := &chart.Panel{Title: f.title, X: across}
			var lines, forms []chart.Layer
			var values []float64
			for _, s := range f.series {
				c := s.cells[0]
				r.NoteShown(of.Name, content.MaxSweeps, len(content.Sweeps(c.legs)), "sweeps")
				for leg := range content.DrawnLegs(c.legs) {
					style, key := s.legStyle(leg, coloured)
					curve := curves[curveKey{c, leg, quantity.Column}]
					if len(r.study.PT) == 0 {
						curve = curve.extended(c.legs[leg], curves[curveKey{c, leg, quantity.Rate}], across)
					}
					band, line := curve.layers(quantity.Scale, style)
					panel.Add(band)
					lines, legKeys = append(lines, line), append(legKeys, key)
					values = append(values, visibleValues(line, across)...)
				}
				if coloured != nil && coloured != model.Sweep {
					content.AddKey(figure, chart.Key{Label: s.Label, Style: chart.Style{Color: s.Color, Width: 2.5}})
				}
				if of.Name == largestCluster.Name && (len(forms) == 0 || coloured != model.N && coloured != model.Solver) {
					forms = append(forms, content.ClosedForm(r.study, c.values, across)...)
				}
			}
			if len(forms) > 0 {
				legKeys = append(legKeys, content.ClosedFormKey)
			}
			panel.Y = quantity.Scale.Axis(quantity.Label, values).Padded()
			panel.Add(slices.Concat(forms, lines)...)
			figure.Panels = append(figure.Panels, panel)
		}
	}
	for _, key := range legKeys {
		content.AddKey(figure, key)
	}
	r.Add(figure)
}

// legStyle returns how a leg of a series looks, and its entry in the legend. Where colours
// stand for a parameter, only dashes and markers tell the legs apart.
func (s series) legStyle(leg int, coloured *model.Param) (chart.Style, chart.Key) {
	legs := s.cells[0].legs
	key := content.LegKey(legs, leg)
	style := key.Style
	if coloured != nil && coloured != model.Sweep {
		style.Color, style.Width, style.Large = s.Color, style.Width*s.Width, s.Large
		key.Color, key.Label = chart.Grey, chart.Text(legs[leg].Direction)
	}
	return style, key
}

// priceAxis spans the study's samples, or else the range in which C_1 changes.
func (r *run) priceAxis(cells []*cell, curves meanCurves) chart.Axis {
	if samples := r.study.PT; len(samples) > 0 {
		axis := chart.Span(content.Price, chart.NeedsLog(samples), samples...)
		if slices.ContainsFunc(cells, func(c *cell) bool { return c.mainLeg < 0 }) {
			return axis.Padded()
		}
		return axis
	}
	var values []float64
	for _, c := range cells {
		for leg, l := range c.legs {
			values = append(values, content.ChangingRange(curves[curveKey{c, leg, largestCluster.Curves[0].Column}].points)...)
			if !l.Gradual() {
				values = append(values, l.To)
			}
		}
	}
	return content.PriceAxis(values)
}

// visibleValues returns the values of a line that lie on the axis of p_T.
func visibleValues(line chart.Series, across chart.Axis) (values []float64) {
	for _, p := range line.Points {
		if place := across.Place(p.X); place >= 0 && place <= 1 {
			values = append(values, p.Y)
		}
	}
	return values
}

// extended returns a curve that was cut to where anything happens, out to the ends of its leg
// at 0 and ∞. It goes on level, or at the rate of the trade that is left.
func (c meanCurve) extended(l study.Leg, rate meanCurve, across chart.Axis) meanCurve {
	if !l.Gradual() || len(c.points) == 0 {
		return c
	}
	var before meanCurve
	if first, slope := c.points[0], 0.0; min(l.From, l.To) == 0 {
		if len(rate.points) > 0 {
			slope = rate.points[0].Y
		}
		const steps = 50 // a straight line bends on a logarithmic axis
		for i := 0; i < steps && across.Between(float64(i)/steps) < first.X; i++ {
			pT := across.Between(float64(i) / steps)
			before.points = append(before.points, chart.XY{X: pT, Y: first.Y + slope*(pT-first.X)})
			before.deviations = append(before.deviations, c.deviations[0])
		}
	}
	c = meanCurve{slices.Concat(before.points, c.points), slices.Concat(before.deviations, c.deviations)}
	if last := len(c.points) - 1; math.IsInf(max(l.From, l.To), 1) { // no trade is left there
		c.points, c.deviations = append(c.points, chart.XY{X: math.Inf(1), Y: c.points[last].Y}), append(c.deviations, c.deviations[last])
	}
	return c
}

// layers returns the band and the line of a curve.
func (c meanCurve) layers(scale content.Scale, style chart.Style) (chart.Area, chart.Series) {
	line := chart.Series{Style: style, Points: c.points}
	least, most := scale.Limits()
	var upper, lower []chart.XY
	for i, p := range c.points {
		upper = append(upper, chart.XY{X: p.X, Y: min(p.Y+c.deviations[i], most)})
		lower = append(lower, chart.XY{X: p.X, Y: max(p.Y-c.deviations[i], least)})
	}
	if len(c.points) == 1 {
		line.Bars = [][2]float64{{lower[0].Y, upper[0].Y}}
		if line.Marker == nil {
			line.Marker = chart.Circle
		}
	}
	return chart.Band(chart.Faint(style.Color, 0.16), upper, lower), line
}
