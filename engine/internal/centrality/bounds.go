package centrality

import (
	"math"

	"github.com/hyperc/hyperc/engine/internal/exact"
	"github.com/hyperc/hyperc/engine/internal/reuse"
)

// farness bounds D/r², the inverse of closeness. For a node that no search has met, the bounds are 0 and +Inf.
type farness struct{ least, most float64 }

// visit is a node in the order of a search, with its distance from the source.
type visit struct {
	node     int32
	distance int64
}

// bounds holds what searches from some nodes tell of the farness of all.
type bounds struct {
	of []farness // by node

	// These are by node, for the tree of one search.
	distance []int64
	parent   []int32
	below    []int32   // the size of its subtree
	treeSum  []float64 // of its distances to all nodes along the tree
}

func (b *bounds) reset(n int) {
	b.of, b.distance, b.treeSum = reuse.Dirty(b.of, n), reuse.Dirty(b.distance, n), reuse.Dirty(b.treeSum, n)
	b.parent, b.below = reuse.Dirty(b.parent, n), reuse.Zeroed(b.below, n)
	for i := range b.of {
		b.of[i] = farness{0, math.Inf(1)}
	}
}

// tighten takes in a whole search, of two nodes or more. Two nodes are no further apart than along its tree of
// shortest paths, and no nearer than the difference of their distances from its source.
func (b *bounds) tighten(links *exact.Adjacency, visits []visit) {
	b.growTree(links, visits)
	var total, nearer float64 // sums of distances from the source
	for _, v := range visits {
		total += float64(v.distance)
	}
	n := float64(len(visits))
	scale := 1 / ((n - 1) * (n - 1))
	for place, v := range visits {
		distance, treeSum := float64(v.distance), total
		if parent := b.parent[v.node]; place > 0 {
			treeSum = b.treeSum[parent] + float64(v.distance-b.distance[parent])*(n-2*float64(b.below[v.node]))
		}
		differences := distance*(2*float64(place)-n) + total - 2*nearer
		rounding := (total + n*distance) * n * 0x1p-48 // more than n roundings of the greatest term
		f := &b.of[v.node]
		f.least, f.most = max(f.least, (differences-rounding)*scale), min(f.most, (treeSum+rounding)*scale)
		b.treeSum[v.node], nearer = treeSum, nearer+distance
	}
}

// growTree gives each node but the source a parent on a shortest path, and counts the subtrees.
func (b *bounds) growTree(links *exact.Adjacency, visits []visit) {
	for _, v := range visits {
		b.distance[v.node], b.below[v.node] = v.distance, 1
	}
	for place := len(visits) - 1; place > 0; place-- {
		v := visits[place]
		e := links.First[v.node]
		for b.distance[links.Head[e]]+links.Length(e) != v.distance {
			e++
		}
		b.parent[v.node] = links.Head[e]
		b.below[links.Head[e]] += b.below[v.node]
	}
}
