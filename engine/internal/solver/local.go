package solver

import (
	"math/bits"
	"slices"

	"github.com/hyperc/hyperc/engine/internal/exact"
	"github.com/hyperc/hyperc/engine/internal/queue"
)

// localRule offers an agent its own production and its neighbours' suppliers.
type localRule struct {
	*Solver
	buffer [watchSpan + 1]offer

	// While all switches go to one supplier, no other offer gets cheaper. So an
	// agent that has taken the best offer from it, or is about to, needs no review
	// until that run ends. By then most are deep inside the cluster. postponed lists
	// their watches, which have neither alarms nor triggers.
	runSupplier int32
	postponed   []int32

	rerouted []int32
	due      []dueOffer
}

// postponedTick is the Alarm of a watch in localRule.postponed. No real one is as early.
const postponedTick queue.Tick = 0

// offer is a supplier that an agent could switch to. Its rival is what the agent
// pays now.
type offer struct {
	price    int64 // with the agent's demand included
	distance int64
	supplier int32
	via      int32 // the neighbour that makes the offer, or −1 if it always stands
	link     int32 // between the agent and via
	gap
}

// dueOffer is the offer of a watch that turns gainful first.
type dueOffer struct {
	offer
	threshold    exact.Ratio
	watch, agent int32
	alone        bool // no other offer of the watch has this threshold
}

func (l *localRule) start() (watches int, ceilingShare float64) {
	l.postponed, l.due = l.postponed[:0], l.due[:0]
	return l.Instance.N + len(l.hubs.extra), localCeiling
}

func (l *localRule) passesOn(i, k int32) bool { return l.State.Agents[i].Supplier == k }

// gather returns the agent of watch w and the offers that the watch covers,
// without some that a nearer one from the same supplier makes irrelevant.
func (l *localRule) gather(w int32) (agent int32, offers []offer) {
	links, agents := &l.Instance.Adjacency, l.State.Agents
	agent, first, end := l.covered(w)
	own, n, last := agents[agent].Supplier, 0, int32(-1)
	if w == agent && own != agent {
		o := &l.buffer[0]
		o.supplier, o.distance, o.via = agent, 0, -1
		n, last = 1, agent
	}
	// Which neighbours buy elsewhere is hard to predict, so no branch asks.
	var elsewhere uint32
	for _, j := range slices.Backward(links.Head[first:end]) {
		elsewhere = elsewhere<<1 | uint32(-(agents[j].Supplier^own))>>31
	}
	for ; elsewhere != 0; elsewhere &= elsewhere - 1 {
		link := first + int32(bits.TrailingZeros32(elsewhere))
		j := links.Head[link]
		k := agents[j].Supplier
		distance := agents[j].Distance + links.Length(link)
		if k != last {
			n, last = n+1, k
		} else if distance >= l.buffer[n-1].distance {
			continue
		}
		o := &l.buffer[n-1]
		o.supplier, o.distance, o.via, o.link = k, distance, j, link
	}
	l.appraise(agent, l.buffer[:n])
	return agent, l.buffer[:n]
}

// appraise fills in the prices and gaps of an agent's offers.
func (l *localRule) appraise(agent int32, offers []offer) {
	s := l.Solver
	a, in := &s.State.Agents[agent], &s.Instance
	paid, demand := s.State.Clusters[a.Supplier].Price, in.Demand(agent)
	for x := range offers {
		o := &offers[x]
		if c := &s.State.Clusters[o.supplier]; in.Linear {
			o.price = c.Price - in.Step*demand
		} else {
			o.price = in.Price(o.supplier, c.Production+demand)
		}
		o.gap = s.gapOf(o.price-paid, o.distance-a.Distance)
	}
}

// tempts reports whether an appraised offer is gainful.
func (l *localRule) tempts(agent int32, o *offer) bool {
	return o.slack <= exact.FloatTolerance && l.gainful(agent, o.price, o.distance)
}

func (l *localRule) review(w int32) {
	agent, offers := l.gather(w)
	l.renewFor(w, offers)
	var best *offer
	for x := range offers {
		if o := &offers[x]; l.tempts(agent, o) && (best == nil || o.slack < best.slack) {
			best = o
		}
	}
	if best == nil {
		l.sleep(w, agent, offers, postponedTick+1, queue.Never)
	} else {
		l.bidBest(w, agent, offers, *best)
	}
}

// renewFor renews watch w, which is about to deal with these offers.
func (l *localRule) renewFor(w int32, offers []offer) {
	l.renew(w)
	if n := len(offers) - 1; n >= 0 {
		watch := &l.State.Agents[w]
		watch.KnownSupplier, watch.KnownDistance = l.identity(offers[n].supplier), offers[n].distance
	}
}

// bidBest bids for the best of some offers, and for any that may tie. The others
// sleep with the best as their rival, however gainful they become. They need no
// alarm, since this cascade will take the best one or review them.
func (l *localRule) bidBest(w, agent int32, offers []offer, best offer) {
	behind := offers[:0]
	for _, o := range offers {
		o.gap = l.gapOf(o.price-best.price, o.distance-best.distance)
		if l.tempts(agent, &o) {
			l.bid(w, agent, &o)
		} else if o.supplier != best.supplier {
			behind = append(behind, o)
		}
	}
	l.alarms.Set(w, queue.Never)
	l.setTriggers(w, agent, behind, l.p.Float, best.supplier, best.price)
}

func (l *localRule) bid(w, agent int32, o *offer) {
	l.bids.Push(o.supplier, o.price, queue.Bid{
		Distance: o.distance, Demand: l.Instance.Demand(agent), Agent: agent,
		Watch: w, Version: l.State.Agents[w].Version, Via: o.via, Link: o.link,
	})
}

func (l *localRule) ring(alarm queue.Alarm, _ exact.Ratio) (threshold exact.Ratio, due bool) {
	if p := l.timeOf(alarm.Tick()); len(l.due) == 0 && (p-l.p.Float)*l.direction > 0 {
		l.runAhead(p)
	}
	w := alarm.Watch()
	agent, offers := l.gather(w)
	first, threshold, alone := l.earliest(agent, offers)
	if first == nil || !l.beforeNextAlarm(threshold) {
		l.renewFor(w, offers)
		l.sleep(w, agent, offers, alarm.Tick()+1, queue.Never)
		return threshold, false
	}
	l.due = append(l.due, dueOffer{*first, threshold, w, agent, alone})
	return threshold, true
}

// earliest returns the offer that would turn gainful first if no price changed.
func (l *localRule) earliest(agent int32, offers []offer) (first *offer, threshold exact.Ratio, alone bool) {
	s := l.Solver
	a := &s.State.Agents[agent]
	paid := s.State.Clusters[a.Supplier].Price
	for x := range offers {
		o := &offers[x]
		p, exists := s.threshold(o.price-paid, o.distance-a.Distance)
		if !exists {
			continue
		}
		order := int(s.epsilon)
		if first != nil {
			order = threshold.Cmp(p)
		}
		if order == int(s.epsilon) {
			first, threshold, alone = o, p, true
		} else if order == 0 {
			alone = false
		}
	}
	return first, threshold, alone
}

func (l *localRule) reviewDue() {
	l.runSupplier = l.due[0].supplier
	for x := range l.due {
		if d := &l.due[x]; d.alone && d.supplier == l.runSupplier && d.threshold.Cmp(l.p.Exact) == 0 {
			l.postpone(d.watch)
			l.bid(d.watch, d.agent, &d.offer)
		} else {
			l.review(d.watch)
		}
	}
	l.due = l.due[:0]
}
