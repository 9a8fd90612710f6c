package ensemble

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/hyperc/hyperc/ensembles/report/internal/chart"
	"github.com/hyperc/hyperc/ensembles/report/internal/content"
	"github.com/hyperc/hyperc/ensembles/report/internal/tables"
)

// winnerRanks draws how often the winner is among the r cheapest or most central nodes.
func (r *run) winnerRanks(cells []*cell) error {
	if !r.study.Observe.Winner {
		return nil
	}
	ranks := slices.DeleteFunc(slices.Clone(winnersRanks), func(q quantity) bool { return !q.knownIn(cells) })
	figure, coloured := &chart.Figure{Name: "winner-ranks"}, r.contrasted(cells)
	facets := r.facets(figure.Name, cells, coloured, without(r.varied, coloured), roomFor(len(winnersRanks)))
	cells = shown(facets)
	// For each cell and kind of rank, the winners by the least power of two that is no less than their rank.
	counts, classes := map[*cell][][bits.UintSize]int{}, 2
	for _, c := range cells {
		counts[c] = make([][bits.UintSize]int, len(ranks))
	}
	err := r.eachOnMainLeg("realizations", func(c *cell, row tables.Row) {
		for i := range counts[c] {
			if rank := row.Int(ranks[i].column); rank > 0 {
				class := bits.Len(uint(rank - 1))
				counts[c][i][class]++
				classes = max(classes, class+1)
			}
		}
	})
	for _, f := range facets {
		for i, q := range ranks {
			across := chart.Span(q.label, true, 1, float64(uint(1)<<(classes-1))).Padded()
			panel := &chart.Panel{Title: f.title, X: across, Y: chart.Fraction("cumulative share")}
			for _, s := range f.series {
				panel.Add(chart.Series{Style: s.Style, Points: cumulative(counts[s.cells[0]][i][:classes])})
				content.AddKey(figure, s.Key)
			}
			figure.Panels = append(figure.Panels, panel)
		}
	}
	figure.Columns = len(ranks)
	figure.Caption = "How often the node that supplies the largest cluster " + onSweep(cells) +
		" is among the cheapest or the most central. Nodes that tie share the best rank. " + sample(cells)
	if r.folder.Readable("realizations") {
		r.Add(figure)
	}
	return err
}

// cumulative returns the share of the counts up to each power of two, or NaN if all are 0.
func cumulative(counts []int) (points []chart.XY) {
	sum := 0.0
	for class, count := range counts {
		sum += float64(count)
		points = append(points, chart.XY{X: float64(uint(1) << class), Y: sum})
	}
	for i := range points {
		points[i].Y /= sum
	}
	return points
}

// wins draws the nodes that most often end up supplying the largest cluster.
func (r *run) wins(cells []*cell) error {
	const most = 10
	type winner struct {
		name  chart.Text
		share float64
	}
	winners := map[*cell][]winner{}
	err := r.eachOnMainLeg("wins", func(c *cell, row tables.Row) {
		if c.count > 1 {
			all := winners[c]
			all = append(all, winner{content.Node(cmp.Or(row.Text("node_name"), row.Text("node"))), row.Float("share")})
			slices.SortStableFunc(all, func(a, b winner) int { return cmp.Compare(b.share, a.share) })
			winners[c] = all[:min(len(all), most)]
		}
	})
	cells = slices.DeleteFunc(slices.Clone(cells), func(c *cell) bool { return winners[c] == nil })
	if !slices.ContainsFunc(cells, func(c *cell) bool { return winners[c][0].share*float64(c.count) > 2.5 }) {
		return err // among many nodes, some win twice by chance
	}
	figure := &chart.Figure{Name: "wins"}
	facets := r.facets(figure.Name, cells, nil, r.varied, usualRoom)
	cells = shown(facets)
	highest := 0.0
	for _, c := range cells {
		highest = max(highest, winners[c][0].share)
	}
	for i, c := range cells {
		across := chart.Axis{Label: "share of realizations won", Max: 1.05 * highest}
		panel := &chart.Panel{Title: facets[i].title, X: across, Y: chart.Axis{Label: "node", Max: most}}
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
