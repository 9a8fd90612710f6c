package solver

import (
	"math"

	"github.com/hyperc/hyperc/engine/internal/queue"
)

func (l *localRule) take(k int32, price int64, b queue.Bid) {
	s := l.Solver
	if distance := l.confirm(k, &b); distance != b.Distance || !s.gainful(b.Agent, price, distance) {
		s.bids.Drop()
		s.forget(b.Watch)
		if distance != noOffer {
			l.track(b.Watch, b.Agent, k, distance)
		}
		return
	}
	old := s.accept(b.Agent, k, price, b.Distance)
	for w := range s.hubs.watchesOf(b.Agent) {
		s.renew(w)
		s.alarms.Set(w, queue.Never)
	}
	s.ceilings.addMember(b.Agent, k)
	s.fireTriggers(b.Agent, old, k)
	if from := &s.State.Clusters[old]; from.Size == 0 {
		s.woken = s.triggers.Release(s.woken, from) // its fronts can close
	}
	s.reviewWoken()
	if k != l.runSupplier {
		l.endRun()
		l.runSupplier = k
	}
	l.postponed = append(l.postponed, b.Agent)
	if s.outgrown(k) {
		l.raiseCeiling(k)
	} else {
		l.announce(b.Agent)
	}
}

// noOffer is the distance of a supplier that is not offered.
const noOffer = math.MaxInt64

// confirm looks among the links of a bid's watch for the offer from supplier k. It
// returns the bid's distance if that still holds, and else that of the nearest offer.
func (l *localRule) confirm(k int32, b *queue.Bid) (distance int64) {
	if k == b.Agent {
		return 0
	}
	_, first, end := l.covered(b.Watch)
	distance = noOffer
	for link := first; link < end; link++ {
		if j := &l.State.Agents[l.Instance.Head[link]]; j.Supplier == k {
			distance = min(distance, j.Distance+l.Instance.Length(link))
			if distance == b.Distance {
				break
			}
		}
	}
	return distance
}

// endRun makes the reviews that were postponed.
func (l *localRule) endRun() {
	for _, agent := range l.postponed {
		for w := range l.hubs.watchesOf(agent) {
			l.reviewWatch(w, l.p.Float)
		}
	}
	l.postponed = l.postponed[:0]
}

func (l *localRule) endCascade() { l.endRun() }
