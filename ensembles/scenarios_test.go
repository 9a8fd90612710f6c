package ensembles

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/hyperc/hyperc/engine"
	"github.com/hyperc/hyperc/engine/testdata/effort"
	"github.com/hyperc/hyperc/ensembles/folder"
	"github.com/hyperc/hyperc/ensembles/internal/realize"
)

func oneOf[T any](r *rand.Rand, values ...T) T { return values[r.IntN(len(values))] }

// randomTown has short decimals, and so many ties.
func randomTown(r *rand.Rand, equalDemand bool) town {
	w, n := town{lengths: map[[2]int]fraction{}}, 4+r.IntN(5)
	lengths := oneOf(r, []string{"1"}, []string{"0.1", "0.2", "0.3"}, []string{"1", "2", "7"})
	for i := range n {
		w.b, w.demand = append(w.b, exactly(oneOf(r, "0", "0.1", "0.2", "0.3", "1.1"))), append(w.demand, exactly("1"))
		if !equalDemand {
			w.demand[i] = exactly(oneOf(r, "1", "2", "5"))
		}
		for j := range i {
			if j == i-1 || r.IntN(3) == 0 {
				w.lengths[[2]int{j, i}] = exactly(oneOf(r, lengths...))
			}
		}
	}
	w.b[r.IntN(n)] = exactly("0.5") // a column of equal values would count as none
	return w
}

// randomChanges leaves the town an edge and unequal values of b, so that files can hold it.
func randomChanges(r *rand.Rand, w town) (changes []change) {
	valued, n := map[[2]int]bool{}, len(w.b)
	for range 1 + r.IntN(3) {
		edge := oneOf(r, w.edges()...)
		end := r.IntN(2)
		c := change{oneOf(r, "remove_edge", "add_edge", "scale_length", "isolate_node", "shift_b"), edge[end], edge[1-end], ""}
		switch c.kind {
		case "add_edge":
			c.other, c.value = (c.node+1+r.IntN(n-1))%n, oneOf(r, "0.1", "0.3", "1", "2")
		case "scale_length":
			c.value = oneOf(r, "0.1", "0.5", "1.5", "3")
		case "shift_b":
			c.other, c.value = -1, oneOf(r, "-1", "-0.1", "0.2", "30")
		case "isolate_node":
			c.other = -1
		}
		if subject := [2]int{min(c.node, c.other), max(c.node, c.other)}; c.value == "" || !valued[subject] {
			changes, valued[subject] = append(changes, c), valued[subject] || c.value != ""
		}
	}
	after := w.changed(changes)
	if len(after.lengths) == 0 || !slices.ContainsFunc(after.b, func(b fraction) bool { return b.Cmp(after.b[0]) != 0 }) {
		return randomChanges(r, w)
	}
	return changes
}

// scenarioTable names the scenarios s1, s2, …, and so gives them the points 1, 2, ….
func scenarioTable(scenarios [][]change) string {
	text := "scenario,change,node,other,value\n"
	for i, changes := range scenarios {
		for _, c := range changes {
			text += fmt.Sprintf("s%d,%s,n%d,%s,%s\n", i+1, c.kind, c.node, strings.TrimPrefix(fmt.Sprint("n", c.other), "n-1"), c.value)
		}
	}
	return text
}

func townWords(t *testing.T, w town) string {
	edges, nodes := w.files()
	return "edges=" + write(t, "edges.csv", edges) + " nodes=" + write(t, "nodes.csv", nodes)
}

// switchLog gathers the switches of a realization.
type switchLog struct {
	leg    int
	market *engine.Market
	events []switchEvent
}

func (l *switchLog) BeginLeg(leg int, _ engine.Model, m *engine.Market) { l.leg, l.market = leg, m }
func (*switchLog) Begin()                                               {}
func (*switchLog) Settled()                                             {}
func (*switchLog) EndLeg()                                              {}

func (l *switchLog) Switch(agent, from, to int) {
	l.events = append(l.events, switchEvent{l.leg, l.market.PT(), agent, from, to})
}

