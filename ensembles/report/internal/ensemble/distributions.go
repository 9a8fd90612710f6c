package ensemble

import (
	"github.com/hyperc/hyperc/ensembles/report/internal/chart"
	"github.com/hyperc/hyperc/ensembles/report/internal/content"
	"github.com/hyperc/hyperc/ensembles/report/internal/tables"
)

// distributions draws the sizes of the cascades, and those of the clusters before the gap.
func (r *run) distributions(cells []*cell) error {
	if err := r.distribution(cells, content.CascadeSizes); err != nil || !r.study.Observe.Jump {
		return err
	}
	return r.distribution(cells, content.ClusterSizes)
}

func (r *run) distribution(cells []*cell, d content.Distribution) error {
	figure, coloured := &chart.Figure{Name: d.Figure}, r.contrasted(cells)
	facets := r.facets(figure.Name, cells, coloured, without(r.varied, coloured), usualRoom)
	cells = shown(facets)
	byCell, densities := map[*cell]*content.Density{}, make([]*content.Density, len(cells))
	for i, c := range cells {
		densities[i] = new(content.Density)
		byCell[c] = densities[i]
	}
	err := r.eachOnMainLeg(d.Table, func(c *cell, row tables.Row) {
		if density := byCell[c]; density != nil {
			density.Add(row)
		}
	})
	across, up, worthwhile := d.Axes(densities)
	if !worthwhile {
		return err
	}
	for _, f := range facets {
		panel := &chart.Panel{Title: f.title, X: across, Y: up}
		for _, s := range f.series {
			panel.Add(chart.Series{Style: s.Style, Points: byCell[s.cells[0]].Points})
			content.AddKey(figure, s.Key)
		}
		figure.Panels = append(figure.Panels, panel)
	}
	figure.Caption = d.Of + " " + onSweep(cells) + ", in classes that double. " + sample(cells)
	r.Add(figure)
	return err
}
