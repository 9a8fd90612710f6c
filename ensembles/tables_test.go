package ensembles

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/hyperc/hyperc/ensembles/folder"
)

func near(a, b float64) bool {
	return math.IsNaN(a) && math.IsNaN(b) || math.Abs(a-b) <= 1e-9*math.Abs(b)+1e-15
}

// replay is one realization as the events of its trace give it.
type replay struct {
	n      int
	events []row
}

// sizes returns the clusters' sizes, largest first, on a leg at pT.
func (r replay) sizes(leg, pT float64) []int {
	counts := map[string]int{}
	for i := range r.n {
		counts[fmt.Sprint(i)] = 1
	}
	for _, e := range r.events {
		direction := e.text("direction")
		passed := direction == "down" && e.num("p_t") > pT || direction == "up" && e.num("p_t") < pT || direction != "down" && direction != "up"
		if e.num("leg") == leg && passed || e.num("leg") < leg && direction != "jump" {
			counts[e.text("old_supplier")]--
			counts[e.text("new_supplier")]++
		}
	}
	sizes := slices.Sorted(maps.Values(counts))
	slices.Reverse(sizes)
	return sizes
}

func TestCurvesAndCascadeSizesEqualARecountOfTraces(t *testing.T) {
	for _, c := range []struct {
		words        string
		realizations int
	}{
		{"k=4 q_rew=0.1", 4},
		{"k=4 q_rew=0.1", 1},
		{"network=complete a=0.5 p_t=linspace:0:1:41", 3}, // constant, with samples on thresholds
		{"network=planar turns=1.5,2.5", 2},
		{"k=4 sweep=jump p_t=2,10,20", 3},
		{"k=4 edit_p_t=8 remove_fraction=0.3 p_t=linspace:0:40:21", 3},
	} {
		const n = 40
		words := fmt.Sprintf("n=%d ranks=2 realizations=%d %s", n, c.realizations, c.words)
		dir := tabulated(t, words)
		var replays []replay
		classes := map[[2]float64]float64{}
		for r := range c.realizations {
			trace := traced(t, words, TraceOptions{Realization: r})
			replays = append(replays, replay{n, read(t, trace, "events")})
			for _, cascade := range read(t, trace, "cascades") {
				classes[[2]float64{cascade.num("leg"), math.Exp2(math.Floor(math.Log2(cascade.num("switches"))))}]++
			}
			for _, own := range read(t, trace, "realizations") {
				if same := where(read(t, dir, "realizations"), own, "realization leg"); len(same) != 1 || !maps.Equal(same[0], own) {
					t.Errorf("%s: the trace has %v and the ensemble %v", words, own, same)
				}
			}
		}
		for _, point := range read(t, dir, "curves") {
			for rank := range 2 {
				var sizes []float64
				for _, r := range replays {
					sizes = append(sizes, float64(r.sizes(point.num("leg"), point.num("p_t"))[rank])/n)
				}
				mean, std := stat.MeanStdDev(sizes, nil)
				if c := fmt.Sprint("c", rank+1); !near(point.num(c+"_mean"), mean) || !near(point.num(c+"_std"), std) {
					t.Fatalf("%s: leg %v at %v has %s = %v ± %v, want %v ± %v", words, point["leg"], point["p_t"], c, point[c+"_mean"], point[c+"_std"], mean, std)
				}
			}
		}
		for _, class := range read(t, dir, "cascade_sizes") {
			key := [2]float64{class.num("leg"), class.num("size_min")}
			if class.num("count") != classes[key] || !near(class.num("per_realization"), classes[key]/float64(c.realizations)) {
				t.Errorf("%s: %v, want a count of %v", words, class, classes[key])
			}
			delete(classes, key)
		}
		if len(classes) > 0 {
			t.Errorf("%s: cascade_sizes lacks %v", words, classes)
		}
	}
}

func TestTheLadderIsCutToWhereAnythingHappens(t *testing.T) {
	curves := read(t, tabulated(t, "n=100 realizations=3 sweep=down"), "curves")
	first, last := curves[0], curves[len(curves)-1]
	if first.num("c1_mean") != 0.01 || curves[1].num("c1_mean") == 0.01 || last.num("c1_mean") != 1 || len(curves) > 150 {
		t.Errorf("%d rows, from %v to %v", len(curves), first, last)
	}
}

