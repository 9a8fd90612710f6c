package ensemble

import (
	"math"
	"slices"

	"github.com/hyperc/hyperc/ensembles/internal/model"
	"github.com/hyperc/hyperc/ensembles/internal/study"
	"github.com/hyperc/hyperc/ensembles/report/internal/chart"
	"github.com/hyperc/hyperc/ensembles/report/internal/sheet"
)

// curve is the mean of C_1 along a leg, by increasing p_T.
type curve struct {
	points []chart.XY
	spread []float64
}

// compared returns the parameter whose curves share a panel, or nil if each cell
// can have its own.
func (r *run) compared() *model.Param {
	params := longest(r.cells, r.varied)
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

// curves draws C_1 against p_T, like the paper's Fig. 3b.
func (r *run) curves() error {
	const name = "curves"
	coloured := r.compared()
	facets := r.facets(name, r.cells, coloured, without(r.varied, coloured))
	cells := shown(facets)
	curves, err := r.readCurves(cells)
	if err != nil || curves == nil {
		return err
	}
	figure := &chart.Figure{Name: name, Caption: chart.Join(" ", "Size of the largest cluster at sampled values of the transaction cost.",
		ifSeveral(cells, "Lines are means, and bands and bars one standard deviation."), sample(cells))}
	axis := r.priceAxis(cells, curves)
	var legKeys []chart.Key
	for _, f := range facets {
		panel := &chart.Panel{Title: f.title, X: axis, Y: chart.Fraction(sheet.Largest)}
		var lines, forms []chart.Layer
		for _, s := range f.series {
			c := s.cells[0]
			sweeps := sheet.Sweeps(c.legs)
			r.Shown(name, min(len(sweeps), sheet.MaxSweeps), len(sweeps), "sweeps")
			for leg, l := range c.legs {
				if slices.Index(sweeps, leg) >= sheet.MaxSweeps {
					break
				}
				key := sheet.LegKey(c.legs, leg)
				style := key.Style
				if coloured != nil && coloured != model.Sweep {
					style.Color, key.Color, key.Label = s.Color, chart.Grey, chart.Text(l.Direction)
					sheet.AddKey(figure, chart.Key{Label: s.Label, Style: chart.Style{Color: s.Color, Width: 2.5}})
					style.Width, style.Large = style.Width*s.Width, s.Large
				}
				band, line := curves[c][leg].layers(l, style, len(r.study.PT) == 0)
				panel.Add(band)
				lines, legKeys = append(lines, line), append(legKeys, key)
			}
			if len(forms) == 0 || coloured != model.N && coloured != model.Solver {
				forms = append(forms, sheet.ClosedForm(r.study, c.values, axis)...)
			}
		}
		if panel.Add(slices.Concat(forms, lines)...); len(forms) > 0 {
			legKeys = append(legKeys, sheet.ClosedFormKey)
		}
		figure.Panels = append(figure.Panels, panel)
	}
	for _, key := range legKeys {
		sheet.AddKey(figure, key)
	}
	r.Add(figure)
	return nil
}

// readCurves returns the curves of each cell by leg, or nil if there are none.
func (r *run) readCurves(cells []*cell) (map[*cell][]curve, error) {
	curves, found := map[*cell][]curve{}, false
	for _, c := range cells {
		curves[c] = make([]curve, len(c.legs))
	}
	err := r.tables.Each("curves", func(row sheet.Row) {
		if legs, leg := curves[r.find(row)], row.Int("leg"); leg >= 0 && leg < len(legs) {
			l := &legs[leg]
			l.points, l.spread = append(l.points, chart.XY{X: row.Float("p_t"), Y: row.Float("c1_mean")}), append(l.spread, row.Float("c1_std"))
			found = true
		}
	})
	for c, legs := range curves {
		for leg, l := range legs {
			if c.legs[leg].Direction == study.Down {
				slices.Reverse(l.points)
				slices.Reverse(l.spread)
			}
		}
	}
	if !found {
		return nil, err
	}
	return curves, err
}

// priceAxis spans the study's samples, or else the range in which C_1 changes.
func (r *run) priceAxis(cells []*cell, curves map[*cell][]curve) chart.Axis {
	if samples := r.study.PT; len(samples) > 0 {
		axis := chart.Span(sheet.Price, chart.Spread(samples), samples...)
		if slices.ContainsFunc(cells, func(c *cell) bool { return c.lead < 0 }) {
			return axis.Padded()
		}
		return axis
	}
	var values []float64
	for _, c := range cells {
		for leg, l := range curves[c] {
			if values = append(values, sheet.Active(l.points)...); !c.legs[leg].Gradual() {
				values = append(values, c.legs[leg].To)
			}
		}
	}
	return sheet.PriceAxis(values)
}

// layers returns the band and the line of a curve. One that was cut to where
// anything happens goes on level to the ends of its leg.
func (c curve) layers(l study.Leg, style chart.Style, cut bool) (chart.Area, chart.Series) {
	if n := len(c.points); cut && l.Gradual() && n > 0 {
		first, last := chart.XY{X: min(l.From, l.To), Y: c.points[0].Y}, chart.XY{X: max(l.From, l.To), Y: c.points[n-1].Y}
		if first.X == 0 {
			c.points, c.spread = slices.Insert(c.points, 0, first), slices.Insert(c.spread, 0, c.spread[0])
		}
		if math.IsInf(last.X, 1) {
			c.points, c.spread = append(c.points, last), append(c.spread, c.spread[len(c.spread)-1])
		}
	}
	band, line := chart.Area{Color: chart.Faint(style.Color, 0.16)}, chart.Series{Style: style, Points: c.points}
	var lower []chart.XY
	for i, p := range c.points {
		low, high := max(p.Y-c.spread[i], 0), min(p.Y+c.spread[i], 1)
		if len(c.points) == 1 {
			line.Bars, line.Marker = [][2]float64{{low, high}}, max(style.Marker, chart.Circle)
		}
		band.Outline, lower = append(band.Outline, chart.XY{X: p.X, Y: high}), append(lower, chart.XY{X: p.X, Y: low})
	}
	slices.Reverse(lower)
	band.Outline = append(band.Outline, lower...)
	return band, line
}
