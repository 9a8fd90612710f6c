package exact

import (
	"github.com/hyperc/hyperc/engine/internal/reuse"
)

// Paths finds shortest paths by Dijkstra's algorithm. Its zero value is ready.
type Paths struct {
	search   uint32
	seen     []uint32 // the search that last reached a node
	distance []int64
	queue    []reached // a binary heap
}

// From calls visit for the nodes that source reaches, nearest first, until it
// returns false. It takes time only for the part of the network that it sees.
func (p *Paths) From(a *Adjacency, source int32, visit func(node int32, distance int64) bool) {
	if n := len(a.First) - 1; len(p.seen) != n || p.search == ^uint32(0) {
		p.search, p.seen, p.distance = 0, reuse.Zeroed(p.seen, n), reuse.Dirty(p.distance, n)
	}
	p.search++
	p.queue = p.queue[:0]
	p.reach(source, 0)
	for len(p.queue) > 0 {
		at := p.pop()
		if at.distance > p.distance[at.node] {
			continue
		}
		if !visit(at.node, at.distance) {
			return
		}
		for e := a.First[at.node]; e < a.First[at.node+1]; e++ {
			if j, d := a.Head[e], at.distance+a.Length(e); p.seen[j] != p.search || d < p.distance[j] {
				p.reach(j, d)
			}
		}
	}
}

func (p *Paths) reach(node int32, distance int64) {
	p.seen[node], p.distance[node] = p.search, distance
	p.queue = append(p.queue, reached{})
	q := p.queue
	i := len(q) - 1
	for ; i > 0 && distance < q[(i-1)/2].distance; i = (i - 1) / 2 {
		q[i] = q[(i-1)/2]
	}
	q[i] = reached{distance, node}
}

func (p *Paths) pop() reached {
	q, n := p.queue, len(p.queue)-1
	top, i := q[0], 0
	for child := 1; child < n; i, child = child, 2*child+1 {
		if q[child+1].distance < q[child].distance {
			child++
		}
		if q[n].distance <= q[child].distance {
			break
		}
		q[i] = q[child]
	}
	q[i], p.queue = q[n], q[:n]
	return top
}

type reached struct {
	distance int64
	node     int32
}
