package report

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/hyperc/hyperc/ensembles"
	"github.com/hyperc/hyperc/ensembles/report/internal/chart"
	"github.com/hyperc/hyperc/ensembles/report/internal/tables"
)

// The replay gets who buys from whom from the table events, and C_1 from the
// table cascades. They must agree in every frame.
func TestReplayAgreesWithTheCascades(t *testing.T) {
	state := write(t, t.TempDir(), "state.csv", "agent,supplier\n0,1\n1,1\n2,1\n3,3\n4,4\n5,4\n")
	for _, words := range []string{
		"network=planar n=1500 a=3",
		"network=lattice n=100 a=4",
		"network=world t_s=5",
		"n=200 turns=5,40,2",
		"n=200 turns=1,9,1,9,1,9,1,9",
		"n=200 edit_p_t=1 remove_fraction=0.7",
		"n=200 sweep=jump p_t=0,logspace:0.1:1e4:40",
		"n=6 k=2 start=" + state + " start_p_t=5",
		"n=6 k=2 start=" + state + " start_p_t=5 sweep=jump p_t=0,5,100",
		"n=5 k=0",
	} {
		t.Run(strings.ReplaceAll(words, state, "file"), func(t *testing.T) {
			_, _, replay := traced(t, words, ensembles.TraceOptions{})
			suppliers := slices.Repeat([]int{-1}, len(replay.Places)/3)
			if n := len(replay.Frames); n < 3 || n > 1100 {
				t.Fatalf("the replay has %d frames", n)
			}
			for i, frame := range replay.Frames {
				for change := range slices.Chunk(frame.Changes, 2) {
					suppliers[change[0]] = change[1]
				}
				sizes := make([]int, len(suppliers))
				for _, k := range suppliers {
					if k >= 0 {
						sizes[k]++
					}
				}
				if got := fmt.Sprintf("%.4g", float64(max(slices.Max(sizes), 1))/float64(len(suppliers))); got != frame.Largest {
					t.Fatalf("frame %d (%s at %s) shows a largest cluster of %s and states %s", i, frame.Direction, frame.PT, got, frame.Largest)
				}
			}
		})
	}
}

func links(p *chart.Panel) (ends [][2]chart.XY) {
	for _, layer := range layers[chart.Links](p) {
		ends = append(ends, layer.Ends...)
	}
	return ends
}

func TestReplayOpensJustBeforeTheLargestGap(t *testing.T) {
	for _, words := range []string{"network=planar n=3000 a=3", "n=300 a=0.1 q_rew=0", "n=200 edit_p_t=50 remove_fraction=0.1"} {
		dir, _, replay := traced(t, words+" observe=jump", ensembles.TraceOptions{})
		var before, after float64
		check(t, open(t, dir).Each("realizations", func(row tables.Row) {
			if row.Text("direction") == "down" && row.Float("max_gap") > after-before {
				before, after = row.Float("c1_before_gap"), row.Float("c1_after_gap")
			}
		}))
		got := replay.Frames[replay.Opening].Largest + " " + replay.Frames[replay.Opening+1].Largest
		if want := fmt.Sprintf("%.4g %.4g", before, after); got != want {
			t.Errorf("%s: the first two frames have %s, want %s", words, got, want)
		}
	}
	// Here nobody trades before the gap.
	if _, _, replay := traced(t, "network=complete n=20 a=2", ensembles.TraceOptions{}); replay.Frames[replay.Opening].Largest != "1" {
		t.Errorf("the replay opens on %+v", replay.Frames[replay.Opening])
	}
}

func TestReplayKeepsToTheEdgesThatAnEditLeaves(t *testing.T) {
	dir := t.TempDir()
	edges, cut := write(t, dir, "edges.csv", "source,target\n0,1\n1,2\n2,3\n3,4\n4,0\n"), write(t, dir, "cut.csv", "source,target\n0,1\n")
	_, _, replay := traced(t, "edges="+edges+" remove_edges="+cut+" b=ramp a=5 edit_p_t=1e-3 sweep=down", ensembles.TraceOptions{})
	inUse, seen := map[[3]int]bool{}, map[string]string{}
	for _, frame := range replay.Frames {
		for _, route := range frame.Routes {
			if inUse[route] = !inUse[route]; !inUse[route] {
				delete(inUse, route)
			}
		}
		if _, known := seen[frame.Direction]; frame.PT == "0.001" && !known {
			seen[frame.Direction] = fmt.Sprint(inUse)
		}
	}
	want := map[string]string{
		"down": "map[[0 0 1]:true [0 0 4]:true [0 1 2]:true [0 4 3]:true]",
		"edit": "map[[0 0 4]:true [0 2 1]:true [0 3 2]:true [0 4 3]:true]",
	}
	if !maps.Equal(seen, want) {
		t.Errorf("the routes are %v, want %v", seen, want)
	}
}

