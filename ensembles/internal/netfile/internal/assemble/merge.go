package assemble

// merge folds each repeated or reversed edge into its first appearance, which
// gets the shortest length. It sorts by counting, and so takes linear time.
func (b *Builder) merge() {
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
	start := int32(0)
	for _, end := range next[:n] {
		for at := start; at < end; at++ {
			a := arcs[at]
			if seen[a.high] <= start {
				seen[a.high] = at + 1
				continue
			}
			edges[a.edge][0] = dropped
			if first := arcs[seen[a.high]-1].edge; lengths != nil {
				lengths[first] = min(lengths[first], lengths[a.edge])
			}
		}
		start = end
	}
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
