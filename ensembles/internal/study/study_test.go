package study

import (
	"io/fs"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/hyperc/hyperc/ensembles/internal/model"
)

var testFiles = fstest.MapFS{
	"e.csv":     {Data: []byte("source,target\nA,B\nB,C\n")},
	"other.csv": {Data: []byte("source,target\nA,B\nA,C\n")},
	"n.csv":     {Data: []byte("id,b,demand\nA,0,1\nB,1,2\nC,1,1\n")},
	"p.csv":     {Data: []byte("n;q_rew;case\n100;0,1;tied\n200;0,05;tied\n")},
	"words.csv": {Data: []byte("x,y\n1,2\n")},
	"s.csv":     {Data: []byte("agent,supplier\nA,A\nB,A\nC,C\n")},
}

// parse reads a study whose lines are separated by semicolons.
func parse(text string) (*Study, error) {
	return Parse([]byte(strings.ReplaceAll(text, "; ", "\n")), func(path string) ([]byte, error) { return fs.ReadFile(testFiles, path) }, "")
}

func must(t *testing.T, text string) *Study {
	t.Helper()
	s, err := parse(text)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestBadStudiesAreRefusedByNameAndLine(t *testing.T) {
	for text, want := range map[string]string{
		"n: 100; qrew: 0.1":            ":2: qrew: unknown key; did you mean q_rew?",
		"realisations: 5":              "did you mean realizations?",
		"N: 5":                         "did you mean n?",
		"a: 1; network: smallworld":    ":2: network: unknown value \"smallworld\"; did you mean small-world?",
		"a: 1; a: 2":                   ":2: a: already given on line 1",
		"a: []":                        "a: the list is empty",
		"a:":                           "a: must be a number, but is empty",
		"a: .nan":                      "a: must be a finite number",
		"a: NaN":                       "a: must be a finite number",
		"a: 0,5":                       "write decimals with a point",
		"a: -1":                        "a: must be at least 0, not -1: prices would rise",
		"a: 1e-15":                     "a: 1e-15 is too small",
		"q_rew: 2":                     "q_rew: must lie between 0 and 1, not 2",
		"n: 10.5":                      "n: must be a whole number",
		"a: {linspace: [0, 1, 0]}":     "a: the count of a range must lie between 1",
		"a: {linspace: [0, 1, 1e12]}":  "a: the count of a range must lie between 1",
		"a: {linspce: [0, 1, 3]}":      "did you mean linspace?",
		"a: {linspace: [0, 1]}":        "takes three numbers",
		"a: {uniform: [2, 1]}":         "the range from 2 to 1 is empty",
		"q_rew: {logspace: [0, 1, 3]}": "takes positive values",
		"n: {uniform: [10, 20]}":       "n: cannot be drawn",
		"p_t: {uniform: [1, 2]}":       "p_t: cannot be drawn",
		"a: [1, {uniform: [0, 1]}]":    "cannot be part of a list",
		"a: [[1, 2]]":                  "expected a value, a list",
		"k: 7":                         ":1: k: must be even",
		"n: 8":                         "k: must be below n = 8",
		"network: lattice; n: 1000":    ":2: n: a lattice needs a square, such as 961 or 1024",
		"network: complete":            "n: a complete graph takes at most 5000",
		"network: planar; q_rew: 0.1":  ":2: q_rew: has no effect unless network is small-world",
		"b: field":                     "b: field needs positions",
		"b: given":                     "b: given needs a nodes file",
		"sweep: jump":                  "jump needs p_t",
		"sweep: up":                    "up needs start",
		"turns: [2, 1]":                "goes up from p_T = 2 and never reaches 1",
		"edit_p_t: 1":                  "needs remove_edges",
		"remove_fraction: 0.1":         "needs edit_p_t",
		"turns: 2; edit_p_t: 1; remove_fraction: 1": "is not on the first sweep",
		"network: file":                           "file needs edges",
		"nodes: n.csv":                            "nodes: has no effect without edges",
		"edges: absent.csv":                       ":1: edges: open absent.csv",
		"edges: e.csv; n: 3":                      ":2: n: has no effect",
		"edges: e.csv; start: s.csv":              "needs start_p_t",
		"realizations: 0":                         "realizations: must lie between 1 and",
		"realizations: [1, 2]":                    "cannot be scanned",
		"seed: 1.5":                               "seed: must be one whole number",
		"paired: ture":                            "did you mean true?",
		"version: 4":                              "reads studies of version 1 to 3",
		"target_sem: 1; target_statistic: maxgap": "did you mean max_gap?",
		"min_realizations: 5":                     "has no effect without target_sem",
		"a: 1; ---; a: 2":                         "a second study begins",
		"a: [1":                                   "not valid YAML",
		"# nothing":                               "holds no keys",
		"source,target":                           "a network file goes in --edges",

		"length_spread: 1":        "must be at least 0 and below 1, not 1",
		"refine: 2":               ":1: refine: needs a grid to start from",
		"refine: 11":              "refine: must lie between 0 and 10",
		"k: [2, 4, 6]; refine: 1": "along k, which takes whole numbers",
		"a: [0, 1, 2]; q_rew: {uniform: [0, 1]}; refine: 1": "does not go with a drawn parameter",
		"a: {linspace: [0, 1, 200]}; refine: 10":            "could choose from 203777 points",
		"a: [1, 1.00000000001, 2]; refine: 4":               "too short to be halved",
		"points: [{a: 1}, {a: 2}, {a: 3}]; refine: 1":       "which is a column of points",
		"points: []":                            ":1: points: takes a table's file, or a list of mappings",
		"points: [1, 2]":                        "a list of mappings",
		"points: absent.csv":                    "open absent.csv",
		"points: words.csv":                     "begins with no such header",
		"points: [{x: 1}]":                      "none of its columns is a model parameter",
		"points: [{n: 100, qrew: 0.1}]":         "did you mean q_rew?",
		"points: [{n: 100, q: 0.1}]":            "did you mean q_rew?",
		"points: [{n: 100, q_rewire: 0.1}]":     "did you mean q_rew?",
		"points: [{N: 100, a: 1}]":              "did you mean n?",
		"points: [{N: 100, A: 1}]":              "did you mean n?",
		"points: [{n: 100, seed: 2}]":           "seed holds for all points",
		"points: [{n: 100, max_gap: 2}]":        "cannot name a label",
		"points: [{n: 100, x: 1, X: 2}]":        "cannot name a label",
		"points: [{n: 100}, {n: 200, a: 2}]":    "row 1: a: has no value",
		"points: [{n: 100}, {n: 4}]":            "row 2: k: must be below n = 4",
		"points: [{q_rew: 0.1}, {q_rew: 2}]":    "row 2: q_rew: must lie between 0 and 1",
		"points: [{a: [1, 2]}]":                 "a takes one value in a row",
		"points: [{a: 1, a: 2}]":                "a is given twice",
		"points: [{b: auto}]":                   "cannot leave it to auto",
		"points: [{a: 1}]; a: 2":                ":2: a: is a column of points too",
		"points: [{q_rew: 1}]; network: planar": "q_rew: has no effect unless network is small-world",

		"fixed_network: true; length_spread: {uniform: [0, 0.5]}":                                    "cannot be drawn anew",
		"fixed_network: true; q_rew: {uniform: [0, 1]}":                                              "cannot be drawn anew",
		"a: {linspace: [0, 1, 1e4]}; q_rew: {linspace: [0, 1, 1e4]}; n: {linspace: [100, 1e6, 1e4]}": "the grid has 1000000000000 points",
		"a: {linspace: [0, 1, 1000]}; realizations: 1e6":                                             "more than the limit of 100000000",
	} {
		if _, err := parse(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s\n got %v\nwant %s", text, err, want)
		}
	}
}

func TestSpellingsOfOneStudyAreEqual(t *testing.T) {
	want := must(t, "q_rew: [0.0001, 0.001, 0.01]; a: [0, 0.1, 0.2, 0.3]; n: 1000")
	flags, err := Load("", []Flag{{"a", "linspace:0:0.3:4"}, {"q_rew", "1e-2, 1e-4,1e-3"}, {"n", "1e3"}})
	if err != nil {
		t.Fatal(err)
	}
	for i, s := range []*Study{
		flags,
		must(t, "n: 1_000; a: {linspace: [0.3, 0, 4]}; q_rew: {logspace: [1e-4, 1e-2, 3]}; b: uniform"),
		must(t, "a: [-0, 0.30, {linspace: [0.1, 0.3, 3]}]; q_rew: [1e-4, 0.0001, 1e-3, '1e-2']; n: 1000.0"),
		must(t, string(want.YAML())),
	} {
		if string(s.YAML()) != string(want.YAML()) || !slices.EqualFunc(s.Points, want.Points, func(a, b Point) bool { return a.ID == b.ID }) {
			t.Errorf("spelling %d gives\n%s\nwant\n%s", i, s.YAML(), want.YAML())
		}
	}
}

func TestParametersMultiplyOnlyWhereTheyApply(t *testing.T) {
	s := must(t, "network: [small-world, lattice, world]; n: [100, 400]; q_rew: [0, 0.5, 1]; t_s: [1, 2]; solver: [auto, local]")
	var got []string
	for i, p := range s.Points {
		got = append(got, strings.Join(s.Select(i), " ")+" "+p.Text(model.B))
	}
	for _, want := range []string{
		"--network small-world --n 400 --q-rew 0.5 --solver local uniform",
		"--network lattice --n 100 --solver local single-source",
		"--network world --t-s 2 --solver global constant",
	} {
		if !slices.Contains(got, want) {
			t.Errorf("no point %q", want)
		}
	}
	if len(got) != 2*3+2+2*2 {
		t.Errorf("points:\n%s", strings.Join(got, "\n"))
	}
}

func TestAutoIsExact(t *testing.T) {
	for text, want := range map[string]string{
		"n: 100":                         "local",
		"n: 2000; demand: lognormal":     "global",
		"n: 20000000; demand: lognormal": "global",
		"demand: pareto; solver: local":  "local, approximate",
		"edges: e.csv":                   "local",
		"edges: e.csv; nodes: n.csv":     "global",
	} {
		s := must(t, text)
		got := s.Points[0].Text(model.Solver)
		if s.Points[0].Approximate() {
			got += ", approximate"
		}
		if got != want {
			t.Errorf("%s: %s, want %s", text, got, want)
		}
	}
}

func TestLegs(t *testing.T) {
	for text, want := range map[string]string{
		"a: 1":                               "down 0, up +Inf",
		"sweep: down":                        "down 0",
		"turns: 5":                           "down 5, up +Inf",
		"turns: [5, 7]":                      "down 5, up 7, down 0, up +Inf",
		"turns: [5, 7]; sweep: down":         "down 5, up 7, down 0",
		"sweep: jump; p_t: [1, 2]":           "jump 2, jump 1",
		"edit_p_t: 3; remove_fraction: 0.1":  "down 3, edit 3, down 0, up +Inf",
		"edit_p_t: 0; remove_fraction: 0.25": "down 0, edit 0, up +Inf",

		"edges: e.csv; start: s.csv; start_p_t: 2; sweep: up": "start 2, up +Inf",
	} {
		var got []string
		for _, l := range must(t, text).Points[0].Legs {
			got = append(got, string(l.Direction)+" "+model.Number(l.To))
		}
		if strings.Join(got, ", ") != want {
			t.Errorf("%s: %v, want %s", text, got, want)
		}
	}
}

func TestAStudyMayOnlyGrow(t *testing.T) {
	for _, c := range [][3]string{
		{"a: 1", "a: [1, 2]; realizations: 200; bins: 3", ""},
		{"n: 100", "n: 100; network: [small-world, planar]; sweep: [both, down]", ""},
		{"n: 100", "n: 100; solver: [auto, global]", ""},
		{"realizations: 20", "target_sem: 0.1", ""},
		{"target_sem: 0.1", "target_sem: 0.01", ""},
		{"a: [0, 1, 2]", "a: [0, 1, 2]; refine: 2", ""},
		{"n: 100", "points: [{n: 100, size: small}, {n: 200, size: large}]", ""},
		{"a: [0, 1, 2]; refine: 2", "a: [0, 1, 2]; refine: 1", "refine is 2 there and 1 here"},
		{"points: [{n: 100}, {n: 200}]", "points: [{n: 100}]", "n is [100, 200] there"},
		{"a: 1", "a: 2", "a is 1 there and 2 here"},
		{"a: [1, 2]", "a: 1", "a is [1, 2] there"},
		{"a: 0", "a: {uniform: [0, 1]}", "a is 0 there"},
		{"a: {uniform: [0, 2]}", "a: {uniform: [0, 1]}", "a is {uniform: [0, 2]} there"},
		{"a: 1", "seed: 2", "seed is 1 there and 2 here"},
		{"a: 1", "ranks: 3", "ranks is 5"},
		{"a: 1", "p_t: 1", "p_t is auto"},
		{"a: 1", "b: ramp", "b is uniform"},
		{"a: 1", "slope_spread: 0.1", "slope_spread is not set there"},
		{"a: 1", "realizations: 50", "realizations is 100 there and 50 here"},
		{"a: 1", "target_sem: 0.1", "min_realizations is 100"},
		{"target_sem: 0.01", "target_sem: 0.1", "target_sem is 0.01"},
		{"edges: e.csv", "edges: other.csv", "edges is a file with other content"},
	} {
		old, grown := must(t, c[0]), must(t, c[1])
		err := grown.Extends(old.YAML(), old.Inputs)
		if (err == nil) != (c[2] == "") || err != nil && !strings.Contains(err.Error(), c[2]) {
			t.Errorf("%s, then %s: %v, want %q", c[0], c[1], err, c[2])
		}
		if err == nil && !slices.ContainsFunc(grown.Points, func(p Point) bool { return p.ID == old.Points[0].ID }) {
			t.Errorf("%s, then %s: the first point has a new ID", c[0], c[1])
		}
	}
}

func TestPresetsAreValidAndSummedUp(t *testing.T) {
	for _, name := range Presets() {
		text, _ := Preset(name)
		if _, err := Load(name, nil); err != nil || !strings.HasPrefix(string(text), "# ") {
			t.Errorf("%s: %v", name, err)
		}
	}
}

// FuzzParse holds every study that is accepted to its canonical form.
func FuzzParse(f *testing.F) {
	for _, name := range Presets() {
		text, _ := Preset(name)
		f.Add(text)
	}
	f.Add([]byte("a: &x [1, 2]\nk: *x\nturns: [1, 2]\ntarget_sem: 1"))
	f.Add([]byte("points: [{n: 100, q_rew: 0.1, 'a: b': '1', x: 1.5}, {n: 200, q_rew: 0, 'a: b': \"\\u00e9\\\"\", y: true}]\na: [0, 1]\nrefine: 1"))
	f.Add([]byte("points: [{network: planar, n: 50}, {network: small-world, n: 50, q_rew: 1}]"))
	f.Fuzz(func(t *testing.T, text []byte) {
		none := func(string) ([]byte, error) { return nil, fs.ErrNotExist }
		s, err := Parse(text, none, "")
		if err != nil {
			return
		}
		again, err := Parse(s.YAML(), none, "")
		if err != nil || string(again.YAML()) != string(s.YAML()) || again.Points[0].ID != s.Points[0].ID || len(again.Points) != len(s.Points) {
			t.Fatalf("%v\n%s", err, s.YAML())
		}
	})
}
