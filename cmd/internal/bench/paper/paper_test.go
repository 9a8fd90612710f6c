package paper

import (
	"cmp"
	"flag"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hyperc/hyperc/engine"
	"github.com/hyperc/hyperc/engine/network"
	"github.com/hyperc/hyperc/engine/price"
	"github.com/hyperc/hyperc/engine/testdata/effort"
)

var rounds = flag.Int("rounds", 0, "random instances to compare, in place of the usual or the long form's number")

// recording is an engine.Observer that keeps the switches.
type recording []Move

func (*recording) Begin()                    {}
func (*recording) Settled()                  {}
func (r *recording) Switch(agent, _, to int) { *r = append(*r, Move{int32(agent), int32(to)}) }

// At these sizes offers sleep long, clusters pass their ceilings and fronts are
// recycled, which the engine's brute-force tests are too small to reach often.
func TestEngineEqualsThePapersAlgorithm(t *testing.T) {
	var m engine.Market
	var g network.Graph
	n := uint64(cmp.Or(*rounds, effort.Rounds(t, 40, 400)))
	if testing.Short() {
		n = 5
	}
	for seed := range n {
		r := rand.New(rand.NewPCG(seed, 7))
		switch n := 100 + r.IntN(600); seed % 5 {
		case 0:
			g.BarabasiAlbert(n/2, 3, r)
		case 1:
			g.Planar(n, r)
			for e, length := range g.Lengths {
				g.Lengths[e] = math.Ceil(length*1e4) / 1e4
			}
		case 2:
			g.Lattice(12 + r.IntN(12))
		default:
			g.SmallWorld(n, 8, []float64{0, 0.01, 0.1}[r.IntN(3)], r)
		}
		b, levels := make([]float64, g.N), []int{10, 1000, 1e8}[r.IntN(3)]
		for i := range b {
			b[i] = float64(r.IntN(levels)) / float64(levels)
		}
		a := []float64{0.01, 0.1, 1, 1, 4}[r.IntN(5)]

		var got recording
		if err := m.Reset(engine.Model{Network: &g, B: b, Price: price.Linear{A: a}}, engine.Options{Observer: &got}); err != nil {
			t.Fatal(err)
		}
		if _, err := m.Down(0); err != nil {
			t.Fatal(err)
		}
		if _, err := m.Up(math.Inf(1)); err != nil {
			t.Fatal(err)
		}
		p := New(&g, b, a)
		if want := append(p.Sweep(-1), p.Sweep(+1)...); !slices.Equal(got, want) {
			t.Fatalf("seed %d: %d switches differ from the paper's %d", seed, len(got), len(want))
		}
	}
}
