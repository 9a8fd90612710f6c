package centrality

import (
	"math/bits"

	"github.com/hyperc/hyperc/engine/internal/exact"
)

// countHops fills in the reaches where all links have length 1. It searches breadth first
// from 64 sources at once, each a bit of a word. Distances are symmetric, so a node that
// some sources arrive at can count them as reached by itself.
func countHops(links *exact.Adjacency, reaches []reach) {
	n := len(reaches)
	seen, arrived, arriving := make([]uint64, n), make([]uint64, n), make([]uint64, n)
	var front, next []int32
	for first := 0; first < n; first += 64 {
		clear(seen)
		for i := first; i < min(first+64, n); i++ {
			seen[i], arrived[i] = 1<<(i-first), 1<<(i-first)
			front = append(front, int32(i))
		}
		for hops := 1; len(front) > 0; hops++ {
			for _, i := range front {
				for _, j := range links.Head[links.First[i]:links.First[i+1]] {
					sources := arrived[i] &^ seen[j]
					if sources != 0 && arriving[j] == 0 {
						next = append(next, j)
					}
					arriving[j] |= sources
				}
			}
			for _, j := range next {
				count := bits.OnesCount64(arriving[j])
				reaches[j].others += int64(count)
				reaches[j].low += uint64(count * hops)
				seen[j], arrived[j], arriving[j] = seen[j]|arriving[j], arriving[j], 0
			}
			front, next = next, front[:0]
		}
	}
}
