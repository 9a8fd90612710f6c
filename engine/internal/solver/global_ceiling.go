package solver

import "slices"

// Under the global rule all small clusters have one ceiling, and the others have none.
// It is a share of all agents, but no fewer than some. These affect speed only.
const smallShare, smallAgents = 0.0005, 6

// chooseCeiling returns the ceiling for a cluster of this production.
func (g *globalRule) chooseCeiling(production int64) int64 {
	if production > g.smallCeiling {
		return g.Instance.Total
	}
	return g.smallCeiling
}

// identity names supplier k to a watch. It changes when k turns large, because an
// offer from before then may have slept without a trigger.
func (g *globalRule) identity(k int32) int32 {
	if g.ceilings.of(k) > g.smallCeiling {
		return k | 1<<30
	}
	return k
}

// turnLarge takes away the ceiling of k, and wakes every watch that has an offer from it.
func (g *globalRule) turnLarge(k int32) {
	links, agents, start := &g.Instance.Adjacency, g.State.Agents, len(g.woken)
	g.raise(k, g.Instance.Total)
	g.woken = append(g.woken, k) // for its own production
	passesOn := func(i int32) bool { return agents[i].Supplier == k || g.runnersUp.find(i, k) != nil }
	for i := range g.ceilings.membersOf(k, passesOn) {
		if agents[i].Supplier != k {
			g.woken = append(g.woken, g.switching+i) // it holds the offer as a runner-up
		}
		for e := links.First[i]; e < links.First[i+1]; e++ {
			if j := links.Head[e]; agents[j].Supplier != k {
				g.woken = append(g.woken, g.hubs.receiver(e, j))
			}
		}
	}
	slices.Sort(g.woken[start:])
	g.woken = slices.Compact(g.woken)
}
