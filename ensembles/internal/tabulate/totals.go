package tabulate

import (
	"math"
	"slices"
	"sort"

	"github.com/hyperc/hyperc/engine"
	"github.com/hyperc/hyperc/ensembles/internal/record"
	"github.com/hyperc/hyperc/ensembles/internal/stats"
)

// totals holds the moments of the observed curves along one leg of one bin. They are no
// whole numbers, so sums of changes would lose digits. Instead the leg is divided into
// stretches, within each of which no realization so far has changed.
type totals []stretch

type stretch struct {
	from    int            // its first sample, times the leg's direction
	moments []stats.Linear // by curve
}

// at returns the index of the stretch that holds a position, or −1.
func (t totals) at(position int) int {
	return sort.Search(len(t), func(i int) bool { return t[i].from > position }) - 1
}

// add takes in the steps of one realization. direction is −1 on a sweep down, and else 1.
func (t *totals) add(steps []engine.SampledTotals, direction int, curves []record.Curve, agents int) {
	for _, step := range steps {
		t.divide(step.Sample*direction, len(curves))
	}
	for _, s := range *t {
		for len(steps) > 1 && steps[1].Sample*direction <= s.from {
			steps = steps[1:]
		}
		for i := 0; i < len(curves) && len(steps) > 0; i++ {
			s.moments[i].Add(curves[i].Of(steps[0].Totals, agents))
		}
	}
}

// divide lets a stretch begin at a position.
func (t *totals) divide(position, curves int) {
	switch i := t.at(position); {
	case i < 0:
		*t = slices.Insert(*t, 0, stretch{position, make([]stats.Linear, curves)})
	case (*t)[i].from < position:
		*t = slices.Insert(*t, i+1, stretch{position, slices.Clone((*t)[i].moments)})
	}
}

// write adds the mean and the deviation of each curve at a position to a row.
func (t totals) write(row *Table, position int, pT float64, curves int) {
	i := t.at(position)
	for curve := range curves {
		if i < 0 { // only records that no hyperc has made lack the start of a leg
			row.Floats(math.NaN(), math.NaN())
		} else {
			row.Floats(t[i].moments[curve].At(pT))
		}
	}
}
