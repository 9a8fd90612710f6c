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
	bounds        []priceBounds // by supplier
	lowestCeiling int64
	fronts        queue.Fronts
	due           []int32 // fronts

	// While all switches go to one supplier, no other offer gets cheaper. So an agent
	// that has taken the best offer from it needs no review until that run ends. By
	// then most are deep inside the cluster. postponed lists those agents.
	runSupplier int32
	postponed   []int32

	rerouted []int32 // for announce
}

// priceBounds holds for one supplier the least that it can ask of a new buyer while it
// stays under its ceiling, and more than its buyers can ever pay, by exact.FloatTolerance.
type priceBounds struct{ lowest, highest float64 }

// These constants affect speed only.
const (
	// A ceiling is ceilingFactor times the present production, but no less than that of
	// ceilingAgents agents.
	ceilingFactor, ceilingAgents = 4, 12
	// When a watch rings, offers count as close that would be so after p_T has changed
	// by this share.
	lookAhead = 2e-4
)

func (l *localRule) start() {
	in := &l.Instance
	watches := in.N + len(l.hubs.extra)
	l.postponed, l.due = reuse.Empty(l.postponed, in.N), l.due[:0]
	l.lowestCeiling = in.ProductionOf(ceilingAgents)
	l.resetWatches(watches, l.chooseCeiling)
	l.fronts.Reset(&l.watches)
	l.bounds = reuse.Dirty(l.bounds, in.N)
	for k := range int32(in.N) {
		l.setBounds(k)
	}
	for w := range int32(watches) {
		l.reviewWatch(w, l.p.Float)
	}
}

func (l *localRule) chooseCeiling(production int64) int64 {
	return min(max(ceilingFactor*production, l.lowestCeiling), l.Instance.Total)
}

func (l *localRule) setBounds(k int32) {
	in := &l.Instance
	l.bounds[k] = priceBounds{
		lowest:  float64(in.Quote(k, l.ceilings.of(k), in.GreatestDemand)),
		highest: float64(in.Price(k, 0)) + exact.FloatTolerance,
	}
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
	l.reviewWatch(w, p+p*l.direction*lookAhead)
	return threshold, false
}

func (l *localRule) reviewDue() {
	for _, front := range l.due {
		l.review(front)
	}
	l.due = l.due[:0]
}
