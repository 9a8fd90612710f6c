package engine

import (
	"fmt"
	"slices"

	"github.com/hyperc/hyperc/engine/internal/exact"
	"github.com/hyperc/hyperc/engine/network"
)

// Flow is the goods of one supplier on one edge.
type Flow struct {
	Supplier, From, To int
	Buyers             int // whose goods pass
}

// Router finds the routes that trade takes through a network.
type Router struct {
	links exact.Links
	paths exact.Paths

	// These are of the present supplier's search, and zero outside one.
	reached  []int32 // nearest first
	distance []int64 // plus 1
	buyers   []int   // of a node and of those behind it
}

// NewRouter returns a Router for a network.
func NewRouter(g *network.Graph) (*Router, error) {
	r := &Router{distance: make([]int64, g.N), buyers: make([]int, g.N)}
	return r, r.links.Load(g)
}

// Flows sends each agent's goods along a shortest path from its supplier, if there is
// one. Where paths tie, it prefers neighbours that have the same supplier, and then the
// lowest index, like Market.Via. It panics unless every node has a supplier.
func (r *Router) Flows(suppliers []int) (flows []Flow) {
	if len(suppliers) != len(r.buyers) {
		panic(fmt.Sprintf("%d suppliers for %d agents", len(suppliers), len(r.buyers)))
	}
	customers := make([]int, len(suppliers))
	for i, k := range suppliers {
		if k != i {
			customers[k]++
		}
	}
	for k, missing := range customers {
		if missing == 0 {
			continue
		}
		r.paths.From(&r.links.Adjacency, int32(k), func(i int32, distance int64) bool {
			r.reached, r.distance[i] = append(r.reached, i), distance+1
			if suppliers[i] == k && int(i) != k {
				r.buyers[i] = 1
				missing--
			}
			return missing > 0
		})
		for _, i := range slices.Backward(r.reached) {
			if r.buyers[i] > 0 && int(i) != k {
				via := r.via(i, k, suppliers)
				flows = append(flows, Flow{k, via, int(i), r.buyers[i]})
				r.buyers[via] += r.buyers[i]
			}
			r.distance[i], r.buyers[i] = 0, 0
		}
		r.reached = r.reached[:0]
	}
	return flows
}

// via returns the neighbour through which the goods of supplier k reach node i.
func (r *Router) via(i int32, k int, suppliers []int) int {
	n := len(suppliers)
	best := 2 * n // an index, plus n for a node of another cluster
	for e := r.links.First[i]; e < r.links.First[i+1]; e++ {
		j := int(r.links.Head[e])
		if r.distance[j] == 0 || r.distance[j]+r.links.Length(e) != r.distance[i] {
			continue
		}
		if suppliers[j] != k {
			j += n
		}
		best = min(best, j)
	}
	return best % n
}
