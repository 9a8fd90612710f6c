package ensemble

import (
	"math"
	"slices"

	"github.com/hyperc/hyperc/ensembles/internal/model"
	"github.com/hyperc/hyperc/ensembles/report/internal/chart"
	"github.com/hyperc/hyperc/ensembles/report/internal/sheet"
)

// scaling draws the gap against N, with the power laws of the table scaling.
func (r *run) scaling(cells []*cell) error {
	others := without(r.varied, model.N)
	groups := slices.DeleteFunc(group(cells, others...), func(g []*cell) bool { return len(g) < 2 })
	if len(groups) == 0 {
		return nil
	}
	figure := &chart.Figure{Name: "scaling"}
	r.Shown(figure.Name, min(len(groups), maxSeries), len(groups), "fits")
	groups = sheet.Thin(groups, maxSeries)
	cells = slices.Concat(groups...)
	type fit struct{ exponent, sem, prefactor float64 }
	fits := make([]*fit, len(groups))
	err := r.tables.Each("scaling", func(row sheet.Row) {
		at := key(r.values(row, others), others...)
		if i := slices.IndexFunc(groups, func(g []*cell) bool { return key(g[0].values, others...) == at && g[0].lead == row.Int("leg") }); i >= 0 {
			fits[i] = &fit{row.Float("exponent"), row.Float("exponent_sem"), row.Float("prefactor")}
		}
	})
	var gaps []float64
	for _, c := range cells {
		gaps = append(gaps, gap.of(c).mean, gap.of(c).high)
	}
	sizes := levels(cells, model.N)
	panel := &chart.Panel{X: chart.Span(sheet.Label(model.N), true, sizes...).Padded(), Y: chart.Span(gap.label, true, gaps...).Padded()}
	for i, g := range groups {
		key := chart.Key{Label: g[0].describe(others...), Style: chart.Style{Color: chart.Distinct[i], Marker: chart.Nth(i)}}
		if f := fits[i]; f != nil {
			line := chart.Series{Style: chart.Style{Color: key.Color, Width: 0.8}}
			for _, n := range levels(g, model.N) {
				line.Points = append(line.Points, chart.XY{X: n, Y: f.prefactor * math.Pow(n, f.exponent)})
			}
			panel.Add(line)
			key.Label = chart.Join(": ", key.Label, "exponent "+chart.Measured(f.exponent, f.sem))
		}
		panel.Add(along(g, model.N, sizes, key.Style, true, gap.of))
		sheet.AddKey(figure, key)
	}
	figure.Panels = append(figure.Panels, panel)
	figure.Caption = chart.Join(" ", gap.caption(cells)+" against the number of agents, with fitted power laws. An exponent near 0 points to a discontinuous transition.",
		ifSeveral(cells, "Means with 95% confidence intervals; exponents with standard errors."), sample(cells))
	r.Add(figure)
	return err
}
