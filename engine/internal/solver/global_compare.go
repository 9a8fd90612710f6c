package solver

import (
	"github.com/hyperc/hyperc/engine/internal/exact"
)

// comparison records that one candidate is no cheaper than another, its rival,
// with some demand added to the production of each.
type comparison struct {
	offer, rival int32 // indices into the candidates
	excess       int64 // of the offer's price over the rival's, less any margin
	gap
}

// quote returns what a candidate asks with some demand added to its production.
func (g *globalRule) quote(c *candidate, demand int64) int64 {
	if g.Instance.Linear || demand == 0 {
		return c.price - g.Instance.Step*demand
	}
	if demand != c.quotedDemand {
		c.quotedDemand, c.quoted = demand, g.Instance.Quote(c.supplier, g.State.Clusters[c.supplier].Production, demand)
	}
	return c.quoted
}

// behind reports whether candidate x comes after a rival in the order of
// switches, at a probe. If so, it records that.
func (g *globalRule) behind(x, rival int, at probe) bool {
	c, r := &g.candidates[x], &g.candidates[rival]
	price, rivalPrice := g.quote(c, at.offer), g.quote(r, at.rival)
	excess, further := price-rivalPrice-at.margin, c.distance-r.distance
	gap := g.gapOf(excess, further)
	if gap.slack <= exact.FloatTolerance {
		if sign := g.p.Sign(excess, further, g.tieEpsilon()); sign < 0 || sign == 0 && c.supplier < r.supplier {
			return false
		}
	}
	if !g.Instance.Concave {
		x, rival = g.priced(x, at.offer, price), g.priced(rival, at.rival, rivalPrice)
	}
	g.comparisons = append(g.comparisons, comparison{int32(x), int32(rival), excess, gap})
	return true
}

// priced returns the index of an entry for candidate x with some demand added, so
// that its price is watched there. A concave price needs none, since it moves
// most where nothing is added.
func (g *globalRule) priced(x int, demand, price int64) int {
	c := g.candidates[x]
	for y := range g.candidates {
		if e := &g.candidates[y]; e.demand == demand && e.supplier == c.supplier && e.distance == c.distance {
			return y
		}
	}
	c.demand, c.price = demand, price
	g.candidates = append(g.candidates, c)
	return len(g.candidates) - 1
}

// unattractive reports whether the agent would not gain by switching to candidate
// x. If so, it records that.
func (g *globalRule) unattractive(x int) bool {
	c, own, demand := &g.candidates[x], &g.candidates[0], g.Instance.Demand(g.agent)
	price := g.quote(c, demand)
	excess, further := price-own.price, c.distance-own.distance
	if g.p.Sign(excess, further, g.epsilon) < 0 {
		return false
	}
	if !g.Instance.Concave {
		x = g.priced(x, demand, price)
	}
	g.comparisons = append(g.comparisons, comparison{int32(x), 0, excess, g.gapOf(excess, further)})
	return true
}

// outranked reports whether candidate x can be no agent's best gainful offer by
// way of this node. If so, it records the comparisons that show it.
func (g *globalRule) outranked(x int) bool {
	// Any of three reasons will do. The simplest goes first, unless the discount of
	// the greatest buyer would take much of its slack. Far off, a bound on that
	// discount serves as well as the price itself.
	c, own, anyBuyer := &g.candidates[x], &g.candidates[0], probe{offer: g.Instance.GreatestDemand}
	switch slack := g.gapOf(c.price-own.price, c.distance-own.distance).slack; {
	case slack < 2*float64(g.farOff.margin):
		return g.behindTwo(x) || g.behindOwn(x) || g.behind(x, 0, anyBuyer)
	case g.Instance.Concave:
		return g.behind(x, 0, g.farOff)
	}
	return g.behind(x, 0, anyBuyer) || g.behindTwo(x) || g.behindOwn(x)
}

// behindOwn reports whether candidate x is behind the node's own supplier at every
// demand, and attracts none of that supplier's buyers either.
func (g *globalRule) behindOwn(x int) bool {
	start, bound := len(g.comparisons), g.buyers.of(g.candidates[0].supplier)
	if bound >= g.Instance.GreatestDemand || !g.behind(x, 0, probe{offer: bound}) {
		return false
	}
	// Under a linear price, the first follows from the second.
	if !g.Instance.Linear && !g.alwaysBehind(x, 0) {
		g.comparisons = g.comparisons[:start]
		return false
	}
	g.bounded = true
	return true
}

// behindTwo reports whether candidate x is behind two other suppliers that the
// node holds, at every demand.
func (g *globalRule) behindTwo(x int) bool {
	start, missing := len(g.comparisons), 2
	for rival := g.held - 1; rival+1 >= missing; rival-- {
		if g.alwaysBehind(x, rival) {
			missing--
		}
		if missing == 0 {
			return true
		}
	}
	g.comparisons = g.comparisons[:start]
	return false
}

func (g *globalRule) alwaysBehind(x, rival int) bool {
	k, r, start := g.candidates[x].supplier, g.candidates[rival].supplier, len(g.comparisons)
	if k == r {
		return false
	}
	for _, at := range g.probes {
		if at.concave {
			at.margin = g.concaveMargin(k, r, at.offer)
		}
		if !g.behind(x, rival, at) {
			g.comparisons = g.comparisons[:start]
			return false
		}
	}
	return true
}

// firstThreshold returns the p_T at which the first comparison would cease to
// hold if no price changed.
func (g *globalRule) firstThreshold() (first exact.Ratio, exists bool) {
	for x := range g.comparisons {
		c := &g.comparisons[x]
		further := g.candidates[c.offer].distance - g.candidates[c.rival].distance
		if p, ok := g.threshold(c.excess, further); ok && (!exists || g.sooner(p, first)) {
			first, exists = p, true
		}
	}
	return first, exists
}