// Between cascades, a figure of the mean cost must follow p_T as the states do.
func TestTheMeanCostOfATraceAgreesWithItsStates(t *testing.T) {
	const words = "network=planar n=60 a=2 observe=economy"
	_, found, _ := traced(t, words, ensembles.TraceOptions{})
	for leg, line := range layers[chart.Series](named(t, found, "economy").Panels[2]) {
		p := line.Points[len(line.Points)/3]
		dir, _, _ := traced(t, words, ensembles.TraceOptions{States: fmt.Sprint(p.X)})
		want := 0.0
		check(t, open(t, dir).Each("states", func(row tables.Row) {
			if row.Int("leg") == leg {
				want += row.Float("cost") / 60
			}
		}))
		if !(math.Abs(p.Y-want) < 1e-9) {
			t.Errorf("leg %d has %v, want %v", leg, p, want)
		}
	}
}

func TestMapsShowTheChosenStates(t *testing.T) {
	dir, found, _ := traced(t, "network=planar n=150 a=3", ensembles.TraceOptions{States: "2,4"})
	// The table states has the neighbour through which each agent's goods arrive.
	places, routes := map[int]chart.XY{}, map[string]map[[2]int]bool{}
	check(t, open(t, dir).Each("states", func(row tables.Row) {
		title := row.Text("direction") + ", p_T = " + row.Text("p_t")
		if routes[title] == nil {
			routes[title] = map[[2]int]bool{}
		}
		if row.Int("agent") != row.Int("supplier") {
			routes[title][[2]int{row.Int("via"), row.Int("agent")}] = true
		}
	}))
	check(t, open(t, dir).Each("nodes", func(row tables.Row) {
		places[row.Int("id")] = chart.XY{X: row.Float("x"), Y: row.Float("y")}
	}))
	panels := named(t, found, "maps").Panels
	if len(panels) != 4 || len(routes) != 4 {
		t.Fatalf("%d maps of %d states", len(panels), len(routes))
	}
	for _, p := range panels {
		// A map keeps the order of the nodes from left to right.
		var shown []float64
		for _, dot := range slices.Concat(layers[chart.Dots](p)...) {
			shown = append(shown, dot.X)
		}
		slices.Sort(shown)
		fromLeft := slices.SortedFunc(maps.Keys(places), func(i, j int) int { return cmp.Compare(places[i].X, places[j].X) })
		got := map[[2]int]bool{}
		for _, ends := range links(p) {
			got[[2]int{fromLeft[slices.Index(shown, ends[0].X)], fromLeft[slices.Index(shown, ends[1].X)]}] = true
		}
		if want := routes[p.Title.String()]; !maps.Equal(got, want) {
			t.Errorf("the map %q has the routes %v, want %v", p.Title.String(), got, want)
		}
	}
}

func TestMapsShowBothSidesOfTheGap(t *testing.T) {
	_, found, _ := traced(t, "network=lattice n=400 a=6 sweep=down", ensembles.TraceOptions{})
	panels := named(t, found, "maps").Panels
	i := slices.IndexFunc(panels, func(p *chart.Panel) bool { return strings.Contains(p.Title.String(), "before the gap") })
	if i < 0 {
		t.Fatal("no map is of the state before the gap")
	}
	// The lattice has one cluster, so each new link is one more agent in it.
	grown := len(links(panels[i+1])) - len(links(panels[i]))
	if got, want := fmt.Sprint(float64(grown)/400), found.Summary[1][slices.Index(found.Summary[0], "max_gap")]; got != want {
		t.Errorf("the maps differ by %s and the gap is %s", got, want)
	}
}

func TestLargeTraceShowsASample(t *testing.T) {
	_, found, replay := traced(t, "network=lattice n=40000 sweep=down", ensembles.TraceOptions{})
	if shown := len(replay.Places) / 3; shown > 30_000 || shown < 20_000 || !strings.Contains(notes(found), fmt.Sprint(shown, " of 40000 agents")) {
		t.Errorf("the replay shows %d agents, and the notes are\n%s", shown, notes(found))
	}
	if replay.Leaders[0].Agent < 0 {
		t.Error("the largest supplier is not among them")
	}
}
