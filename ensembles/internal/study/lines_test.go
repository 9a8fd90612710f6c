package study

import (
	"fmt"
	"strings"
	"testing"

	"github.com/hyperc/hyperc/ensembles/internal/model"
)

func TestLogarithmicGrids(t *testing.T) {
	for grid, want := range map[string]bool{
		"[0.01, 0.1, 1]": true, "[0, 0.1, 1]": true, "[0, 1, 2, 4]": true, "[0.5, 1, 2]": true, "[0, 0.1, 0.3, 1, 3]": true,
		"[0, 1, 2]": false, "[0, 0.5, 0.75, 1, 1.25]": false, "[0.001, {linspace: [0.1, 2, 20]}]": false, "[1, 2, 2.125, 3, 4]": false,
		"{loguniform: [1, 2]}": true, "{uniform: [0.01, 10]}": false, "[0.01, 10]; refine: 1": true, "[0, 10]; refine: 1": false,
	} {
		if got := must(t, "a: "+grid).Logarithmic(); got != want {
			t.Errorf("%s: logarithmic is %v", grid, got)
		}
	}
}

func TestRefineKnowsItsPointsBeforehand(t *testing.T) {
	for grid, want := range map[string]string{
		"[0, 4, 12]":   "0 (1) (2) (2.82842712475) 4 (5.26429605181) (6.92820323028) (9.11802822782) 12",
		"[0, 4, 8]":    "0 (1) (2) (3) 4 (5) (6) (7) 8",
		"[1, 16, 256]": "1 (2) (4) (8) 16 (32) (64) (128) 256",
	} {
		s := must(t, "n: [100, 200]; refine: 2; a: "+grid)
		var got []string
		for _, point := range s.RefinedLines[1] {
			p := &s.Points[point]
			text := p.Text(model.A)
			if p.Refined {
				text = "(" + text + ")"
			}
			if got = append(got, text); p.ID != must(t, "n: 200; a: "+p.Text(model.A)).Points[0].ID {
				t.Errorf("%s has another ID than in a grid", text)
			}
		}
		if strings.Join(got, " ") != want || len(s.RefinedLines) != 2 {
			t.Errorf("%s: %v on %d lines, want %s", grid, got, len(s.RefinedLines), want)
		}
	}
}

// rows returns the key points, for each combination of n and of the values that format gets as its second argument.
func rows(format string, values ...float64) string {
	var texts []string
	for _, x := range values {
		for _, n := range []float64{100, 200, 400, 800} {
			texts = append(texts, "{"+fmt.Sprintf(format, n, x, x/n)+"}")
		}
	}
	return "points: [" + strings.Join(texts, ", ") + "]"
}

func TestRowsFallIntoLines(t *testing.T) {
	for text, want := range map[string]string{
		rows("n: %v, q_rew: %[3]v", 10):                    "along n, 4 sizes, q_rew with n",
		rows("n: %v, q_rew: %[3]v", 10) + "; a: [0, 1, 2]": "along a, 4 sizes, q_rew with n",
		rows("n: %v, a: %[3]v", 10):                        "along n, 4 sizes, a with n",
		rows("n: %v, c: %v, q_rew: %v", 10, 20):            "along n, 4 sizes, q_rew with n",
		// Without the label, only rows with one q_rew are known to belong together.
		rows("n: %v, q_rew: %[3]v", 10, 20):                                    "along nothing, 2 sizes",
		rows("n: %v, a: %[2]v", 0, 1, 2):                                       "along a, 4 sizes",
		rows("n: %v, q_rew: %[3]v, id: %[1]v", 10):                             "along nothing, 1 sizes",
		"points: [{a: 1, q_rew: 0.1}, {a: 2, q_rew: 0.2}, {a: 3, q_rew: 0.3}]": "along a, 1 sizes, q_rew with a",
		"points: [{a: 1, q_rew: 0.1}, {a: 2, q_rew: 0.3}, {a: 3, q_rew: 0.2}]": "along nothing, 1 sizes",
		"points: p.csv": "along nothing, 2 sizes, q_rew with n",
	} {
		s, along := must(t, text), "nothing"
		if s.Along() != nil {
			along = s.Along().Name
		}
		got := fmt.Sprintf("along %s, %d sizes", along, s.LineLength(model.N))
		for _, p := range s.Columns {
			if leader := s.TiedTo(p); leader != nil {
				got += ", " + p.Name + " with " + leader.Name
			}
		}
		if got != want {
			t.Errorf("%s\n got %s\nwant %s", text, got, want)
		}
	}
}

func TestFlagsPickRows(t *testing.T) {
	points := Flag{"points", "[{n: 100, q_rew: 0.1}, {n: 200, q_rew: 0.05}, {n: 200, q_rew: 0.1}]"}
	s, err := Load("", []Flag{points, {"n", "200"}})
	if err != nil || len(s.Points) != 2 || strings.Join(s.Select(0), " ") != "--q-rew 0.05" {
		t.Errorf("%v: %+v", err, s)
	}
	if _, err := Load("", []Flag{points, {"n", "200,400"}}); err == nil || !strings.Contains(err.Error(), "none is left that has 400") {
		t.Errorf("the error is %v", err)
	}
	if s, err := Load("fig4", []Flag{points}); err != nil || len(s.Points) != 3 {
		t.Errorf("the rows do not replace a file's keys: %v", err)
	}
}
