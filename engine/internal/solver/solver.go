package solver

import (
	"github.com/hyperc/hyperc/engine/internal/exact"
	"github.com/hyperc/hyperc/engine/internal/queue"
	"github.com/hyperc/hyperc/engine/internal/reuse"
	"github.com/hyperc/hyperc/engine/internal/state"
	"github.com/hyperc/hyperc/engine/network"
)

// Listener follows the switches of a Solver.
type Listener interface {
	// BeginCascade is called before the first switch at a threshold.
	BeginCascade()
	// Switched is called after each switch.
	Switched(agent, from, to int32)
	// Rerouted is called after an agent's distance has changed without a switch.
	Rerouted(agent int32)
	// EndCascade is called after the last switch.
	EndCascade(switches int)
}

// Solver moves a state through p_T. To start, load its Instance, and call
// Connect and Isolate. It must not be copied after that.
type Solver struct {
	Instance exact.Instance
	State    state.State
	Listener Listener

	clock
	watches  queue.Watches
	alarms   queue.Alarms
	triggers queue.Triggers
	bids     queue.Bids

	hubs     hubWatches
	known    []knownOffer // by watch, for all but fronts
	ceilings ceilings
	bounds   priceBounds
	scales   sleepScales

	rule   rule // one of those below
	local  localRule
	global globalRule

	switches int     // in the present cascade
	woken    []int32 // the watches that the last switch has woken
	waiting  []int64 // for jumpFromIsolation
	rerouter rerouter
}

// rule says which offers reach an agent, and keeps the watches on them.
type rule interface {
	// reset forgets all that the rule has kept, and returns the number of watches that then need a first review.
	reset() int32
	firstReview(w int32)
	// introduce offers k to its neighbours, if it still passes on its own offer. See jumpFromIsolation.
	introduce(k int32)
	// review looks afresh at the offers of a watch that has been woken. Each then has a
	// bid or sleeps.
	review(w int32)
	// ring deals with an alarm in the search for the next threshold, which is no
	// later than before. Either the watch sleeps again, or it is due: it waits for
	// reviewDue, and nothing that concerns it happens before the given threshold.
	ring(alarm queue.Alarm, before exact.Ratio) (threshold exact.Ratio, due bool)
	// reviewDue reviews the watches that are due, with p_T at the first of their
	// thresholds.
	reviewDue()
	// take drops the first bid, which is not stale, and acts on it.
	take(k int32, price int64, b queue.Bid)
	// endCascade is called when no bid is left.
	endCascade()
}

// Connect must follow each loading of a network g into the Instance. With
// global, every supplier is offered to every agent.
func (s *Solver) Connect(g *network.Graph, global bool) {
	s.local.Solver, s.global.Solver, s.rule = s, s, &s.local
	if global {
		s.rule = &s.global
	}
	s.hubs.divide(&s.Instance.Adjacency, g.Edges)
}

// Isolate returns to p_T = ∞, where all agents supply themselves.
func (s *Solver) Isolate() {
	s.setPT(exact.Infinity)
	s.switches, s.woken = 0, s.woken[:0]
	s.State.Isolate(&s.Instance.Prices)
}

// PT returns the present p_T.
func (s *Solver) PT() exact.Ratio { return s.p.Exact }

// resetWatches leaves so many watches with empty queues, and gives each cluster the
// ceiling that the rule chooses. It must follow the reset of the price bounds.
func (s *Solver) resetWatches(watches int, chooseCeiling func(production int64) int64) {
	s.watches.Reset(watches)
	s.known = reuse.Dirty(s.known, watches)
	for w := range int32(watches) {
		s.forget(w)
	}
	s.alarms.Reset(&s.watches)
	s.triggers.Reset(&s.State, &s.watches, s.Instance.Total)
	s.bids.Reset(&s.Instance.Prices, &s.State, &s.watches)
	s.bids.SetPT(s.p, s.tieEpsilon())
	s.scales = newSleepScales(&s.Instance)
	s.ceilings.reset(&s.State, s.Instance.Total, chooseCeiling)
	for k := range int32(s.Instance.N) {
		s.bounds.set(k, s.ceilings.of(k))
	}
}

// raise gives supplier k a new ceiling, and with it a lower bound on its price.
func (s *Solver) raise(k int32, ceiling int64) {
	s.ceilings.raise(k, ceiling)
	s.bounds.set(k, ceiling)
}
