package report

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/hyperc/hyperc/ensembles"
	"github.com/hyperc/hyperc/ensembles/report/internal/chart"
	"github.com/hyperc/hyperc/ensembles/report/internal/sheet"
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

func TestMapsShowTheChosenStates(t *testing.T) {
	dir, found, _ := traced(t, "network=planar n=150 a=3", ensembles.TraceOptions{States: "2,4"})
	buyers := map[string]int{}
	check(t, sheet.Open(dir).Each("states", func(row sheet.Row) {
		if row.Int("agent") != row.Int("supplier") {
			buyers[row.Text("direction")+", p_T = "+row.Text("p_t")]++
		}
	}))
	panels := named(t, found, "maps").Panels
	if len(panels) != 4 || len(buyers) != 4 {
		t.Fatalf("%d maps of %d states", len(panels), len(buyers))
	}
	for _, p := range panels {
		if got, want := len(layers[chart.Links](p)), buyers[p.Title.String()]; got != want {
			t.Errorf("the map %q has %d trade links, want %d", p.Title.String(), got, want)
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
	grown := len(layers[chart.Links](panels[i+1])) - len(layers[chart.Links](panels[i]))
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
