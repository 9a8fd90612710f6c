package solver

import (
	"math"

	"github.com/hyperc/hyperc/engine/internal/queue"
)

// sleep arranges that watch w wakes before any of these offers can be gainful,
// with an alarm at a tick from earliest to latest.
func (l *localRule) sleep(w, agent int32, offers []offer, earliest, latest queue.Tick) {
	s := l.Solver
	own, horizon := s.State.Agents[agent].Supplier, s.end
	discount := s.discount(own)
	for x := range offers {
		if o := &offers[x]; s.closing(&o.gap) {
			horizon = min(horizon, s.horizon(&o.gap, discount+s.discount(o.supplier)))
		}
	}
	until := s.setAlarm(w, horizon, earliest, latest)
	l.setTriggers(w, agent, offers, until, own, s.State.Clusters[own].Price)
}

// setTriggers arranges that watch w wakes before moves of price can use up the
// slack that these offers have, until some p_T, against a rival who asks the
// agent price.
func (l *localRule) setTriggers(w, agent int32, offers []offer, until float64, rival int32, price int64) {
	s := l.Solver
	if len(offers) == 0 || s.flat() {
		return
	}
	// An offer of the agent's own production cannot get cheaper while it has no
	// customers, since nobody else is offered it.
	fixed := int32(-1)
	if s.State.Clusters[agent].Size == 0 {
		fixed = agent
	}
	// The rival may use up half of each slack, or all if the offer's price is fixed.
	share := math.Inf(1)
	for x := range offers {
		o := &offers[x]
		o.slack = o.spare(until)
		if o.supplier == fixed {
			share = min(share, o.slack)
		} else {
			share = min(share, o.slack/2)
		}
	}
	demand := s.Instance.Demand(agent)
	added, kept := demand, int64(0)
	if rival == s.State.Agents[agent].Supplier {
		added, kept = 0, demand
	}
	spent, _ := s.limitLoss(w, rival, added, kept, price, share)
	for x := range offers {
		if o := &offers[x]; o.supplier != fixed {
			s.limitGain(w, o.supplier, demand, o.price, o.slack-spent)
		}
	}
}
