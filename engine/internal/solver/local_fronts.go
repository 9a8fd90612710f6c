package solver

import (
	"github.com/hyperc/hyperc/engine/internal/exact"
	"github.com/hyperc/hyperc/engine/internal/queue"
)

// The offers of a front go to agents of one cluster, the Rival, and keep their order
// whatever p_T and the prices do. There are two kinds of group:
//
//   - Offers from one Supplier to agents with one demand, which is Shared. They have one
//     price, so their key is how much further they are than the rival.
//   - Offers of the agents' own production, which nobody buys, so that its price is fixed.
//     They are further by one amount, which is Shared, and their key is that price.
//
// ownProduction is the Supplier of the second kind.
const ownProduction = -1

// track gives an offer to watch w a bid if it is gainful, and else puts it into a front.
func (l *localRule) track(w, agent, k int32, distance int64) {
	own, demand := &l.State.Agents[agent], l.Instance.Demand(agent)
	price := l.quote(k, demand)
	dearer, further := price-l.State.Clusters[own.Supplier].Price, distance-own.Distance
	if l.p.Sign(dearer, further, l.epsilon) < 0 {
		l.bid(w, agent, k, price, distance)
		return
	}
	group, key := queue.Group{Rival: own.Supplier, Supplier: k, Shared: demand}, further
	if k == agent && l.State.Clusters[k].Size == 0 {
		group.Supplier, group.Shared, key = ownProduction, further, price
	}
	if front, least := l.fronts.Add(group, key, w); least {
		l.sleep(front, group, dearer, further, 0)
	}
}

// quote returns what supplier k would ask of one more buyer with this demand.
func (l *localRule) quote(k int32, demand int64) int64 {
	c, in := &l.State.Clusters[k], &l.Instance
	if in.Linear {
		return c.Price - in.Step*demand
	}
	return in.Quote(k, c.Production, demand)
}

func (l *localRule) bid(w, agent, k int32, price, distance int64) {
	l.bids.Push(k, price, queue.Bid{
		Distance: distance, Demand: l.Instance.Demand(agent), Agent: agent, Watch: w, Version: l.watches[w].Version,
	})
}

// first returns the watch of a front's best offer, its price, and how much further it is
// than the rival. It drops offers from a supplier that no neighbour can have any longer.
func (l *localRule) first(front int32, group queue.Group) (w int32, price, further int64, exists bool) {
	for {
		key, w, exists := l.fronts.First(front)
		switch {
		case !exists:
			return 0, 0, 0, false
		case group.Supplier == ownProduction:
			return w, key, group.Shared, true
		case l.State.Clusters[group.Supplier].Size > 0 || w == group.Supplier:
			return w, l.quote(group.Supplier, group.Shared), key, true
		}
		l.forget(w)
		l.fronts.Drop(front)
	}
}

// review bids for the gainful offers of a front, and lets the others sleep.
func (l *localRule) review(front int32) {
	group := l.fronts.Group(front)
	for {
		w, price, further, exists := l.first(front, group)
		if !exists {
			return
		}
		dearer := price - l.State.Clusters[group.Rival].Price
		if l.p.Sign(dearer, further, l.epsilon) >= 0 {
			l.sleep(front, group, dearer, further, 0)
			return
		}
		l.fronts.Drop(front)
		agent := l.agentOf(w)
		if group.Supplier == ownProduction {
			l.bid(w, agent, agent, price, 0)
		} else {
			// If the agent has been rerouted, this distance is too short, and take corrects it.
			l.bid(w, agent, group.Supplier, price, max(l.State.Agents[agent].Distance+further, 0))
		}
	}
}

// ringFront does the work of ring for a front, whose alarm was at the given tick.
func (l *localRule) ringFront(front int32, tick queue.Tick) (threshold exact.Ratio, due bool) {
	group := l.fronts.Group(front)
	_, price, further, exists := l.first(front, group)
	if !exists {
		return threshold, false
	}
	dearer := price - l.State.Clusters[group.Rival].Price
	threshold, exists = l.threshold(dearer, further)
	if !exists || !l.beforeNextAlarm(threshold) {
		l.sleep(front, group, dearer, further, tick+1)
		return threshold, false
	}
	l.due = append(l.due, front)
	return threshold, true
}

// sleep arranges that a front wakes before its best offer, which is so much dearer and
// further than the rival, can be gainful. Its alarm is no earlier than earliest.
func (l *localRule) sleep(front int32, group queue.Group, dearer, further int64, earliest queue.Tick) {
	s := l.Solver
	s.watches[front].Version++
	g, horizon := s.gapOf(dearer, further), s.end
	if s.closing(&g) {
		prices := s.mobilityOf(group.Rival)
		if group.Supplier != ownProduction {
			prices = prices.with(s.mobilityOf(group.Supplier))
		}
		horizon = s.horizon(&g, prices)
	}
	room := g.spare(s.setAlarm(front, horizon, earliest, queue.Never))
	if s.flat() {
		return
	}
	rival := &s.State.Clusters[group.Rival]
	if group.Supplier == ownProduction {
		s.limitLoss(front, group.Rival, 0, 0, rival.Price, room)
		return
	}
	demand := group.Shared
	spent, _ := s.limitLoss(front, group.Rival, 0, demand, rival.Price, room*s.shareOf(group.Rival, group.Supplier))
	s.limitGain(front, group.Supplier, demand, s.Instance.Total, rival.Price+dearer, room-spent)
}
