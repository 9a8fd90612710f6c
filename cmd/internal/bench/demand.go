//go:build unix

package main

import "fmt"

// variant is a part of a study, in YAML, under its name in a table.
type variant struct{ name, yaml string }

var (
	demandNetworks = []variant{{"Small world", "network: small-world"}, {"Planar", "network: planar"}}
	demands        = []variant{{"lognormal", "demand: lognormal"}, {"Pareto, α = 1.1", "demand: pareto, demand_alpha: 1.1"}}

	prices = []variant{
		{"Linear", "price: linear"}, {"Exponential", "price: exponential"}, {"Power law", "price: power"},
		{"Stepwise", "price: stepwise"}, {"Unequal slopes", "slope_spread: 0.5"},
	}
)

// inTurn times several studies, each on the same model as the others in a round,
// and on another in each round. These realizations are too long to need warming.
func (b *bench) inTurn(common string, variants ...variant) []series {
	var measurements []func() float64
	for _, v := range variants {
		w, realization := cold(fmt.Sprintf("%s, %s, paired: true", common, v.yaml)), -1
		measurements = append(measurements, func() float64 {
			realization++
			return seconds(func() { must(w.realizer.Realize(nil, 0, realization)) })
		})
	}
	return alternate(b.rounds, measurements...)
}

// curvedAgainstLinear prints the global solver's time with a linear price, and the others' ratios to it.
func (b *bench) curvedAgainstLinear() {
	cells := []string{"Network and demand"}
	for _, p := range prices {
		cells = append(cells, p.name)
	}
	header(cells...)
	for _, network := range demandNetworks {
		for _, demand := range demands {
			t := b.inTurn(fmt.Sprintf("%s, %s, n: 100000, sweep: down", network.yaml, demand.yaml), prices...)
			fmt.Printf("| %s, %s | %.2f s |", network.name, demand.name, median(t[0]))
			for _, curved := range t[1:] {
				fmt.Printf(" %.1f× |", curved.over(t[0]))
			}
			fmt.Println()
		}
	}
}

// exactMillion runs the program, for its true peak of memory.
func (b *bench) exactMillion() {
	header("Global solver; N = 10⁶, sweeps down and up", "Time per realization", "Peak memory")
	for _, network := range []string{"small-world", "planar"} {
		for _, demand := range []string{"lognormal", "pareto --demand-alpha 1.1"} {
			flags := fmt.Sprintf("--network %s --demand %s", network, demand)
			u, m := b.run(b.scratch(), flags+" --n 1000000 --realizations 1 --workers 1")
			fmt.Printf("| `%s` | %.0f s | %.0f MB |\n", flags, m.CoreSeconds, u.megabytes)
		}
	}
}
