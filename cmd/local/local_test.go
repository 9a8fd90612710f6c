package local

import (
	"context"
	"encoding/csv"
	"errors"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"testing"

	"github.com/hyperc/hyperc/coordinator"
	"github.com/hyperc/hyperc/ensembles"
	"github.com/hyperc/hyperc/ensembles/folder"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func parse(t *testing.T, yaml string) *ensembles.Study {
	study, err := ensembles.Parse([]byte(yaml), nil)
	check(t, err)
	return study
}

func TestResultsAreTheRowsOfTheTable(t *testing.T) {
	study, dir := parse(t, "{network: [planar, world], n: 80, a: {uniform: [0, 2]}, realizations: 3}"), t.TempDir()
	results, err := Run(t.Context(), study, Options{Dir: dir})
	check(t, err)
	// With nothing left to compute, the coordinator needs no worker to add a format.
	_, err = coordinator.Run(t.Context(), study, coordinator.Config{Dir: dir, Format: "csv"})
	check(t, err)
	file, err := os.Open(filepath.Join(dir, "realizations.csv"))
	check(t, err)
	defer file.Close()
	rows, err := csv.NewReader(file).ReadAll()
	if check(t, err); len(results) != 6 || len(rows) != 1+2*6 {
		t.Fatalf("%d results and %d lines", len(results), len(rows))
	}
	for i, row := range rows[1:] {
		r, cell := results[i/2], func(name string) string { return row[slices.Index(rows[0], name)] }
		leg := r.Legs[i%2]
		a, _ := r.Params.Get("a")
		for name, got := range map[string]float64{
			"a": a.Number, "realization": float64(r.Index), "max_gap": leg.MaxGap, "p_t_max_gap": leg.MaxGapPT, "max_c2": leg.Peaks[1],
			"switches": float64(leg.Switches), "cascades": float64(leg.Cascades), "winner_b_rank": float64(leg.WinnerBRank),
			"loop_area": leg.LoopArea, "loop_width": leg.LoopWidth,
		} {
			if want, err := strconv.ParseFloat(cell(name), 64); (err != nil) != math.IsNaN(got) || err == nil && got != want {
				t.Errorf("row %d: %s is %v, and %q in the table", i, name, got, cell(name))
			}
		}
		network, _ := r.Params.Get("network")
		if network.Text != cell("network") || leg.Winner != cell("winner") || leg.Direction != cell("direction") {
			t.Errorf("row %d: %+v, and %q in the table", i, r, row)
		}
	}
	// The sweep down of a connected network goes from single agents to one cluster.
	curve := results[0].Legs[0].Curve
	if first, last := curve[0], curve[len(curve)-1]; first.Sizes[0] != 1.0/80 || last.Sizes[0] != 1 || first.PT <= last.PT {
		t.Errorf("the curve goes from %v to %v", first, last)
	}
}

func TestAnInterruptedRunSaysSo(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Run(ctx, parse(t, "realizations: 10000"), Options{}); !errors.Is(err, context.Canceled) {
		t.Error(err)
	}
}

func TestACoordinatorWithoutWorkersIsRefused(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "out")
	_, err := coordinator.Run(t.Context(), parse(t, "n: 100"), coordinator.Config{Dir: dir})
	if _, absent := os.Stat(dir); !errors.As(err, new(folder.Refusal)) || absent == nil {
		t.Error(err, absent)
	}
}
