package network

import (
	"math/rand/v2"

	"github.com/hyperc/hyperc/engine/portable"
)

// SmallWorld makes g a Watts–Strogatz network with lengths 1/n: a ring on
// which each node has k/2 neighbours a side, and each edge has its far end
// moved with probability q to a uniform node, never making a loop or a double
// edge. It panics unless k is even and 0 ≤ k < n.
func (g *Graph) SmallWorld(n, k int, q float64, src rand.Source) {
	if k < 0 || k%2 != 0 || k >= n {
		panic("network: a small world needs an even k below n")
	}
	half := k / 2
	g.reset(n, n*half, 1/float64(n))
	for u := range n {
		for v := u + 1; v <= u+half; v++ {
			if v < n {
				g.join(u, v)
			} else {
				g.join(u, v-n)
			}
		}
	}
	// An edge keeps its near end, so the edges of u stay in one block.
	points := func(u, v int32) bool {
		for _, e := range g.Edges[int(u)*half:][:half] {
			if e[1] == v {
				return true
			}
		}
		return false
	}
	free := func(u, v int32) bool { return u != v && !points(u, v) && !points(v, u) }
	saturated := func(u int32) bool {
		for v := range int32(n) {
			if free(u, v) {
				return false
			}
		}
		return true
	}
	random := rand.New(src)
	for e := skip(-1, q, src); e < len(g.Edges); e = skip(e, q, src) {
		u := g.Edges[e][0]
		for tries := 1; tries != n || !saturated(u); tries++ {
			if v := int32(random.IntN(n)); free(u, v) {
				g.Edges[e][1] = v
				break
			}
		}
	}
}

// skip returns the next index after i to succeed in independent trials of
// probability q, in one draw. It returns at most 2⁶⁰.
func skip(i int, q float64, src rand.Source) int {
	const never = 1 << 60
	if q >= 1 {
		return i + 1
	}
	if q <= 0 {
		return never
	}
	rate := q // −ln(1 − q), where 1 − q would lose the digits of q
	if q > 1e-8 {
		rate = -portable.Log(1 - q)
	}
	return int(min(float64(i+1)-portable.Log(1-portable.Uniform(src))/rate, never))
}
