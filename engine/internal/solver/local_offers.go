package solver

// reviewWatch deals with the offers of watch w, which has no bid and is in no front. It
// tracks those that are close now or will be by the p_T soon, and sets an alarm for
// when the first of the others turns close.
func (l *localRule) reviewWatch(w int32, soon float64) {
	links, agents := &l.Instance.Adjacency, l.State.Agents
	agent, first, end := l.covered(w)
	own, o := agents[agent], l.outlookOf(agent, soon)
	if w == agent && own.Supplier != agent && o.isClose(l.bounds.lowest(agent), 0) {
		l.track(w, agent, agent, 0)
	}
	// Of consecutive close offers from one supplier, only the nearest counts.
	k, nearest := int32(-1), int64(0)
	for link := first; link < end; link++ {
		j := &agents[links.Head[link]]
		if j.Supplier == own.Supplier {
			continue
		}
		distance := j.Distance + links.Length(link)
		if j.Supplier == k {
			nearest = min(nearest, distance)
		} else if o.isClose(l.bounds.lowest(j.Supplier), distance) {
			if k >= 0 && l.hear(w, k, nearest) {
				l.track(w, agent, k, nearest)
			}
			k, nearest = j.Supplier, distance
		}
	}
	if k >= 0 && l.hear(w, k, nearest) {
		l.track(w, agent, k, nearest)
	}
	l.alarms.Set(w, l.turnsClose(&o))
}

// announce offers an agent's supplier to its neighbours. One that has this supplier
// already takes the new route if it is shorter, and announces in turn.
func (l *localRule) announce(agent int32) {
	l.rerouted = l.rerouted[:0]
	l.passOn(agent)
	for next := 0; next != len(l.rerouted); next++ { // passOn may add to the list
		l.passOn(l.rerouted[next])
	}
}

func (l *localRule) passOn(agent int32) {
	s := l.Solver
	links, own := &s.Instance.Adjacency, s.State.Agents[agent]
	for link, end := links.First[agent], links.First[agent+1]; link < end; link++ {
		j := links.Head[link]
		a, distance := &s.State.Agents[j], own.Distance+links.Length(link)
		if a.Supplier != own.Supplier {
			if w := s.hubs.receiver(link, j); !s.knows(w, own.Supplier, distance) {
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
	dearer, further := l.bounds.lowest(k)-l.bounds.highest(agent, own.Supplier), float64(distance-own.Distance)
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
	l.raise(k, l.bounds.chooseCeiling(l.State.Clusters[k].Production))
	buys := func(i int32) bool { return l.State.Agents[i].Supplier == k }
	if !buys(k) {
		l.track(k, k, k, 0)
	}
	for i := range l.ceilings.membersOf(k, buys) {
		l.announce(i)
	}
}
