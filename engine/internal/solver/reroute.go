package solver

import "github.com/hyperc/hyperc/engine/internal/exact"

// Reroute finds each agent's shortest path to its supplier, and then settles like
// Jump. Agents that have no path first switch to their own production, in the
// order of their indices.
func (s *Solver) Reroute(p exact.Ratio) error {
	const cutOff = -1
	in, agents, clusters := &s.Instance, s.State.Agents[:s.Instance.N], s.State.Clusters
	for i := range agents {
		agents[i].Distance = cutOff
	}
	for k := range int32(in.N) {
		if missing := clusters[k].Size; missing > 0 {
			s.paths.From(&in.Adjacency, k, func(i int32, distance int64) bool {
				if agents[i].Supplier == k {
					agents[i].Distance = distance
					s.Listener.Rerouted(i)
					missing--
				}
				return missing > 0
			})
		}
	}
	s.setPT(p)
	for i := range int32(in.N) {
		if agents[i].Distance == cutOff {
			s.move(i, i, in.Quote(i, clusters[i].Production, in.Demand(i)), 0)
		}
	}
	return s.Jump(p)
}
