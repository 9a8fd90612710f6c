package solver

import "github.com/hyperc/hyperc/engine/internal/queue"

// outlook tells which of an agent's offers are close.
type outlook struct {
	distance int64   // to its supplier
	highest  float64 // that it can pay there

	// These are values of p_T. No offer that was not close now or soon is so before until.
	now, soon, until float64
}

// isClose judges an offer by its lowest price. If it is not close, until may come nearer.
func (o *outlook) isClose(lowest float64, distance int64) bool {
	dearer, further := lowest-o.highest, float64(distance-o.distance)
	if dearer+o.now*further < 0 {
		return true
	}
	if dearer+o.until*further < 0 {
		if dearer+o.soon*further < 0 {
			return true
		}
		o.until = -dearer / further
	}
	return false
}

// When a watch rings, offers count as close that would be so after p_T has changed by the
// share lookAhead. It must exceed a few ticks, and otherwise affects speed only.
const lookAhead = 2e-4

// soonAfter returns outlook.soon for a watch that rings at p.
func (c *clock) soonAfter(p float64) float64 { return p + p*c.direction*lookAhead }

// outlookOf returns the outlook of an agent that has judged no offer yet.
func (s *Solver) outlookOf(agent int32, soon float64) outlook {
	own := &s.State.Agents[agent]
	return outlook{distance: own.Distance, highest: s.bounds.highest(agent, own.Supplier), now: s.p.Float, soon: soon, until: s.endPT}
}

// turnsClose returns the tick up to which the offers that an outlook has ruled out can sleep.
func (c *clock) turnsClose(o *outlook) queue.Tick {
	if o.until == c.endPT {
		return queue.Never
	}
	return c.tickBefore(o.until)
}
