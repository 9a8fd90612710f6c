// Package centrality ranks the nodes of a network, exactly. A rank is one more than
// the number of nodes that are more central, so nodes that tie share the best.
package centrality

import "github.com/hyperc/hyperc/engine/internal/exact"

// DegreeRank returns the rank of a node by its number of edges.
func DegreeRank(links *exact.Adjacency, node int) int {
	first, rank := links.First, 1
	for i := range len(first) - 1 {
		if first[i+1]-first[i] > first[node+1]-first[node] {
			rank++
		}
	}
	return rank
}
