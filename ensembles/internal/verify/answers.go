package verify

import (
	_ "embed"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/hyperc/hyperc/ensembles/internal/stats"
	"github.com/hyperc/hyperc/ensembles/internal/theory"
)

// rounding allows for the last digits of a float64.
const rounding = 1e-12

func complete() (checks []Check) {
	p := newPoint("network: complete, n: 1000, a: 0.5, p_t: {linspace: [0.0101, 1.2101, 61]}").at(0)
	checks = append(checks,
		near("complete, a = 0.5: cascades", 999, p.value(down, "cascades"), 0),
		near("complete, a = 0.5: switches", 999, p.value(down, "switches"), 0),
		near("complete, a = 0.5: C_1 less (1 − p_T)/(1 − a)", 0, p.furthest(func(leg int, pT float64) float64 { return theory.Complete(0.5, pT, leg == up) }), 0.003),
		near("complete, a = 0.5: loop area", 0, p.value(up, "loop_area"), rounding),
	)
	for _, c := range []struct{ n, a float64 }{{300, 1}, {700, 1}, {1000, 1}, {1000, 2.5}} {
		p, name := newPoint("network: complete, n: %v, a: %v", c.n, c.a).at(0), fmt.Sprintf("complete, N = %v, a = %v: ", c.n, c.a)
		checks = append(checks,
			near(name+"cascades down and up", 2, p.value(down, "cascades")+p.value(up, "cascades"), 0),
			near(name+"gap", (c.n-1)/c.n, p.value(down, "max_gap"), 0),
			near(name+"p_T down", 1+(c.a-1)/c.n, p.value(down, "p_t_max_gap"), rounding),
			near(name+"p_T up", c.a-(c.a-1)/c.n, p.value(up, "p_t_max_gap"), rounding),
		)
	}
	return checks
}

func onLattice(l int, a float64) *point {
	return newPoint("network: lattice, n: %d, a: %v, p_t: {linspace: [0.5, 12.5, 25]}", l*l, a).at(0)
}

func (p *point) offLattice(a float64) float64 {
	return p.furthest(func(leg int, pT float64) float64 { return theory.Lattice(a, pT, leg == up) })
}

func lattice() (checks []Check) {
	const agents = 160 * 160
	for _, a := range []float64{0, 1, 2} {
		checks = append(checks, near(fmt.Sprintf("lattice, L = 160, a = %v: gap in agents", a), 318, onLattice(160, a).value(down, "max_gap")*agents, rounding*agents))
	}
	p := onLattice(160, 4)
	checks = append(checks,
		near("lattice, L = 160, a = 4: agents down", 18290, p.value(down, "max_gap")*agents, rounding*agents),
		near("lattice, L = 160, a = 4: p_T down", 5.60745614, p.value(down, "p_t_max_gap"), 5e-9),
		near("lattice, L = 160, a = 4: agents up", 15122, p.value(up, "max_gap")*agents, rounding*agents),
		near("lattice, L = 160, a = 4: p_T up", 6.23350515, p.value(up, "p_t_max_gap"), 5e-9),
	)
	// The distance from the limit must fall like 1/L.
	jumpDown, jumpUp := theory.LatticeJumps(4)
	for _, l := range []int{40, 160, 640} {
		p, name := onLattice(l, 4), fmt.Sprintf("lattice, L = %d against L → ∞: ", l)
		checks = append(checks,
			near(name+"p_T down at a = 4", jumpDown, p.value(down, "p_t_max_gap"), 10/float64(l)),
			near(name+"p_T up at a = 4", jumpUp, p.value(up, "p_t_max_gap"), 10/float64(l)),
			near(name+"C_1 at a = 1", 0, onLattice(l, 1).offLattice(1), 4/float64(l)),
		)
	}
	return checks
}

// reference holds statistics of small worlds with N = 10⁴ and k = 8 on the
// sweep down, from an independent implementation.
//
//go:embed small-world.csv
var reference string

// smallWorld compares means within four combined standard errors.
func smallWorld() (checks []Check) {
	const realizations = 40
	lines := strings.Fields(reference)
	header := strings.Split(lines[0], ",")
	for _, line := range lines[1:] {
		cell := func(name string) float64 {
			x, _ := strconv.ParseFloat(strings.Split(line, ",")[slices.Index(header, name)], 64)
			return x
		}
		p := newPoint("a: %v, q_rew: %v, sweep: down", cell("a"), cell("q_rew"))
		names := []string{"max_gap", "p_t_max_gap", "max_c2", "max_c3", "max_c5"}
		values := make([][]float64, len(names))
		for r := range realizations {
			p.at(r)
			for i, name := range names {
				values[i] = append(values[i], p.value(down, name))
			}
		}
		for i, name := range names {
			found := stats.Describe(values[i])
			tolerance := 4 * math.Hypot(found.SEM, cell(name+"_std")/math.Sqrt(cell("count")))
			checks = append(checks, near(fmt.Sprintf("small world, q_rew = %v: %s", cell("q_rew"), name), cell(name+"_mean"), found.Mean, tolerance))
		}
	}
	return checks
}
