package solver

import (
	"slices"

	"github.com/hyperc/hyperc/engine/internal/exact"
)

// comparison records that one candidate is no cheaper than another, its rival,
// with some demand added to the production of each.
type comparison struct {
	offer, rival quote
	excess       int64 // of the offer's price over the rival's, less any margin
	gap
	spent float64 // how much of the slack the rival's losses may use up
}

// quote is the price of a candidate with some demand added to its production.
type quote struct {
	candidate     int
	demand, price int64
}

// probe is the demands at which to compare an offer and its rival.
type probe struct{ offer, rival int64 }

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
		return append(all, probe{1, 1})
	case p.Concave:
		// The difference of two prices is greatest at one end; see concaveMargin.
		least := slices.Min(p.Demands)
		return append(all, probe{p.GreatestDemand, p.GreatestDemand}, probe{least, least})
	}
	// One probe spans all smaller buyers, to the rival's disadvantage.
	all = append(all, probe{})
	for _, d := range p.Demands {
		if d <= p.Total/largeBuyers {
			all[0].offer = max(all[0].offer, d)
		} else if !slices.Contains(all, probe{d, d}) {
			all = append(all, probe{d, d})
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
	case !in.Concave || in.Linear || len(in.Demands) == 0:
		return 0
	case in.SameSlope(k, rival) && clusters[k].Production == clusters[rival].Production:
		return 0 // the discounts are the same to the last digit
	case in.Peaked && !in.SameSlope(k, rival):
		steeper := in.Base[rival] - in.Price(rival, demand) - (in.Base[k] - in.Price(k, demand))
		return roundingMargin + max(steeper, 0)
	}
	return roundingMargin
}

// quote returns what supplier k asks with some demand added to its production.
func (s *Solver) quote(k int32, demand int64) int64 {
	c := &s.State.Clusters[k]
	if s.Instance.Linear || demand == 0 {
		return c.Price - s.Instance.Step*demand
	}
	return s.Instance.Quote(k, c.Production, demand)
}

// behind reports whether candidate x comes after a rival in the order of
// switches, even at a price that is lower by margin. If so, it records that.
func (g *globalRule) behind(x, rival int, at probe, margin int64) bool {
	c, r := &g.candidates[x], &g.candidates[rival]
	offer, other := quote{x, at.offer, g.quote(c.supplier, at.offer)}, quote{rival, at.rival, g.quote(r.supplier, at.rival)}
	excess, further := offer.price-other.price-margin, c.distance-r.distance
	if sign := g.p.Sign(excess, further, g.tieEpsilon()); sign < 0 || sign == 0 && c.supplier < r.supplier {
		return false
	}
	g.comparisons = append(g.comparisons, comparison{offer, other, excess, g.gapOf(excess, further), 0})
	return true
}

// unattractive reports whether the agent would not gain by switching to candidate
// x. If so, it records that.
func (g *globalRule) unattractive(x int) bool {
	c, own, demand := &g.candidates[x], &g.candidates[0], g.Instance.Demand(g.agent)
	offer, paid := quote{x, demand, g.quote(c.supplier, demand)}, quote{0, 0, g.quote(own.supplier, 0)}
	if g.gainful(g.agent, offer.price, c.distance) {
		return false
	}
	excess := offer.price - paid.price
	g.comparisons = append(g.comparisons, comparison{offer, paid, excess, g.gapOf(excess, c.distance-own.distance), 0})
	return true
}

// outranked reports whether candidate x can be no agent's best gainful offer by
// way of this node. If so, it records the comparisons that show it.
func (g *globalRule) outranked(x int) bool {
	// Where the first reason holds, it mostly lasts longer than the second.
	return g.behindTwo(x) || g.behind(x, 0, probe{offer: g.Instance.GreatestDemand}, 0)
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
		if !g.behind(x, rival, at, g.concaveMargin(k, r, at.offer)) {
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
		further := g.candidates[c.offer.candidate].distance - g.candidates[c.rival.candidate].distance
		if p, ok := g.threshold(c.excess, further); ok && (!exists || g.sooner(p, first)) {
			first, exists = p, true
		}
	}
	return first, exists
}
