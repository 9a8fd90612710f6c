package exact

import (
	"math/bits"

	"github.com/hyperc/hyperc/engine/internal/reuse"
)

// Unreached is the distance of a node to which no path is known. Three of them can be added.
const Unreached = 2 * maxPath

// Paths finds shortest paths by Dijkstra's algorithm, or breadth first if all lengths are
// equal. It takes time only for the part of the network that it sees. Its zero value is ready.
type Paths struct {
	links    *Adjacency
	distance []int64   // by node: of the shortest path so far
	seen     []int32   // the nodes that are not Unreached
	visited  int       // how many of those are done, if all lengths are equal
	queue    []reached // a binary heap, if they differ
	work     int       // the links that it has looked at
}

type reached struct {
	distance int64
	node     int32
}

// From calls visit for the nodes that source reaches, nearest first, until it returns false.
func (p *Paths) From(a *Adjacency, source int32, visit func(node int32, distance int64) bool) {
	p.start(a, source)
	for at := p.next(); at.distance != Unreached && visit(at.node, at.distance); at = p.next() {
		p.advance(at)
	}
}

func (p *Paths) start(a *Adjacency, source int32) {
	if n := len(a.First) - 1; len(p.distance) != n {
		p.distance, p.seen = reuse.Dirty(p.distance, n), reuse.Empty(p.seen, n)
		for i := range p.distance {
			p.distance[i] = Unreached
		}
	}
	for _, i := range p.seen {
		p.distance[i] = Unreached
	}
	p.links, p.seen, p.visited, p.queue, p.work = a, p.seen[:0], 0, p.queue[:0], 0
	p.reach(source, 0)
}

// next returns the nearest node that is not done, or the distance Unreached if there is none.
// The distances up to that one are final.
func (p *Paths) next() reached {
	if len(p.links.Lengths) == 0 && p.visited < len(p.seen) {
		node := p.seen[p.visited]
		return reached{p.distance[node], node}
	}
	for ; len(p.queue) > 0; p.pop() {
		if at := p.queue[0]; at.distance == p.distance[at.node] {
			return at
		}
	}
	return reached{distance: Unreached}
}

// advance follows the links of the node that next has just returned, and returns their heads.
func (p *Paths) advance(at reached) (heads []int32) {
	a := p.links
	if p.visited++; len(a.Lengths) > 0 {
		p.pop()
	}
	first := a.First[at.node]
	heads = a.Head[first:a.First[at.node+1]]
	for x, j := range heads {
		if d := at.distance + a.Length(first+int32(x)); d < p.distance[j] {
			p.reach(j, d)
		}
	}
	p.work += len(heads)
	return heads
}

func (p *Paths) reach(node int32, distance int64) {
	if p.distance[node] == Unreached {
		p.seen = append(p.seen, node)
	}
	p.distance[node] = distance
	if len(p.links.Lengths) == 0 {
		return
	}
	p.queue = append(p.queue, reached{})
	q := p.queue
	i := len(q) - 1
	for ; i > 0 && distance < q[(i-1)/2].distance; i = (i - 1) / 2 {
		q[i] = q[(i-1)/2]
	}
	q[i] = reached{distance, node}
}

func (p *Paths) pop() {
	q, n, i := p.queue, len(p.queue)-1, 0
	last := q[n]
	for child := 1; child < n; i, child = child, 2*child+1 {
		_, right := bits.Sub64(uint64(q[child+1].distance), uint64(q[child].distance), 0) // a comparison without a branch
		child += int(right)
		if last.distance <= q[child].distance {
			break
		}
		q[i] = q[child]
	}
	q[i], p.queue = last, q[:n]
}
