package verify

import (
	"fmt"
	"math"

	"github.com/hyperc/hyperc/ensembles/internal/stats"
	"github.com/hyperc/hyperc/ensembles/internal/theory"
)

// This file holds the answers that concern a distribution, or several points.

// borel compares the shares of the classes of cascade sizes within four standard errors.
func borel() (checks []Check) {
	const realizations, classes = 40, 4
	for _, a := range []float64{0.3, 0.6} {
		p := newPoint("network: complete, b: uniform, n: 500, a: %v, sweep: down", a)
		counts, all := [classes]float64{}, 0.0
		for r := range realizations {
			for class, count := range p.at(r).cascades() {
				counts[min(class, classes-1)] += float64(count)
				all += float64(count)
			}
		}
		rest := 1.0
		for class, count := range counts {
			name, want := fmt.Sprintf("%d or more", 1<<class), rest
			if class < classes-1 {
				name, want = fmt.Sprintf("%d to %d", 1<<class, 2<<class-1), 0
				for size := 1 << class; size < 2<<class; size++ {
					want += theory.Borel(a, size)
				}
			}
			rest -= want
			name = fmt.Sprintf("complete, a = %v: Borel share of sizes %s", a, name)
			checks = append(checks, near(name, want, count/all, 4*math.Sqrt(want*(1-want)/all)))
		}
	}
	return checks
}

// latticeExponent allows for the gap being 2L − 2 agents, and not 2L.
func latticeExponent() (checks []Check) {
	for _, a := range []float64{0.5, 1.5} {
		var gaps []stats.Measure
		for _, l := range []int{40, 80, 160} {
			gaps = append(gaps, stats.Measure{X: float64(l * l), Y: onLattice(l, a).value(down, "max_gap")})
		}
		name := fmt.Sprintf("lattice, a = %v: exponent of the gap in N", a)
		checks = append(checks, near(name, -0.5, stats.FitPowerLaw(gaps).Exponent, 0.02))
	}
	return checks
}

func completeBoundary() (checks []Check) {
	const step, realizations = 0.1, 10
	for _, b := range []string{"ramp", "uniform"} {
		var values, counts, means []float64
		for i := -3; i <= 3; i++ {
			a, sum := 1+step*float64(i), 0.0
			p := newPoint("network: complete, b: %s, n: 500, a: %.1f, sweep: down", b, a)
			for r := range realizations {
				sum += p.at(r).value(down, "max_gap")
			}
			values, counts, means = append(values, a), append(counts, realizations), append(means, sum/realizations)
		}
		crossing := stats.NewLine(values, counts, false).Crossing(means, 0.5)
		checks = append(checks, near(fmt.Sprintf("complete, b %s: crossing in a", b), 1, crossing.At, step))
	}
	return checks
}