func switchesOf(t *testing.T, s *Study, point int) ([]switchEvent, Realization) {
	t.Helper()
	var log switchLog
	data, err := (&realize.Realizer{Study: s.study, Observer: &log}).Realize(nil, point, 0)
	check(t, err)
	r, err := s.Decode(point, 0, data)
	check(t, err)
	return log.events, r
}

func TestAScenarioIsAPlainRunOnChangedFiles(t *testing.T) {
	effort.OnlyLong(t)
	differing := 0
	for seed := range uint64(150) {
		r := rand.New(rand.NewPCG(seed, 1))
		w := randomTown(r, r.IntN(2) == 0)
		scenarios := [][]change{nil, randomChanges(r, w), randomChanges(r, w), randomChanges(r, w)}
		// With paired, the draws of b, demand and slopes depend on nothing but the seed.
		words := fmt.Sprintf(" paired=true a=%s solver=%s price=%s %s", oneOf(r, "0", "0.3", "1"), oneOf(r, "local", "global"),
			oneOf(r, "linear", "exponential", "power", "stepwise"),
			oneOf(r, "", "demand=lognormal", "slope_spread=0.2", "turns=0.1,0.5", "sweep=jump p_t=0.05,0.5"))
		s := load(t, townWords(t, w)+words+" scenarios="+write(t, "scenarios.csv", scenarioTable(scenarios[1:])))
		baseline, _ := switchesOf(t, s, 0)
		for point, changes := range scenarios {
			got, _ := switchesOf(t, s, point)
			if want, _ := switchesOf(t, load(t, townWords(t, w.changed(changes))+words), 0); !slices.Equal(got, want) {
				t.Fatalf("seed %d,%s, %v:\n got %v\nwant %v", seed, words, changes, got, want)
			} else if !slices.Equal(got, baseline) {
				differing++
			}
		}
	}
	if differing < 250 {
		t.Errorf("only %d of 450 scenarios differ from their baseline", differing)
	}
}

// shocked returns the switches of a sweep down and up with a shock, and the share that is displaced on each leg of that.
func shocked(before, after town, a, pT string, up, undo bool) (events []switchEvent, displaced []float64) {
	infinity := exactly("1e30")
	m := bruteForce{town: before, a: exactly(a), pT: infinity, distance: before.distances()}
	for i := range before.b {
		m.suppliers = append(m.suppliers, i)
	}
	if up {
		m.sweep(exactly("0"))
	}
	m.sweep(exactly(pT))
	old := slices.Clone(m.suppliers)
	for _, w := range []town{after, before}[:map[bool]int{false: 1, true: 2}[undo]] {
		m.strike(w)
		moved := 0.0
		for i, k := range m.suppliers {
			if k != old[i] {
				moved++
			}
		}
		displaced = append(displaced, moved/float64(len(old)))
	}
	if !up {
		m.sweep(exactly("0"))
	}
	m.sweep(infinity)
	return m.events, displaced
}

func TestAShockAndItsUndoingAreThoseOfBruteForce(t *testing.T) {
	effort.OnlyLong(t)
	lasting := 0
	for seed := range uint64(120) {
		r := rand.New(rand.NewPCG(seed, 2))
		a, pT, up, undo := oneOf(r, "0", "0.3", "1", "3"), oneOf(r, "0.02", "0.1", "0.25", "1"), r.IntN(2) == 0, r.IntN(3) > 0
		w := randomTown(r, r.IntN(2) == 0)
		scenarios := [][]change{nil, randomChanges(r, w), randomChanges(r, w)}
		words := fmt.Sprintf(" solver=global a=%s edit_p_t=%s edit_undo=%v edit_sweep=%s", a, pT, undo, map[bool]string{false: "down", true: "up"}[up])
		s := load(t, townWords(t, w)+words+" scenarios="+write(t, "scenarios.csv", scenarioTable(scenarios[1:])))
		for point, changes := range scenarios {
			got, result := switchesOf(t, s, point)
			var displaced []float64
			for _, leg := range result.Legs {
				if !math.IsNaN(leg.Displaced) {
					displaced = append(displaced, leg.Displaced)
				}
			}
			want, wantDisplaced := shocked(w, w.changed(changes), a, pT, up, undo)
			if !slices.Equal(got, want) || !slices.Equal(displaced, wantDisplaced) {
				t.Fatalf("seed %d,%s, %v:\n got %v, displaced %v\nwant %v, displaced %v", seed, words, changes, got, displaced, want, wantDisplaced)
			} else if undo && displaced[1] > 0 {
				lasting++
			}
		}
	}
	if lasting < 15 {
		t.Errorf("only %d undone shocks have left a mark", lasting)
	}
}

