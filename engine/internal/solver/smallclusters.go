package solver

import (
	"slices"

	"github.com/hyperc/hyperc/engine/internal/reuse"
	"github.com/hyperc/hyperc/engine/internal/state"
)

// smallClusters spares most triggers. Few clusters ever grow past a ceiling, so
// an offer that is safe up to there needs no trigger. In return, a small cluster
// lists the nodes that pass on its offer, and wakes all who hear it if it does
// grow past the ceiling. Cluster.Members is the last entry of that list.
type smallClusters struct {
	members []member // the first is unused
}

// member is a node that has passed on a cluster's offer, and may have ceased to.
type member struct{ node, previous int32 }

// large is the Members of a cluster that has grown past the ceiling.
const large = -1

// identity names supplier k to a watch. It changes when k turns large, because an
// offer from before then may have slept without a trigger.
func (s *Solver) identity(k int32) int32 {
	if s.State.Clusters[k].Members == large {
		return k | 1<<30
	}
	return k
}

// headroom returns how far c can grow before an offer from it needs no trigger.
func (s *Solver) headroom(c *state.Cluster) int64 {
	if c.Members == large {
		return s.Instance.Total - c.Production
	}
	return s.scales.ceiling - c.Production
}

// listMembers starts the lists from the present clusters.
func (s *Solver) listMembers() {
	s.small.members = append(reuse.Empty(s.small.members, 4*s.Instance.N), member{})
	for k := range s.State.Clusters {
		c := &s.State.Clusters[k]
		c.Members = 0
		if c.Production > s.scales.ceiling {
			c.Members = large
		}
	}
	for i := range int32(s.Instance.N) {
		s.addMember(i, s.State.Agents[i].Supplier)
	}
}

// addMember records that a node passes on the offer of k, which itself needs no entry.
func (s *Solver) addMember(node, k int32) {
	if c := &s.State.Clusters[k]; c.Members != large && node != k {
		s.small.members = append(s.small.members, member{node, c.Members})
		c.Members = int32(len(s.small.members) - 1)
	}
}

// turnLarge marks k as large, and wakes every watch that has an offer from it.
func (s *Solver) turnLarge(k int32) {
	c, links, agents := &s.State.Clusters[k], &s.Instance.Adjacency, s.State.Agents
	last, start := c.Members, len(s.woken)
	c.Members = large
	s.woken = append(s.woken, k) // for its own production
	for m := (member{k, last}); ; m = s.small.members[m.previous] {
		if i := m.node; s.rule.passesOn(i, k) {
			if agents[i].Supplier != k {
				s.woken = append(s.woken, s.global.switching+i) // it holds the offer as a runner-up
			}
			for e := links.First[i]; e < links.First[i+1]; e++ {
				if j := links.Head[e]; agents[j].Supplier != k {
					s.woken = append(s.woken, s.hubs.receiver(e, j))
				}
			}
		}
		if m.previous == 0 {
			break
		}
	}
	slices.Sort(s.woken[start:])
	s.woken = slices.Compact(s.woken)
}
