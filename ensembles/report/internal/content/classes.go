package content

import (
	"math"

	"github.com/hyperc/hyperc/ensembles/report/internal/chart"
	"github.com/hyperc/hyperc/ensembles/report/internal/tables"
)

// Distribution is a table of classes of sizes, and the figure that shows it.
type Distribution struct {
	Figure, Table string
	Label, Of     chart.Text
}

// The distributions.
var (
	CascadeSizes = Distribution{"cascade-sizes", "cascade_sizes", "switches in a cascade", "Sizes of the cascades"}
	ClusterSizes = Distribution{"cluster-sizes", "cluster_sizes", "agents in a cluster", "Sizes of the clusters just before the largest gap"}
)

// Density is the points of one distribution.
type Density struct {
	Points []chart.XY
	filled int
}

// Add takes in a class from a row of the table.
func (d *Density) Add(row tables.Row) {
	p := chart.XY{X: math.Sqrt(row.Float("size_min") * row.Float("size_max")), Y: math.NaN()}
	if row.Int("count") > 0 {
		p.Y = row.Float("density")
		d.filled++
	}
	d.Points = append(d.Points, p)
}

// Axes returns axes for the densities, and whether any is worth drawing: two sizes make no distribution.
func (d Distribution) Axes(densities []*Density) (across, up chart.Axis, worthwhile bool) {
	var sizes, values []float64
	for _, density := range densities {
		worthwhile = worthwhile || density.filled > 2
		for _, p := range density.Points {
			sizes, values = append(sizes, p.X), append(values, p.Y)
		}
	}
	return chart.Span(d.Label, true, sizes...).Padded(), chart.Span("probability density", true, values...).Padded(), worthwhile
}
