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

	demand, c := s.Instance.Demand(agent), &s.State.Clusters[rival]
	others := c.Production
	if rival == s.State.Agents[agent].Supplier {
		others -= demand
	}
	loss, spent := others, float64(others*s.Instance.Step)
	if !s.harmless(others, share) {
		loss, spent = s.allowance(rival, others+demand, price, -1, others, share)
	}
	if loss < others {
		s.triggers.Add(c, queue.Shrinking, c.Production-loss-1, w)
	}
	for x := range offers {
		o := &offers[x]
		c := &s.State.Clusters[o.supplier]
		most, room := s.headroom(c), o.slack-spent
		if o.supplier == fixed || s.harmless(most, room) {
			continue
		}
		if gain, _ := s.allowance(o.supplier, c.Production+demand, o.price, +1, most, room); gain < most {
			s.triggers.Add(c, queue.Growing, c.Production+gain+1, w)
		}
	}
}
