package solver

import (
	"iter"

	"github.com/hyperc/hyperc/engine/internal/exact"
	"github.com/hyperc/hyperc/engine/internal/reuse"
)

// watchSpan is the most links that one watch covers.
const watchSpan = 16

// hubWatches divides the links among watches. Watch i < N is agent i's first. A
// hub has further watches, so that no review costs more than watchSpan links.
// All slices are empty if there is no hub.
type hubWatches struct {
	extra  []extraWatch // for watch N and on
	starts []int32      // agent i has the watches starts[i] to starts[i+1]−1 too
	across []int32      // for each link, the watch that covers its reverse
	cursor []int32
}

type extraWatch struct{ agent, firstLink int32 }

// divide lays out the watches for links that were made from these edges.
func (h *hubWatches) divide(links *exact.Adjacency, edges [][2]int32) {
	n := int32(len(links.First) - 1)
	h.extra, h.starts, h.across = h.extra[:0], h.starts[:0], h.across[:0]
	for i := range n {
		for e := links.First[i] + watchSpan; e < links.First[i+1]; e += watchSpan {
			h.extra = append(h.extra, extraWatch{i, e})
		}
	}
	if len(h.extra) == 0 {
		return
	}
	h.starts = append(h.starts, n)
	for i := range n {
		h.starts = append(h.starts, h.starts[i]+max(links.First[i+1]-links.First[i]-1, 0)/watchSpan)
	}
	h.across, h.cursor = reuse.Dirty(h.across, len(links.Head)), append(h.cursor[:0], links.First...)
	for _, edge := range edges {
		u, v := edge[0], edge[1]
		uv, vu := h.cursor[u], h.cursor[v]
		h.cursor[u], h.cursor[v] = uv+1, vu+1
		h.across[uv], h.across[vu] = h.covering(v, vu-links.First[v]), h.covering(u, uv-links.First[u])
	}
}

// covering returns the watch that covers the n-th link of an agent.
func (h *hubWatches) covering(agent, n int32) int32 {
	if n < watchSpan {
		return agent
	}
	return h.starts[agent] + n/watchSpan - 1
}

// further returns the range of an agent's watches after its first.
func (h *hubWatches) further(agent int32) (first, end int32) {
	if len(h.starts) == 0 {
		return 0, 0
	}
	return h.starts[agent], h.starts[agent+1]
}

// watchesOf yields all watches on an agent's links.
func (h *hubWatches) watchesOf(agent int32) iter.Seq[int32] {
	return func(yield func(int32) bool) {
		more := yield(agent)
		for w, end := h.further(agent); more && w < end; w++ {
			more = yield(w)
		}
	}
}

// receiver returns the watch that hears offers along a link to this neighbour.
func (h *hubWatches) receiver(link, neighbour int32) int32 {
	if len(h.across) == 0 {
		return neighbour
	}
	return h.across[link]
}

// agentOf returns the agent of a watch on links.
func (s *Solver) agentOf(w int32) int32 {
	if int(w) < s.Instance.N {
		return w
	}
	return s.hubs.extra[int(w)-s.Instance.N].agent
}

// covered returns the agent of watch w, and the range of links that it covers.
func (s *Solver) covered(w int32) (agent, first, end int32) {
	links := &s.Instance.Adjacency
	if int(w) < s.Instance.N {
		agent, first = w, links.First[w]
	} else {
		x := s.hubs.extra[int(w)-s.Instance.N]
		agent, first = x.agent, x.firstLink
	}
	return agent, first, min(first+watchSpan, links.First[agent+1])
}

// knownOffer is an offer that a watch has dealt with. It need not hear of one
// from the same supplier that is further away.
type knownOffer struct {
	distance int64
	supplier int32 // or −1
}

// renew makes the triggers and bids of watch w stale, and its offers in fronts.
func (s *Solver) renew(w int32) {
	s.watches[w].Version++
	s.forget(w)
}

// forget lets watch w hear of every offer again.
func (s *Solver) forget(w int32) { s.known[w].supplier = -1 }

// knows reports whether watch w has dealt with an offer from this supplier that is
// no further away.
func (s *Solver) knows(w, supplier int32, distance int64) bool {
	known := &s.known[w]
	return known.supplier == supplier && known.distance <= distance
}

// hear reports whether an offer is news to watch w, which must then deal with it.
func (s *Solver) hear(w, supplier int32, distance int64) bool {
	if s.knows(w, supplier, distance) {
		return false
	}
	s.known[w] = knownOffer{distance, supplier}
	return true
}