func TestAPassingSubsidyWinsTheMarketOnlyWithEconomiesOfScale(t *testing.T) {
	dir := tabulated(t, "edges="+write(t, "edges.csv", "source,target\nA,B\nA,C\nA,D\nB,C\nB,D\nC,D\n")+
		" nodes="+write(t, "nodes.csv", "id,b\nA,0\nB,0.1\nC,0.5\nD,0.5\n")+" a=0,1 solver=local,global edit_p_t=0.05 edit_undo=true realizations=1"+
		" scenarios="+write(t, "subsidy.csv", "scenario,change,node,other,value\nsubsidy,shift_b,B,,-1\n"))
	checked := 0
	for _, r := range read(t, dir, "realizations") {
		want := map[string]float64{"subsidy edit": 1, "subsidy undo": r.num("a")}[r.text("scenario")+" "+r.text("direction")]
		if direction := r.text("direction"); direction == "down" || direction == "up" {
			want = math.NaN()
		}
		if checked++; fmt.Sprint(r.num("displaced")) != fmt.Sprint(want) {
			t.Errorf("displaced is %v, not %v, in %v", r.num("displaced"), want, r)
		}
	}
	if checked != 2*2*2*5 {
		t.Errorf("there are %d rows", checked)
	}
}

func TestAnEditFromFilesIsAScenario(t *testing.T) {
	const words = "network=lattice n=36 b=uniform edit_p_t=1 "
	files := load(t, words+"remove_edges="+write(t, "cut.csv", "source,target\n14,15\n14,20\n")+" add_edges="+write(t, "new.csv", "source,target\n0,35\n"))
	rows := load(t, words+"scenarios="+write(t, "s.csv", "scenario,change,node,other\ns,remove_edge,14,15\ns,remove_edge,20,14\ns,add_edge,0,35\n"))
	want, _ := switchesOf(t, files, 0)
	baseline, _ := switchesOf(t, rows, 0)
	if got, _ := switchesOf(t, rows, 1); !slices.Equal(got, want) || slices.Equal(got, baseline) {
		t.Errorf("got %v\nwant %v\nthe baseline has %v", got, want, baseline)
	}
}

func TestAnEdgeThatSomeRealizationMayLackIsNotChanged(t *testing.T) {
	for _, change := range []string{
		"edit_p_t=1 remove_edges=" + write(t, "cut.csv", "source,target\n3,17\n"),
		"scenarios=" + write(t, "s.csv", "scenario,change,node,other\ns,remove_edge,3,17\n"),
		"scenarios=" + write(t, "s.csv", "scenario,change,node,other,value\ns,scale_length,3,17,2\n"),
	} {
		for network, want := range map[string]string{
			"q_rew=0.1": "fixed_network", "network=planar": "fixed_network", "network=erdos-renyi,complete": "fixed_network",
			"q_rew=uniform:0:0.1": "fixed_network", "q_rew=0.001 fixed_network=true": "no edge between 3 and 17",
			"q_rew=0": "no edge between 3 and 17", "q_rew=0 k=30": "<nil>", "network=complete": "<nil>",
		} {
			if _, err := Load("", flagsOf("n=36 "+network+" "+change)...); !strings.Contains(fmt.Sprint(err), want) {
				t.Errorf("%s %s gives %v, not %s", network, change, err, want)
			}
		}
	}
}

