package ensembles

import (
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/hyperc/hyperc/ensembles/folder"
	"github.com/hyperc/hyperc/ensembles/internal/theory"
)

// The benchmarks of this file report how often the tables boundary and limits are right, and
// what refine saves.

// lazyEnsemble has so many realizations of every point of any study, and computes each when it is first drawn.
type lazyEnsemble struct {
	size    int
	records map[[2]uint64][]byte
}

// sample is records that are drawn from an ensemble, with replacement.
type sample struct {
	*lazyEnsemble
	study    *Study
	realizer *Realizer
	trial    uint64
}

func (sample) Has(_, _ int) bool { return true }

func (s sample) Read(point, realization int) (_ []byte, err error) {
	random := rand.New(rand.NewPCG(s.study.ID(point), s.trial<<32|uint64(realization)))
	random.Uint64()
	key := [2]uint64{s.study.ID(point), random.Uint64N(uint64(s.size))}
	if s.records[key] == nil {
		s.records[key], err = s.realizer.Realize(nil, point, int(key[1]))
	}
	return s.records[key], err
}

func newEnsemble(size int) *lazyEnsemble { return &lazyEnsemble{size, map[[2]uint64][]byte{}} }

// each tabulates so many samples of a study.
func (e *lazyEnsemble) each(t testing.TB, words string, trials int, visit func(dir string)) {
	s, dir := load(t, words), t.TempDir()
	realizer := s.NewRealizer()
	for trial := range trials {
		_, err := s.WriteTables(folder.Dir{Path: dir}, "", sample{e, s, realizer, uint64(trial)})
		check(t, err)
		visit(dir)
	}
}

// holds reports whether a row's interval holds x. An open end does, but a row without any end does not.
func (r row) holds(stem string, x float64) bool {
	low, high := r.num(stem+"_ci_low"), r.num(stem+"_ci_high")
	return (!math.IsNaN(low) || !math.IsNaN(high)) && !(x < low || x > high)
}

const cheaply = " ranks=1 p_t=1 "

// trueCrossing returns the crossing on the first leg of one line, from 11 values of a that have so many realizations
// of their own. A smaller run finds their place, in the given grid. They lie 5% apart, or further if that misses.
func trueCrossing(t testing.TB, words, grid string, realizations int) float64 {
	crossing := func(keys string) float64 {
		return read(t, tabulated(t, words+cheaply+"seed=2 "+keys), "boundary")[0].num("crossing")
	}
	near := crossing(fmt.Sprint(grid, " refine=4 realizations=", realizations/4))
	for _, reach := range []float64{1.28, 3} {
		if at := crossing(fmt.Sprintf("a=logspace:%.4g:%.4g:11 realizations=%d", near/reach, near*reach, realizations)); at > 0 {
			return at
		}
	}
	panic(words + " has no crossing")
}

// inParallel calls f for each case, and prints what it returns in the order of the cases.
func inParallel[T any](cases []T, f func(T) string) {
	var running sync.WaitGroup
	texts := make([]string, len(cases))
	for i, c := range cases {
		running.Go(func() { texts[i] = f(c) })
	}
	running.Wait()
	fmt.Print(strings.Join(texts, ""))
}

func BenchmarkBoundaryCoverage(b *testing.B) {
	const decades, trials = "a=logspace:0.001:100:6", 500
	inParallel([]string{
		"n=200 q_rew=0", "n=200 q_rew=0.01", "n=200 q_rew=0.1", "network=complete n=50 b=uniform",
		"network=planar n=100 b=uniform", "network=barabasi-albert n=200 k=4", "network=lattice n=144 b=uniform",
	}, func(network string) (text string) {
		network += " sweep=down"
		truth, ensemble := trueCrossing(b, network, decades, 4000), newEnsemble(4000)
		for _, keys := range []string{"realizations=30", "realizations=100", "realizations=30 refine=2", "realizations=100 refine=2",
			"realizations=30 refine=5", "realizations=100 refine=5", "realizations=30 refine=10"} {
			covered, factors := 0, []float64{}
			ensemble.each(b, network+cheaply+decades+" "+keys, trials, func(dir string) {
				r := read(b, dir, "boundary")[0]
				if factors = append(factors, r.num("crossing_ci_high")/r.num("crossing_ci_low")); r.holds("crossing", truth) {
					covered++
				}
			})
			text += fmt.Sprintf("%s %s: %.4g is covered in %.1f%%, by intervals that span a factor of %.2f\n",
				network, keys, truth, 100*float64(covered)/trials, median(factors))
		}
		return text
	})
}

func median(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }

