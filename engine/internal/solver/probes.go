package solver

import (
	"slices"

	"github.com/hyperc/hyperc/engine/internal/exact"
)

// probe is the demands at which to compare an offer and its rival.
type probe struct {
	offer, rival int64
	margin       int64 // by which the offer must be behind
	concave      bool  // the margin is concaveMargin instead
}

// largeBuyers is the share of all demand, as its inverse, from which on a buyer
// gets a probe of its own where nothing is known of the price but that it falls.
const largeBuyers = 128

// probes returns probes such that an offer that is behind a rival at all of them
// is behind it at every agent's demand. It reuses the memory of all.
func probes(all []probe, p *exact.Prices) []probe {
	all = all[:0]
	switch {
	case p.Linear:
		// A buyer lowers every price alike.
		return append(all, probe{})
	case len(p.Demands) == 0:
		return append(all, probe{offer: 1, rival: 1})
	case p.Concave:
		// The difference of two prices is greatest at one end; see concaveMargin.
		for _, d := range [...]int64{p.GreatestDemand, 0} {
			all = append(all, probe{offer: d, rival: d, concave: true})
		}
		return all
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
	// Fine steps do better: a buyer takes two suppliers down the same number of
	// them, give or take one.
	if height, width := p.Stairs(); width > 0 && width < p.Total/largeBuyers {
		return append(all[:0], probe{margin: height + roundingMargin})
	}
	return all
}

// roundingMargin is more than rounding can change the difference of two
// prices between two demands. It is well below exact.FloatTolerance, which every
// sleeping comparison keeps in hand.
const roundingMargin = 8

// concaveMargin returns by how much supplier k must be behind its rival at the
// greatest demand or at none, to be behind at all that lie between.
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
	case in.PowerLaw && !in.SameSlope(k, rival):
		steeper := in.Base[rival] - in.Price(rival, demand) - (in.Base[k] - in.Price(k, demand))
		return roundingMargin + max(steeper, 0)
	}
	return roundingMargin
}
