package report

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/hyperc/hyperc/ensembles/report/internal/chart"
	"github.com/hyperc/hyperc/ensembles/report/internal/tables"
)

func TestFiguresFollowTheShapeOfTheStudy(t *testing.T) {
	for words, want := range map[string]string{
		"realizations=1":                          "curves cascade-sizes",
		"realizations=10":                         "curves gap-histogram cascade-sizes",
		"realizations=41 fixed_network=true n=20": "curves gap-histogram cascade-sizes wins",
		"q_rew=0,1e-3,1 sweep=down":               "gap-vs-q_rew curves clusters-vs-q_rew threshold-vs-q_rew cascade-sizes",
		"q_rew=0,1e-3,0.1,1 a=0,1,2":              "gap-map loop-map curves gap-vs-q_rew clusters-vs-q_rew threshold-vs-q_rew loop-vs-q_rew cascade-sizes",
		"a=uniform:0:2 bins=2 realizations=12":    "curves gap-vs-a scatter-a cascade-sizes",
		"n=50,100":                                "scaling fluctuations curves cascade-sizes",
		"n=50,100 p_t=1,2,3":                      "curves scaling fluctuations cascade-sizes",
		"observe=winner":                          "winner-ranks curves cascade-sizes",
		"observe=winner,clusters":                 "curves susceptibility cascade-sizes winner-ranks",
		"observe=winner a=0,1,2 sweep=down":       "winner-vs-a curves gap-vs-a clusters-vs-a threshold-vs-a cascade-sizes winner-ranks",
		"observe=all a=0.1,2":                     "curves susceptibility economy gap-vs-a jump-vs-a susceptibility-vs-a s1-gap-vs-a winner-vs-a cascade-sizes cluster-sizes winner-ranks",
		"observe=all sweep=jump p_t=1,10":         "curves susceptibility economy",
		"observe=all k=0":                         "curves susceptibility economy winner-ranks",
		"network=small-world,planar":              "curves gap-vs-network cascade-sizes",
		"network=small-world,planar k=4,6":        "curves gap-vs-k cascade-sizes",
		"sweep=jump p_t=0,1,10":                   "curves",
		"sweep=down,jump p_t=1,10":                "curves cascade-sizes",
		"turns=1,9,1,9,1,9,1,9":                   "curves cascade-sizes",
		"edit_p_t=90 remove_fraction=0.5":         "curves cascade-sizes",
		"k=0":                                     "curves",
	} {
		t.Run(words, func(t *testing.T) {
			for _, word := range []string{"n=100", "realizations=2"} {
				if key, _, _ := strings.Cut(word, "="); !strings.Contains(" "+words, " "+key+"=") {
					words += " " + word
				}
			}
			found, _ := findings(t, words)
			if got := names(found); got != want {
				t.Errorf("the figures are %q, want %q", got, want)
			}
			for _, figure := range found.Figures {
				svg, err := figure.Encode(chart.SVG)
				if check(t, err); strings.Contains(string(svg[strings.Index(string(svg), "</style>"):]), "NaN") {
					t.Errorf("%s holds NaN", figure.Name)
				}
			}
		})
	}
}

func TestScanAndHeatMapShowTheSummary(t *testing.T) {
	found, source := findings(t, "n=80 q_rew=0,1e-3,0.03,1 a=0.1,1,2 realizations=5")
	scan, heat := named(t, found, "gap-vs-q_rew").Panels[0], named(t, found, "gap-map").Panels[0]
	if !scan.X.Log || !scan.X.Zero {
		t.Errorf("the axis of q_rew is %+v, and not logarithmic with 0", scan.X)
	}
	rows := 0
	check(t, source.Each("summary", func(row tables.Row) {
		if row.Text("direction") != "down" {
			return
		}
		rows++
		q, a, mean := slices.Index([]float64{0, 1e-3, 0.03, 1}, row.Float("q_rew")), slices.Index([]float64{0.1, 1, 2}, row.Float("a")), row.Float("max_gap_mean")
		line := layers[chart.Series](scan)[a]
		bar := [2]float64{max(row.Float("max_gap_ci_low"), 0), min(row.Float("max_gap_ci_high"), 1)}
		if line.Points[q] != (chart.XY{X: row.Float("q_rew"), Y: mean}) || line.Bars[q] != bar {
			t.Errorf("the scan has %v in %v for a gap of %v in %v", line.Points[q], line.Bars[q], mean, bar)
		}
		if !slices.ContainsFunc(layers[chart.Box](heat), func(b chart.Box) bool {
			x, y := row.Float("q_rew"), row.Float("a")
			return b.Min.X <= x && x <= b.Max.X && b.Min.Y < y && y < b.Max.Y && b.Color == chart.Shade(mean)
		}) {
			t.Errorf("tile %d, %d does not show %v", q, a, mean)
		}
	}))
	if rows != 12 {
		t.Errorf("checked %d points of 12", rows)
	}
}

func TestClosedFormLiesOnTheCompleteGraphOnly(t *testing.T) {
	found, _ := findings(t, "network=complete n=200 a=0.5 sweep=down p_t=linspace:0:2:11 realizations=1")
	lines := layers[chart.Series](named(t, found, "curves").Panels[0])
	if len(lines) != 2 || len(lines[1].Points) != 11 {
		t.Fatalf("the panel has the lines %v", lines)
	}
	for i, p := range lines[1].Points {
		if form := lines[0].Points[100*i]; math.Abs(form.X-p.X) > 1e-9 || math.Abs(form.Y-p.Y) > 0.02 {
			t.Errorf("the closed form has %v beside %v", form, p)
		}
	}
	found, _ = findings(t, "network=complete n=50 b=uniform sweep=down realizations=1")
	if lines := layers[chart.Series](named(t, found, "curves").Panels[0]); len(lines) != 1 {
		t.Errorf("random costs have %d lines", len(lines))
	}
}

func TestScatterHasEachRealizationOnce(t *testing.T) {
	found, source := findings(t, "n=40 a=uniform:0:2 q_rew=loguniform:1e-3:1 realizations=25")
	var want, got []chart.XY
	check(t, source.Each("realizations", func(row tables.Row) {
		if row.Int("leg") == 0 {
			want = append(want, chart.XY{X: row.Float("a"), Y: row.Float("max_gap")})
		}
	}))
	for _, dot := range layers[chart.Dots](named(t, found, "scatter-a").Panels[0])[0] {
		got = append(got, dot.XY)
	}
	if len(got) != 25 || !slices.Equal(got, want) {
		t.Errorf("the dots are %v, want %v", got, want)
	}
}

func TestManyPointsAreBoundedAndNoted(t *testing.T) {
	found, _ := findings(t, "n=20 k=2,4,6 a=linspace:0:2:9 q_rew=linspace:0:1:8 realizations=1")
	for _, figure := range found.Figures {
		if len(figure.Panels) > 6 || len(figure.Legend) > 8 {
			t.Errorf("%s has %d panels and %d keys", figure.Name, len(figure.Panels), len(figure.Legend))
		}
	}
	for _, want := range []string{"curves shows 4 of 9 values of a.", "curves shows 3 of 24 ", "gap-vs-a shows 6 of 8 values of q_rew.", "first 200 of its 432 rows"} {
		if !strings.Contains(notes(found), want) {
			t.Errorf("the notes lack %q:\n%s", want, notes(found))
		}
	}
}
