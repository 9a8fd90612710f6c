// Package paper is the algorithm that the paper describes, as a yardstick of
// speed and a second check on the engine.
package paper

import (
	"math"
	"math/bits"
	"slices"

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
	pending []entry   // a heap
	places  []int32   // of each route in the heap, or −1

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
}

// entry is a route that will be taken at p_T = num/den, if no price changes.
type entry struct {
	when                   float64
	num, den               int64
	price, distance        int64
	agent, supplier, route int32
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
			p.routes = append(p.routes, route{agent: i, via: edge[1-end], length: length})
		}
	}
	for i := range int32(g.N) {
		p.routes = append(p.routes, route{agent: i, via: i})
		p.base = append(p.base, int64(math.Round(b[i]*unit)))
		p.supplier, p.members = append(p.supplier, i), append(p.members, []int32{i})
	}
	p.places = slices.Repeat([]int32{-1}, len(p.routes))
	p.distance, p.slot = make([]int64, g.N), make([]int32, g.N)
	return p
}

// products compares a·b with c·d, for b, d ≥ 0.
func products(a, b, c, d int64) int64 {
	hi1, lo1 := bits.Mul64(uint64(a), uint64(b))
	hi2, lo2 := bits.Mul64(uint64(c), uint64(d))
	lo, borrow := bits.Sub64(lo1, lo2, 0)
	return int64(hi1-hi2-borrow) - a>>63&b + c>>63&d | int64(min(lo, 1))
}

// before orders entries. Their thresholds as floats are negated going down.
func (p *Solver) before(x, y *entry) bool {
	if gap := x.when - y.when; math.Abs(gap) > math.Abs(x.when)*1e-14 {
		return gap < 0
	}
	if order := products(x.num, y.den, y.num, x.den); order != 0 {
		return order*p.heading < 0
	}
	if order := products(x.price-y.price, x.den, y.distance-x.distance, x.num); order != 0 {
		return order < 0
	}
	if x.distance != y.distance {
		return (x.distance-y.distance)*p.heading < 0
	}
	return x.agent < y.agent || x.agent == y.agent && x.supplier < y.supplier
}

// place puts e into the heap, starting from a place that is free.
func (p *Solver) place(at int, e *entry) {
	h := p.pending
	take := func(from int) {
		h[at] = h[from]
		p.places[h[at].route], at = int32(at), from
	}
	for at > 0 && p.before(e, &h[(at-1)/2]) {
		take((at - 1) / 2)
	}
	for child := 2*at + 1; child < len(h); child = 2*at + 1 {
		if child+1 < len(h) && p.before(&h[child+1], &h[child]) {
			child++
		}
		if !p.before(&h[child], e) {
			break
		}
		take(child)
	}
	h[at], p.places[e.route] = *e, int32(at)
}

// price gives route x its place in the heap, if it will ever be taken.
func (p *Solver) price(x int32) {
	r, at := &p.routes[x], int(p.places[x])
	e, own := entry{agent: r.agent, supplier: r.agent, route: x}, p.supplier[r.agent]
	if r.via != r.agent {
		e.supplier, e.distance = p.supplier[r.via], p.distance[r.via]+r.length
	}
	if e.supplier != own {
		e.price = p.base[e.supplier] - p.step*int64(len(p.members[e.supplier])+1)
		saving := p.base[own] - p.step*int64(len(p.members[own])) - e.price
		further := e.distance - p.distance[r.agent]
		if gain := products(saving, p.den, further, p.num); gain > 0 || gain == 0 && p.heading*further < 0 {
			e.num, e.den = p.num, p.den
		} else if p.heading*further < 0 && p.heading*saving < 0 {
			e.num, e.den = -p.heading*saving, -p.heading*further
		}
	}
	if e.den != 0 {
		if e.when = float64(p.heading*e.num) / float64(e.den); at < 0 {
			at, p.pending = len(p.pending), append(p.pending, e)
		}
		p.place(at, &e)
	} else if n := len(p.pending) - 1; at >= 0 {
		if e, p.pending, p.places[x] = p.pending[n], p.pending[:n], -1; at < n {
			p.place(at, &e)
		}
	}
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
		r := p.pending[0]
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
