package netfile

// builder gathers a network from the reader of any format.
type builder struct {
	net   Network // has lengths if its summary names a column for them
	nodes index
	// closedBy names what has fixed the set of nodes, if anything has.
	closedBy string
	records  int // edges seen, loops and repeats included
	most     limits
}

func newBuilder(most limits) *builder { return &builder{most: most} }

const lengthFix = "correct it, or pass --length-column with another column, or none for lengths of 1"

// node returns the index of id, and adds it if the set of nodes is open.
func (b *builder) node(f *file, line int, id string) (int32, error) {
	if i, ok := b.nodes.find(id); ok {
		return i, nil
	}
	if b.closedBy != "" {
		return 0, f.errorf(line, "the node %s is not in %s; add it there or correct the id, which must match as text", quote(id), b.closedBy)
	}
	if err := b.checkCounts(f, line, len(b.nodes.ids)+1, 0); err != nil {
		return 0, err
	}
	return b.nodes.add(id), nil
}

// checkCounts refuses counts, found or declared, beyond the limits.
func (b *builder) checkCounts(f *file, line, nodes, edges int) error {
	switch {
	case nodes > b.most.nodes:
		return f.errorf(line, "more than the limit of %d nodes; use a part of the network", b.most.nodes)
	case edges > b.most.edges:
		return f.errorf(line, "more than the limit of %d edges; use a part of the network", b.most.edges)
	}
	return nil
}

// reserve makes room for some edges, which saves copying as they come.
func (b *builder) reserve(edges int) {
	edges = min(edges, b.most.edges)
	b.net.Edges = make([][2]int32, 0, edges)
	if b.net.Summary.LengthColumn != "" {
		b.net.Lengths = make([]float64, 0, edges)
	}
}

// edge adds an edge, or drops a loop whatever its length.
func (b *builder) edge(f *file, line int, ends [2]int32, length float64) error {
	b.records++
	if err := b.checkCounts(f, line, 0, b.records); err != nil {
		return err
	}
	if ends[0] == ends[1] {
		b.net.Summary.Loops++
		return nil
	}
	if length <= 0 {
		return f.errorf(line, "the length from %s to %s is %v, but must be positive; %s", quote(b.nodes.ids[ends[0]]), quote(b.nodes.ids[ends[1]]), length, lengthFix)
	}
	b.net.Edges = append(b.net.Edges, ends)
	if b.net.Summary.LengthColumn != "" {
		b.net.Lengths = append(b.net.Lengths, length)
	}
	return nil
}

func (b *builder) finish() *Network {
	b.merge()
	net := b.net
	net.IDs = b.nodes.ids
	net.Summary.Components, net.Summary.Isolated = components(len(net.IDs), net.Edges)
	if note := lookalikes(net.IDs); note != "" {
		net.Summary.Notes = append(net.Summary.Notes, note)
	}
	return &net
}

// merge folds each repeated or reversed edge into its first appearance, which
// gets the shortest length. It sorts by counting, and so takes linear time.
func (b *builder) merge() {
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
