package report

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/hyperc/hyperc/ensembles"
	"github.com/hyperc/hyperc/ensembles/report/internal/chart"
	"github.com/hyperc/hyperc/ensembles/report/internal/content"
	"github.com/hyperc/hyperc/ensembles/report/internal/tables"
)

func answers(f *content.Findings) string {
	return chart.Join(" ", slices.Concat(f.Answers, f.Caveats)...).String()
}

func TestAnswersClaimWhatTheResultsSupport(t *testing.T) {
	for words, wanted := range map[string][]string{
		// These are known from the closed forms.
		"network=complete n=100 a=0.5,0.75,1.25,2 realizations=1": {
			"rises through 0.5 at a = 0.97 (95% interval 0.75 to 1.25).",
			"loop is that for a = 2. It has a width in p_T of 0.98 and", "Nothing in this study is random", "cannot be told from one size",
		},
		"network=complete n=100 a=0.1,0.2,0.5 realizations=2": {
			"is 0.01 (no scatter)", "stays below 0.5 at every a.", "There is no hysteresis",
		},
		"network=complete n=50,100 a=0.5 sweep=down realizations=2": {
			"The mean gap shrinks from N = 50 to 100, with the exponent −1 (no scatter). Two sizes cannot test",
		},
		"network=complete n=20,40 a=2,3,4 sweep=down realizations=1": {"reached 0.5 already at the least a for 2 values of N", "mean gap for a = 3 scales"},
		"network=complete n=30 b=uniform a=0 observe=winner realizations=5": {
			"a mean rank by b of 1 (no scatter), a mean rank by degree of 1", "fewer than 30",
		},
		"network=complete,lattice n=100 a=0.1,0.5,1.5 sweep=down realizations=1":      {"for network: complete at a = 0.87 (95% interval 0.5 to 1.5)", "stays below 0.5 at every a for network: lattice"},
		"network=complete n=2,16,100 b=uniform a=1.5 sweep=down realizations=200":     {"grows", "not tested"},
		"n=10,30,300 k=2 q_rew=0 a=0.3 sweep=down realizations=300":                   {"A power law does not fit"},
		"network=complete n=50 a=0,2 turns=0.1,1.5 realizations=2":                    {"The largest hysteresis loop is that for a = 2. It has an area of 0.47"},
		"network=complete n=50 a=0.5,3 edit_p_t=0.1 remove_fraction=0 realizations=2": {"The widest hysteresis loop is that for a = 3. It has a width in p_T of 1.92"},
		"n=60 realizations=1":                      {"single realization", "The results have no a = 0"},
		"n=100,101,102 sweep=down realizations=30": {"shows no clear change"},
	} {
		found, _ := findings(t, words)
		for _, want := range wanted {
			if !strings.Contains(answers(found), want) {
				t.Errorf("%s: the answers lack %q:\n%s", words, want, answers(found))
			}
		}
	}
}

// cited returns the estimate that follows some words in the answers, with its interval.
func cited(t *testing.T, f *content.Findings, words string) (numbers []float64) {
	t.Helper()
	match := regexp.MustCompile(words + ` (\S+) \(95% interval (\S+) to ([^;)]+)`).FindStringSubmatch(answers(f))
	if match == nil {
		t.Fatalf("no estimate follows %q in\n%s", words, answers(f))
	}
	for _, text := range match[1:] {
		x, err := strconv.ParseFloat(strings.ReplaceAll(text, "−", "-"), 64)
		check(t, err)
		numbers = append(numbers, x)
	}
	return numbers
}

func TestAnswersCiteTheTablesAndRoundOutwards(t *testing.T) {
	found, source := findings(t, "n=60,120 k=4 a=0,1,3,10 q_rew=0.01,0.1 realizations=30")
	for _, c := range []struct {
		words, table, value, stem, direction, quantity string
		sign                                           float64 // 1 if the greatest is cited, and −1 for the least
	}{
		{"lowest .*? at a =", "boundary", "crossing", "crossing", "down", "", -1},
		{"highest .*? at a =", "boundary", "crossing", "crossing", "down", "", 1},
		{"the exponent", "exponents", "exponent", "exponent", "down", "max_gap_mean", -1},
		{"width in p_T of", "summary", "loop_width_mean", "loop_width", "up", "", 1},
	} {
		want := []float64{math.Inf(-int(c.sign))}
		check(t, source.Each(c.table, func(row tables.Row) {
			if x := row.Float(c.value); row.Text("direction") == c.direction && row.Text("quantity") == c.quantity && c.sign*x > c.sign*want[0] {
				want = []float64{x, row.Float(c.stem + "_ci_low"), row.Float(c.stem + "_ci_high")}
			}
		}))
		got, digit := cited(t, found, c.words), (want[2]-want[1])/10
		if math.Abs(got[0]-want[0]) > digit || got[1] > want[1] || got[1] < want[1]-digit || got[2] < want[2] || got[2] > want[2]+digit {
			t.Errorf("%q is followed by %v, want %v", c.words, got, want)
		}
	}
}

