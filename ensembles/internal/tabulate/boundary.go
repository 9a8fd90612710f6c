package tabulate

import (
	"math"
	"slices"

	"github.com/hyperc/hyperc/ensembles/internal/model"
	"github.com/hyperc/hyperc/ensembles/internal/stats"
	"github.com/hyperc/hyperc/ensembles/internal/study"
	"github.com/hyperc/hyperc/ensembles/internal/table"
)

var boundaryTable = Definition{
	Name: "boundary", compare: writeBoundary, statistics: []string{"max_gap"},
	applies: func(s *study.Study) bool { return s.Along() != nil },
}

// writeBoundary writes where the mean largest gap rises through the study's level.
func writeBoundary(w *writer) {
	g, along := w.grid, w.study.Along()
	t := w.startByLine(along,
		Columns(table.Text, "along"), Columns(table.Float, "level crossing crossing_ci_low crossing_ci_high"))
	for _, l := range g.lines(along) {
		t.row(l).Add(table.TextValue(along.Name)).Floats(g.study.BoundaryLevel).Floats(g.crossing(l, along)).End()
	}
}

// crossing returns the crossing on a line, with its 95% interval. What there is not is NaN.
func (g *grid) crossing(l line, along *model.Param) (at, low, high float64) {
	own := stats.Crossing{Level: g.study.BoundaryLevel}
	others := slices.Repeat([]stats.Crossing{own}, stats.Resamples)
	for _, c := range l {
		gap, resampled := g.bootstrap(c, 0)
		own.Add(c.middle.Of(along), gap.Mean)
		for i := range others {
			others[i].Add(c.middle.Of(along), resampled[i].Mean)
		}
	}
	if math.IsInf(own.At(), 0) {
		return math.NaN(), math.NaN(), math.NaN()
	}
	var estimates []float64
	for _, other := range others {
		estimates = append(estimates, other.At())
	}
	low, high = stats.Interval(estimates)
	return own.At(), low, high
}
