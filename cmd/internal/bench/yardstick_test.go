//go:build unix

package main

import (
	"math"
	"os"
	"testing"

	"github.com/hyperc/hyperc/engine"
	"github.com/hyperc/hyperc/engine/price"
	"github.com/hyperc/hyperc/engine/testdata/effort"
)

// A comparison of speed means something only if both sides compute the same. The yardstick
// breaks ties in floating point, so a few agents may take another way to the same cluster.
func TestYardstickSweepsLikeTheEngine(t *testing.T) {
	effort.OnlyLong(t)
	cpp := compileYardstick("yardstick/paper.cpp", t.TempDir())
	if cpp == "" && os.Getenv("HYPERC_CI") == "" {
		t.Skip("there is no C++ compiler")
	}
	var m engine.Market
	for _, c := range gridCells() {
		dir := t.TempDir()
		g, b := cold(c.yaml()+", n: 300").instance(dir, 0)
		check(m.Reset(engine.Model{Network: g, B: b, Price: price.Linear{A: c.a}}, engine.Options{}))
		leg, output := must(m.Down(0)), cpp.sweep(dir, c.a)
		if printed(output, "gap") != float64(leg.MaxGap) || math.Abs(printed(output, "switches")/float64(leg.Switches)-1) > 0.01 {
			t.Errorf("%s: the yardstick says %q, the engine %d switches and a gap of %d", c.yaml(), output, leg.Switches, leg.MaxGap)
		}
	}
}
