package solver

import (
	"slices"

	"github.com/hyperc/hyperc/engine/internal/exact"
)

// comparison records that one candidate is no cheaper than another, its rival,
// with some demand added to the production of each.
type comparison struct {
	offer, rival int32 // indices into the candidates
	excess       int64 // of the offer's price over the rival's, less any margin
	gap
}

// probe is the demands at which to compare an offer and its rival.
type probe struct {
	offer, rival int64
	end          bool // it stands for a range of demands under a concave price, and needs a margin
}

// largeBuyers is the share of all demand, as its inverse, from which on a buyer
// gets a probe of its own where nothing is known of the price but that it falls.
const largeBuyers = 128

// probes appends probes such that an offer that is behind a rival at all of them
// is behind it at every agent's demand.
func probes(all []probe, p *exact.Prices) []probe {
	switch {
	case p.Linear:
		// A buyer lowers every price alike.
		return append(all, probe{})
	case len(p.Demands) == 0:
		return append(all, probe{offer: 1, rival: 1})
	case p.Concave:
		// The difference of two prices is greatest at one end; see concaveMargin.
		least := slices.Min(p.Demands)
		return append(all, probe{p.GreatestDemand, p.GreatestDemand, true}, probe{least, least, true})
	}
	// One probe spans all smaller buyers, to the rival's disadvantage.
	all = append(all, probe{})
	for _, d := range p.Demands {
		if d <= p.Total/largeBuyers {
			all[0].offer = max(all[0].offer, d)
		} else if !slices.Contains(all, probe{offer: d, rival: d}) {
			all = append(all, probe{offer: d, rival: d})
		}
	}
	return all
}

// roundingMargin is more than rounding can change the difference of two concave
// prices between two demands. It is well below exact.FloatTolerance, which every
// sleeping comparison keeps in hand.
const roundingMargin = 8

// concaveMargin returns by how much supplier k must be behind its rival at the
// greatest demand or the least, to be behind at all that lie between.
//
// For one concave discount g, g(S + D) − g(S′ + D) is monotonic in D. With slopes
// f and f′, f·g(S + D) − f′·g(S′ + D) still has no maximum inside a range of D if g
// is linear or exponential, or if f ≥ f′. Otherwise it is at most
// f·(g(S + D) − g(S′ + D)) − (f′ − f)·g(S′), which is monotonic again, and exceeds
// it by no more than (f′ − f)·g(D).
func (g *globalRule) concaveMargin(k, rival int32, demand int64) int64 {
	in, clusters := &g.Instance, g.State.Clusters
	switch {
	case in.SameSlope(k, rival) && clusters[k].Production == clusters[rival].Production:
		return 0 // the discounts are the same to the last digit
	case in.Peaked && !in.SameSlope(k, rival):
		steeper := in.Base[rival] - in.Price(rival, demand) - (in.Base[k] - in.Price(k, demand))
		return roundingMargin + max(steeper, 0)
	}
	return roundingMargin
}

// quote returns what a candidate asks with some demand added to its production.
func (g *globalRule) quote(c *candidate, demand int64) int64 {
	if g.Instance.Linear || demand == 0 {
		return c.price - g.Instance.Step*demand
	}
	return g.Instance.Quote(c.supplier, g.State.Clusters[c.supplier].Production, demand)
}

// behind reports whether candidate x comes after a rival in the order of
// switches, even at a price that is lower by margin. If so, it records that.
func (g *globalRule) behind(x, rival int, at probe, margin int64) bool {
	c, r := &g.candidates[x], &g.candidates[rival]
	price, rivalPrice := g.quote(c, at.offer), g.quote(r, at.rival)
	excess, further := price-rivalPrice-margin, c.distance-r.distance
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
	c.demand, c.price = demand, price
	if y := slices.Index(g.candidates, c); y >= 0 {
		return y
	}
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
	// the greatest buyer would take much of its slack.
	c, own, anyBuyer := &g.candidates[x], &g.candidates[0], probe{offer: g.Instance.GreatestDemand}
	slack := g.gapOf(c.price-own.price, c.distance-own.distance).slack
	if slack*g.scales.perPrice >= 2*float64(anyBuyer.offer) {
		return g.behind(x, 0, anyBuyer, 0) || g.behindTwo(x) || g.behindOwn(x)
	}
	return g.behindTwo(x) || g.behindOwn(x) || g.behind(x, 0, anyBuyer, 0)
}

// behindOwn reports whether candidate x is behind the node's own supplier at every
// demand, and attracts none of that supplier's buyers either.
func (g *globalRule) behindOwn(x int) bool {
	start, bound := len(g.comparisons), g.buyers.of(g.candidates[0].supplier)
	if bound >= g.Instance.GreatestDemand || !g.behind(x, 0, probe{offer: bound}, 0) {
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
		var margin int64
		if at.end {
			margin = g.concaveMargin(k, r, at.offer)
		}
		if !g.behind(x, rival, at, margin) {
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
