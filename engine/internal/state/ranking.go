package state

import "github.com/hyperc/hyperc/engine/internal/reuse"

// ranking keeps the cluster sizes sorted. A size changes by one at a time, so
// only the border of its block of equal sizes moves, in constant time.
type ranking struct {
	sorted  []int32 // decreasing, with a zero for each node that supplies none
	atLeast []int32 // atLeast[s] clusters have size s or more, for s ≥ 1
}

func (r *ranking) reset(clusters []Cluster) {
	r.sorted, r.atLeast = reuse.Zeroed(r.sorted, len(clusters)), reuse.Zeroed(r.atLeast, len(clusters)+1)
	for k := range clusters {
		for size := range clusters[k].Size {
			r.grow(size)
		}
	}
}

// grow adds one to a cluster of the given size.
func (r *ranking) grow(size int32) {
	r.sorted[r.atLeast[size+1]] = size + 1
	r.atLeast[size+1]++
}

// shrink takes one from a cluster of the given size.
func (r *ranking) shrink(size int32) {
	r.atLeast[size]--
	r.sorted[r.atLeast[size]] = size - 1
}
