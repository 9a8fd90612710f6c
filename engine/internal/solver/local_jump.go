package solver

import (
	"math"
	"slices"

	"github.com/hyperc/hyperc/engine/internal/exact"
	"github.com/hyperc/hyperc/engine/internal/reuse"
)

// A supplier in waiting is one integer: its index, below the leading bits of the least cost of its offers.
const indexBits, droppedBits = 32, 22

// jumpFromIsolation does the work of start and settle where every agent supplies itself.
//
// Half of all offers may be gainful then, but most suppliers have joined a cheaper one before their turn. So
// each makes its offers only when no bid is cheaper. Until then nobody joins it, and its price cannot fall.
func (l *localRule) jumpFromIsolation() error {
	l.reset()
	for _, waiting := range l.suppliersByCost() {
		if err := l.takeBids(float64(waiting>>indexBits<<droppedBits) - 2*exact.FloatTolerance); err != nil {
			return err
		}
		if k := int32(waiting); l.State.Agents[k].Supplier == k {
			l.announce(k)
		}
	}
	return l.settle()
}

// suppliersByCost leaves out those who cost more than any agent's own production.
func (l *localRule) suppliersByCost() []int64 {
	in, dearest := &l.Instance, math.Inf(-1)
	for k := range int32(in.N) {
		dearest = max(dearest, l.bounds.suppliers[k].highest)
	}
	l.waiting = reuse.Empty(l.waiting, in.N)
	for k := range int32(in.N) {
		shortest, demand := int64(exact.Unreached), int64(0)
		for link := in.First[k]; link < in.First[k+1]; link++ {
			shortest, demand = min(shortest, in.Length(link)), max(demand, in.Demand(in.Head[link]))
		}
		if cost := float64(l.quote(k, demand)) + l.p.Float*float64(shortest); cost <= dearest {
			l.waiting = append(l.waiting, int64(cost)>>droppedBits<<indexBits|int64(k))
		}
	}
	slices.Sort(l.waiting)
	return l.waiting
}
