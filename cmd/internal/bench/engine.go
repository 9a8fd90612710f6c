//go:build unix

package main

import (
	"fmt"
	"math/rand/v2"
	"os/exec"
	"regexp"
	"slices"
	"strconv"

	"github.com/hyperc/hyperc/cmd/internal/bench/paper"
	"github.com/hyperc/hyperc/engine"
	"github.com/hyperc/hyperc/engine/field"
	"github.com/hyperc/hyperc/engine/network"
	"github.com/hyperc/hyperc/engine/price"
)

type yardstick struct {
	name, yaml string
	a          float64
}

var yardsticks = []yardstick{
	{"Small world, N = 10⁴, q_rew = 0.01", "q_rew: 0.01", 1},
	{"Small world, N = 10⁴, q_rew = 0", "q_rew: 0", 1},
	{"Lattice, L = 160, a = 4", "network: lattice, n: 25600, a: 4", 4},
}

var rivalTime = regexp.MustCompile(`ms=([0-9.]+)`)

// againstPaper times the same realizations on all sides, another in each round.
// Only hyperc's time includes making the network.
func (b *bench) againstPaper() {
	header("Case", "hyperc", "Floor", "Paper, Go", "Go ÷ hyperc", "Paper, C++", "C++ ÷ hyperc")
	for _, c := range yardsticks {
		w := warm(fmt.Sprintf("%s, sweep: down, realizations: %d", c.yaml, b.rounds))
		var ours, floor, slow, rival series
		for r := range b.rounds {
			dir := b.scratch()
			g, costs := w.instance(dir, r)
			var moves []paper.Move
			slow = append(slow, seconds(func() { moves = paper.New(g, costs, c.a).Sweep(-1) }))
			replay := replayer(g, moves)
			times := alternate(9,
				func() float64 {
					return seconds(func() { w.records[r] = must(w.realizer.Realize(w.records[r][:0], 0, r)) })
				},
				func() float64 { return seconds(func() { replay() }) })
			ours, floor = append(ours, median(times[0])), append(floor, median(times[1]))
			if b.rival != "" {
				output := execute(exec.Command(b.rival, dir, fmt.Sprint(c.a))).output
				rival = append(rival, must(strconv.ParseFloat(rivalTime.FindStringSubmatch(output)[1], 64))/1e3)
			}
		}
		fmt.Printf("| %s | %.1f ms | %.2f ms | %.0f ms | %.0f× |", c.name, 1e3*median(ours), 1e3*median(floor), 1e3*median(slow), slow.over(ours))
		if rival == nil {
			fmt.Println(" | |")
		} else {
			fmt.Printf(" %.0f ms | %.0f× |\n", 1e3*median(rival), rival.over(ours))
		}
	}
}

func (b *bench) upAgainstDown() {
	header("Case", "Sweep down", "Sweep up", "Up ÷ down")
	for _, c := range append(slices.Clone(yardsticks), yardstick{name: "Small world, N = 10⁴, q_rew = 1", yaml: "q_rew: 1"}) {
		t := alternate(b.rounds, warm(c.yaml+", sweep: down, realizations: 10").each, warm(c.yaml+", realizations: 10").each)
		fmt.Printf("| %s | %.1f ms | %.1f ms | %.2f |\n", c.name, 1e3*median(t[0]), 1e3*(median(t[1])-median(t[0])), t[1].over(t[0])-1)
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

// large runs the program, for its true peak of memory.
func (b *bench) large(n, rounds int) {
	var peak, each float64
	perSwitch := func(n, count int) func() float64 {
		return func() float64 {
			dir := b.scratch()
			u, m := b.run(dir, fmt.Sprintf("--n %d --sweep down --realizations %d --workers 1 --format csv", n, count))
			peak, each = max(peak, u.megabytes), m.CoreSeconds/float64(count)
			return each / meanSwitches(dir)
		}
	}
	t := alternate(rounds, perSwitch(10_000, 100), perSwitch(n, max(2e6/n, 1)))
	header("N", "Time per realization", "Time per switch", "Time per switch at N = 10⁴", "Ratio of those two", "Peak memory")
	fmt.Printf("| %d | %.1f s | %.0f ns | %.0f ns | %.2f | %.0f MB |\n", n, each, 1e9*median(t[1]), 1e9*median(t[0]), t[1].over(t[0]), peak)
}
