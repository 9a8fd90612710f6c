package solver

import (
	"math/bits"
)

// reviewWatch deals with the offers of watch w, which has no bid and is in no front. It
// tracks those that are close now or will be by the p_T soon, and sets an alarm for
// when the first of the others turns close.
func (l *localRule) reviewWatch(w int32, soon float64) {
	agents, bounds := l.State.Agents, l.bounds
	agent, first, end := l.covered(w)
	heads, lengths := l.Instance.Range(first, end)
	own := agents[agent]
	highest, now, until := bounds[own.Supplier].highest, l.p.Float, l.endPT
	// isClose moves until to where an offer turns close, unless it is so already.
	isClose := func(k int32, distance int64) bool {
		dearer, further := bounds[k].lowest-highest, float64(distance-own.Distance)
		if dearer+now*further < 0 {
			return true
		}
		if dearer+until*further < 0 {
			if dearer+soon*further < 0 {
				return true
			}
			until = -dearer / further
		}
		return false
	}
	var closeLinks uint32
	for x, head := range heads {
		if j := &agents[head]; j.Supplier != own.Supplier && isClose(j.Supplier, j.Distance+lengths[x]) {
			closeLinks |= 1 << (x % watchSpan)
		}
	}
	if w == agent && own.Supplier != agent && isClose(agent, 0) {
		l.track(w, agent, agent, 0)
	}
	if until != l.endPT {
		l.alarms.Set(w, l.tickBefore(until))
	}
	// Of consecutive offers from one supplier, only the nearest counts.
	for closeLinks != 0 {
		k, distance := agents[heads[bits.TrailingZeros32(closeLinks)]].Supplier, int64(noOffer)
		for ; closeLinks != 0; closeLinks &= closeLinks - 1 {
			x := bits.TrailingZeros32(closeLinks)
			if agents[heads[x]].Supplier != k {
				break
			}
			distance = min(distance, agents[heads[x]].Distance+lengths[x])
		}
		if l.hear(w, k, distance) {
			l.track(w, agent, k, distance)
		}
	}
}

// announce offers an agent's supplier to its neighbours. One that has this supplier
// already takes the new route if it is shorter, and announces in turn.
func (l *localRule) announce(agent int32) {
	l.passOn(agent)
	for next := 0; next < len(l.rerouted); next++ {
		l.passOn(l.rerouted[next])
	}
	l.rerouted = l.rerouted[:0]
}

func (l *localRule) passOn(agent int32) {
	s := l.Solver
	own, first := s.State.Agents[agent], s.Instance.First[agent]
	heads, lengths := s.Instance.Range(first, s.Instance.First[agent+1])
	for x, j := range heads {
		a, distance := &s.State.Agents[j], own.Distance+lengths[x]
		if a.Supplier != own.Supplier {
			if w := s.hubs.receiver(first+int32(x), j); !s.knows(w, own.Supplier, distance) {
				l.receive(w, j, own.Supplier, distance)
			}
		} else if distance < a.Distance {
			a.Distance = distance
			l.rerouted = append(l.rerouted, j)
			s.Listener.Rerouted(j)
		}
	}
}

// receive deals with one new offer to watch w, as reviewWatch would.
func (l *localRule) receive(w, agent, k int32, distance int64) {
	own := &l.State.Agents[agent]
	dearer, further := l.bounds[k].lowest-l.bounds[own.Supplier].highest, float64(distance-own.Distance)
	if dearer+l.p.Float*further < 0 {
		l.known[w] = knownOffer{distance, k}
		l.track(w, agent, k, distance)
	} else if dearer+l.endPT*further < 0 {
		l.alarms.Set(w, min(l.tickBefore(-dearer/further), l.watches[w].Alarm))
	}
}

// raiseCeiling follows the growth of supplier k beyond its ceiling. Its lowest price
// falls, so all its offers are made again.
func (l *localRule) raiseCeiling(k int32) {
	l.ceilings.raise(k, l.chooseCeiling(l.State.Clusters[k].Production))
	l.setBounds(k)
	buys := func(i int32) bool { return l.State.Agents[i].Supplier == k }
	if !buys(k) {
		l.track(k, k, k, 0)
	}
	for i := range l.ceilings.membersOf(k, buys) {
		l.announce(i)
	}
}
