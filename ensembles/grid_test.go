package ensembles

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/hyperc/hyperc/ensembles/folder"
)

func TestTheCompleteGraphsBoundaryLiesAtOne(t *testing.T) {
	slow(t)
	rows := read(t, tabulated(t, "network=complete n=400 b=ramp,uniform a=linspace:0.6:1.4:9 sweep=down realizations=20"), "boundary")
	for _, r := range rows {
		low, at, high := r.num("crossing_ci_low"), r.num("crossing"), r.num("crossing_ci_high")
		if !(math.Abs(at-1) <= 0.1 && low <= at && at <= high) || r.text("along") != "a" || r.num("level") != 0.5 {
			t.Errorf("%v", r)
		}
		// With the ramp, the gap leaps within the step that ends at 1, and nothing says where.
		if r.text("b") == "ramp" && (low != 0.9 || high != 1) || !(high-low < 0.2) {
			t.Errorf("with b %s the interval is from %v to %v", r.text("b"), low, high)
		}
	}
	if len(rows) != 2 {
		t.Errorf("%d rows", len(rows))
	}
}

func TestTheLatticesGapFallsAsTheRootOfN(t *testing.T) {
	rows := read(t, tabulated(t, "network=lattice n=1600,6400,25600 a=0,1,1.9 sweep=down realizations=1"), "exponents")
	gaps := where(rows, rows[0], "quantity")
	for _, r := range gaps {
		if r.text("quantity") != "max_gap_mean" || !(math.Abs(r.num("exponent")+0.5) < 0.02) || !math.IsNaN(r.num("exponent_ci_low")) {
			t.Errorf("%v", r)
		}
	}
	if len(gaps) != 3 {
		t.Errorf("%d fits of the gap", len(gaps))
	}
}

func TestCascadesOnTheCompleteGraphFollowBorel(t *testing.T) {
	slow(t)
	const a, words = 0.5, "network=complete b=uniform n=400 a=0.5 sweep=down"
	counts, all := map[float64]float64{}, 0.0
	for r := range 25 {
		dir := t.TempDir()
		_, err := load(t, words).Trace(dir, TraceOptions{Realization: r})
		check(t, err)
		for _, cascade := range read(t, dir, "cascades") {
			counts[cascade.num("switches")]++
			all++
		}
	}
	for s := 1.0; s <= 8; s++ {
		want := math.Exp(-a*s) * math.Pow(a*s, s-1) / math.Gamma(s+1)
		if got := counts[s] / all; math.Abs(got-want) > 4*math.Sqrt(want*(1-want)/all) {
			t.Errorf("a share of %v has %v switches, want %v", got, s, want)
		}
	}
}

// isotonicCrossing finds the crossing on a logarithmic line of the summary, by the min–max formula.
func isotonicCrossing(line []row, along string, level float64) float64 {
	line = line[max(slices.IndexFunc(line, func(r row) bool { return r.num("max_gap_mean") < level }), 0):]
	for len(line) > 0 && line[len(line)-1].num("max_gap_mean") < level {
		line = line[:len(line)-1]
	}
	var places, means, counts, fit []float64
	for _, r := range line {
		places, means, counts = append(places, math.Log(r.num(along))), append(means, r.num("max_gap_mean")), append(counts, r.num("count"))
	}
	for i := range line {
		fit = append(fit, math.Inf(-1))
		for from := range i + 1 {
			least := math.Inf(1)
			for to := i; to < len(line); to++ {
				least = min(least, stat.Mean(means[from:to+1], counts[from:to+1]))
			}
			fit[i] = max(fit[i], least)
		}
	}
	step := slices.IndexFunc(fit, func(y float64) bool { return y >= level })
	if step < 1 {
		return math.NaN()
	}
	share := (level - fit[step-1]) / (fit[step] - fit[step-1])
	if line[step-1].num(along) == 0 {
		return share * line[step].num(along)
	}
	centre := func(i int) float64 {
		from, to := slices.Index(fit, fit[i]), i+1
		for to < len(fit) && fit[to] == fit[i] {
			to++
		}
		return stat.Mean(places[from:to], counts[from:to])
	}
	return math.Exp((1-share)*centre(step-1) + share*centre(step))
}

