package tabulate

import (
	"math"
	"slices"

	"github.com/hyperc/hyperc/ensembles/internal/stats"
	"github.com/hyperc/hyperc/ensembles/internal/study"
	"github.com/hyperc/hyperc/ensembles/internal/table"
)

var boundaryTable = Definition{
	Name: "boundary", compare: writeBoundary, statistics: []string{"max_gap"},
	applies: func(s *study.Study) bool { return s.Along() != nil },
	Page:    &Page{Title: "Crossings", Caption: "Where the mean largest gap rises through the level", Columns: []string{"along", "level", "crossing"}},
}

// crossing is where the mean largest gap rises through the study's level on one line.
type crossing struct {
	line line
	stats.Crossing
	// low and high are its 95% interval, which covers the errors of the means and of the grid.
	// deviation is the standard error from the means alone. Each is NaN if it is unknown.
	low, high, deviation float64
}

func writeBoundary(w *writer) {
	along := w.study.Along()
	t := w.startByLine(along, Columns(table.Text, "along"), Columns(table.Float, "level crossing crossing_ci_low crossing_ci_high"))
	for _, c := range w.grid.crossings() {
		t.row(c.line).Add(table.TextValue(along.Name)).Floats(w.study.BoundaryLevel, c.At, c.low, c.high).End()
	}
}

// crossings returns the crossing of each line along the boundary.
func (g *grid) crossings() []crossing {
	if g.knownCrossings == nil {
		lines, logarithmic := g.lines(g.study.Along()), g.study.Logarithmic()
		g.knownCrossings = make([]crossing, len(lines))
		inParallel(len(lines), mostAtOnce(lines), func(i int) { g.knownCrossings[i] = g.crossing(lines[i], logarithmic) })
	}
	return g.knownCrossings
}

func (g *grid) crossing(l line, logarithmic bool) crossing {
	var values, counts, means, errors []float64
	var resampled [][]stats.Spread
	for _, c := range l {
		gap, others := g.bootstrap(c, 0)
		if c.count == 1 {
			others = slices.Repeat([]stats.Spread{gap}, stats.Resamples)
		}
		values, counts = append(values, c.middle.Of(g.study.Along())), append(counts, float64(c.count))
		means, errors, resampled = append(means, gap.Mean), append(errors, gap.MeanError), append(resampled, others)
	}
	places, level, nan := stats.NewLine(values, counts, logarithmic), g.study.BoundaryLevel, math.NaN()
	c := crossing{l, places.Crossing(means, level), nan, nan, nan}
	if !c.Found || slices.ContainsFunc(l[c.Step-1:c.Step+1], gridCell.lacksError) {
		return c
	}
	if !l[c.Step-1].random && !l[c.Step].random { // one realization's gap is a staircase, and no smooth curve
		c.Low, c.High = values[c.Step-1], values[c.Step]
		c.low, c.high, c.deviation = c.Low, c.High, 0
		return c
	}
	var estimates, straight, lows, highs []float64
	near := c.Unresolved(means, errors, level)
	for r := range stats.Resamples {
		for i := range means {
			means[i] = resampled[i][r].Mean
		}
		other, at := places.Crossing(means, level), places.Straight(means, near, level)
		estimates, straight = append(estimates, other.At), append(straight, at)
		lows, highs = append(lows, min(other.Low, at)), append(highs, max(other.High, at))
	}
	c.low, _ = stats.Interval(lows)
	_, c.high = stats.Interval(highs)
	c.deviation = max(stats.Deviation(estimates), stats.Deviation(straight))
	return c
}
