package ensembles

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"
)

func TestTheCompleteGraphsBoundaryLiesAtOne(t *testing.T) {
	rows := read(t, tabulated(t, "network=complete n=400 b=ramp,uniform a=linspace:0.6:1.4:9 sweep=down realizations=20"), "boundary")
	for _, r := range rows {
		low, at, high := r.num("crossing_ci_low"), r.num("crossing"), r.num("crossing_ci_high")
		if !(math.Abs(at-1) <= 0.1 && low <= at && at <= high) || r.text("along") != "a" || r.num("level") != 0.5 {
			t.Errorf("%v", r)
		}
		if (low == high) != (r.text("b") == "ramp") {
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
			line, want := where(summary, r, others), math.NaN()
			for i := len(line) - 1; i > 0; i-- {
				below, above := line[i-1].num("max_gap_mean"), line[i].num("max_gap_mean")
				if share := (r.num("level") - below) / (above - below); below < r.num("level") && above >= r.num("level") {
					want = (1-share)*line[i-1].num(along) + share*line[i].num(along)
				}
			}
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
	_, err := s.WriteTables(dir, "", records)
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
