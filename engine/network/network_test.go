package network

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func degrees(t *testing.T, g *Graph) []int {
	t.Helper()
	degree, seen := make([]int, g.N), map[[2]int32]bool{}
	for _, e := range g.Edges {
		pair := [2]int32{min(e[0], e[1]), max(e[0], e[1])}
		if e[0] == e[1] || seen[pair] {
			t.Fatalf("edge %v is a loop or a double edge", e)
		}
		seen[pair] = true
		degree[e[0]]++
		degree[e[1]]++
	}
	return degree
}

func TestCounts(t *testing.T) {
	src := rand.NewPCG(1, 1)
	var g Graph
	for _, c := range []struct {
		name     string
		generate func()
		edges    int
		slack    int
	}{
		{"complete", func() { g.Complete(30) }, 435, 0},
		{"lattice", func() { g.Lattice(7) }, 84, 0},
		{"ring", func() { g.SmallWorld(100, 6, 0, src) }, 300, 0},
		{"rewired", func() { g.SmallWorld(100, 6, 1, src) }, 300, 0},
		{"nearly full ring", func() { g.SmallWorld(10, 8, 1, src) }, 40, 0},
		{"full ring", func() { g.SmallWorld(9, 8, 1, src) }, 36, 0},
		{"Erdős–Rényi", func() { g.ErdosRenyi(5000, 8, src) }, 20000, 570},
		{"full Erdős–Rényi", func() { g.ErdosRenyi(10, 9, src) }, 45, 0},
		{"Barabási–Albert", func() { g.BarabasiAlbert(1000, 3, src) }, 6 + 996*3, 0},
		{"planar", func() { g.Planar(1000, src) }, 2980, 17},
	} {
		c.generate()
		if degrees(t, &g); len(g.Edges) < c.edges-c.slack || len(g.Edges) > c.edges+c.slack {
			t.Errorf("%s: %d edges, want %d ± %d", c.name, len(g.Edges), c.edges, c.slack)
		}
	}
}

func TestSmallWorldRewiresItsShare(t *testing.T) {
	var g Graph
	const n = 50000
	for _, q := range []float64{1e-12, 1e-3, 0.3} {
		g.SmallWorld(n, 8, q, rand.NewPCG(2, 2))
		far := len(slices.DeleteFunc(g.Edges, func(e [2]int32) bool { return (e[1]-e[0]+n)%n <= 4 }))
		if want := 4 * n * q; math.Abs(float64(far)-want) > 4*math.Sqrt(want) {
			t.Errorf("q = %v: %d shortcuts, want about %v", q, far, want)
		}
	}
}

// In the limit, a share m(m+1)/(k(k+1)) of the nodes has degree k or more.
func TestBarabasiAlbertTail(t *testing.T) {
	var g Graph
	g.BarabasiAlbert(50000, 4, rand.NewPCG(3, 3))
	got := len(slices.DeleteFunc(degrees(t, &g), func(d int) bool { return d < 40 }))
	if want := 50000. * 20 / (40 * 41); math.Abs(float64(got)-want) > 4*math.Sqrt(want) {
		t.Errorf("%d nodes of degree 40 or more, want about %v", got, want)
	}
}
