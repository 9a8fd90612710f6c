package stats

import (
	"math"
	"slices"

	"github.com/hyperc/hyperc/engine/portable"
)

// Line is the places along a parameter at which means are measured.
type Line struct {
	values  []float64
	places  []float64 // of the values, on the scale of the line
	weights []float64
	least   float64 // the least positive value of a logarithmic line, or 0 for a linear one
}

// NewLine returns the line of increasing values, each with its number of realizations. A logarithmic
// line may begin with 0, and is linear from there to the next value.
func NewLine(values, counts []float64, logarithmic bool) Line {
	l := Line{values: values, places: slices.Clone(values), weights: counts}
	if first := slices.IndexFunc(values, func(x float64) bool { return x > 0 }); logarithmic && first >= 0 {
		l.least = values[first]
		for i, x := range values {
			if l.places[i] = -1; x > 0 {
				l.places[i] = portable.Log(x / l.least)
			}
		}
	}
	return l
}

// value returns the parameter at a place.
func (l Line) value(place float64) float64 {
	switch i, onGrid := slices.BinarySearch(l.places, place); {
	case onGrid:
		return l.values[i]
	case l.least == 0:
		return place
	case place <= 0:
		return l.least * (1 + place)
	}
	return l.least * portable.Exp(place)
}

// Crossing is where means rise through a level. If they do not, Found is false, and At, Low
// and High are +∞ for means that all lie below the level, and else −∞.
type Crossing struct {
	Found bool
	// Step is the index of the first mean after the crossing. That mean is at the level or above,
	// and the one before it is below.
	Step int
	At   float64
	// Low and High bound the error of the interpolation, and not that of the means.
	Low, High float64
}

// block is neighbouring means that are pooled.
type block struct {
	first               int
	place, mean, weight float64
}

// Crossing fits a rising curve to the means, from the first that is below the level to the last that
// is not, and interpolates where that passes the level. The fit is centred isotonic regression:
// neighbours that are out of order are pooled into one mean, at their mean place.
//
// A curve that steepens and then flattens crosses the level between the places where three straight
// lines do: that of the step itself, and the extensions of the steps on either side. They give Low
// and High, which on a coarse grid are the ends of the step.
func (l Line) Crossing(means []float64, level float64) Crossing {
	first, last := slices.IndexFunc(means, func(y float64) bool { return y < level }), len(means)-1
	for last >= 0 && means[last] < level {
		last--
	}
	if first < 0 || last < first {
		beyond := math.Inf(-1)
		if last < 0 {
			beyond = math.Inf(1)
		}
		return Crossing{At: beyond, Low: beyond, High: beyond}
	}
	blocks := l.pool(means, first, last)
	i := slices.IndexFunc(blocks, func(b block) bool { return b.mean >= level })
	below, above := blocks[i-1], blocks[i]
	inStep := func(place float64) float64 { return min(max(place, below.place), above.place) }
	// The linear stretch from 0 bends the curve anew, so it bounds nothing and nothing bounds it.
	smooth := func(b block) bool { return l.least == 0 || b.place >= 0 }
	at, fromLeft, fromRight := inStep(reach(below, above, level)), above.place, below.place
	if i >= 2 && smooth(blocks[i-2]) && blocks[i-2].mean < below.mean {
		fromLeft = inStep(reach(below, blocks[i-2], level))
	}
	if i+1 < len(blocks) && smooth(below) && blocks[i+1].mean > above.mean {
		fromRight = inStep(reach(above, blocks[i+1], level))
	}
	return Crossing{true, above.first, l.value(at), l.value(min(at, fromLeft, fromRight)), l.value(max(at, fromLeft, fromRight))}
}

// reach returns the place at which the straight line through two blocks of different means has the level.
func reach(near, far block, level float64) float64 {
	return near.place + float64((level-near.mean)*(far.place-near.place))/(far.mean-near.mean)
}

// pool returns blocks whose means do not fall. The first is below the level and the last is not,
// if that holds of the means at first and last.
func (l Line) pool(means []float64, first, last int) []block {
	blocks := make([]block, 0, last+1-first)
	for i := first; i <= last; i++ {
		b := block{i, l.places[i], means[i], l.weights[i]}
		for len(blocks) > 0 && blocks[len(blocks)-1].mean > b.mean {
			before := blocks[len(blocks)-1]
			share := b.weight / (before.weight + b.weight)
			b = block{
				before.first, before.place + float64(share*(b.place-before.place)),
				min(max(before.mean+float64(share*(b.mean-before.mean)), b.mean), before.mean), before.weight + b.weight,
			}
			blocks = blocks[:len(blocks)-1]
		}
		blocks = append(blocks, b)
	}
	return blocks
}

// Stretch is the means of a line from First to Last, by their indices.
type Stretch struct{ First, Last int }

// Unresolved returns the means around a crossing that was found: to either side, up to the first that
// lies three of its standard errors away from the level.
func (c Crossing) Unresolved(means, errors []float64, level float64) Stretch {
	s := Stretch{c.Step - 1, c.Step}
	for s.First > 0 && level-means[s.First] < 3*errors[s.First] {
		s.First--
	}
	for s.Last < len(means)-1 && means[s.Last]-level < 3*errors[s.Last] {
		s.Last++
	}
	return s
}

// Straight returns the value within a stretch at which the straight line that fits its means has the level.
// Where means lie close together, the rising curve of Crossing follows their noise, and this line does not.
func (l Line) Straight(means []float64, s Stretch, level float64) float64 {
	var weight, place, mean, spread, rise float64
	for i := s.First; i <= s.Last; i++ {
		weight += l.weights[i]
		place += float64(l.weights[i] * l.places[i])
		mean += float64(l.weights[i] * means[i])
	}
	place, mean = place/weight, mean/weight
	for i := s.First; i <= s.Last; i++ {
		moment := float64(l.weights[i] * (l.places[i] - place))
		spread += float64(moment * (l.places[i] - place))
		rise += float64(moment * (means[i] - mean))
	}
	if mean != level { // a line that does not rise gives an end of the stretch
		place += float64((level-mean)*spread) / max(rise, 0)
	}
	return l.value(min(max(place, l.places[s.First]), l.places[s.Last]))
}
