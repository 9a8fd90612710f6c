package trace

import (
	"slices"

	"github.com/hyperc/hyperc/engine/price"
	"github.com/hyperc/hyperc/ensembles/internal/model"
	"github.com/hyperc/hyperc/ensembles/internal/table"
	"github.com/hyperc/hyperc/ensembles/internal/tabulate"
)

// writeNetwork writes the model as tables that are valid input again.
func (w *eventWriter) writeNetwork() {
	m, g, data := w.model, w.model.Network, w.nodes.Data
	edges := w.out.Table("edges", w.nodes.IDColumns("source target"), tabulate.Columns(table.Float, "length"))
	for e, edge := range g.Edges {
		edges.Add(w.nodes.ID(int(edge[0])), w.nodes.ID(int(edge[1]))).Floats(g.EdgeLength(e)).End()
	}

	columns := w.nodes.IDColumns("id")
	var cells []func(i int) table.Value
	add := func(column []table.Column, cell func(i int) table.Value) {
		columns, cells = append(columns, column...), append(cells, cell)
	}
	numbers := func(name string, values []float64) {
		if len(values) > 0 {
			add(tabulate.Columns(table.Float, name), func(i int) table.Value { return table.FloatValue(values[i]) })
		}
	}
	numbers("b", m.B)
	demand := m.Demand
	if m.ScaleDemand {
		demand = slices.Clone(demand)
		model.Normalize(demand)
	}
	numbers("demand", demand)
	if len(demand) == 0 {
		add(tabulate.Columns(table.Float, "demand"), func(int) table.Value { return table.FloatValue(w.share(1)) })
	}
	numbers("x", g.X)
	numbers("y", g.Y)
	if form, ok := m.Price.(price.PerNode); ok {
		numbers("slope", form.Factors)
	}
	if data != nil && len(data.Names) > 0 {
		add(tabulate.Columns(table.Text, "name"), w.nodes.Name)
	}
	if start := w.study.StartState; start != nil {
		add(w.nodes.IDColumns("start_supplier"), func(i int) table.Value { return w.nodes.ID(start[i]) })
	}
	nodes := w.out.Table("nodes", columns)
	for i := range g.N {
		nodes.Add(w.nodes.ID(i))
		for _, cell := range cells {
			nodes.Add(cell(i))
		}
		nodes.End()
	}
}
