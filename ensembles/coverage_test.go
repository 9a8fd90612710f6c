package ensembles

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hyperc/hyperc/ensembles/folder"
	"github.com/hyperc/hyperc/ensembles/internal/stats"
)

// The benchmarks of this file report how often a 95% interval holds the value of a large
// ensemble, in samples that are drawn from that ensemble.

// BenchmarkCoverage is for the summary's interval of the mean of max_gap.
func BenchmarkCoverage(b *testing.B) {
	for _, q := range []string{"0", "1e-4", "1e-3", "1e-2"} {
		b.Run("q_rew="+q, func(b *testing.B) {
			var gaps []float64
			for _, r := range read(b, tabulated(b, "n=2000 sweep=down realizations=2000 q_rew="+q), "realizations") {
				gaps = append(gaps, r.num("max_gap"))
			}
			const trials = 20000
			mean, random := stats.Describe(slices.Clone(gaps)).Mean, rand.New(rand.NewPCG(1, 1))
			for _, n := range []int{10, 30, 100} {
				covered, sample := 0, make([]float64, n)
				for range trials {
					for i := range sample {
						sample[i] = gaps[random.IntN(len(gaps))]
					}
					if s := stats.Describe(sample); s.Low <= mean && mean <= s.High {
						covered++
					}
				}
				b.ReportMetric(100*float64(covered)/trials, fmt.Sprintf("%%@%d", n))
			}
		})
	}
}

// drawn is records that are drawn from an ensemble, with replacement.
type drawn struct {
	ensemble memory
	size     int
	trial    uint64
}

func (drawn) Has(_, _ int) bool { return true }

func (d drawn) Read(point, realization int) ([]byte, error) {
	random := rand.New(rand.NewPCG(d.trial<<32|uint64(point), uint64(realization)))
	random.Uint64()
	return d.ensemble[[2]int{point, random.IntN(d.size)}], nil
}

// cover computes an ensemble of so many realizations a point, and tabulates samples of it with
// further keys. It reports the coverage for each row of a table in which the ensemble has the
// value, under the row's cells in the columns of label. An open end of an interval covers.
func cover(b *testing.B, words string, size, trials int, samples []string, table, value, interval string, label ...string) {
	s, dir := load(b, fmt.Sprint(words, " sweep=down ranks=1 p_t=1 realizations=", size)), b.TempDir()
	ensemble := compute(b, s)
	_, err := s.WriteTables(folder.Dir{Path: dir}, "", ensemble)
	check(b, err)
	truths := read(b, dir, table)
	for _, sample := range samples {
		s, covered := load(b, words+" sweep=down ranks=1 p_t=1 "+sample), make([]float64, len(truths))
		for trial := range trials {
			_, err := s.WriteTables(folder.Dir{Path: dir}, "", drawn{ensemble, size, uint64(trial)})
			check(b, err)
			rows := read(b, dir, table)
			for i, truth := range truths {
				for _, r := range where(rows, truth, "q_rew a quantity") {
					if x := truth.num(value); !math.IsNaN(r.num(value)) && !(x < r.num(interval+"_ci_low") || x > r.num(interval+"_ci_high")) {
						covered[i] += 100 / float64(trials)
					}
				}
			}
		}
		for i, truth := range truths {
			var cells []string
			for _, column := range label {
				cells = append(cells, column+"="+truth.text(column))
			}
			fmt.Printf("%s %s %v: %.4g is covered in %.1f%%\n", table, sample, cells, truth.num(value), covered[i])
		}
	}
}

func BenchmarkExponentsCoverage(b *testing.B) {
	cover(b, "n=250,500,1000,2000 q_rew=0,1e-2 a=0.01,1 observe=jump", 5000, 2000, []string{"realizations=100"},
		"exponents", "exponent", "exponent", "q_rew", "a", "quantity", "chi2_per_dof")
}

func BenchmarkTargetCoverage(b *testing.B) {
	cover(b, "n=200 q_rew=0.01 a=1,3", 20000, 4000,
		[]string{"target_sem=0.01", "target_sem=0.01 min_realizations=100", "realizations=55"},
		"summary", "max_gap_mean", "max_gap", "a", "max_gap_std")
}
