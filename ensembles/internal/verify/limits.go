package verify

import (
	"fmt"
	"runtime"

	"golang.org/x/sync/errgroup"

	"github.com/hyperc/hyperc/ensembles/internal/model"
	"github.com/hyperc/hyperc/ensembles/internal/realize"
	"github.com/hyperc/hyperc/ensembles/internal/stats"
	"github.com/hyperc/hyperc/ensembles/internal/study"
	"github.com/hyperc/hyperc/ensembles/internal/tabulate"
	"github.com/hyperc/hyperc/ensembles/internal/theory"
)

// This file holds the four ways in which the gap and its crossing change with N.

// records holds the results of a study, by point and realization.
type records [][][]byte

func (r records) Has(point, realization int) bool { return realization < len(r[point]) }

func (r records) Read(point, realization int) ([]byte, error) { return r[point][realization], nil }

// computeAll computes all that a study wants, on all cores.
func computeAll(s *study.Study) (records, error) {
	done := make(records, len(s.Points))
	for busy := true; busy; {
		wants, err := tabulate.AllWanted(s, done)
		if err != nil {
			return nil, err
		}
		var group errgroup.Group
		group.SetLimit(min(runtime.GOMAXPROCS(0), maxCores))
		busy = false
		for _, want := range wants {
			busy = busy || len(done[want.Point]) < want.Count
			group.Go(func() error {
				realizer := realize.Realizer{Study: s}
				for index := len(done[want.Point]); index < want.Count; index++ {
					record, err := realizer.Realize(nil, want.Point, index)
					if err != nil {
						return err
					}
					done[want.Point] = append(done[want.Point], record)
				}
				return nil
			})
		}
		if err := group.Wait(); err != nil {
			return nil, err
		}
	}
	return done, nil
}

// maxCores bounds the memory and the load on a login node.
const maxCores = 4

// limits is the rows of the table limits for a study with one line along a.
type limits []tabulate.LimitRow

// limitsOf returns no rows if anything fails.
func limitsOf(keys string) (rows limits) {
	s := newPoint("%s, sweep: down, ranks: 1, p_t: 1", keys).Study
	if done, err := computeAll(s); err == nil {
		rows, _ = tabulate.Limits(s, done)
	}
	return rows
}

func (l limits) find(matches func(tabulate.LimitRow) bool) tabulate.LimitRow {
	for _, row := range l {
		if matches(row) {
			return row
		}
	}
	return tabulate.LimitRow{Limit: stats.UnknownLimit}
}

func (l limits) crossing() tabulate.LimitRow {
	return l.find(func(row tabulate.LimitRow) bool { return row.Quantity == "crossing" })
}

func (l limits) gap(a float64) tabulate.LimitRow {
	return l.find(func(row tabulate.LimitRow) bool { return row.Values.Of(model.A) == a })
}

func verdict(name string, want stats.Verdict, found tabulate.LimitRow) Check {
	return Check{name, string(want), string(found.Verdict), found.Verdict == want}
}

func smallWorldLimits() []Check {
	l := limitsOf("n: [125, 250, 500, 1000, 2000], q_rew: 0.1, a: [0, 0.001, 0.01, 0.1, 1], refine: 2, realizations: 50")
	return []Check{
		verdict("small world, N → ∞: crossing", stats.Vanishes, l.crossing()),
		near("small world: exponent of the crossing", -1, l.crossing().Exponent, 0.3),
		verdict("small world, N → ∞: gap at a = 1", stats.Stays, l.gap(1)),
	}
}

func completeLimits() []Check {
	l := limitsOf("network: complete, b: uniform, n: [10, 20, 40, 80, 160], a: [0, 0.5, 0.75, 1, 1.25], refine: 2, realizations: 800")
	return []Check{
		verdict("complete, b uniform, N → ∞: crossing", stats.Converges, l.crossing()),
		near("complete, b uniform: limit of the crossing", 1, l.crossing().Value, 0.06),
		verdict("complete, b uniform, N → ∞: gap at a = 0", stats.Vanishes, l.gap(0)),
		verdict("complete, b uniform, N → ∞: gap at a = 1.25", stats.Stays, l.gap(1.25)),
	}
}

// latticeCrossing is where theory.LatticeGap is 0.5.
const latticeCrossing = 2.962

// within checks an interval that must hold a known value.
func within(name string, want, low, high float64) Check {
	return Check{name, fmt.Sprint("holds ", want), fmt.Sprintf("%.4g to %.4g", low, high), low <= want && want <= high}
}

func latticeLimits() (checks []Check) {
	l := limitsOf("network: lattice, n: [400, 1600, 6400, 25600, 102400], a: [0, 2, 2.125, 4], refine: 6, realizations: 1")
	for _, a := range []float64{0, 2, 2.125, 4} {
		want := stats.Vanishes
		if a > 2 {
			want = stats.Stays
		}
		checks = append(checks,
			verdict(fmt.Sprintf("lattice, N → ∞: gap at a = %v", a), want, l.gap(a)),
			near(fmt.Sprintf("lattice, a = %v: limit of the gap", a), theory.LatticeGap(a), l.gap(a).Value, 0.02))
	}
	return append(checks,
		verdict("lattice, N → ∞: crossing", stats.Converges, l.crossing()),
		within("lattice: limit of the crossing", latticeCrossing, l.crossing().Low, l.crossing().High))
}

func ringLimits() []Check {
	l := limitsOf("n: [250, 500, 1000, 2000], q_rew: 0, a: [0.1, 1, 10], refine: 2, realizations: 60")
	ties := limitsOf("n: [100, 400, 1600, 6400], q_rew: 0, a: 0, realizations: 200").gap(0)
	return []Check{
		verdict("ring, N → ∞: crossing", stats.NoTrend, l.crossing()),
		verdict("ring, N → ∞: gap at a = 0, from ties", stats.Stays, ties),
	}
}
