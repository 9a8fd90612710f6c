package solver

import "github.com/hyperc/hyperc/engine/internal/queue"

func (l *localRule) take(k int32, price int64, b queue.Bid) {
	s := l.Solver
	if !l.stands(k, &b) || !s.gainful(b.Agent, price, b.Distance) {
		s.bids.Drop()
		l.review(b.Watch)
		return
	}
	old := s.accept(b.Agent, k, price, b.Distance)
	l.postponeAgent(b.Agent)
	s.addMember(b.Agent, k)
	s.fireTriggers(b.Agent, old, k)
	if from := &s.State.Clusters[old]; from.Size == 0 {
		s.triggers.Discard(from) // nobody passes on its offer
	}
	s.reviewWoken()
	l.announce(b.Agent)
}

// stands reports whether the neighbour that made the offer of a bid still makes it.
func (l *localRule) stands(k int32, b *queue.Bid) bool {
	if b.Via < 0 {
		return true
	}
	via := &l.State.Agents[b.Via]
	return via.Supplier == k && via.Distance+l.Instance.Length(b.Link) == b.Distance
}

// announce offers an agent's supplier to its neighbours. One that has this
// supplier already takes the new route if it is shorter, and announces in turn.
func (l *localRule) announce(agent int32) {
	s := l.Solver
	links, agents := &s.Instance.Adjacency, s.State.Agents
	k := agents[agent].Supplier
	identity := s.identity(k)
	l.rerouted = l.rerouted[:0]
	for next := 0; ; next++ {
		first, from := links.First[agent], agents[agent].Distance
		for x, j := range links.Head[first:links.First[agent+1]] {
			link := first + int32(x)
			distance := from + links.Length(link)
			if agents[j].Supplier == k {
				if distance < agents[j].Distance {
					agents[j].Distance = distance
					l.rerouted = append(l.rerouted, j)
					s.Listener.Rerouted(j)
				}
				continue
			}
			w := s.hubs.receiver(link, j)
			if !s.hear(w, identity, distance) {
				continue
			}
			o := &l.buffer[0]
			o.supplier, o.distance, o.via, o.link = k, distance, agent, link
			l.appraise(j, l.buffer[:1])
			if l.tempts(j, o) {
				l.bid(w, j, o)
			} else {
				l.sleep(w, j, l.buffer[:1], postponedTick, agents[w].Alarm)
			}
		}
		if next == len(l.rerouted) {
			return
		}
		agent = l.rerouted[next]
	}
}

// postponeAgent postpones the reviews of an agent that has just switched.
func (l *localRule) postponeAgent(agent int32) {
	if k := l.State.Agents[agent].Supplier; k != l.runSupplier {
		l.endRun()
		l.runSupplier = k
	}
	l.postpone(agent)
	for w, end := l.hubs.further(agent); w < end; w++ {
		l.postpone(w)
	}
}

func (l *localRule) postpone(w int32) {
	l.renew(w)
	if watch := &l.State.Agents[w]; watch.Alarm != postponedTick {
		watch.Alarm = postponedTick
		l.postponed = append(l.postponed, w)
	}
}

func (l *localRule) endRun() {
	for _, w := range l.postponed {
		if l.State.Agents[w].Alarm == postponedTick {
			l.review(w)
		}
	}
	l.postponed = l.postponed[:0]
}

func (l *localRule) endCascade() { l.endRun() }
