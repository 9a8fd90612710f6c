package solver

import (
	"iter"

	"github.com/hyperc/hyperc/engine/internal/reuse"
	"github.com/hyperc/hyperc/engine/internal/state"
)

// ceilings spare most triggers. Each cluster has a production that it is unlikely
// to pass soon, and an offer that is safe up to there needs no trigger on its
// growth. In return, the cluster lists the nodes that pass on its offer. If it does
// outgrow its ceiling, the rule raises that, and looks again at all they pass on.
type ceilings struct {
	total    int64 // the ceiling that no cluster can outgrow
	clusters []clusterCeiling
	members  []member // the first is unused
}

type clusterCeiling struct {
	production int64
	last       int32 // of its members, or 0
}

// member is a node that has passed on a cluster's offer, and may have ceased to.
type member struct{ node, previous int32 }

// reset gives each supplier the ceiling that the rule chooses, and lists its buyers.
func (c *ceilings) reset(s *state.State, total int64, choose func(production int64) int64) {
	c.total, c.clusters = total, reuse.Dirty(c.clusters, len(s.Clusters))
	c.members = append(reuse.Empty(c.members, 5*len(s.Agents)), member{})
	for k := range s.Clusters {
		c.clusters[k] = clusterCeiling{production: choose(s.Clusters[k].Production)}
	}
	for i := range s.Agents {
		c.addMember(int32(i), s.Agents[i].Supplier)
	}
}

// of returns the ceiling of supplier k.
func (c *ceilings) of(k int32) int64 { return c.clusters[k].production }

// addMember records that a node passes on the offer of k, which itself needs no entry.
func (c *ceilings) addMember(node, k int32) {
	if cluster := &c.clusters[k]; cluster.production < c.total && node != k {
		c.members = append(c.members, member{node, cluster.last})
		cluster.last = int32(len(c.members) - 1)
	}
}

// raise gives supplier k a new ceiling.
func (c *ceilings) raise(k int32, production int64) { c.clusters[k].production = production }

// membersOf yields the nodes that still pass on the offer of k, and forgets the others.
// A node may come twice.
func (c *ceilings) membersOf(k int32, passesOn func(node int32) bool) iter.Seq[int32] {
	return func(yield func(int32) bool) {
		if passesOn(k) && !yield(k) {
			return
		}
		for link := &c.clusters[k].last; *link != 0; {
			m := &c.members[*link]
			if !passesOn(m.node) {
				*link = m.previous
				continue
			}
			if !yield(m.node) {
				return
			}
			link = &m.previous
		}
	}
}