func TestTheBoundaryFollowsTheSummary(t *testing.T) {
	for words, along := range map[string]string{
		"a=0,0.3,1,3,10 q_rew=0,0.01,0.1,1":                                            "a",
		"a=0.05,1 q_rew=0,1e-3,0.1,1 k=2,4,6":                                          "q_rew",
		"a=loguniform:0.01:10 bins=4 k=2,4":                                            "a",
		"a=0.1 q_rew=0,0.1,1 network=planar,small-world b=uniform boundary_level=0.27": "q_rew",
		"a=0,0.3,1,3,10 boundary_level=0.7 paired=true":                                "a",
		"a=10 n=10,20,60,200 q_rew=1 boundary_level=0.9":                               "n",
	} {
		dir := tabulated(t, "n=60 k=4 realizations=40 "+words)
		summary, found := read(t, dir, "summary"), 0
		for _, r := range read(t, dir, "boundary") {
			others := "leg"
			for _, name := range []string{"network", "n", "k", "q_rew", "a"} {
				if name != along {
					others += " " + name
				}
			}
			line := where(summary, r, others)
			want := isotonicCrossing(line, along, r.num("level"))
			if len(line) < 3 || r.text("along") != along || !near(r.num("crossing"), want) {
				t.Errorf("%s: %v, want %v on a line of %d", words, r, want, len(line))
			}
			if want > 0 {
				found++
			}
		}
		if found == 0 {
			t.Errorf("%s: no line has a crossing", words)
		}
	}
}

func TestExponentsAreWeightedFitsToTheRealizations(t *testing.T) {
	dir := tabulated(t, "n=40,80,160,320 k=4 a=0.1,2 observe=jump realizations=30")
	realizations, scaling, fits := read(t, dir, "realizations"), read(t, dir, "scaling"), read(t, dir, "exponents")
	for _, fit := range fits {
		var x, y, weights []float64
		for _, n := range []float64{40, 80, 160, 320} {
			var values []float64
			name := fit.text("quantity")
			isMean := name[len(name)-1] == 'n'
			name = name[:len(name)-len(map[bool]string{true: "_mean", false: "_std"}[isMean])]
			for _, r := range where(realizations, fit, "a leg") {
				if r.num("n") == n {
					values = append(values, r.num(name))
				}
			}
			count := float64(len(values))
			value, std := stat.MeanStdDev(values, nil)
			err := std / math.Sqrt(count)
			if !isMean {
				value, err = std, math.Sqrt((stat.Moment(4, values, nil)-math.Pow(std, 4)*(count-3)/(count-1))/count)/(2*std)
			}
			if value > 1e-12 {
				x, y, weights = append(x, math.Log(n)), append(y, math.Log(value)), append(weights, value*value/(err*err))
			}
		}
		if slices.Max(weights) > 1e20 { // a size has no error
			weights = nil
		}
		intercept, slope := stat.LinearRegression(x, y, weights, false)
		if math.Abs(fit.num("exponent")-slope) > 1e-7 || math.Abs(math.Log(fit.num("prefactor"))-intercept) > 1e-6 {
			t.Errorf("%v, want %v", fit, slope)
		}
		if fit.text("quantity") != "max_gap_mean" {
			continue
		}
		// The interval is about as wide as the propagated error says.
		same := where(scaling, fit, "a leg")[0]
		sem := same.num("exponent_sem") / math.Sqrt(max(same.num("chi2_per_dof"), 1))
		width := (fit.num("exponent_ci_high") - fit.num("exponent_ci_low")) / (2 * 1.96 * sem)
		if !near(same.num("exponent"), fit.num("exponent")) || !(width > 0.7 && width < 1.5) {
			t.Errorf("%v beside %v", fit, same)
		}
	}
	if len(fits) < 22 {
		t.Errorf("%d fits of six quantities on four lines", len(fits))
	}
}

// A line's resamples depend on nothing but its own points.
func TestIntervalsSurviveAWiderGrid(t *testing.T) {
	const words = "n=30,60 k=4 a=0,1,5 realizations=20 q_rew=0.1"
	narrow, wide := tabulated(t, words), tabulated(t, words+",0")
	for name, columns := range map[string]string{
		"boundary": "n q_rew leg crossing_ci_low crossing_ci_high", "exponents": "a q_rew leg quantity exponent_ci_low exponent_ci_high",
	} {
		for _, r := range read(t, narrow, name) {
			if len(where(read(t, wide, name), r, columns)) != 1 {
				t.Errorf("the wider %s lacks %v", name, r)
			}
		}
	}
}

func TestTheBoundaryAlongACatalogsParameterSpansItsSizes(t *testing.T) {
	dir := files(t, "3.csv", ring("", 3), "4.csv", ring("", 4), "9.csv", ring("", 9),
		"catalog.csv", "edges,radius\n9.csv,3\n3.csv,1\n4.csv,2\n")
	// So strong an economy of scale takes all agents at once: the gaps are 2/3, 3/4 and 8/9.
	rows := read(t, tabulated(t, "a=1000 b=ramp sweep=down boundary_level=0.7 catalog="+filepath.Join(dir, "catalog.csv")), "boundary")
	if r := rows[0]; len(rows) != 1 || r.text("along") != "radius" || !near(r.num("crossing"), 1.4) || !math.IsNaN(r.num("n")) {
		t.Errorf("%v", rows)
	}
}

