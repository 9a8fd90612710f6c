package report

import (
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/hyperc/hyperc/ensembles"
	"github.com/hyperc/hyperc/ensembles/report/internal/chart"
	"github.com/hyperc/hyperc/ensembles/report/internal/content"
	"github.com/hyperc/hyperc/ensembles/report/internal/tables"
)

// says checks that the answers have each phrase, and lack each that begins with "not ".
func says(t *testing.T, f *content.Findings, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if phrase, unwanted := strings.CutPrefix(phrase, "not "); strings.Contains(answers(f), phrase) == unwanted {
			t.Errorf("the answers have %q: %v\n%s", phrase, unwanted, answers(f))
		}
	}
}

func TestTheFourBehavioursGetTheirVerdicts(t *testing.T) {
	slow(t)
	for words, phrases := range map[string][]string{
		"n=50,100,200,400,800 q_rew=0.1 a=0,0.01,0.1,1,10 refine=3 realizations=100": {
			"small worlds, with N = 50 to 800", "falls towards 0 as N grows", "not tends to a value", "not the discontinuity sets in between",
		},
		"network=complete b=uniform n=10,20,40,80 a=0,0.5,0.75,1,1.25 refine=2 realizations=600": {
			"vanishes for a = 0", "tends to a value as N grows", "not That is not the critical point", "not falls towards 0",
		},
		"network=lattice n=400,1600,6400,25600,102400 a=0,2,2.125,4 refine=5 realizations=1": {
			"vanishes for a = 0 and 2:", "stays for a = 2.125 and 4,", "the discontinuity sets in between a = 2 and 2.125.",
			"tends to a value as N grows", "That is not the critical point", "not shrinks", "not To settle",
		},
		"n=200,400,800,1600 q_rew=0 a=0.1,1,10 refine=2 realizations=40": {
			"shows no trend from N = 200 to 1600, but its errors are large enough to hide one.", "The results have no a = 0", "To settle what is open",
		},
	} {
		t.Run(words, func(t *testing.T) {
			t.Parallel()
			found, _ := findings(t, words+" sweep=down ranks=1")
			says(t, found, phrases...)
			if figure := found.Figures[0]; figure.Name != "finite-size" || len(figure.Panels) != 3 {
				t.Errorf("the report opens with %s", figure.Name)
			}
		})
	}
}

func TestNoVerdictGoesBeyondTheSizesAndTheGrid(t *testing.T) {
	slow(t)
	const open = "has a limit that cannot be told"
	for words, phrases := range map[string][]string{
		// The critical point is a = 1.
		"network=complete b=uniform n=25,50,100,200 a=0,0.8,0.9,0.98,1.25 realizations=400": {
			"may vanish or stay for a = 0.8, 0.9 and 0.98:", "sets in between a = 0 and 1.25.",
		},
		// The limit is 2.962, and these four crossings happen to level off at 2.76.
		"network=lattice n=100,400,900,1600 a=2,2.5,3,4 refine=3 realizations=1":  {open, "not tends to a value"},
		"network=lattice n=400,784,1600,3249 a=2,2.5,3,4 refine=5 realizations=1": {open, "not no trend"},
		// The crossing falls like 1/N within one step.
		"n=250,500,1000,2000 q_rew=0.01 a=0,0.01,1 realizations=40": {open, "not no trend", "--refine 3"},
		// The crossing is 1 at every size.
		"network=complete b=ramp n=50,100,200,400 a=0.5,0.99,1,2 refine=2 realizations=1": {"shows no trend", "within its errors", "not To settle"},
		// The jump comes before the edit.
		"n=50,100,200,400 a=0,5 edit_p_t=0.01 remove_fraction=0.01 realizations=20": {
			"they miss a gap that came earlier. Before the edit, the mean largest gap reaches 0.9", "The mean gap of the edit itself",
			"That is no verdict on the whole transition",
		},
		"n=100 a=0,5 edit_p_t=0.01 remove_fraction=0.01 realizations=20": {"Before the edit", "not With them"},
		"n=100 a=uniform:0.1:1 realizations=20":                          {"with a = 0 in another folder", "not add 0"},
	} {
		t.Run(words, func(t *testing.T) {
			t.Parallel()
			found, _ := findings(t, words+" sweep=down ranks=1")
			says(t, found, phrases...)
		})
	}
}

func TestNoOrderIsClaimedBetweenOverlappingIntervals(t *testing.T) {
	const doubt = "the true order may differ"
	for words, phrases := range map[string][]string{
		"n=60 a=0,1e-9":                            {"is least", doubt},
		"n=60 a=0,0.2 q_rew=1":                     {"is least", "not " + doubt},
		"n=60 a=0.001,0.1,100 q_rew=0.7,0.8,0.9,1": {"is lowest", doubt},
		"n=30,60 a=0 q_rew=0.6,0.7,0.8,0.9,1":      {"the least and the greatest of 5 exponents", doubt},
	} {
		found, _ := findings(t, words+" sweep=down realizations=60")
		says(t, found, phrases...)
	}
}

func TestALoopIsNotGivenANegativeWidth(t *testing.T) {
	found, _ := findings(t, "n=300 a=1 turns=20,30,0 realizations=30")
	says(t, found, "The hysteresis loop has an area of", "not has a width")
}

