package solver

import (
	"math"
	"slices"
)

// candidate is a supplier, at the length of some path from it to the agent.
type candidate struct {
	distance int64
	// The supplier asks price with demand added to its production. That is 0 but
	// in the entries that priced appends.
	demand, price        int64
	quotedDemand, quoted int64   // the last quote, since a curved price takes long
	rise, fall           float64 // how far that price may move while the watch sleeps
	supplier             int32
	// fixed says that it cannot get cheaper: it is the node's own production, which
	// has no customers and is not passed on.
	fixed bool
}

// unlimited is a rise or fall that needs no trigger.
const unlimited = math.MaxFloat64

// open begins a look at watch w, with the offers that its agent holds. Once all
// candidates are there, the caller must call readPrices.
func (g *globalRule) open(w, agent int32) {
	own := &g.State.Agents[agent]
	g.watch, g.agent, g.comparisons, g.urgent = w, agent, g.comparisons[:0], g.urgent[:0]
	g.candidates, g.bounded = g.candidates[:0], false
	g.add(own.Supplier, own.Distance)
	for r := g.runnersUp.first(agent); r != nil; r = g.runnersUp.next(r) {
		g.add(r.supplier, r.distance)
	}
	g.held = len(g.candidates)
}

func (g *globalRule) add(k int32, distance int64) {
	g.candidates = slices.Grow(g.candidates, 1)[:len(g.candidates)+1]
	c := &g.candidates[len(g.candidates)-1]
	c.supplier, c.distance, c.fixed = k, distance, false
}

// readPrices completes the candidates from index first on.
func (g *globalRule) readPrices(first int) {
	for x := first; x < len(g.candidates); x++ {
		c := &g.candidates[x]
		c.demand, c.price = 0, g.State.Clusters[c.supplier].Price
		c.rise, c.fall, c.quotedDemand = unlimited, unlimited, 0
	}
}

// receive adds an offer to the candidates, unless a nearer one from the same
// supplier is among them. It reports whether there is a new entry.
func (g *globalRule) receive(k int32, distance int64) bool {
	for x := len(g.candidates) - 1; x >= 0; x-- {
		if c := &g.candidates[x]; c.supplier == k {
			if x >= g.held || c.distance <= distance {
				c.distance = min(c.distance, distance)
				return false
			}
			break
		}
	}
	g.add(k, distance)
	return true
}

// receiveClose receives the close offers among those that the neighbours along some links pass on.
func (g *globalRule) receiveClose(o *outlook, first, end int32) {
	links, agents, own := &g.Instance.Adjacency, g.State.Agents, g.candidates[0].supplier
	for link := first; link < end; link++ {
		j, length := links.Head[link], links.Length(link)
		if a := &agents[j]; a.Supplier != own && o.isClose(g.bounds.lowest(a.Supplier), a.Distance+length) {
			g.receive(a.Supplier, a.Distance+length)
		}
		for r := g.runnersUp.first(j); r != nil; r = g.runnersUp.next(r) {
			if r.supplier != own && o.isClose(g.bounds.lowest(r.supplier), r.distance+length) {
				g.receive(r.supplier, r.distance+length)
			}
		}
	}
}
