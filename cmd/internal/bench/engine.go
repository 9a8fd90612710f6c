//go:build unix

package main

import (
	"fmt"
	"math/rand/v2"

	"github.com/hyperc/hyperc/cmd/internal/bench/paper"
	"github.com/hyperc/hyperc/engine"
	"github.com/hyperc/hyperc/engine/field"
	"github.com/hyperc/hyperc/engine/network"
	"github.com/hyperc/hyperc/engine/price"
)

// againstPaper times the same realizations on all sides, another in each round.
// Only hyperc's time includes making the network.
func (b *bench) againstPaper() {
	header("Case", "hyperc", "Floor", "Paper, Go", "Go ÷ hyperc")
	for _, c := range []struct {
		variant
		a float64
	}{
		{variant{"Small world, N = 10⁴, q_rew = 0.01", "q_rew: 0.01"}, 1},
		{variant{"Small world, N = 10⁴, q_rew = 0", "q_rew: 0"}, 1},
		{variant{"Lattice, L = 160, a = 4", "network: lattice, n: 25600"}, 4},
	} {
		w := warm(fmt.Sprintf("%s, a: %v, sweep: down, realizations: %d", c.yaml, c.a, b.rounds))
		var ours, floor, slow series
		for r := range b.rounds {
			g, costs := w.instance(b.scratch(), r)
			var moves []paper.Move
			slow = append(slow, seconds(func() { moves = paper.New(g, costs, c.a).Sweep(-1) }))
			replay := replayer(g, moves)
			times := alternate(9,
				func() float64 {
					return seconds(func() { w.records[r] = must(w.realizer.Realize(w.records[r][:0], 0, r)) })
				},
				func() float64 { return seconds(func() { replay() }) })
			ours, floor = append(ours, median(times[0])), append(floor, median(times[1]))
		}
		fmt.Printf("| %s | %.1f ms | %.2f ms | %.0f ms | %.0f× |\n", c.name, 1e3*median(ours), 1e3*median(floor), 1e3*median(slow), slow.over(ours))
	}
}

func (b *bench) models() {
	cases := []struct{ name, yaml string }{
		{"Small world", "q_rew: 0.01"},
		{"Barabási–Albert", "network: barabasi-albert"},
		{"Lognormal demand", "demand: lognormal, solver: local"},
		{"Pareto demand", "demand: pareto, solver: local"},
		{"Exponential price", "price: exponential"},
		{"Power-law price", "price: power"},
		{"Stepwise price", "price: stepwise"},
	}
	var measurements []func() float64
	for _, c := range cases {
		measurements = append(measurements, b.perSwitch(warm(c.yaml+", n: 100000, sweep: down, realizations: 2")))
	}
	t := alternate(b.rounds, measurements...)
	header("Case, N = 10⁵", "Time per switch", "Ratio to the first row")
	for i, c := range cases {
		fmt.Printf("| %s | %.0f ns | %.2f |\n", c.name, 1e9*median(t[i]), t[i].over(t[0]))
	}
}

func (b *bench) planar() {
	const n = 10_000
	var g network.Graph
	var market engine.Market
	var landscape field.Field
	costs := make([]float64, n)
	random := rand.New(rand.NewPCG(1, 1))
	t := alternate(10*b.rounds,
		func() float64 { return seconds(func() { g.Planar(n, random) }) },
		func() float64 {
			return seconds(func() {
				landscape.Draw(random)
				landscape.Sample(costs, g.X, g.Y)
			})
		},
		func() float64 {
			return seconds(func() {
				check(market.Reset(engine.Model{Network: &g, B: costs, Price: price.Linear{A: 1}}, engine.Options{}))
				must(market.Down(0))
			})
		})
	header("Triangulation", "Field", "Sweep down", "(Triangulation + field) ÷ sweep")
	fmt.Printf("| %.1f ms | %.1f ms | %.1f ms | %.2f |\n", 1e3*median(t[0]), 1e3*median(t[1]), 1e3*median(t[2]), t[0].over(t[2])+t[1].over(t[2]))
}

// tenMillion runs the program, for its true peak of memory.
func (b *bench) tenMillion() {
	const n = 10_000_000
	small := b.costOf(b.program(), "--sweep down --realizations 100")
	large := b.costOf(b.program(), fmt.Sprintf("--n %d --sweep down --realizations 1", n))
	header("N", "Time per realization", "Time per switch", "Time per switch at N = 10⁴", "Ratio of those two", "Peak memory")
	fmt.Printf("| %d | %.1f s | %.0f ns | %.0f ns | %.2f | %.0f MB |\n",
		n, large.seconds, 1e9*large.perSwitch, 1e9*small.perSwitch, large.perSwitch/small.perSwitch, large.megabytes)
}
