package chart

import (
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Axis maps values to places.
type Axis struct {
	Label    Text
	Min, Max float64
	Log      bool
	Zero     bool   // a logarithmic axis shows 0 before a break
	Ticks    []Tick // or empty, for round numbers
}

// Tick is a mark on an axis, and a minor one if it has no label.
type Tick struct {
	At    float64
	Label Text
}

// Where 0, the break and Min lie on an axis with Zero.
const zeroAt, breakAt, resumeAt = 0.04, 0.095, 0.12

// Fraction returns an axis from 0 to 1, with room for markers at its ends.
func Fraction(label Text) Axis { return Axis{Label: label, Min: -0.03, Max: 1.03} }

// Span returns an axis that just holds the finite values.
func Span(label Text, log bool, values ...float64) Axis {
	a := Axis{Label: label, Min: math.Inf(1), Max: math.Inf(-1), Log: log}
	for _, x := range values {
		if log && x <= 0 {
			a.Zero = a.Zero || x == 0
		} else if finite(x) {
			a.Min, a.Max = min(a.Min, x), max(a.Max, x)
		}
	}
	switch {
	case a.Min > a.Max || a.Min == 0 && a.Max == 0:
		return Axis{Label: label, Max: 1}
	case a.Max-a.Min <= 1e-9*math.Abs(a.Max):
		a.Min, a.Max = a.Min-math.Abs(a.Min)/2, a.Max+math.Abs(a.Max)/2
	}
	return a
}

// Tiles returns an axis for increasing values, of which there are two or more, and a range for
// each that reaches half way to its neighbours. A logarithmic axis needs two that are positive.
func Tiles(label Text, log bool, values []float64) (Axis, [][2]float64) {
	a := Span(label, log, values...)
	ranges := make([][2]float64, len(values))
	first := 0
	if a.Zero {
		first = 1
	}
	between := func(i, j int, share float64) float64 {
		return Axis{Min: values[i], Max: values[j], Log: a.Log}.Between(share)
	}
	last := len(values) - 1
	a.Min, a.Max = between(first, first+1, -0.5), between(last-1, last, 1.5)
	ranges[first][0], ranges[last][1] = a.Min, a.Max
	for i := first; i < last; i++ {
		ranges[i][1] = between(i, i+1, 0.5)
		ranges[i+1][0] = ranges[i][1]
	}
	return a, ranges
}

// Padded returns a with room for markers at its ends.
func (a Axis) Padded() Axis {
	a.Min, a.Max = a.Between(-0.05), a.Between(1.05)
	return a
}

// Between returns the value at a share of the way from Min to Max.
func (a Axis) Between(share float64) float64 {
	if a.Log {
		return a.Min * math.Pow(a.Max/a.Min, share)
	}
	return a.Min + share*(a.Max-a.Min)
}

// NeedsLog reports whether values would crowd at the low end of a linear axis, and none is negative.
func NeedsLog(values []float64) bool {
	if slices.ContainsFunc(values, func(x float64) bool { return x < 0 }) {
		return false
	}
	values = slices.DeleteFunc(slices.Clone(values), func(x float64) bool { return !(x > 0 && finite(x)) })
	slices.Sort(values)
	n := len(values)
	return n > 1 && values[n-1] >= 30*values[0] && values[(n-1)/2] < values[n-1]/4
}

// Place returns where x lies, from 0 to 1 if it is on the axis.
func (a Axis) Place(x float64) float64 {
	share := (x - a.Min) / (a.Max - a.Min)
	if a.Log {
		share = math.Log(max(x, 0)/a.Min) / math.Log(a.Max/a.Min)
	}
	if a.Zero && x == 0 {
		return zeroAt
	} else if a.Zero {
		share = resumeAt + max(share, 0)*(1-resumeAt)
	}
	return min(max(share, -1e4), 1e4)
}

// span returns where a range begins and ends. The range of 0 alone fills all before the break.
func (a Axis) span(low, high float64) (from, to float64) {
	if a.Zero && low == 0 && high == 0 {
		return 0, 2 * zeroAt
	}
	return a.Place(low), a.Place(high)
}

func (a Axis) breaksBetween(x, y float64) bool { return a.Zero && (x == 0) != (y == 0) }

func finite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }

