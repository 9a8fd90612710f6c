package tabulate

import (
	"slices"
	"sort"

	"github.com/hyperc/hyperc/ensembles/internal/model"
	"github.com/hyperc/hyperc/ensembles/internal/stats"
	"github.com/hyperc/hyperc/ensembles/internal/study"
)

// bin is the realizations of a point that are summed up together: all of them,
// unless parameters are drawn.
type bin struct {
	low, middle, high model.Values
	approximate       bool
	count             int
	// networks has the network of each of those realizations, if the point repeats networks of a catalog.
	networks stats.Clusters
}

// binning divides each drawn parameter of a point into equally likely ranges.
type binning struct {
	bins  []bin // the last drawn parameter changes fastest
	drawn []*study.Axis
	edges [][]float64
}

func newBinning(s *study.Study, p *study.Point) binning {
	g := binning{drawn: p.Drawn, bins: []bin{{low: p.Values, middle: p.Values, high: p.Values, approximate: p.Approximate()}}}
	n := s.Bins
	for _, axis := range p.Drawn {
		edges := []float64{axis.Draw.Low}
		for i := 1; i < n; i++ {
			edges = append(edges, axis.Draw.Mark(i, n))
		}
		edges = append(edges, axis.Draw.High)
		with := func(v model.Values, x float64) model.Values {
			v = slices.Clone(v)
			v.Set(axis.Param, x)
			return v
		}
		var finer []bin
		for _, b := range g.bins {
			for i := range n {
				finer = append(finer, bin{
					low: with(b.low, edges[i]), middle: with(b.middle, axis.Draw.Mark(2*i+1, 2*n)), high: with(b.high, edges[i+1]), approximate: b.approximate,
				})
			}
		}
		g.bins, g.edges = finer, append(g.edges, edges)
	}
	return g
}

// find returns the bin of a realization's values. A bin includes its lower edge.
func (g *binning) find(v model.Values) (index int) {
	for d, axis := range g.drawn {
		inner := g.edges[d][1 : len(g.edges[d])-1]
		index = index*(len(inner)+1) + sort.Search(len(inner), func(i int) bool { return inner[i] > v.Of(axis.Param) })
	}
	return index
}
