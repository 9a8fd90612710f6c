package exact

// TwoWayPaths finds the distances from one source to several targets, by searches from both ends that
// stop where they meet. In a random network a search from one end sees most nodes on its way to a far
// target, and these see about √N. Its zero value is ready.
type TwoWayPaths struct {
	forward, backward Paths
	targets           int // that are left
}

// From turns to a source, for so many calls of To.
func (t *TwoWayPaths) From(a *Adjacency, source int32, targets int) {
	t.forward.start(a, source)
	t.targets = targets
}

// To returns the distance to a target, or Unreached if there is no path.
func (t *TwoWayPaths) To(target int32) int64 {
	forward, backward, first := &t.forward, &t.backward, t.forward.links.First
	backward.start(forward.links, target)
	shortest := forward.distance[target]
	for {
		// A path that is no longer than these two has a node whose distances are final on both sides.
		f, b := forward.next(), backward.next()
		if shortest <= f.distance+b.distance+1 {
			t.targets--
			return shortest
		}
		// The forward search serves all targets that are left, so it may do as much work as all of theirs.
		side, at := forward, f
		if forward.work+int(first[f.node+1]-first[f.node]) > t.targets*(backward.work+int(first[b.node+1]-first[b.node])) {
			side, at = backward, b
		}
		for _, j := range side.advance(at) {
			shortest = min(shortest, forward.distance[j]+backward.distance[j])
		}
	}
}
