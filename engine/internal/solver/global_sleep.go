package solver

import "github.com/hyperc/hyperc/engine/internal/queue"

// sleep arranges that the open watch wakes before any of its comparisons can
// cease to hold, with an alarm at a tick from earliest to latest.
func (g *globalRule) sleep(earliest, latest queue.Tick) {
	s, candidates, comparisons := g.Solver, g.candidates, g.comparisons
	horizon := s.end
	for x := range comparisons {
		if c := &comparisons[x]; s.closing(&c.gap) {
			horizon = min(horizon, s.horizon(&c.gap, s.mobilityOf(candidates[c.offer].supplier).with(s.mobilityOf(candidates[c.rival].supplier))))
		}
	}
	until := s.setAlarm(g.watch, horizon, earliest, latest)
	if s.flat() {
		return
	}

	// A rival may use up a share of each slack, or all if the offer's price is fixed.
	for x := range comparisons {
		c := &comparisons[x]
		c.slack = c.spare(until)
		share := c.slack
		if !candidates[c.offer].fixed {
			share *= s.shareOf(candidates[c.rival].supplier, candidates[c.offer].supplier)
		}
		candidates[c.rival].rise = min(candidates[c.rival].rise, share)
	}
	var kept int64
	if g.watch >= g.switching {
		kept = s.Instance.Demand(g.agent) // if the agent itself leaves, this watch is reviewed
	}
	// A rise in the bound on a cluster's buyers fires all triggers on its shrinking.
	unwatched := g.bounded
	for x := range candidates {
		if c := &candidates[x]; c.rise < unlimited {
			var triggered bool
			c.rise, triggered = s.limitLoss(g.watch, c.supplier, c.demand, kept, c.price, c.rise)
			if triggered && c.supplier == candidates[0].supplier {
				unwatched = false
			}
		}
	}
	if unwatched {
		s.triggers.Add(&s.State.Clusters[candidates[0].supplier], queue.Shrinking, 0, g.watch)
	}
	// The offer may use up the rest.
	for x := range comparisons {
		c := &comparisons[x]
		candidates[c.offer].fall = min(candidates[c.offer].fall, c.slack-candidates[c.rival].rise)
	}
	for x := range candidates {
		if c := &candidates[x]; c.fall < unlimited && !c.fixed {
			s.limitGain(g.watch, c.supplier, c.demand, s.ceilings.of(c.supplier), c.price, c.fall)
		}
	}
}
