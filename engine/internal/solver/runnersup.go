package solver

import "github.com/hyperc/hyperc/engine/internal/reuse"

// runnerUp is an offer that a node holds beside that of its own supplier.
type runnerUp struct {
	distance int64
	supplier int32 // or −1 in the first entry of an empty list
	next     int32 // or 0
}

// runnerUpLists holds the runners-up of all nodes. Entry i is the first of node
// i, since most have one at most.
type runnerUpLists struct {
	entries []runnerUp
	free    int32 // the head of the list of unused entries, or 0
}

func (l *runnerUpLists) reset(n int) {
	l.entries, l.free = reuse.Empty(l.entries, 4*n)[:n], 0
	for i := range l.entries {
		l.entries[i] = runnerUp{supplier: -1}
	}
}

// first returns a node's first runner-up, or nil.
func (l *runnerUpLists) first(node int32) *runnerUp {
	if r := &l.entries[node]; r.supplier >= 0 {
		return r
	}
	return nil
}

// next returns the runner-up after r, or nil.
func (l *runnerUpLists) next(r *runnerUp) *runnerUp {
	if r.next == 0 {
		return nil
	}
	return &l.entries[r.next]
}

// find returns a node's runner-up from supplier k, or nil.
func (l *runnerUpLists) find(node, k int32) *runnerUp {
	r := l.first(node)
	for r != nil && r.supplier != k {
		r = l.next(r)
	}
	return r
}

// put adds a runner-up to a node, or gives the one from supplier k a new distance.
func (l *runnerUpLists) put(node, k int32, distance int64) {
	if r := l.find(node, k); r != nil {
		r.distance = distance
		return
	}
	x := int32(0)
	if l.first(node) != nil {
		x = l.free
		if x == 0 {
			x, l.entries = int32(len(l.entries)), append(l.entries, runnerUp{})
		}
		l.free, l.entries[x] = l.entries[x].next, l.entries[node]
	}
	l.entries[node] = runnerUp{distance, k, x}
}

// remove takes away a node's runner-up from supplier k, which must be there.
func (l *runnerUpLists) remove(node, k int32) {
	// The first entry takes its place, and the second moves up.
	r, first := l.find(node, k), &l.entries[node]
	r.supplier, r.distance = first.supplier, first.distance
	second := first.next
	if second == 0 {
		first.supplier = -1
		return
	}
	*first = l.entries[second]
	l.entries[second].next, l.free = l.free, second
}
