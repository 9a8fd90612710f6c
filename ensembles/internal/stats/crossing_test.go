package stats

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"
)

func crossingOf(values, means []float64, logarithmic bool) Crossing {
	return NewLine(values, slices.Repeat([]float64{1}, len(values)), logarithmic).Crossing(means, 0.5)
}

func TestCrossingsByHand(t *testing.T) {
	for _, c := range []struct {
		values, means []float64
		logarithmic   bool
		at, low, high float64
	}{
		{[]float64{0, 1, 2, 3}, []float64{0.125, 0.375, 0.625, 0.875}, false, 1.5, 1.5, 1.5},
		{[]float64{0.01, 0.1, 1, 10}, []float64{0.125, 0.375, 0.625, 0.875}, true, math.Sqrt(0.1), math.Sqrt(0.1), math.Sqrt(0.1)},
		{[]float64{1, 2, 3, 4}, []float64{0, 0, 1, 1}, false, 2.5, 2, 3},
		{[]float64{0, 0.1, 1}, []float64{0.25, 0.75, 0.9}, true, 0.05, 0, 0.1},
		// The second and third are pooled into 0.4 at 1.5.
		{[]float64{0, 1, 2, 3}, []float64{0.1, 0.6, 0.2, 0.7}, false, 2, 1.5, 2},
		// What comes before the first mean below the level, and after the last above it, has no say.
		{[]float64{0, 1, 2, 3, 4}, []float64{0.9, 0.25, 0.75, 0, 0}, false, 1.5, 1, 2},
	} {
		if got := crossingOf(c.values, c.means, c.logarithmic); !got.Found || !agree(got.At, c.at) || !agree(got.Low, c.low) || !agree(got.High, c.high) {
			t.Errorf("%+v: got %+v", c, got)
		}
	}
	for want, means := range map[float64][]float64{math.Inf(1): {0.1, 0.4, 0.2}, math.Inf(-1): {0.5, 0.9, 0.1}} {
		if got := crossingOf([]float64{1, 2, 3}, means, false); got.Found || got.At != want {
			t.Errorf("%v: got %+v", means, got)
		}
	}
}

func TestTheBoundsHoldTheCrossingOfAnySShapedCurve(t *testing.T) {
	random, narrowed, missed := rand.New(rand.NewPCG(1, 1)), 0, 0
	for range 2000 {
		centre, width, floor := 4*random.Float64()-2, math.Exp(6*random.Float64()-4), 0.4*random.Float64()
		var values, means []float64
		for u := -8.0; u < 8; u += 0.1 + 2*random.Float64() {
			values, means = append(values, math.Exp(u)), append(means, floor+(1-floor)/(1+math.Exp((centre-u)/width)))
		}
		truth, c := math.Exp(centre-width*math.Log(0.5/(0.5-floor))), crossingOf(values, means, true)
		if !c.Found {
			continue
		}
		if truth < c.Low*(1-1e-9) || truth > c.High*(1+1e-9) {
			t.Fatalf("%+v does not hold %v", c, truth)
		}
		if c.High/c.Low < math.Sqrt(values[c.Step]/values[c.Step-1]) {
			narrowed++
		}
		if math.Abs(math.Log(c.At/truth)) > 0.1 {
			missed++
		}
	}
	if narrowed < 400 || missed < 400 {
		t.Errorf("the bounds span less than half the step %d times, and interpolation alone misses %d times", narrowed, missed)
	}
}

// An isotonic fit passes a level at the split that best divides the means into those below and above it.
func TestTheStepIsTheBestSplit(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for range 500 {
		values, counts, means := []float64{0}, []float64{1}, []float64{0}
		for i := 1.0; i < 12; i++ {
			values, counts, means = append(values, i), append(counts, float64(1+random.IntN(5))), append(means, i/12+0.2*random.NormFloat64())
		}
		means[11] = 1
		want, best, sum := 0, 0.0, 0.0
		for i, y := range means {
			if sum += counts[i] * (0.5 - y); sum > best {
				want, best = i+1, sum
			}
		}
		if got := NewLine(values, counts, false).Crossing(means, 0.5).Step; got != want {
			t.Fatalf("%v with %v: step %d, want %d", means, counts, got, want)
		}
	}
}

func TestTheStraightLineFitsTheMeansNearTheLevel(t *testing.T) {
	values, counts := []float64{0, 1, 2, 3, 5, 6, 7}, []float64{1, 2, 1, 3, 1, 1, 1}
	means, errors := []float64{0.1, 0.3, 0.48, 0.52, 0.55, 0.8, 0.9}, slices.Repeat([]float64{0.02}, 7)
	line := NewLine(values, counts, false)
	near := line.Crossing(means, 0.5).Unresolved(means, errors, 0.5)
	intercept, slope := stat.LinearRegression(values[1:6], means[1:6], counts[1:6], false)
	if got := line.Straight(means, near, 0.5); near != (Stretch{1, 5}) || !agree(got, (0.5-intercept)/slope) {
		t.Errorf("%v gives %v", near, got)
	}
	for want, falling := range map[float64][]float64{1: {0, 0.9, 0.6}, 2: {0, 0.4, 0.1}} {
		if got := line.Straight(falling, Stretch{1, 2}, 0.5); got != want {
			t.Errorf("%v gives %v", falling, got)
		}
	}
}
