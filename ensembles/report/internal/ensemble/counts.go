package ensemble

import (
	"cmp"
	"math"
	"slices"

	"github.com/hyperc/hyperc/ensembles/report/internal/chart"
	"github.com/hyperc/hyperc/ensembles/report/internal/sheet"
)

// cascades draws the distribution of the number of switches in a cascade.
func (r *run) cascades(cells []*cell) error {
	figure := &chart.Figure{Name: "cascade-sizes"}
	coloured := r.compared()
	if params := longest(cells, r.varied); coloured == nil && len(params) > 0 {
		coloured = params[0]
	}
	facets := r.facets(figure.Name, cells, coloured, without(r.varied, coloured))
	cells = shown(facets)
	points, filled := map[*cell][]chart.XY{}, map[*cell]int{}
	var sizes, densities []float64
	err := r.tables.Each("cascade_sizes", func(row sheet.Row) {
		if c := r.find(row); slices.Contains(cells, c) && row.Int("leg") == c.lead {
			p := chart.XY{X: math.Sqrt(row.Float("size_min") * row.Float("size_max")), Y: math.NaN()}
			if row.Int("count") > 0 {
				p.Y = row.Float("density")
				filled[c]++
			}
			points[c], sizes, densities = append(points[c], p), append(sizes, p.X), append(densities, p.Y)
		}
	})
	if !slices.ContainsFunc(cells, func(c *cell) bool { return filled[c] > 2 }) {
		return err // two sizes make no distribution
	}
	across, up := chart.Span("switches in a cascade", true, sizes...).Padded(), chart.Span("probability density", true, densities...).Padded()
	for _, f := range facets {
		panel := &chart.Panel{Title: f.title, X: across, Y: up}
		for _, s := range f.series {
			panel.Add(chart.Series{Style: s.Style, Points: points[s.cells[0]]})
			sheet.AddKey(figure, s.Key)
		}
		figure.Panels = append(figure.Panels, panel)
	}
	figure.Caption = "Sizes of the cascades " + onSweep(cells) + ", in bins that double. " + sample(cells)
	r.Add(figure)
	return err
}

// wins draws the nodes that most often end up supplying the largest cluster.
func (r *run) wins(cells []*cell) error {
	const most = 10
	type winner struct {
		name  chart.Text
		share float64
	}
	winners := map[*cell][]winner{}
	err := r.tables.Each("wins", func(row sheet.Row) {
		if c := r.find(row); c != nil && c.count > 1 && row.Int("leg") == c.lead {
			all := winners[c]
			all = append(all, winner{sheet.Node(cmp.Or(row.Text("node_name"), row.Text("node"))), row.Float("share")})
			slices.SortStableFunc(all, func(a, b winner) int { return cmp.Compare(b.share, a.share) })
			winners[c] = all[:min(len(all), most)]
		}
	})
	cells = slices.DeleteFunc(slices.Clone(cells), func(c *cell) bool { return winners[c] == nil })
	if !slices.ContainsFunc(cells, func(c *cell) bool { return winners[c][0].share*float64(c.count) > 2.5 }) {
		return err // among many nodes, some win twice by chance
	}
	figure := &chart.Figure{Name: "wins"}
	facets := r.facets(figure.Name, cells, nil, r.varied)
	cells = shown(facets)
	highest := 0.0
	for _, c := range cells {
		highest = max(highest, winners[c][0].share)
	}
	for i, c := range cells {
		panel := &chart.Panel{Title: facets[i].title, X: chart.Axis{Label: "share of realizations won", Max: 1.05 * highest}, Y: chart.Axis{Label: "node", Max: most}}
		for rank, w := range slices.Backward(winners[c]) {
			y := most - 0.5 - float64(rank)
			panel.Y.Ticks = append(panel.Y.Ticks, chart.Tick{At: y, Label: w.name})
			panel.Add(chart.Box{Color: chart.Distinct[0], Min: chart.XY{Y: y - 0.35}, Max: chart.XY{X: w.share, Y: y + 0.35}})
		}
		figure.Panels = append(figure.Panels, panel)
	}
	figure.Columns, figure.Height = 2, 12*most
	figure.Caption = "The ten nodes, at most, that most often supply the largest cluster at the end of the sweep. " + sample(cells)
	r.Add(figure)
	return err
}