func TestAnEditThatChangesNothingLeavesTheLoopWhole(t *testing.T) {
	const words = "network=planar n=80 a=3 realizations=5 "
	plain := read(t, tabulated(t, words), "realizations")
	for _, sweep := range []string{"down", "up"} {
		pT := fmt.Sprint((plain[0].num("p_t_max_gap") + plain[1].num("p_t_max_gap")) / 2)
		split := read(t, tabulated(t, words+"remove_fraction=0 edit_undo=true edit_sweep="+sweep+" edit_p_t="+pT), "realizations")
		for i, r := range split {
			want := plain[i/5*2+1]
			if last := i%5 == 4; last == r["loop_area"].Null() || last && (math.Abs(r.num("loop_area")/want.num("loop_area")-1) > 1e-12 || r["loop_width"] != want["loop_width"]) {
				t.Errorf("with an edit on the sweep %s, leg %d has the area %v and the width %v, and the plain loop %v and %v",
					sweep, i%5, r["loop_area"], r["loop_width"], want["loop_area"], want["loop_width"])
			}
		}
	}
}

func TestBadScenariosAreRefusedWithTheirPlace(t *testing.T) {
	edges := write(t, "edges.csv", "source,target,length\n1,2,1\n2,3,2\n3,NA,2\n")
	for rows, want := range map[string]string{
		"s,remove_edge,1,9,":                           `s.csv, line 3: the node "9" is not in the network`,
		"s,isolate_node,01,,":                          `s.csv, line 3: the node "01" is not in the network`,
		"s,remove_edge,1,3,":                           `s.csv, line 3: the network has no edge between "1" and "3"`,
		"s,scale_length,3,1,2":                         `s.csv, line 3: the network has no edge between "3" and "1"`,
		"s,scale_length,1,2,0":                         "s.csv, line 3: a length must be positive",
		"s,add_edge,1,3,-1":                            "s.csv, line 3: a length must be positive",
		"s,add_edge,1,3,":                              "s.csv, line 3: needs a length",
		"s,add_edge,1,3,inf":                           "s.csv, line 3: value must be a finite number",
		"s,add_edge,1,3,1e-30":                         "s.csv, line 3: with these edges added, lengths from 1e-30",
		"s,scale_length,1,2,1e30":                      "s.csv, line 3: with this scale_length, lengths from",
		"s,add_edge,1,1,1":                             "s.csv, line 3: an edge joins two nodes",
		"s,remove_edge,1,,":                            "s.csv, line 3: remove_edge needs the edge's other end",
		"s,remove_edge,1,2,3":                          "s.csv, line 3: remove_edge takes no value",
		"s,shift_b,1,0.1,":                             "s.csv, line 3: shift_b is of one node",
		"s,shift_b,1,,":                                "s.csv, line 3: shift_b needs a number",
		"s,shift_b,1,,5%":                              `s.csv, line 3: value must be a finite number, not "5%"`,
		"s,remove_egde,1,2,":                           "s.csv, line 3: change: unknown value \"remove_egde\"; did you mean remove_edge?",
		",remove_edge,1,2,":                            "s.csv, line 3: has no name",
		"baseline,remove_edge,1,2,":                    "s.csv, line 3: baseline is the name",
		"s,scale_length,1,2,2\ns,scale_length,2,1,2":   "s.csv, line 4: this scenario has a value for the same node or edge at",
		"s,remove_edge,3.0,NA,NA\nt,shift_b,NA,NA,0.1": "",
	} {
		file := write(t, "s.csv", "scenario,change,node,other,value\nfine,remove_edge,2,1,\n"+rows+"\n")
		if _, err := Load("", Flag{"edges", edges}, Flag{"scenarios", file}); (err == nil) != (want == "") || !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%q gives %v, not %q", rows, err, want)
		}
	}
	for yaml, want := range map[string]string{
		"scenarios: each-edge":                                             "add --fixed-network",
		"scenarios: each-egde":                                             "did you mean each-edge?",
		"scenarios: each-node\nn: [10, 20]":                                "one value of n",
		"scenarios: each-edge\nnetwork: complete\nn: 1000":                 "more than the limit of 100000 points",
		"scenarios: each-node\nn: 20\nscenario: isolate 3":                 `did you mean "isolate_node 3"?`,
		"n: 20\nscenarios:\n  - {scenario: s, change: shift_b, node: 20}":  "(line 3): shift_b needs a number",
		"edit_undo: true":                                                  "edit_undo: needs edit_p_t",
		"edit_sweep: up":                                                   "edit_sweep: needs edit_p_t",
		"edit_sweep: up\nsweep: down\nedit_p_t: 1\nremove_fraction: 0.1":   "no sweep up passes",
		"observe: nodes\nn: 100001":                                        "at most 100000 nodes",
		"observe: nodes\nn: 10000\nsweep: jump\np_t: linspace:1:2:101":     "10000 nodes × 101 legs",
		"scenarios: each-node\nn: 20\npoints: [{a: 1, scenario: \"one\"}]": "rename it",
	} {
		if _, err := Load(write(t, "s.yaml", yaml)); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%q gives %v, not %q", yaml, err, want)
		}
	}
}