func TestTheMapShowsTheBoundaryAndItsBand(t *testing.T) {
	found, source := findings(t, "n=60 k=4 a=0,1,3,10 q_rew=0,1e-3,0.03,1 sweep=down realizations=30")
	panel, rows := found.Figures[0].Panels[0], 0
	var line, band []chart.XY
	for _, l := range layers[chart.Series](panel) {
		line = append(line, l.Points...)
	}
	for _, area := range layers[chart.Area](panel) {
		band = append(band, area.Outline...)
	}
	check(t, source.Each("boundary", func(row tables.Row) {
		rows++
		at := func(column string) chart.XY { return chart.XY{X: row.Float("q_rew"), Y: row.Float(column)} }
		if !slices.Contains(line, at("crossing")) || !slices.Contains(band, at("crossing_ci_low")) || !slices.Contains(band, at("crossing_ci_high")) {
			t.Errorf("the line %v and the band %v lack %v", line, band, at("crossing"))
		}
	}))
	if rows != 4 || len(line) != 4 || len(panel.X.Ticks)+len(panel.Y.Ticks) > 0 {
		t.Errorf("%d crossings for %d rows, on the axes %+v and %+v", len(line), rows, panel.X, panel.Y)
	}
}

func TestWinnerRanksCountTheRealizations(t *testing.T) {
	found, source := findings(t, "network=barabasi-albert n=60 k=2 observe=winner sweep=down realizations=40")
	for i, column := range []string{"winner_b_rank", "winner_degree_rank", "winner_closeness_rank"} {
		points := layers[chart.Series](named(t, found, "winner-ranks").Panels[i])[0].Points
		for _, p := range points {
			count := 0.0
			check(t, source.Each("realizations", func(row tables.Row) {
				if row.Float(column) <= p.X {
					count++
				}
			}))
			if p.Y != count/40 {
				t.Errorf("%s has %v for %v of 40", column, p, count)
			}
		}
		if points[0].X != 1 || points[len(points)-1].Y != 1 {
			t.Errorf("%s has the points %v", column, points)
		}
	}
}

// The table curves ends where nothing changes any more. The figure must go on as a table that is not cut.
func TestTheMeanCostGoesOnBeyondTheLastCascade(t *testing.T) {
	const words = "n=60 k=4 a=0.1,5 observe=economy sweep=down realizations=3"
	found, _ := findings(t, words)
	line := layers[chart.Series](named(t, found, "economy").Panels[2])[1]
	p := line.Points[3]
	_, source := findings(t, words+" p_t="+strconv.FormatFloat(p.X, 'g', -1, 64))
	want := math.NaN()
	check(t, source.Each("curves", func(row tables.Row) { want = row.Float("mean_cost_mean") }))
	if !(math.Abs(p.Y-want) < 1e-9) {
		t.Errorf("the figure has %v, want %v", p, want)
	}
}

func TestATracesAnswersFollowTheClosedForm(t *testing.T) {
	_, found, _ := traced(t, "network=complete n=100 a=2", ensembles.TraceOptions{})
	for _, want := range []string{"at p_T = 1.01, where C_1 goes from 0.01 to 1.", "has C_1 = 1 and buys from node 0.", "width in p_T of 0.98 "} {
		if !strings.Contains(answers(found), want) {
			t.Errorf("the answers lack %q:\n%s", want, answers(found))
		}
	}
	if _, found, _ = traced(t, "n=100 a=0", ensembles.TraceOptions{}); !strings.Contains(answers(found), "There is no hysteresis") {
		t.Errorf("without economies of scale, the answers are\n%s", answers(found))
	}
}
