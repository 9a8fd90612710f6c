//go:build unix

package endtoend

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"
)

// These tests hold the program to the right value, or to a refusal, where a wrong number would be easy to give.

func TestAStateStaysWithItsOwnNetwork(t *testing.T) {
	for _, model := range []string{
		"--network planar --n 40", "--network lattice --n 36 --b uniform", "--n 30 --k 4 --q-rew 0.3 --demand lognormal --slope-spread 0.2 --length-spread 0.1",
	} {
		p := inNewFolder(t)
		p.exits(0, "trace "+model+" --a 2 --realization 3 --sweep down --states 2 --no-report -o s")
		p.computes("trace s --states 2 -o text")
		const start = " --start s/states.parquet --start-p-t 2"
		p.computes("trace s" + start + " --sweep both -o same")
		p.computes("trace " + model + " --a 2 --realization 3 --sweep down --start text/states.csv --start-p-t 2 -o again")
		p.computes("trace again -o again")
		p.write("copy.csv", p.read("text/states.csv"))
		p.computes("trace s --start copy.csv --start-p-t 2 -o again")
		for _, other := range []string{
			"trace s --realization 4" + start, "trace s --seed 2" + start, "run s" + start, "trace same --a 3", "trace again --a 3",
			"trace text --a 3 --start text/states.csv --start-p-t 2", "trace s --a 3 --start copy.csv --start-p-t 2",
		} {
			p.exits(2, other+" -o other", "draws another network or other costs")
		}
		// Neither CSV nor its stored copy names a trace, and an edited study does not either.
		p.computes("trace text --start text/states.csv --start-p-t 2 -o onward")
		p.computes("trace text --states 2 -o edited")
		for dir, state := range map[string]string{"onward": "", "edited": " --start edited/states.csv --start-p-t 2"} {
			p.write(dir+"/study.yaml", strings.Replace(p.read(dir+"/study.yaml"), "\na: 2\n", "\na: 2.01\n", 1))
			p.exits(2, "trace "+dir+state+" -o other", "must be unedited")
		}
		p.computes("trace s --seed 2 --states 2 -o stranger")
		for _, source := range []string{model, "stranger"} {
			p.exits(2, "trace "+source+" --start copy.csv --start-p-t 2 -o other", "Give that trace as the STUDY")
		}

		// The way that the refusal names leads to that network.
		refusal := p.exits(2, "trace s --a 2.01"+start+" -o other")
		way := regexp.MustCompile(`(--edges .*)\. To put`).FindStringSubmatch(refusal)[1]
		p.computes("trace s --a 2.01" + start + " " + way + " -o other")
		p.computes("trace s" + start + " " + way + " --sweep both -o twin")
		for _, cells := range [][2]string{{"nodes", "b"}, {"edges", "target"}, {"edges", "length"}} {
			if name := "/" + cells[0] + ".csv"; !slices.Equal(column(p.rows("other"+name), cells[1]), column(p.rows("text"+name), cells[1])) {
				t.Errorf("%s: %v differs", model, cells)
			}
		}
		if !slices.Equal(column(p.rows("twin/events.csv"), "agent"), column(p.rows("same/events.csv"), "agent")) {
			t.Errorf("%s: the trace's tables give other switches than its draws", model)
		}
	}
}

func TestPeaksCountOnlySettledStates(t *testing.T) {
	p := inNewFolder(t)
	p.write("monopoly.csv", "agent,supplier\n0,0\n1,0\n2,0\n3,2\n4,2\n5,0\n6,0\n7,0\n8,0\n")
	for i, protocol := range []string{"--sweep up", "--sweep jump --p-t 1000"} {
		out := fmt.Sprint("out", i)
		// At this transaction cost, all return to supplying themselves.
		p.computes("run --network lattice --n 9 --start monopoly.csv --start-p-t 1000 --observe clusters,nodes --realizations 1 -o " + out + " " + protocol)
		r, node := p.rows(out+"/realizations.csv", "leg=0")[0], p.rows(out+"/node_summary.csv", "leg=0", "node=0")[0]
		got := []float64{r.number("max_c1"), r.number("max_c2"), node.number("max_size_mean"), r.number("max_susceptibility"), r.number("max_gap")}
		if want := []float64{1. / 9, 1. / 9, 1. / 9, 8. / 9, 6. / 9}; !slices.Equal(got, want) {
			t.Errorf("%s gives %v, want %v", protocol, got, want)
		}
	}
}

