package solver

import (
	"math"

	"github.com/hyperc/hyperc/engine/internal/exact"
	"github.com/hyperc/hyperc/engine/internal/reuse"
)

// priceBounds bounds each supplier's price for as long as its cluster stays under its
// ceiling. An offer is close if it would be gainful at its lowest price, with the agent
// paying the highest of its own supplier. Most are not, and those need no trigger.
type priceBounds struct {
	prices    *exact.Prices
	suppliers []priceRange

	meanDemand, lowestCeiling int64
	// The highest prices are for leastDemand and the lowest for greatDemand. They serve buyers up to servedDemand.
	leastDemand, greatDemand, servedDemand int64
}

type priceRange struct{ lowest, highest float64 }

// These constants affect speed only.
const (
	// A cluster may grow to ceilingFactor times what it has beyond one agent.
	ceilingFactor = 4
	// It may always grow to ceilingAgents, unless so many have over ceilingLinks on
	// average. Where links are many, a wide range would make too many offers close.
	ceilingAgents, ceilingLinks = 12, 96
)

// reset makes the bounds serve buyers up to some demand at least. It must be followed by set for every supplier.
func (b *priceBounds) reset(in *exact.Instance, demand int64) {
	b.prices, b.suppliers = &in.Prices, reuse.Dirty(b.suppliers, in.N)
	degree := float64(len(in.Head)) / float64(in.N)
	b.meanDemand, b.lowestCeiling = in.ProductionOf(1), in.ProductionOf(min(ceilingAgents, ceilingLinks/degree))
	switch {
	case len(in.Demands) == 0:
		b.leastDemand, b.greatDemand, b.servedDemand = 1, 1, 1
	case in.Concave && in.SameSlopes():
		// A concave discount g has g(ceiling + D) ≤ g(ceiling) + g(D), and a buyer of demand D gets g(D) or
		// more from its own supplier too. So D can be left out on both sides.
		b.leastDemand, b.greatDemand, b.servedDemand = 0, 0, in.GreatestDemand
	default:
		b.leastDemand, b.greatDemand, b.servedDemand = 0, demand, demand
	}
}

// chooseCeiling returns the ceiling for a cluster of this production, under the local rule.
func (b *priceBounds) chooseCeiling(production int64) int64 {
	grown := b.meanDemand + ceilingFactor*max(production-b.meanDemand, 0)
	return min(max(grown, b.lowestCeiling), b.prices.Total)
}

// set bounds the price of supplier k under this ceiling.
func (b *priceBounds) set(k int32, ceiling int64) {
	b.suppliers[k] = priceRange{
		lowest:  float64(b.prices.Quote(k, ceiling, b.greatDemand)),
		highest: float64(b.prices.Price(k, b.leastDemand)) + exact.FloatTolerance,
	}
}

// lowest returns the least that supplier k can ask of a new buyer, for a comparison with highest.
func (b *priceBounds) lowest(k int32) float64 { return b.suppliers[k].lowest }

// highest returns more than an agent can pay its supplier k, by exact.FloatTolerance. For
// a buyer too large for the lowest prices to hold, it makes every offer close.
func (b *priceBounds) highest(agent, k int32) float64 {
	if b.prices.Demand(agent) > b.servedDemand {
		return math.Inf(1)
	}
	return b.suppliers[k].highest
}
