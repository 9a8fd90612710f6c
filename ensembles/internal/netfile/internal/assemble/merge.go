package assemble

import (
	"cmp"
	"fmt"
	"math"

	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/textfile"
)

// merge folds each repeated or reversed edge into its first appearance, which
// gets the shortest length. It sorts by counting, and so takes linear time. f is the file of the edges.
func (b *Builder) merge(f *textfile.File) {
	edges, lengths, n := b.net.Edges, b.net.Lengths, len(b.nodes.ids)
	next := make([]int32, n+1)
	for _, e := range edges {
		next[min(e[0], e[1])+1]++
	}
	for v := range n {
		next[v+1] += next[v]
	}
	type arc struct{ edge, high int32 }
	arcs := make([]arc, len(edges))
	for i, e := range edges {
		low := min(e[0], e[1])
		arcs[next[low]] = arc{int32(i), max(e[0], e[1])}
		next[low]++
	}
	const dropped = -1
	seen := make([]int32, n) // by higher end: 1 + the position in arcs of the edge kept
	var back []float64       // by edge: the shortest length in the other direction, or 0
	start := int32(0)
	for _, end := range next[:n] {
		for at := start; at < end; at++ {
			a := arcs[at]
			if seen[a.high] <= start {
				seen[a.high] = at + 1
				continue
			}
			switch first := arcs[seen[a.high]-1].edge; {
			case lengths == nil:
			case edges[a.edge] == edges[first]:
				lengths[first] = min(lengths[first], lengths[a.edge])
			case back == nil:
				back = make([]float64, len(edges))
				fallthrough
			default:
				back[first] = min(cmp.Or(back[first], math.Inf(1)), lengths[a.edge])
			}
			edges[a.edge][0] = dropped
		}
		start = end
	}
	b.takeShorterDirection(f, back)
	kept := 0
	for i, e := range edges {
		if e[0] != dropped {
			if edges[kept] = e; lengths != nil {
				lengths[kept] = lengths[i]
			}
			kept++
		}
	}
	b.net.Summary.Merged = len(edges) - kept
	if b.net.Edges = edges[:kept]; lengths != nil {
		b.net.Lengths = lengths[:kept]
	}
}

// takeShorterDirection gives each edge the shorter of its length and that in back, and warns
// if the two differ by more than rounding.
func (b *Builder) takeShorterDirection(f *textfile.File, back []float64) {
	differing, example := 0, ""
	for e, other := range back {
		length := b.net.Lengths[e]
		if other != 0 && math.Abs(other-length) > 1e-9*length {
			if differing++; differing == 1 {
				ends := b.net.Edges[e]
				example = fmt.Sprintf("from %s to %s it is %v, and back %v",
					textfile.Quote(b.nodes.ids[ends[0]]), textfile.Quote(b.nodes.ids[ends[1]]), length, other)
			}
		}
		b.net.Lengths[e] = min(length, cmp.Or(other, length))
	}
	if differing > 0 {
		f.Warnf("edges are undirected, so those whose two directions differ in length (%d) have the shorter one; %s.", differing, example)
	}
}

// components counts the connected components, and those of one node.
func components(n int, edges [][2]int32) (count, isolated int) {
	parent := make([]int32, n) // of a root: minus the size of its tree
	for v := range parent {
		parent[v] = -1
	}
	root := func(v int32) int32 {
		for parent[v] >= 0 {
			if above := parent[parent[v]]; above >= 0 {
				parent[v] = above
			}
			v = parent[v]
		}
		return v
	}
	for _, e := range edges {
		large, small := root(e[0]), root(e[1])
		if parent[large] > parent[small] {
			large, small = small, large
		}
		if large != small {
			parent[large] += parent[small]
			parent[small] = large
		}
	}
	for _, p := range parent {
		if p < 0 {
			count++
		}
		if p == -1 {
			isolated++
		}
	}
	return count, isolated
}