func TestNothingAtZeroIsCreditedToEconomiesOfScale(t *testing.T) {
	slow(t)
	const edit = "network=planar n=100 edit_p_t=1 remove_fraction=0,0.3 realizations=10 "
	for words, phrases := range map[string][]string{
		edit + "a=0": {
			"planar networks, with N = 100", "edited at p_T = 1 on the first sweep: each edge is removed with probability 0 or 0.3.",
			"Where no edge changes, there is no hysteresis.", "no measure of hysteresis", "none of the gap is due to them", "not hysteresis loop",
		},
		edit + "a=0,5": {"hysteresis loop is that for a = 5, remove_fraction = 0.", "At a = 0 there is no loop.", "no measure of hysteresis"},
		"network=barabasi-albert k=4 n=30,100,300,1000 a=0,10 sweep=down realizations=200": {
			"stays for a = 0 and 10", "It stays even without economies of scale", "The limit for a = 10 is clearly above", "not the discontinuity sets in",
		},
		"n=100 a=0,1e-6 sweep=down realizations=40": {"Without economies of scale, at a = 0, the mean gap is 0.", "it is not clearly larger"},
		"n=100 a=0,10 sweep=down realizations=40":   {"With them it is clearly larger."},
	} {
		found, _ := findings(t, words)
		says(t, found, phrases...)
	}
}

func TestATraceNamesTheSupplierAfterTheEdit(t *testing.T) {
	dir := t.TempDir()
	words := "edges=" + write(t, dir, "e.csv", "source,target\nA,B\nB,C\nC,D\nD,E\n") + " nodes=" + write(t, dir, "n.csv", "id,b\nA,0\nB,0.9\nC,0.8\nD,1\nE,1\n") +
		" remove_edges=" + write(t, dir, "r.csv", "source,target\nA,B\n") + " edit_p_t=0.1"
	_, found, _ := traced(t, words+" a=2", ensembles.TraceOptions{})
	says(t, found, "the network of e.csv, with N = 5", "one listed edge is removed", "largest gap is before the edit",
		"The edit takes C_1 from 1 to 0.8.", "has C_1 = 0.8 and buys from C.", "not from A")
	_, found, _ = traced(t, words+" a=0", ensembles.TraceOptions{})
	says(t, found, "no measure of hysteresis", "the gap is not due to them", "not hysteresis loop")
}

func TestTheAdvisedRunExtendsTheStudy(t *testing.T) {
	for words, want := range map[string]string{
		"n=50 realizations=2":                                         "--n 50,100,200,400",
		"network=lattice n=100,400 realizations=1":                    "--n 100,400,784,1600",
		"n=20,22,24,26 a=1,3,10 target_sem=1 sweep=down":              "--n 20,22,24,26,52,104 --target-sem 0.5",
		"n=20,40,80,160 q_rew=1 a=0.3,1,3 sweep=down realizations=10": "--n 20,40,80,160,320,640 --realizations 100 --a 0.03,0.3,1,3 --refine 3",
	} {
		found, _ := findings(t, words)
		i := slices.IndexFunc(found.Answers, func(text chart.Text) bool { return strings.Contains(string(text), "-o DIR") })
		if i < 0 {
			t.Fatalf("%s has no advice:\n%s", words, answers(found))
		}
		_, flags, _ := strings.Cut(found.Answers[i].String(), "-o DIR ")
		if !strings.HasPrefix(flags, want) {
			t.Errorf("%s: the advice is %q, want %q", words, flags, want)
		}
		more := strings.ReplaceAll(regexp.MustCompile(`--(\S+) `).ReplaceAllString(flags, "$1="), "target-sem", "target_sem")
		check(t, load(t, words+" "+more).Extends(load(t, words).YAML(), nil))
	}
}

// On a figure of the gap, the line between two means passes the level where the sentence says.
func TestTheCrossingLiesOnTheDrawnLine(t *testing.T) {
	for _, grid := range []string{"0.01,0.1,1,10", "0.25,0.5,1,2,4", "0,1,2"} {
		found, source := findings(t, "n=60 k=4 sweep=down realizations=60 a="+grid)
		panel := named(t, found, "gap-vs-a").Panels[0]
		line := layers[chart.Series](panel)[0].Points
		i := slices.IndexFunc(line, func(p chart.XY) bool { return p.Y >= 0.5 })
		from, to := panel.X.Place(line[i-1].X), panel.X.Place(line[i].X)
		drawn := from + (to-from)*(0.5-line[i-1].Y)/(line[i].Y-line[i-1].Y)
		place := math.NaN()
		check(t, source.Each("boundary", func(row tables.Row) { place = panel.X.Place(row.Float("crossing")) }))
		if !(math.Abs(place-drawn) < 1e-9) {
			t.Errorf("%s: the crossing lies at %v of the axis, and the line passes the level at %v", grid, place, drawn)
		}
	}
}

func TestRefinedTilesFillEachColumn(t *testing.T) {
	found, _ := findings(t, "n=60 k=4 a=0,0.01,1,100 q_rew=0.001,0.03,1 refine=2 sweep=down realizations=10")
	panel, heights := named(t, found, "gap-map").Panels[0], map[float64]float64{}
	for _, box := range layers[chart.Box](panel) {
		if box.Max.Y > 0 {
			heights[box.Min.X] += math.Log(box.Max.Y / box.Min.Y)
		}
	}
	for x, height := range heights {
		if want := math.Log(panel.Y.Max / panel.Y.Min); len(heights) != 3 || math.Abs(height-want) > 1e-9 {
			t.Errorf("the tiles at %v span %v of %v", x, height, want)
		}
	}
}

func TestScatteredPointsAreDots(t *testing.T) {
	found, _ := findings(t, "n=40 realizations=2 points="+write(t, t.TempDir(), "p.csv", "a,q_rew\n1,0.1\n2,0.9\n3,0.4\n0.5,0.6\n"))
	if dots := layers[chart.Dots](found.Figures[0].Panels[0]); found.Figures[0].Name != "gap-map" || len(dots[0]) != 4 {
		t.Errorf("the figures are %s", names(found))
	}
	says(t, found, "not rises through", "not changes with")
}
