package content

import (
	"math"
	"slices"

	"github.com/hyperc/hyperc/ensembles/report/internal/chart"
)

// ChangingRange returns the least and the greatest p_T between which a curve makes all
// but the first and the last fiftieth of its way, or nothing if it is flat.
func ChangingRange(curve []chart.XY) []float64 {
	if len(curve) == 0 {
		return nil
	}
	low, high := math.Inf(1), math.Inf(-1)
	for _, p := range curve {
		low, high = min(low, p.Y), max(high, p.Y)
	}
	off := func(i, from int) bool { return math.Abs(curve[i].Y-curve[from].Y) > (high-low)/50 }
	first, last := 0, len(curve)-1
	for first < len(curve) && !off(first, 0) {
		first++
	}
	for last >= 0 && !off(last, len(curve)-1) {
		last--
	}
	if last < 0 || first == len(curve) {
		return nil
	}
	return []float64{curve[first-1].X, curve[last+1].X}
}

// PriceAxis returns an axis of p_T that holds the values, with a margin.
func PriceAxis(values []float64) chart.Axis {
	a := chart.Span(Price, true, slices.DeleteFunc(slices.Clone(values), func(x float64) bool { return x <= 0 })...)
	if !a.Log {
		return a
	} else if a.Max > 12*a.Min {
		a.Min, a.Max = a.Min/1.4, a.Max*1.4
		return a
	}
	return chart.Axis{Label: Price, Max: 1.15 * a.Max}
}