func TestOnlyTheChangesOfAScenarioDecideItsID(t *testing.T) {
	id := func(rows string) uint64 {
		return load(t, "network=lattice n=9 scenarios="+write(t, "s.csv", "scenario,change,node,other,value\n"+rows)).ID(1)
	}
	want := id("s,remove_edge,0,1,\ns,shift_b,4,,0.5\n")
	if id("renamed,shift_b,4,,0.50\nrenamed,remove_edge,1,0,\nrenamed,remove_edge,0,1,\n") != want {
		t.Error("another spelling has another ID")
	} else if id("s,remove_edge,0,1,\ns,shift_b,4,,0.6\n") == want {
		t.Error("another value has the same ID")
	}
	picked, err := Load("", Flag{"network", "lattice"}, Flag{"n", "9"}, Flag{"scenarios", "each-edge"}, Flag{"scenario", "remove_edge 1 0"})
	if check(t, err); picked.ID(0) != id("s,remove_edge,0,1,\n") {
		t.Error("each-edge has picked another edge")
	}
}

func TestDoubtfulScenariosAreWarnedOf(t *testing.T) {
	for text, want := range map[string]string{
		"\ntariff,shift_b,1,,1\nTariff.,shift_b,2,,1": `line 3: "tariff" and "Tariff." are two scenarios`,
		",p_t\ns,shift_b,1,,1,0.5":                    `these have no effect: "p_t"`,
		"\ns 1,shift_b,1,,1\ns 2,isolate_node,2,,":    "[]",
	} {
		s := load(t, "n=20 scenarios="+write(t, "s.csv", "scenario,change,node,other,value"+text+"\n"))
		if got := fmt.Sprint(s.Warnings()); !strings.Contains(got, want) {
			t.Errorf("%q gives the warnings %s", text, got)
		}
	}
}

func TestEffectsUseOnlyTheBaselineThatIsWanted(t *testing.T) {
	s := load(t, "network=lattice n=16 b=uniform target_statistic=p_t_max_gap target_sem=0.1 min_realizations=4 realizations=60 scenarios="+
		write(t, "s.csv", "scenario,change,node,other,value\ns,scale_length,5,6,0.01\ns,isolate_node,0,,\nt,shift_b,5,,-3\nu,shift_b,6,,-10\n"))
	records, realizer := compute(t, s), s.NewRealizer()
	tables := func() []row {
		dir := t.TempDir()
		_, err := s.WriteTables(folder.Dir{Path: dir}, "", records)
		check(t, err)
		return read(t, dir, "effects")
	}
	want := tables()
	wants, err := s.WantedWith(records, 0)
	check(t, err)
	baseline := wants[0].Count
	if !records.Has(1, baseline) && !records.Has(2, baseline) && !records.Has(3, baseline) {
		t.Fatal("no scenario needs more realizations than the baseline")
	}
	for r := range 60 { // as a worker may have been ahead
		records[[2]int{0, r}], err = realizer.Realize(nil, 0, r)
		check(t, err)
	}
	if got := tables(); fmt.Sprint(got) != fmt.Sprint(want) {
		t.Error("records beyond the baseline's count have changed the table")
	}
}
