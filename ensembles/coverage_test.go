package ensembles

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hyperc/hyperc/ensembles/internal/stats"
)

// BenchmarkCoverage reports how often the summary's 95% interval holds the mean
// of max_gap, in samples drawn from 2,000 realizations.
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
