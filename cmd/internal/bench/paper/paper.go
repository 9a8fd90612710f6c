// Package paper is the algorithm that the paper describes, as a yardstick of
// speed and a second check on the engine.
package paper

import (
	"cmp"
	"container/heap"
	"math"
	"math/bits"

	"github.com/hyperc/hyperc/engine/network"
)

// Solver is the event algorithm of the paper's supplement, for equal demand and
// linear prices. Every way to buy has a place in one heap, by the p_T at which
// it would be taken. After a switch, all that touch the two clusters are priced
// again. It works in integers and shares no code with the engine.
type Solver struct {
	base    []int64
	step    int64
	routes  []route   // 2e and 2e+1 run along edge e; own production follows
	into    [][]int32 // the routes that end at each node, own production aside
	pending []int32   // a heap of routes

	supplier []int32
	distance []int64
	members  [][]int32
	slot     []int32 // of each agent among the members of its cluster

	heading  int64 // −1 down, +1 up
	num, den int64 // p_T
}

// route is a way for an agent to buy: through a neighbour, or from itself.
type route struct {
	agent, via int32
	length     int64

	place    int32 // in the heap, or −1
	supplier int32
	when     float64 // num/den, the threshold
	num, den int64
	price    int64
	distance int64
}

// Move is one switch.
type Move struct{ Agent, Supplier int32 }

// New returns a solver in which everyone supplies itself.
func New(g *network.Graph, b []float64, a float64) *Solver {
	unit := 1e14 / float64(g.N) // of b, per agent's worth of a
	unit = float64(g.N) * math.Pow10(int(math.Log10(unit)))
	p := &Solver{step: int64(math.Round(a * unit / float64(g.N))), num: 1 << 52, den: 1, into: make([][]int32, g.N)}
	for e, edge := range g.Edges {
		length := int64(1)
		if len(g.Lengths) > 0 {
			length = int64(math.Round(g.Lengths[e] * 1e12))
		}
		for end, i := range edge {
			p.into[i] = append(p.into[i], int32(len(p.routes)))
			p.routes = append(p.routes, route{agent: i, via: edge[1-end], length: length, place: -1})
		}
	}
	for i := range int32(g.N) {
		p.routes = append(p.routes, route{agent: i, via: i, place: -1})
		p.base = append(p.base, int64(math.Round(b[i]*unit)))
		p.supplier, p.members = append(p.supplier, i), append(p.members, []int32{i})
	}
	p.distance, p.slot = make([]int64, g.N), make([]int32, g.N)
	return p
}

// products compares a·b with c·d, for b, d ≥ 0.
func products(a, b, c, d int64) int {
	left, right := float64(a)*float64(b), float64(c)*float64(d)
	if math.Abs(left-right) > math.Abs(left)*1e-14 {
		return cmp.Compare(left, right)
	}
	hi1, lo1 := bits.Mul64(uint64(max(a, -a)), uint64(b))
	hi2, lo2 := bits.Mul64(uint64(max(c, -c)), uint64(d))
	return cmp.Compare(a, 0) * cmp.Or(cmp.Compare(hi1, hi2), cmp.Compare(lo1, lo2))
}

func (p *Solver) Len() int { return len(p.pending) }

func (p *Solver) Less(i, j int) bool {
	x, y := &p.routes[p.pending[i]], &p.routes[p.pending[j]]
	if math.Abs(x.when-y.when) > x.when*1e-14 {
		return (x.when < y.when) == (p.heading > 0)
	}
	if order := products(x.num, y.den, y.num, x.den); order != 0 {
		return order != int(p.heading)
	}
	if order := products(x.price-y.price, x.den, y.distance-x.distance, x.num); order != 0 {
		return order < 0
	}
	return cmp.Or(int(p.heading)*cmp.Compare(x.distance, y.distance), cmp.Compare(x.agent, y.agent), cmp.Compare(x.supplier, y.supplier)) < 0
}

func (p *Solver) Swap(i, j int) {
	h := p.pending
	h[i], h[j] = h[j], h[i]
	p.routes[h[i]].place, p.routes[h[j]].place = int32(i), int32(j)
}

// Push completes heap.Interface. Its argument is nil, which needs no memory.
func (p *Solver) Push(any) {}

// Pop completes heap.Interface.
func (p *Solver) Pop() any {
	n := len(p.pending) - 1
	p.routes[p.pending[n]].place, p.pending = -1, p.pending[:n]
	return nil
}

// price gives route x its place in the heap, if it will ever be taken.
func (p *Solver) price(x int32) {
	r := &p.routes[x]
	own := p.supplier[r.agent]
	if r.supplier, r.distance = r.agent, 0; r.via != r.agent {
		r.supplier, r.distance = p.supplier[r.via], p.distance[r.via]+r.length
	}
	r.den = 0
	if r.supplier != own {
		r.price = p.base[r.supplier] - p.step*int64(len(p.members[r.supplier])+1)
		saving := p.base[own] - p.step*int64(len(p.members[own])) - r.price
		further := r.distance - p.distance[r.agent]
		if gain := products(saving, p.den, further, p.num); gain > 0 || gain == 0 && p.heading*further < 0 {
			r.num, r.den = p.num, p.den
		} else if p.heading*further < 0 && p.heading*saving < 0 {
			r.num, r.den = -p.heading*saving, -p.heading*further
		}
	}
	if r.den == 0 {
		if r.place >= 0 {
			heap.Remove(p, int(r.place))
		}
		return
	}
	if r.when = float64(r.num) / float64(r.den); r.place < 0 {
		r.place, p.pending = int32(len(p.pending)), append(p.pending, x)
	}
	heap.Fix(p, int(r.place))
}

// Sweep runs down or up to the end, and returns the switches in order.
func (p *Solver) Sweep(heading int64) (moves []Move) {
	if p.heading = heading; heading > 0 {
		p.num, p.den = 0, 1
	}
	for x := range p.routes {
		p.price(int32(x))
	}
	home := int32(len(p.routes) - len(p.base))
	for len(p.pending) > 0 {
		r := p.routes[p.pending[0]]
		i, k, old := r.agent, r.supplier, p.supplier[r.agent]
		p.num, p.den, moves = r.num, r.den, append(moves, Move{i, k})

		left := p.members[old]
		last := left[len(left)-1]
		left[p.slot[i]], p.slot[last], p.members[old] = last, p.slot[i], left[:len(left)-1]
		p.slot[i], p.members[k] = int32(len(p.members[k])), append(p.members[k], i)
		p.supplier[i], p.distance[i] = k, r.distance

		for _, c := range [...]int32{old, k} {
			p.price(home + c)
			for _, j := range p.members[c] {
				p.price(home + j)
				for _, x := range p.into[j] {
					if j == i || p.supplier[p.routes[x].via] != c {
						p.price(x)
						p.price(x ^ 1)
					}
				}
			}
		}
	}
	return moves
}
