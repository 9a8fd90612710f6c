package ensembles

import (
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"testing"
)

func TestScaledDemandsKeepTheirTies(t *testing.T) {
	edges := write(t, "chain.csv", "source,target\n0,1\n1,2\n2,3\n")
	for _, demands := range [][]any{
		{4, 5, 1, 2},
		{0.4, 0.5, 0.1, 0.2},
		{"4e-9", "5e-9", "1e-9", "2e-9"},
		{493827156, 617283945, 123456789, 246913578},
	} {
		nodes := write(t, "nodes.csv", fmt.Sprintf("id,b,demand\n0,0,%v\n1,0,%v\n2,0,%v\n3,0,%v\n", demands...))
		for _, solver := range []string{"global", "local"} {
			words := fmt.Sprintf("edges=%s b=constant solver=%s sweep=down nodes=", edges, solver)
			dir := traced(t, words+nodes, TraceOptions{})
			// The trace's own table of nodes holds the demands as twelfths.
			for _, dir := range []string{dir, traced(t, words+filepath.Join(dir, "nodes.parquet"), TraceOptions{})} {
				if r := read(t, dir, "realizations")[0]; r.num("max_gap") != 0.75 || r.num("p_t_max_gap") != 5./12 || r.num("cascades") != 1 {
					t.Errorf("%v, %s: %v, want one cascade of 0.75 at 5/12", demands, solver, r)
				}
			}
		}
	}
}

func TestAClusterOfAllReachesTheLastStep(t *testing.T) {
	const words = "network=complete n=10 price=stepwise price_steps=1 demand=lognormal"
	if up := read(t, traced(t, words, TraceOptions{Realization: 1}), "realizations")[1]; up.num("max_gap") != 0.9 || up.num("p_t_max_gap") != 1.1 {
		t.Errorf("going up: %v, want a gap of 0.9 at 1.1", up)
	}
	// Only a cluster of all agents has a discount, so demand plays no part.
	for _, r := range read(t, tabulated(t, words+" demand=lognormal,pareto realizations=100"), "realizations") {
		if r.text("direction") == "up" && (r.num("max_gap") != 0.9 || r.num("p_t_max_gap") != 1.1) {
			t.Fatalf("going up: %v, want a gap of 0.9 at 1.1", r)
		}
	}
	// Nor does a production below the total get any discount in the world.
	for _, r := range read(t, traced(t, "network=world price=stepwise price_steps=1 b=ramp sweep=down", TraceOptions{States: "0"}), "states") {
		if want := r.num("cost") + 1; want <= 0 || want > 0.01 {
			t.Fatalf("at p_T = 0 an agent pays %v, want the lowest b less 1", r.num("cost"))
		}
	}
}

func TestAnEditThatRemovesNothingLeavesTheLoop(t *testing.T) {
	const words = "network=planar n=700"
	last := func(words string) row {
		rows := read(t, traced(t, words, TraceOptions{}), "realizations")
		return rows[len(rows)-1]
	}
	want := last(words)
	if area := want.num("loop_area"); math.Abs(area-0.334) > 0.0005 {
		t.Fatalf("loop area %v, want 0.334", area)
	}
	for _, pT := range []float64{0, 0.5, 1.9, 3, 1000} {
		got := last(fmt.Sprint(words, " remove_fraction=0 edit_p_t=", pT))
		if math.Abs(got.num("loop_area")-want.num("loop_area")) > 1e-12 || got.num("loop_width") != want.num("loop_width") {
			t.Errorf("edit at %v: area %v and width %v, want %v and %v",
				pT, got.num("loop_area"), got.num("loop_width"), want.num("loop_area"), want.num("loop_width"))
		}
	}
}

func TestLoopAreaAfterAnEditEqualsThatOfTheCascades(t *testing.T) {
	dir := traced(t, "network=planar n=300 a=3 edit_p_t=2 remove_fraction=0.4 turns=0.5", TraceOptions{})
	cascades, cuts := read(t, dir, "cascades"), []float64{0.5}
	for _, c := range cascades {
		cuts = append(cuts, c.num("p_t"))
	}
	slices.Sort(cuts)
	area := 0.0
	for i := range cuts[1:] {
		middle, down, up := (cuts[i]+cuts[i+1])/2, 1./300, 0.0
		for _, c := range cascades {
			rising := c.text("direction") == "up"
			if !rising && c.num("p_t") > middle {
				down = c.num("c1")
			}
			if !rising || c.num("p_t") < middle {
				up = c.num("c1")
			}
		}
		area += math.Abs(down-up) * (cuts[i+1] - cuts[i])
	}
	if got := read(t, dir, "realizations")[3].num("loop_area"); math.Abs(got-area) > 1e-9 || area == 0 {
		t.Errorf("loop area %v, want %v", got, area)
	}
}

func TestOnlyCorrectedPointsHaveNewIDs(t *testing.T) {
	file := "edges=" + write(t, "e.csv", "source,target\n0,1\n") + " nodes=" + write(t, "n.csv", "id,demand\n0,1\n1,2\n")
	for words, want := range map[string]bool{
		file:                                      true,
		file + " demand=equal":                    false,
		"demand=pareto price=power":               false,
		"network=world":                           false,
		"network=world price=stepwise":            true,
		"price=stepwise":                          false,
		"price=stepwise price_steps=3":            true,
		"price=stepwise a=uniform:0:1":            true,
		"edit_p_t=1 remove_fraction=0":            true,
		"edit_p_t=1 remove_fraction=0 sweep=down": false,
	} {
		s := load(t, words)
		if ids := s.FormerIDs(0); len(ids) > 0 != want || slices.Contains(ids, s.ID(0)) {
			t.Errorf("%s: the IDs were %x, and are %x", words, ids, s.ID(0))
		}
	}
}
