package ensembles

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/hyperc/hyperc/ensembles/folder"
	"github.com/hyperc/hyperc/ensembles/internal/stats"
)

// The tests and benchmarks of this file find how often a 95% interval holds the value of a large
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
	paired   bool // all points draw the same realizations, as scenarios need
}

func (drawn) Has(_, _ int) bool { return true }

func (d drawn) Read(point, realization int) ([]byte, error) {
	stream := uint64(point)
	if d.paired {
		stream = 0
	}
	random := rand.New(rand.NewPCG(d.trial<<32|stream, uint64(realization)))
	random.Uint64()
	return d.ensemble[[2]int{point, random.IntN(d.size)}], nil
}

// coverage is a question to an ensemble of a study: how often does an interval of a table hold its value?
type coverage struct {
	words                  string
	size, trials           int // of the ensemble at a point; of samples
	table, value, interval string
	labels                 string // the columns that tell the table's rows apart
}

// of returns, for each study of samples, the percentage for each row in which the ensemble has the value. A row goes
// by its labels. An open end of an interval covers.
func (c coverage) of(t testing.TB, samples ...*Study) (percentages []map[string]float64) {
	s, dir := c.study(t, fmt.Sprint("realizations=", c.size)), t.TempDir()
	ensemble := compute(t, s)
	tabulate := func(s *Study, records Records) []row {
		_, err := s.WriteTables(folder.Dir{Path: dir}, "", records)
		check(t, err)
		return read(t, dir, c.table)
	}
	truths := slices.DeleteFunc(tabulate(s, ensemble), func(r row) bool { return r[c.value].Null() })
	for _, sample := range samples {
		covered := map[string]float64{}
		for trial := range c.trials {
			rows := tabulate(sample, drawn{ensemble, c.size, uint64(trial), c.table == "effects"})
			for _, truth := range truths {
				var cells []string
				for column := range strings.FieldsSeq(c.labels) {
					cells = append(cells, truth.text(column))
				}
				share := 0.0
				for _, r := range where(rows, truth, c.labels) {
					if x := truth.num(c.value); !r[c.value].Null() && !(x < r.num(c.interval+"_ci_low") || x > r.num(c.interval+"_ci_high")) {
						share = 100 / float64(c.trials)
					}
				}
				covered[strings.Join(cells, " ")] += share
			}
		}
		percentages = append(percentages, covered)
	}
	return percentages
}

func (c coverage) study(t testing.TB, more string) *Study {
	return load(t, c.words+" sweep=down ranks=1 p_t=1 "+more)
}

// print lists the percentages for samples with some further keys.
func (c coverage) print(b *testing.B, samples ...string) {
	var studies []*Study
	for _, more := range samples {
		studies = append(studies, c.study(b, more))
	}
	for i, percentages := range c.of(b, studies...) {
		for _, row := range slices.Sorted(maps.Keys(percentages)) {
			fmt.Printf("%s %s; %s: %.1f%%\n", c.words, samples[i], row, percentages[row])
		}
	}
}

func exponentsCoverage(words string, size, trials int) coverage {
	return coverage{words, size, trials, "exponents", "exponent", "exponent", "q_rew a quantity"}
}

func targetCoverage(words string, trials int) coverage {
	return coverage{words, 20000, trials, "summary", "max_gap_mean", "max_gap", "a"}
}

func effectsCoverage(t testing.TB, trials int) coverage {
	scenarios := write(t, "s.csv", "scenario,change,node,other,value\n"+
		"closed,remove_edge,14,15,\ntariff,scale_length,20,21,1.5\nslight,shift_b,14,,-0.01\nsubsidy,shift_b,14,,-0.1\n")
	words := "network=lattice n=36 b=uniform a=2 scenarios=" + scenarios
	return coverage{words, 10000, trials, "effects", "difference_mean", "difference", "scenario quantity"}
}

// luckyStart has the gap 29/30 in nine of ten realizations, so 30 of them often look precise.
const luckyStart = "network=barabasi-albert n=30 k=4 a=30"

func TestALuckyStartDoesNotStopATarget(t *testing.T) {
	slow(t)
	c := targetCoverage(luckyStart, 400)
	sample := c.study(t, "target_sem=0.005")
	if found := c.of(t, sample, sample.WithEarlierTarget()); found[0]["30"] < 92 || found[1]["30"] > 88 {
		t.Errorf("the coverage is %v, and %v by the plain error alone", found[0], found[1])
	}
}

func TestTheIntervalsOfEffectsCover(t *testing.T) {
	slow(t)
	c := effectsCoverage(t, 1000)
	found := c.of(t, c.study(t, "realizations=100"))[0]
	for _, row := range []string{"closed max_gap", "closed p_t_max_gap", "tariff max_gap", "subsidy max_gap", "slight winner_changed", "subsidy winner_changed"} {
		if found[row] < 92 {
			t.Errorf("%s is covered in %.1f%%", row, found[row])
		}
	}
}

func TestTheExponentOfAHeavyTailedDeviationIsCovered(t *testing.T) {
	slow(t)
	c := exponentsCoverage("network=planar b=uniform n=50,100,200,400 a=0.05", 3000, 300)
	found := c.of(t, c.study(t, "realizations=100"))[0]
	// An interval that covers for being endless would do so for the mean too.
	if found[" 0.05 p_t_max_gap_std"] < 92 || found[" 0.05 max_gap_mean"] > 99 {
		t.Errorf("the coverage is %v", found)
	}
}

func BenchmarkExponentsCoverage(b *testing.B) {
	exponentsCoverage("n=250,500,1000,2000 q_rew=0,1e-2 a=0.01,1", 5000, 1000).print(b, "realizations=100")
	exponentsCoverage("network=planar b=uniform n=250,500,1000,2000 a=0,0.01,0.1,1", 5000, 1000).print(b, "realizations=100")
	exponentsCoverage("network=planar n=100,200,400,800 a=0,1", 2000, 1000).print(b, "realizations=100")
}

func BenchmarkTargetCoverage(b *testing.B) {
	targetCoverage("n=200 q_rew=0.01 a=1,3,10", 2000).print(b, "target_sem=0.01")
	targetCoverage(luckyStart, 2000).print(b, "target_sem=0.005")
}

func BenchmarkEffectsCoverage(b *testing.B) { effectsCoverage(b, 2000).print(b, "realizations=100") }
