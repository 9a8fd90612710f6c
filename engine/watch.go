package engine

import (
	"github.com/hyperc/hyperc/engine/internal/exact"
	"github.com/hyperc/hyperc/engine/internal/reuse"
)

// span is the most links that one watch covers.
const span = 16

// A watch covers the offers that reach one agent over up to span of its links,
// and wakes and sleeps as a whole. Watch i < N is agent i's first, covers its
// own production too, and holds its state. A hub has further watches, so that
// no wake costs more than span.
type watch struct {
	distance int64 // to the agent's supplier
	supplier int32
	version  uint32 // notes and bids of other versions are stale
	alarm    tick   // alarms at other ticks are stale

	// An offer from this supplier at this distance is asleep or ready, and
	// stands in for those from further away.
	knownSupplier int32
	knownDistance int64
}

// postponed is the alarm of a watch in cascadeState.postponed.
const postponed tick = 0

// watches divides the links among watches.
type watches struct {
	watch []watch
	// The rest is empty if no agent has more than span links.
	extra  []extraWatch // for watch N and on
	extras []int32      // agent i has the watches extras[i] to extras[i+1]−1 too
	across []int32      // for each link, the watch that covers its reverse
	cursor []int32
}

type extraWatch struct{ agent, firstLink int32 }

func (ws *watches) divide(a *exact.Adjacency) {
	n := int32(len(a.First) - 1)
	ws.extra, ws.extras, ws.across = ws.extra[:0], ws.extras[:0], ws.across[:0]
	for i := range n {
		for e := a.First[i] + span; e < a.First[i+1]; e += span {
			ws.extra = append(ws.extra, extraWatch{i, e})
		}
	}
	// An agent's state outlives a change of network.
	if all := int(n) + len(ws.extra); cap(ws.watch) < all {
		ws.watch = append(reuse.Empty(ws.watch, all+len(ws.extra)/8), ws.watch...)[:all]
	} else {
		ws.watch = ws.watch[:all]
	}
	if len(ws.extra) == 0 {
		return
	}
	ws.extras = append(ws.extras, n)
	for i := range n {
		ws.extras = append(ws.extras, ws.extras[i]+max(a.First[i+1]-a.First[i]-1, 0)/span)
	}
}

// pair fills across, given the edges that a was made from.
func (ws *watches) pair(a *exact.Adjacency, edges [][2]int32) {
	if len(ws.extra) == 0 {
		return
	}
	ws.across, ws.cursor = reuse.Dirty(ws.across, len(a.Head)), append(ws.cursor[:0], a.First...)
	for _, edge := range edges {
		u, v := edge[0], edge[1]
		uv, vu := ws.cursor[u], ws.cursor[v]
		ws.cursor[u], ws.cursor[v] = uv+1, vu+1
		ws.across[uv], ws.across[vu] = ws.covering(a, v, vu), ws.covering(a, u, uv)
	}
}

// covering returns the watch of agent i that covers its link e.
func (ws *watches) covering(a *exact.Adjacency, i, e int32) int32 {
	if e-a.First[i] < span {
		return i
	}
	return ws.extras[i] + (e-a.First[i])/span - 1
}