func TestALoneRealizationBeyondTheCrossingLeavesItsInterval(t *testing.T) {
	s, dir := load(t, "n=60 k=4 a=0,10,20 sweep=down realizations=20"), t.TempDir()
	records := compute(t, s)
	for r := 1; r < 20; r++ {
		delete(records, [2]int{2, r})
	}
	_, err := s.WriteTables(folder.Dir{Path: dir}, "", records)
	check(t, err)
	if r := read(t, dir, "boundary")[0]; !(r.num("crossing_ci_low") < r.num("crossing_ci_high")) {
		t.Errorf("%v", r)
	}
}

func TestTablesThatAStudyCannotHaveAreLeftOut(t *testing.T) {
	dir := tabulated(t, "n=30 k=4 a=0,1 network=small-world,planar,erdos-renyi realizations=2")
	for _, name := range []string{"boundary", "exponents", "cluster_sizes"} {
		if _, err := os.Stat(filepath.Join(dir, name+".parquet")); err == nil {
			t.Errorf("there is a table %s", name)
		}
	}
}

// A fine grid puts this crossing at 0.171, from 0.159 to 0.183. Linear interpolation gives 0.32.
func TestTheIntervalCoversTheErrorOfTheGrid(t *testing.T) {
	slow(t)
	const words = "n=250 a=0.01,0.1,1 sweep=down realizations=600"
	coarse, refined := read(t, tabulated(t, words), "boundary")[0], read(t, tabulated(t, words+" refine=3"), "boundary")[0]
	for _, r := range []row{coarse, refined} {
		if !r.holds("crossing", 0.171) || !(math.Abs(r.num("crossing")-0.171) < 0.015) {
			t.Errorf("%v", r)
		}
	}
	if width := refined.num("crossing_ci_high") - refined.num("crossing_ci_low"); !(width < 0.05) {
		t.Errorf("refine leaves an interval of %v", width)
	}
}

func TestIntervalsFromDecadesCoverAFineGrid(t *testing.T) {
	slow(t)
	const network, trials = "network=complete n=20 b=uniform sweep=down ", 60
	truth, ensemble := trueCrossing(t, network, "a=0.1,1,10", 1000), newEnsemble(1000)
	for _, keys := range []string{"refine=0", "refine=5"} {
		covered, coveredBeside := 0, 0
		ensemble.each(t, network+cheaply+"a=0.1,1,10 realizations=50 "+keys, trials, func(dir string) {
			r := read(t, dir, "boundary")[0]
			if r.holds("crossing", truth) {
				covered++
			}
			if r.holds("crossing", 1.3*truth) {
				coveredBeside++
			}
		})
		if covered < trials*90/100 || coveredBeside > trials/10 {
			t.Errorf("%s: of %d intervals, %d hold %v, and %d a value beside it", keys, trials, covered, truth, coveredBeside)
		}
	}
}

func TestRefineBisectsEachLeg(t *testing.T) {
	const words = "n=60 k=4 q_rew=0.01,1 realizations=30 "
	refined, all := read(t, tabulated(t, words+"a=0.01,1,100 refine=3"), "summary"), read(t, tabulated(t, words+"a=logspace:0.01:100:17"), "summary")
	chosen := map[[2]float64]bool{}
	for _, first := range where(all, all[0], "a") {
		line, below, above := where(all, first, "q_rew leg"), 0, 16
		for above-below > 1 {
			middle := (below + above) / 2
			chosen[[2]float64{first.num("q_rew"), line[middle].num("a")}] = true
			if line[middle].num("max_gap_mean") < 0.5 {
				below = middle
			} else {
				above = middle
			}
		}
	}
	for _, r := range all {
		want := chosen[[2]float64{r.num("q_rew"), r.num("a")}] || r.num("a") == 0.01 || r.num("a") == 100
		if got := len(where(refined, r, "q_rew a leg max_gap_mean p_t_max_gap_mean")) == 1; got != want {
			t.Errorf("at q_rew = %v and a = %v, computed is %v", r.num("q_rew"), r.num("a"), got)
		}
	}
}

