package ensemble

import (
	"cmp"
	"math"
	"slices"

	"github.com/hyperc/hyperc/ensembles/internal/study"
	"github.com/hyperc/hyperc/ensembles/report/internal/chart"
	"github.com/hyperc/hyperc/ensembles/report/internal/content"
	"github.com/hyperc/hyperc/ensembles/report/internal/tables"
)

// maxNodeMaps is the most maps in a figure of the table node_summary.
const maxNodeMaps = 4

// nodeFigure is maps of one column of node_summary.
type nodeFigure struct {
	name, column   string
	label, caption chart.Text
	views          []*nodeView
}

// nodeView is one map: a leg of a cell, with a value for each node.
type nodeView struct {
	cell   *cell
	leg    int
	values []float64
}

// nodeFigures chooses the maps: the first sweep of a few cells of the baseline, and the legs of a shock in one.
func (r *run) nodeFigures() []nodeFigure {
	cells := keeping(r.cells, func(c *cell) bool { return len(r.study.ChangesAt(c.values)) == 0 })
	views := func() (views []*nodeView) {
		for _, c := range content.Thin(cells, maxNodeMaps) {
			views = append(views, &nodeView{cell: c, leg: max(slices.IndexFunc(c.legs, study.Leg.Gradual), 0)})
		}
		return views
	}
	figures := []nodeFigure{
		{
			"nodes-first-switch", "p_t_first_switch_mean", content.PT + " of the first switch",
			"The transaction cost at which each node first changes its supplier on the leg in the title. One that keeps it there is grey.", views(),
		},
		{"nodes-max-size", "max_size_mean", "greatest cluster supplied", "The greatest share of all agents that each node supplies on the leg in the title.", views()},
	}
	for _, f := range figures {
		r.NoteShown(f.name, len(f.views), len(cells), "points")
	}
	shock := nodeFigure{name: "nodes-shock", column: "switches_mean", label: "switches", caption: "How often each node changes its supplier in the shock."}
	struck := cmp.Or(r.mostAffected, r.cells[len(r.cells)-1])
	for leg, l := range struck.legs {
		if isEdit(l) || isUndo(l) {
			shock.views = append(shock.views, &nodeView{cell: struck, leg: leg})
		}
	}
	return append([]nodeFigure{shock}, figures...)
}

// nodeMaps draws what each node does, if the study observes that.
func (r *run) nodeMaps() error {
	if !r.study.ObserveNodes || len(r.cells) == 0 {
		return nil
	}
	net, err := r.networkMap()
	if net == nil {
		return err
	}
	figures := r.nodeFigures()
	err = r.folder.Each("node_summary", func(row tables.Row) {
		c := r.find(row)
		for _, f := range figures {
			for _, v := range f.views {
				if v.cell == c && v.leg == row.Int("leg") { // the rows are in the order of the nodes
					v.values = append(v.values, row.Float(f.column))
				}
			}
		}
	})
	for _, f := range figures {
		r.Add(r.drawNodes(net, f))
	}
	return err
}

func (r *run) drawNodes(net *networkMap, f nodeFigure) *chart.Figure {
	views := keeping(f.views, func(v *nodeView) bool { return len(v.values) == net.graph.N })
	var values []float64
	var cells []*cell
	for _, v := range views {
		values, cells = append(values, slices.DeleteFunc(slices.Clone(v.values), math.IsNaN)...), append(cells, v.cell)
	}
	figure := net.Figure(f.name, len(views))
	if len(values) == 0 {
		return figure
	}
	figure.Bar = new(chart.Span(f.label, slices.Min(values) > 0 && slices.Max(values) > 10*slices.Min(values), values...))
	for _, v := range views {
		title := chart.Join(", ", content.LegName(v.cell.legs[v.leg]), v.cell.describe(r.varied...))
		figure.Panels = append(figure.Panels, net.panel(title, net.dots(func(node int) float64 { return v.values[node] }, figure.Bar)))
	}
	figure.Caption = chart.Join(" ", f.caption, ifSeveral(cells, "Means."), sample(cells))
	return figure
}
