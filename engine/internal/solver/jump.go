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
func (s *Solver) jumpFromIsolation() error {
	s.rule.reset()
	for _, waiting := range s.suppliersByCost() {
		if err := s.takeBids(float64(waiting>>indexBits<<droppedBits) - 2*exact.FloatTolerance); err != nil {
			return err
		}
		s.rule.introduce(int32(waiting))
	}
	return s.settle()
}

// suppliersByCost leaves out those who cost more than any agent's own production.
func (s *Solver) suppliersByCost() []int64 {
	in, dearest := &s.Instance, math.Inf(-1)
	for k := range int32(in.N) {
		dearest = max(dearest, s.bounds.suppliers[k].highest)
	}
	s.waiting = reuse.Empty(s.waiting, in.N)
	for k := range int32(in.N) {
		shortest, demand := int64(exact.Unreached), int64(0)
		if s.rule == &s.global {
			demand = in.GreatestDemand // for which a bid to hold an offer is priced
		}
		for link := in.First[k]; link < in.First[k+1]; link++ {
			shortest, demand = min(shortest, in.Length(link)), max(demand, in.Demand(in.Head[link]))
		}
		if cost := float64(in.Quote(k, in.Demand(k), demand)) + s.p.Float*float64(shortest); cost <= dearest {
			s.waiting = append(s.waiting, int64(cost)>>droppedBits<<indexBits|int64(k))
		}
	}
	slices.Sort(s.waiting)
	return s.waiting
}