// ticks returns the marks of an axis that has room for about so many labels.
func (a Axis) ticks(room int) []Tick {
	if len(a.Ticks) > 0 {
		return slices.Clone(a.Ticks)
	}
	var ticks []Tick
	if a.Log && a.Max > 4*a.Min {
		ticks = a.decades(room + 2)
	} else {
		ticks = a.steps(room)
	}
	ticks = slices.DeleteFunc(ticks, func(t Tick) bool { return t.At < a.Between(-1e-6) || t.At > a.Between(1+1e-6) })
	if a.Zero {
		ticks = slices.Insert(ticks, 0, Tick{0, "0"})
	}
	return ticks
}

func (a Axis) decades(room int) (ticks []Tick) {
	low, high := math.Log10(a.Min), math.Log10(a.Max)
	stride := int(math.Ceil((high - low) / float64(room)))
	for power := int(math.Floor(low)); float64(power) <= high+1e-6; power++ {
		for digit := 1; digit == 1 || digit < 10 && high-low < 7.5; digit++ {
			t := Tick{At: float64(digit) * math.Pow10(power)}
			if high-low < 1.9 && (digit == 1 || digit == 3 && high-low > 1.2 || (digit == 2 || digit == 5) && high-low <= 1.2) {
				t.Label = Number(t.At, 1)
			} else if digit == 1 && power%stride == 0 {
				t.Label = Decade(power)
			}
			ticks = append(ticks, t)
		}
	}
	return ticks
}

func (a Axis) steps(room int) (ticks []Tick) {
	rough := (a.Max - a.Min) / float64(room+1)
	unit, minors := math.Pow10(int(math.Floor(math.Log10(rough)))), 2
	for _, factor := range []float64{1, 2, 5, 10} {
		if factor*unit >= rough {
			unit *= factor
			if factor == 5 {
				minors = 5
			}
			break
		}
	}
	first := math.Floor(a.Min / unit)
	for i := range (room + 3) * minors {
		t := Tick{At: (first + float64(i)/float64(minors)) * unit}
		if i%minors == 0 {
			t.Label = Number(t.At, 12)
		}
		ticks = append(ticks, t)
	}
	return ticks
}

// fitted returns the most ticks whose labels do not meet along a length.
func (a Axis) fitted(length vg.Length, upright bool) []Tick {
	for room := 6; ; room-- {
		ticks, edge, crowded := a.ticks(room), vg.Length(math.Inf(-1)), false
		for i, t := range ticks {
			if t.Label == "" {
				continue
			}
			at, half := length*vg.Length(a.Place(t.At)), smallSize/2
			if !upright {
				half = t.Label.width() / 2
			}
			if at-half < edge+3 {
				crowded, ticks[i].Label = true, ""
			} else {
				edge = at + half
			}
		}
		if !crowded || room == 1 {
			return ticks
		}
	}
}

// drawEdge draws an edge of a frame from one point to another, with ticks that
// point along inward.
func (a Axis) drawEdge(c *draw.Canvas, ticks []Tick, from, to, inward vg.Point) {
	along := to.Sub(from)
	at := func(share float64) vg.Point { return from.Add(along.Scale(vg.Length(share))) }
	lines := [][]vg.Point{{from, to}}
	if a.Zero {
		step := along.Scale(1 / vg.Length(math.Hypot(along.X.Points(), along.Y.Points())))
		before, after := at(breakAt).Sub(step.Scale(1.3)), at(breakAt).Add(step.Scale(1.3))
		slash := step.Add(vg.Point{X: step.Y, Y: step.X}.Scale(2.5))
		lines = [][]vg.Point{{from, before}, {after, to}, {before.Sub(slash), before.Add(slash)}, {after.Sub(slash), after.Add(slash)}}
	}
	for _, t := range ticks {
		foot, length := at(a.Place(t.At)), vg.Length(3.2)
		if t.Label == "" {
			length = 1.6
		}
		lines = append(lines, []vg.Point{foot, foot.Add(inward.Scale(length))})
	}
	c.StrokeLines(hairline, lines...)
}

func widest(ticks []Tick) (width vg.Length) {
	for _, t := range ticks {
		width = max(width, t.Label.width())
	}
	return width
}