func TestSweepsThatAgreeHaveNoLoopWidth(t *testing.T) {
	p := inNewFolder(t)
	p.computes("run --network complete --b uniform --n 200 --a 0,2 --realizations 5 -o out")
	for _, r := range p.rows("out/realizations.csv", "direction=up") {
		if agree := r["a"] == "0.0"; agree != (r.number("loop_width") == 0) || agree != (r.number("loop_area") == 0) {
			t.Errorf("at a = %s, the width is %s and the area %s", r["a"], r["loop_width"], r["loop_area"])
		}
	}
}

// standardError returns that of the mean of independent values.
func standardError(values []float64) float64 {
	return stat.StdErr(stat.StdDev(values, nil), float64(len(values)))
}

func TestErrorsCountNetworksAndNotTheirRepeats(t *testing.T) {
	p := inNewFolder(t)
	p.write("path.csv", "source,target\na,b\nb,c\nc,d\nd,e\n")
	p.write("star.csv", "source,target\na,b\na,c\na,d\na,e\n")
	p.write("ring.csv", "source,target\na,b\nb,c\nc,d\nd,e\ne,a\n")
	p.write("three.csv", "edges\npath.csv\nstar.csv\nring.csv\n")
	p.write("listed.csv", "edges\n"+strings.Repeat("path.csv\nstar.csv\nring.csv\n", 20))
	const study = " --a 0.5 --sweep down --observe nodes"
	p.computes("run --catalog three.csv --b ramp -o once" + study)
	p.computes("run --catalog three.csv --b ramp --realizations 300 -o repeated" + study)
	p.computes("run --catalog listed.csv --b ramp -o listed" + study)
	once := p.rows("once/summary.csv")[0]
	for _, out := range []string{"repeated", "listed"} {
		for _, cells := range [][2]string{{"summary", "max_gap_sem"}, {"summary", "max_gap_ci_high"}, {"node_summary", "p_t_first_switch_sem"}} {
			got, want := p.rows(out+"/"+cells[0]+".csv"), p.rows("once/"+cells[0]+".csv")
			if x, y := got[len(got)-1].number(cells[1]), want[len(want)-1].number(cells[1]); !(math.Abs(x/y-1) < 1e-9) {
				t.Errorf("%s has %s = %v, and its three networks %v", out, cells[1], x, y)
			}
		}
	}
	p.computes(fmt.Sprint("run --catalog three.csv --b ramp --realizations 300 -o target --target-sem ", once.number("max_gap_sem")/2, study), "target_sem is missed")

	// With draws, it is the error of the networks' means. One network keeps that of its realizations.
	p.write("groups.csv", "edges,kind\npath.csv,three\nstar.csv,three\nring.csv,three\nring.csv,one\n")
	p.computes("run --catalog groups.csv --b uniform --realizations 30 -o drawn" + study)
	for kind, clusters := range map[string]int{"three": 3, "one": 30} {
		means := make([]float64, clusters)
		for i, r := range p.rows("drawn/realizations.csv", "kind="+kind) {
			means[i%clusters] += r.number("max_gap") * float64(clusters) / 30
		}
		r := p.rows("drawn/summary.csv", "kind="+kind)[0]
		if want := max(standardError(means), r.number("max_gap_std")/math.Sqrt(30)); !(math.Abs(r.number("max_gap_sem")/want-1) < 1e-9) {
			t.Errorf("the group %s has the error %s, want %v", kind, r["max_gap_sem"], want)
		}
	}

	// The means of two like networks agree by chance for some seed, which must not pass for precision.
	p.write("like.csv", "source,target\ne,d\nd,c\nc,b\nb,a\n")
	p.write("two.csv", "edges\npath.csv\nlike.csv\n")
	for seed := range 5 {
		out := fmt.Sprint("like", seed)
		p.computes(fmt.Sprint("run --catalog two.csv --realizations 100 --seed ", seed, " -o ", out, study))
		if r := p.rows(out + "/summary.csv")[0]; !(r.number("max_gap_sem") >= r.number("max_gap_std")/10) {
			t.Errorf("two networks have the error %s, with a deviation of %s", r["max_gap_sem"], r["max_gap_std"])
		}
	}
}