func TestAPointHasTheRealizationsOfAGrid(t *testing.T) {
	points := write(t, "points.csv", "n,q_rew,case\n40,0.25,tied\n20,0.5,tied\n80,0.125,tied\n160,0.0625,tied\n40,0.25,=alone\n")
	dir := tabulated(t, "k=4 a=0,2 realizations=5 points="+points)
	rows, grid := read(t, dir, "realizations"), read(t, tabulated(t, "k=4 a=0,2 realizations=5 n=20,40,80,160 q_rew=0.5,0.25,0.125,0.0625"), "realizations")
	for _, r := range rows {
		if len(where(grid, r, "n q_rew a realization leg max_gap p_t_max_gap switches winner")) != 1 {
			t.Errorf("the grid lacks %v", r)
		}
	}
	if len(rows) != 5*2*5*2 || rows[0].num("n") != 40 || rows[len(rows)-1].text("case") != "=alone" {
		t.Errorf("%d rows, from %v to %v", len(rows), rows[0], rows[len(rows)-1])
	}
	for _, name := range []string{"limits", "scaling"} {
		fits := read(t, dir, name)
		if r := fits[0]; len(fits) != 4 || r.num("sizes") != 4 || r.text("case") != "tied" || !r["q_rew"].Null() {
			t.Errorf("%s has the rows %v", name, fits)
		}
	}
}

func TestLengthSpreadChangesOnlyTheLengths(t *testing.T) {
	for _, network := range []string{"n=300 a=0", "network=planar n=300", "edges=" + write(t, "ring.csv", ring("", 300))} {
		plain, spread := traced(t, network, TraceOptions{}), traced(t, network+" length_spread=0.25", TraceOptions{})
		var factors []float64
		before := read(t, plain, "edges")
		for i, r := range read(t, spread, "edges") {
			if factors = append(factors, r.num("length")/before[i].num("length")); len(where(before[i:i+1], r, "source target")) != 1 {
				t.Fatalf("%s: the edge %v has become %v", network, before[i], r)
			}
		}
		mean, std := stat.MeanStdDev(factors, nil)
		if slices.Min(factors) < 0.75 || slices.Max(factors) > 1.25 || math.Abs(mean-1) > 0.03 || math.Abs(std-0.25/math.Sqrt(3)) > 0.015 {
			t.Errorf("%s: factors from %v to %v, of %v ± %v", network, slices.Min(factors), slices.Max(factors), mean, std)
		}
		if nodes := read(t, plain, "nodes"); len(where(read(t, spread, "nodes"), nodes[7], "id b")) != 1 {
			t.Errorf("%s: b has changed", network)
		}
	}
	rows := read(t, tabulated(t, "network=barabasi-albert n=1000 k=4 a=0 length_spread=0,0.1 sweep=down realizations=30"), "summary")
	if !(rows[1].num("max_gap_ci_high") < rows[0].num("max_gap_ci_low")) {
		t.Errorf("breaking the ties takes the gap from %v to %v", rows[0].num("max_gap_mean"), rows[1].num("max_gap_mean"))
	}
}

func TestACatalogKeepsTheNamesThatNewTablesAndKeysHave(t *testing.T) {
	dir := files(t, "3.csv", ring("", 3), "4.csv", ring("", 4), "5.csv", ring("", 5), "9.csv", ring("", 9),
		"catalog.csv", "edges,n,limit,length_spread,refine\n3.csv,3,1,2,3\n4.csv,4,1,2,3\n5.csv,5,1,2,3\n9.csv,9,1,2,3\n")
	out := tabulated(t, "catalog="+filepath.Join(dir, "catalog.csv"))
	if r := read(t, out, "scaling")[0]; r.num("limit") != 1 || r.num("length_spread") != 2 {
		t.Errorf("%v", r)
	}
	if _, err := os.Stat(filepath.Join(out, "limits.parquet")); err == nil {
		t.Error("the table limits has a column twice")
	}
}

// At these sizes the gap at the least a is level, but the crossing is on its way there.
func TestAGapAheadOfAFallingCrossingHasNoUpperBound(t *testing.T) {
	slow(t)
	rows := read(t, tabulated(t, "n=50,100,200,400 q_rew=0.1 a=0,0.0001,0.01,0.1,1,10 refine=2 sweep=down realizations=100"), "limits")
	if control, ahead := rows[0], rows[1]; !(control.num("limit_ci_high") < 0.5) || ahead.num("limit_ci_high") != 1 || !ahead["limit"].Null() {
		t.Errorf("%v\n%v", control, ahead)
	}
}

// The curve of a ring is shallow, so that the last halvings follow nothing but noise.
func TestIntervalsStayHonestWhenRefineOutrunsTheRealizations(t *testing.T) {
	slow(t)
	const network, trials = "n=40 k=4 q_rew=0 sweep=down ", 80
	truth, covered := trueCrossing(t, network, "a=0.1,1,10", 2000), 0
	newEnsemble(1000).each(t, network+cheaply+"a=0.01,0.1,1,10 realizations=30 refine=10", trials, func(dir string) {
		if read(t, dir, "boundary")[0].holds("crossing", truth) {
			covered++
		}
	})
	if covered < trials*93/100 {
		t.Errorf("%d of %d intervals hold %v", covered, trials, truth)
	}
}
