package solver

import (
	"github.com/hyperc/hyperc/engine/internal/exact"
	"github.com/hyperc/hyperc/engine/internal/reuse"
	"github.com/hyperc/hyperc/engine/internal/state"
)

// rerouter is the working memory of Reroute.
type rerouter struct {
	paths  exact.TwoWayPaths
	buyers []int32 // all agents, sorted by supplier
	starts []int32 // by supplier: where its buyers begin
}

func (r *rerouter) sortBuyers(s *state.State) {
	r.buyers, r.starts = reuse.Dirty(r.buyers, len(s.Agents)), reuse.Dirty(r.starts, len(s.Clusters))
	var end int32
	for k := range s.Clusters {
		end += s.Clusters[k].Size
		r.starts[k] = end
	}
	for i, a := range s.Agents {
		r.starts[a.Supplier]--
		r.buyers[r.starts[a.Supplier]] = int32(i)
	}
}

// Reroute finds each agent's shortest path to its supplier, and then settles like
// Jump. Agents that have no path first switch to their own production, in the
// order of their indices.
func (s *Solver) Reroute(p exact.Ratio) error {
	in, agents, clusters, r := &s.Instance, s.State.Agents, s.State.Clusters, &s.rerouter
	r.sortBuyers(&s.State)
	for k, c := range clusters {
		r.paths.From(&in.Adjacency, int32(k), int(c.Size))
		for _, i := range r.buyers[r.starts[k]:][:c.Size] {
			if agents[i].Distance = r.paths.To(i); agents[i].Distance != exact.Unreached {
				s.Listener.Rerouted(i)
			}
		}
	}
	s.setPT(p)
	for i := range int32(in.N) {
		if agents[i].Distance == exact.Unreached {
			s.move(i, i, in.Quote(i, clusters[i].Production, in.Demand(i)), 0)
		}
	}
	return s.Jump(p)
}
