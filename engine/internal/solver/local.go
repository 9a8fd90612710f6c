package solver

import (
	"github.com/hyperc/hyperc/engine/internal/exact"
	"github.com/hyperc/hyperc/engine/internal/queue"
	"github.com/hyperc/hyperc/engine/internal/reuse"
)

// localRule offers an agent its own production and its neighbours' suppliers. An
// offer that the price bounds rule out sleeps on the alarm of its watch. A close one
// has a bid, or sleeps in a front.
type localRule struct {
	*Solver
	fronts queue.Fronts
	due    []int32 // fronts

	// While all switches go to one supplier, no other offer gets cheaper. So an agent
	// that has taken the best offer from it needs no review until that run ends. By
	// then most are deep inside the cluster. postponed lists those agents.
	runSupplier int32
	postponed   []int32

	rerouted []int32 // for announce
}

func (l *localRule) firstReview(w int32) { l.reviewWatch(w, l.p.Float) }

func (l *localRule) introduce(k int32) {
	if l.State.Agents[k].Supplier == k {
		l.announce(k)
	}
}

func (l *localRule) reset() int32 {
	in := &l.Instance
	watches := in.N + len(l.hubs.extra)
	l.postponed, l.due = reuse.Empty(l.postponed, in.N), l.due[:0]
	l.bounds.reset(in, min(in.GreatestDemand, in.ProductionOf(ceilingAgents)))
	l.resetWatches(watches, l.bounds.chooseCeiling)
	l.fronts.Reset(&l.watches)
	return int32(watches)
}

func (l *localRule) ring(alarm queue.Alarm, before exact.Ratio) (threshold exact.Ratio, due bool) {
	w, p := alarm.Watch(), l.timeOf(alarm.Tick())
	if (p-l.p.Float)*l.direction > 0 && (len(l.due) == 0 || alarm.Tick() < l.tickBefore(before.Float())) {
		l.runAhead(p)
	}
	if l.fronts.Has(w) {
		return l.ringFront(w, alarm.Tick())
	}
	l.renew(w)
	l.reviewWatch(w, l.soonAfter(p))
	return threshold, false
}

func (l *localRule) reviewDue() {
	for _, front := range l.due {
		l.review(front)
	}
	l.due = l.due[:0]
}
