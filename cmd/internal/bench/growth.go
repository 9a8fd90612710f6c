//go:build unix

package main

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

const (
	// The two sizes are squares, for the lattice.
	smallN, largeN = 55 * 55, 174 * 174
	// worstCases is how many of each contender's cases are measured again, and listed.
	worstCases = 8
	// shock is a table of scenarios, which growth writes as shock.csv.
	shock = "scenario,change,node,value\nshock,isolate_node,0,\nshock,shift_b,1,-0.5\n"
)

// combination is a study that can have any size.
type combination struct {
	// flags may hold P, which stands for the p_T at which a typical edge costs edgeCost.
	flags     string
	dimension float64 // a typical edge has the length N^(−1/dimension)
	edgeCost  float64
}

func (c combination) at(n float64) string {
	return strings.ReplaceAll(c.flags, "P", fmt.Sprintf("%.3g", c.edgeCost*math.Pow(n, 1/c.dimension)))
}

// combinations has each network with each b and each price. The other keys are drawn, the same in every run.
func combinations() (all []combination) {
	random := rand.New(rand.NewPCG(1, 1))
	draw := func(from ...string) string { return from[random.IntN(len(from))] }
	for _, network := range []combination{
		{flags: "--q-rew 0", dimension: 1}, {flags: "--q-rew 0.01", dimension: 1},
		{flags: "--network erdos-renyi --k 4", dimension: 1}, {flags: "--network barabasi-albert", dimension: 1},
		{flags: "--network planar", dimension: 2}, {flags: "--network lattice", dimension: 2},
	} {
		for _, b := range []string{"uniform", "field", "ramp", "single-source", "constant"} {
			if b == "field" && network.dimension == 1 { // it needs positions
				b = "uniform --length-spread 0.5"
			}
			for _, price := range []string{"", "--price exponential", "--price power", "--price stepwise", "--slope-spread 0.5"} {
				flags := []string{
					network.flags, "--b", b, price, "--a", draw("0.1", "1", "1", "10"),
					draw("", "--demand lognormal", "--demand pareto --demand-alpha 1.5"), "--solver", draw("local", "global"),
					draw("", "", "--sweep jump --p-t P", "--edit-p-t P --remove-fraction 0.2", "--edit-p-t P --scenarios shock.csv --edit-undo"),
				}
				edgeCost := []float64{0.05, 0.001}[random.IntN(2)]
				all = append(all, combination{oneLine(flags...), network.dimension, edgeCost})
			}
		}
	}
	return all
}

// growthOf is the times of a combination at both sizes, for each contender.
type growthOf struct {
	combination
	small, large []series
}

// exponent is NaN if a time is.
func (g *growthOf) exponent(contender int) float64 {
	return math.Log(g.large[contender].over(g.small[contender])) / math.Log(float64(largeN)/smallN)
}

func worstFirst(all []*growthOf, contender int) []*growthOf {
	return slices.SortedStableFunc(slices.Values(all), func(g, h *growthOf) int { return cmp.Compare(h.exponent(contender), g.exponent(contender)) })
}

// growth times each combination once, and the worst in every round, on other realizations.
func (b *bench) growth() {
	check(os.WriteFile(filepath.Join(b.dir, "shock.csv"), []byte(shock), 0o600))
	contenders := b.contenders()
	measure := func(c combination, firstSeed, rounds int) *growthOf {
		g := &growthOf{c, make([]series, len(contenders)), make([]series, len(contenders))}
		for seed := firstSeed; seed < firstSeed+rounds; seed++ {
			for i, h := range contenders {
				g.small[i] = append(g.small[i], b.limitedSeconds(h.program, fmt.Sprintf("%s --n %d --seed %d --realizations 3", c.at(smallN), smallN, seed)))
				g.large[i] = append(g.large[i], b.limitedSeconds(h.program, fmt.Sprintf("%s --n %d --seed %d --realizations 1", c.at(largeN), largeN, seed)))
			}
		}
		return g
	}
	var all, worst []*growthOf
	for _, c := range combinations() {
		all = append(all, measure(c, 1, 1))
	}
	header("", "Combinations", "Not timed", "Median exponent", "Above 1.3")
	for i, h := range contenders {
		var exponents []float64
		for _, g := range all {
			exponents = append(exponents, g.exponent(i))
		}
		exponents = slices.DeleteFunc(exponents, math.IsNaN)
		above := len(slices.DeleteFunc(slices.Clone(exponents), func(x float64) bool { return x <= 1.3 }))
		fmt.Printf("| %s | %d | %d | %.2f | %d |\n", h.name, len(all), len(all)-len(exponents), median(exponents), above)
		for _, g := range worstFirst(all, i)[:worstCases] {
			if !slices.ContainsFunc(worst, func(known *growthOf) bool { return known.combination == g.combination }) {
				worst = append(worst, measure(g.combination, 2, b.rounds))
			}
		}
	}
	fmt.Println()
	header(withNames(fmt.Sprintf("Exponent, and time at N = %d", largeN), contenders)...)
	for _, g := range worstFirst(worst, 0) {
		fmt.Printf("| `%s` |", g.at(largeN))
		for i := range contenders {
			fmt.Printf(" %.2f, %.2f s |", g.exponent(i), median(g.large[i]))
		}
		fmt.Println()
	}
}
