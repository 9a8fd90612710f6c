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
	for x := range offers {
		offers[x].slack = offers[x].spare(until)
	}
	l.setTriggers(w, agent, offers, own, s.State.Clusters[own].Price)
}

// setTriggers arranges that watch w wakes before moves of price can use up the
// slack that these offers have against a rival, who asks the agent price.
func (l *localRule) setTriggers(w, agent int32, offers []offer, rival int32, price int64) {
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
	share := math.Inf(1)
	for x := range offers {
		if o := &offers[x]; o.supplier == fixed {
			share = min(share, o.slack)
		} else {
			share = min(share, o.slack/2)
		}
	}

	demand := s.Instance.Demand(agent)
	var spent float64
	if rival == s.State.Agents[agent].Supplier {
		spent, _ = s.limitLoss(w, rival, 0, demand, price, share)
	} else {
		spent, _ = s.limitLoss(w, rival, demand, 0, price, share)
	}
	for x := range offers {
		if o := &offers[x]; o.supplier != fixed {
			s.limitGain(w, o.supplier, demand, o.price, o.slack-spent)
		}
	}
}