func TestBinsHoldTheirRealizations(t *testing.T) {
	dir := tabulated(t, "n=30 k=4 q_rew=loguniform:1e-4:1 a=uniform:0:2 bins=4 realizations=400 sweep=down")
	rows, bins := read(t, dir, "realizations"), read(t, dir, "summary")
	for _, b := range bins {
		var gaps []float64
		for _, r := range rows {
			if r.num("a") >= b.num("a_low") && r.num("a") < b.num("a_high") && r.num("q_rew") >= b.num("q_rew_low") && r.num("q_rew") < b.num("q_rew_high") {
				gaps = append(gaps, r.num("max_gap"))
			}
		}
		// Bins are equally likely, so each expects 25.
		if float64(len(gaps)) != b.num("count") || len(gaps) < 8 || len(gaps) > 45 || !near(b.num("max_gap_mean"), stat.Mean(gaps, nil)) {
			t.Errorf("%d realizations lie in %v", len(gaps), b)
		}
	}
	if b := bins[5]; len(bins) != 16 || b.num("q_rew_low") != 0.001 || b.num("q_rew_high") != 0.01 || b.num("a_low") != 0.5 || b.num("a") != 0.75 {
		t.Errorf("%d bins, among them %v", len(bins), b)
	}
}

func TestWinsCountTheWinners(t *testing.T) {
	dir := tabulated(t, "n=12 k=2 fixed_network=true realizations=60 a=0,1")
	rows, total := read(t, dir, "realizations"), 0.0
	for _, w := range read(t, dir, "wins") {
		w["winner"], total = w["node"], total+w.num("share")
		if n := len(where(rows, w, "a leg winner")); float64(n) != w.num("wins") {
			t.Errorf("%d rows have the winner of %v", n, w)
		}
	}
	if !near(total, 2) {
		t.Errorf("the shares of two points add up to %v", total)
	}
}

// Below a = 1 the complete graph's gap is 1/N, and above it is nearly 1.
func TestScalingTellsContinuousFromDiscontinuous(t *testing.T) {
	fits := read(t, tabulated(t, "network=complete n=50,100,200 a=0.5,2 realizations=1 sweep=down"), "scaling")
	if len(fits) != 2 || !near(fits[0].num("exponent"), -1) || !near(fits[0].num("prefactor"), 1) || math.Abs(fits[1].num("exponent")) > 0.02 {
		t.Errorf("%v", fits)
	}
}

func TestATargetGivesEachPointWhatItNeeds(t *testing.T) {
	const words = "n=60 k=4 a=0,50 sweep=down target_sem=0.004 min_realizations=10"
	summary := read(t, tabulated(t, words), "summary")
	for _, r := range summary {
		if r.num("max_gap_sem") > 0.004 || r.num("a") == 0 && r.num("max_gap_sem") < 0.003 {
			t.Errorf("a = %v: error %v from %v realizations", r["a"], r["max_gap_sem"], r["count"])
		}
	}
	// At a = 50 all gaps are 59/60. Two outliers at 0 would meet the target from √2 · (59/60) / 0.004 = 348 on.
	// Checkpoints lie 5% apart or more.
	if constant := summary[1].num("count"); constant < 348 || constant > 348*1.1 || summary[0].num("count") < 1.5*constant {
		t.Errorf("counts %v and %v", summary[0]["count"], summary[1]["count"])
	}
	// Records beyond those wanted must not change the count.
	wanted, err := load(t, words).WantedWith(compute(t, load(t, "n=60 k=4 a=0,50 sweep=down realizations=1500")), 0)
	if check(t, err); float64(wanted[0].Count) != summary[0].num("count") {
		t.Errorf("with 1500 records at hand, %d are wanted", wanted[0].Count)
	}
}

func TestMissingRecordsMarkTheTablesIncomplete(t *testing.T) {
	s, dir := load(t, "n=20 k=2 realizations=3 a=1,2"), t.TempDir()
	records := compute(t, s)
	delete(records, [2]int{0, 1})
	tables, err := s.WriteTables(folder.Dir{Path: dir}, "", records)
	if check(t, err); tables.Complete || len(read(t, dir, "realizations")) != 10 || read(t, dir, "summary")[0].num("count") != 2 {
		t.Errorf("%+v", tables)
	}
}

func TestPairedPointsShareTheirDraws(t *testing.T) {
	b := func(words string) float64 {
		return read(t, traced(t, "n=20 "+words, TraceOptions{}), "nodes")[3].num("b")
	}
	if b("a=1") == b("a=2") || b("a=1 paired=true") != b("a=2 q_rew=1 paired=true") {
		t.Error("b is shared without paired, or not shared with it")
	}
}