func TestPairedGoesByID(t *testing.T) {
	p, random := inNewFolder(t), rand.New(rand.NewPCG(1, 1))
	var edges []string
	for i := 1; i < 12; i++ {
		edges = append(edges, fmt.Sprintf("n%d,n%d\n", i, random.IntN(i)))
	}
	file := func(name string, edges []string) { p.write(name, "source,target\n"+strings.Join(edges, "")) }
	file("first.csv", edges)
	file("copy.csv", edges)
	random.Shuffle(len(edges), func(i, j int) { edges[i], edges[j] = edges[j], edges[i] })
	file("shuffled.csv", edges)
	file("larger.csv", append([]string{"extra,n3\n"}, edges...))
	const study = " --paired --demand lognormal --slope-spread 0.3 --length-spread 0.3 --edit-p-t 0.1 --remove-fraction 0.2 --realizations 20"
	p.computes("run --edges first.csv -o alone" + study)
	p.write("catalog.csv", "edges,order\nfirst.csv,z\ncopy.csv,y\n")
	p.computes("run --catalog catalog.csv -o out" + study)
	p.write("catalog.csv", p.read("catalog.csv")+"shuffled.csv,b\nlarger.csv,a\n")
	p.computes("run --catalog catalog.csv -o out"+study, "resuming: done=40 left=40")
	for _, order := range []string{"z", "y", "b"} {
		for _, name := range []string{"winner", "max_gap", "switches"} {
			if !slices.Equal(column(p.rows("out/realizations.csv", "order="+order), name), column(p.rows("alone/realizations.csv"), name)) {
				t.Errorf("the group %s has another %s than its network alone", order, name)
			}
		}
	}

	// A group keeps its draws when it is picked, from the folder or from the user's files, and on a remote worker.
	costs := func(source string) map[string]string {
		p.computes("trace " + source + " --realization 7 -o one")
		byID := map[string]string{}
		for _, r := range p.rows("one/nodes.csv") {
			byID[r["id"]] = r["b"]
		}
		return byID
	}
	want := costs("out --group order=z")
	for _, source := range []string{"out --group order=a", "one", "out --catalog catalog.csv --group order=a"} {
		got := costs(source)
		extra := got["extra"]
		if delete(got, "extra"); !maps.Equal(got, want) || slices.Contains(slices.Collect(maps.Values(want)), extra) {
			t.Errorf("%s has the costs %v and %s, want %v", source, got, extra, want)
		}
	}
	boss := start(t, p.dir, "coordinator out --listen 127.0.0.1:0 --format csv --no-report -o remote")
	start(t, p.dir, "worker remote --cache=").expect(0)
	boss.expect(0)
	check(t, sameTables(p.path("out"), p.path("remote")))
}

func TestPairedKeepsApartTwoIDsThatALaterGroupHasBoth(t *testing.T) {
	p := inNewFolder(t)
	for name, edges := range map[string]string{"d": "b,d\n", "e": "b,e\n", "both": "b,d\nb,e\n"} {
		p.write(name+".csv", "source,target\na,b\n"+edges)
	}
	p.write("catalog.csv", "edges,added\nd.csv,d\ne.csv,e\nboth.csv,both\n")
	costs := map[string]string{}
	for _, group := range []string{"d", "e", "both"} {
		p.computes("trace --catalog catalog.csv --paired -o one --group added=" + group)
		for _, r := range p.rows("one/nodes.csv") {
			if costs[r["id"]] = cmp.Or(costs[r["id"]], r["b"]); costs[r["id"]] != r["b"] || costs["d"] == costs["e"] && group == "both" {
				t.Errorf("in the group %s, %s has b = %s, after %v", group, r["id"], r["b"], costs)
			}
		}
	}
}

func TestPairedRefusesRepeatsThatItCannotPair(t *testing.T) {
	p := inNewFolder(t)
	p.write("ab.csv", "source,target\na,b\n")
	p.write("ba.csv", "source,target\nb,a\n")
	p.write("catalog.csv", "edges,m\nab.csv,2\nba.csv,2\nab.csv,3\nba.csv,3\nab.csv,3\n")
	p.computes("run --catalog catalog.csv --paired --realizations 3 -o out")
	p.exits(2, "run out --realizations 4 -o out", "beyond 3, paired would compare")
	p.computes("trace out --group m=2 --realization 2 -o one")
	p.exits(2, "trace out --group m=2 --realization 3 -o one", "beyond 3, paired would compare")
	p.write("catalog.csv", p.read("catalog.csv")+"ab.csv,2\n")
	p.computes("run --catalog catalog.csv --paired --realizations 4 -o out")
}