// BenchmarkLimitsCoverage is for limits that are known.
func BenchmarkLimitsCoverage(b *testing.B) {
	type known struct {
		words, quantity string
		limit           float64
	}
	const trials, complete = 200, "network=complete b=uniform n=25,50,100,200,400 "
	inParallel([]known{
		{"n=100,200,400,800 q_rew=0.1 a=0.001,0.01,0.1,1", "crossing", 0},
		{"n=100,200,400,800 q_rew=0.1 a=0.001,0.01,0.1,1 refine=3", "crossing", 0},
		{complete + "a=0.5,0.75,1,1.25 refine=3", "crossing", 1},
		{complete + "a=0.5", "max_gap_mean", 0},
		{complete + "a=0.95", "max_gap_mean", 0},
		{complete + "a=1.5", "max_gap_mean", 1},
		{"network=lattice b=uniform n=100,400,1600,6400 a=100", "max_gap_mean", 1},
	}, func(c known) (text string) {
		ensemble := newEnsemble(3000)
		for _, keys := range []string{"realizations=30", "realizations=100", "realizations=400"} {
			covered, verdicts := 0, map[string]int{}
			ensemble.each(b, c.words+cheaply+"sweep=down "+keys, trials, func(dir string) {
				rows := read(b, dir, "limits")
				r := rows[slices.IndexFunc(rows, func(r row) bool { return r.text("quantity") == c.quantity })]
				if verdicts[r.text("verdict")]++; r.holds("limit", c.limit) {
					covered++
				}
			})
			text += fmt.Sprintf("%s %s: the limit %v of %s is covered in %.1f%%; verdicts %v\n",
				c.words, keys, c.limit, c.quantity, 100*float64(covered)/trials, verdicts)
		}
		return text
	})
}

// BenchmarkLatticeLimitsCoverage is for a model without randomness, over values of a in place of samples.
func BenchmarkLatticeLimitsCoverage(b *testing.B) {
	inParallel([]string{"100,400,900,1600", "100,400,1600,6400", "400,1600,6400,25600", "1600,6400,25600,102400", "400,1600,6400,25600,102400"}, func(sizes string) string {
		covered, all, verdicts := 0, 0, map[string]int{}
		for _, r := range read(b, tabulated(b, "network=lattice a=linspace:1:5:81 sweep=down realizations=1"+cheaply+"n="+sizes), "limits") {
			if truth := theory.LatticeGap(r.num("a")); r.text("quantity") == "max_gap_mean" {
				verdicts[fmt.Sprint(r.text("verdict"), map[bool]string{true: " for a > 2", false: " for a ≤ 2"}[truth > 0])]++
				if all++; r.holds("limit", truth) {
					covered++
				}
			}
		}
		text := fmt.Sprintf("n=%s: %d of %d limits are covered", sizes, covered, all)
		for _, verdict := range slices.Sorted(maps.Keys(verdicts)) {
			text += fmt.Sprintf("; %s: %d", verdict, verdicts[verdict])
		}
		return text + "\n"
	})
}

// BenchmarkRefineSaving compares the boundary of the preset phase-diagram with that of a coarse grid and refine.
// It is for the sweep down. The counts include the points that refine chooses for the sweep up.
func BenchmarkRefineSaving(b *testing.B) {
	const trials = 100
	type result struct{ realizations, squares, widths float64 }
	var mu sync.Mutex
	results := map[string]result{}
	grids := []string{
		"a=logspace:1e-3:10:13 realizations=100", "a=1e-3,0.1,10 refine=3 realizations=96",
		"a=1e-3,0.1,10 refine=3 target_sem=0.018",
	}
	rewirings := []string{"0", "1e-4", "3.16e-4", "1e-3", "3.16e-3", "0.01", "0.0316", "0.1", "0.316", "1"}
	inParallel(rewirings, func(q string) (text string) {
		line := "n=2000 q_rew=" + q
		truth, ensemble := trueCrossing(b, line+" sweep=down", "a=logspace:1e-3:10:5", 400), newEnsemble(600)
		for _, grid := range grids {
			var own result
			ensemble.each(b, line+cheaply+grid, trials, func(dir string) {
				r := read(b, dir, "boundary")[0]
				miss := math.Log(r.num("crossing") / truth)
				own.squares += miss * miss / trials
				own.widths += math.Log(r.num("crossing_ci_high")/r.num("crossing_ci_low")) / trials
				own.realizations += float64(len(read(b, dir, "realizations"))) / 2 / trials
			})
			text += fmt.Sprintf("q_rew=%s %s: %.0f realizations, error %.3f of %.4g, interval %.3f\n",
				q, grid, own.realizations, math.Sqrt(own.squares), truth, own.widths)
			mu.Lock()
			all := results[grid]
			results[grid] = result{all.realizations + own.realizations, all.squares + own.squares, all.widths + own.widths}
			mu.Unlock()
		}
		return text
	})
	for _, grid := range grids {
		r, lines := results[grid], float64(len(rewirings))
		fmt.Printf("%s: %.0f realizations; in ln a, the root mean square error is %.3f and the mean interval spans %.3f\n",
			grid, r.realizations, math.Sqrt(r.squares/lines), r.widths/lines)
	}
}

// The gap of one network is a staircase in a, so no bound that assumes a smooth curve holds.
func TestTheIntervalOfAnExactCrossingHoldsThatOfAFineGrid(t *testing.T) {
	slow(t)
	for _, n := range []string{"100", "400", "900", "1600"} {
		crossing := func(grid string) row {
			return read(t, tabulated(t, "network=lattice sweep=down realizations=1 n="+n+cheaply+grid), "boundary")[0]
		}
		fine := crossing("a=linspace:2.4:3:61 refine=8").num("crossing")
		if coarse := crossing("a=2,2.02,2.05,2.1,2.5,3,4 refine=3"); !coarse.holds("crossing", fine) {
			t.Errorf("N = %s: %v to %v lacks %v", n, coarse.num("crossing_ci_low"), coarse.num("crossing_ci_high"), fine)
		}
	}
}
