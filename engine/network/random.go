package network

import (
	"math/rand/v2"
	"slices"
)

// ErdosRenyi makes g a random graph on n nodes with lengths 1/n, in which each
// pair is joined with probability k/(n−1), so that the mean degree is k. It
// takes time in proportion to the nodes and edges.
func (g *Graph) ErdosRenyi(n int, k float64, src rand.Source) {
	g.reset(n, int(float64(n)*k*0.51), 1/float64(n))
	q := k / float64(max(n-1, 1))
	// The pairs (u, v) with u < v are numbered v·(v−1)/2 + u.
	v, first := 1, 0
	for pair := skip(-1, q, src); pair < n*(n-1)/2; pair = skip(pair, q, src) {
		for pair >= first+v {
			first, v = first+v, v+1
		}
		g.join(pair-first, v)
	}
}

// BarabasiAlbert makes g a network grown by preferential attachment, with
// lengths 1/n. It starts from a complete graph on m+1 nodes, and each further
// node joins m different earlier ones, chosen in proportion to their degrees.
// It panics unless 0 < m < n.
func (g *Graph) BarabasiAlbert(n, m int, src rand.Source) {
	if m < 1 || m >= n {
		panic("network: preferential attachment needs 0 < m < n")
	}
	g.reset(n, n*m, 1/float64(n))
	for v := range m + 1 {
		for u := range v {
			g.join(u, v)
		}
	}
	random := rand.New(src)
	for v := m + 1; v < n; v++ {
		old := len(g.Edges)
		for len(g.Edges) < old+m {
			end := random.IntN(2 * old)
			if e := [2]int32{g.Edges[end/2][end%2], int32(v)}; !slices.Contains(g.Edges[old:], e) {
				g.Edges = append(g.Edges, e)
			}
		}
	}
}