// Each new row may change the draws of others again.
func TestAPairedCatalogGrowsInAnyOrder(t *testing.T) {
	for seed := range uint64(3) {
		p, random := inNewFolder(t), rand.New(rand.NewPCG(seed, 2))
		rows := []string{}
		for i := range 8 {
			ids, edges := random.Perm(6), "source,target\n"
			for j := 1; j < len(ids); j++ {
				edges += fmt.Sprintf("n%d,n%d\n", ids[j], ids[random.IntN(j)])
			}
			p.write(fmt.Sprint(i, ".csv"), edges)
			rows = slices.Insert(rows, random.IntN(len(rows)+1), fmt.Sprintf("%d.csv,%d\n", i, random.IntN(3)))
			p.write("catalog.csv", "edges,m\n"+strings.Join(rows, ""))
			p.computes("run --catalog catalog.csv --paired -o out")
		}
		p.computes("run --catalog catalog.csv --paired -o anew")
		check(t, sameTables(p.path("out"), p.path("anew")))
	}
}

func TestRareChangesOfTheWinnerHaveAnExactInterval(t *testing.T) {
	p := inNewFolder(t)
	p.write("s.csv", "scenario,change,node,other,value\nnothing,shift_b,0,,0\nsubsidy,shift_b,5,,-0.2\n")
	p.computes("run --network lattice --n 16 --b uniform --sweep down --scenarios s.csv -o out")
	// With no hit in 100, the upper end p has (1 − p)^100 = 0.025.
	never := p.rows("out/effects.csv", "scenario=nothing", "quantity=winner_changed")[0]
	if want := 1 - math.Pow(0.025, 0.01); never.number("difference_ci_low") != 0 || !(math.Abs(never.number("difference_ci_high")-want) < 1e-6) {
		t.Errorf("%v, want 0 to %v", never, want)
	}
	const student = 1.984217 // for 99 degrees of freedom
	gap := p.rows("out/effects.csv", "scenario=subsidy", "quantity=max_gap")[0]
	for end, sign := range map[string]float64{"low": -1, "high": 1} {
		if got := (gap.number("difference_ci_"+end) - gap.number("difference_mean")) / gap.number("difference_sem"); !(math.Abs(got-sign*student) < 1e-6) {
			t.Errorf("the %s end lies %v errors away", end, got)
		}
	}
}

func TestSizesBeyondTheLimitsAreRefused(t *testing.T) {
	p, long := inNewFolder(t), strings.Repeat("x", 100_000)
	p.write("aliases.yaml", "n: 20\nscenarios:\n  - {scenario: &s "+long+", change: isolate_node, node: 0}\n"+
		strings.Repeat("  - {scenario: *s, change: isolate_node, node: 1}\n", 200))
	p.write("cycle.yaml", "a: &a [*a, *a]\n")
	p.write("ids.csv", "source,target\n"+long+"1,"+long+"2\n")
	p.write("catalog.csv", "edges\nids.csv\n")
	p.write("points.csv", "a,label\n1,"+long+"\n")
	p.write("s.csv", "scenario,change,node\n"+long+",isolate_node,0\n")
	for source, want := range map[string]string{
		"aliases.yaml": "with its aliases written out", "cycle.yaml": "with its aliases written out", "--edges ids.csv": "limit of 1000",
		"--catalog catalog.csv": "limit of 1000", "--points points.csv": "limit of 1000", "--scenarios s.csv": "limit of 1000",
	} {
		if said := p.exits(2, "run --check "+source, want); len(said) > 300 {
			t.Errorf("%s gives %d bytes", source, len(said))
		}
	}
}

func TestOnlyCloseNamesAreSuggested(t *testing.T) {
	p := inNewFolder(t)
	for line, want := range map[string]string{
		"run --temperature 1": "", "run --b normal": "", "run --network torus": "", "run nonsense": "", "run --z 1": "", "presets x": "",
		"run --realisations 1": "--realizations", "run --qrew 1": "--q-rew", "run --sede 1": "--seed", "run --b unifrom": "uniform",
		"run --network barabasi": "barabasi-albert", "run quikstart": "quickstart", "run --N 10": "--n",
	} {
		if strings.HasPrefix(line, "run") {
			line += " --check"
		}
		if said := p.exits(2, line); strings.Contains(said, "did you mean") != (want != "") || want != "" && !strings.Contains(said, "did you mean "+want+"?") {
			t.Errorf("%s gives %s", line, said)
		}
	}
}
