package ensemble

import (
	"math"
	"slices"

	"github.com/hyperc/hyperc/ensembles/internal/model"
	"github.com/hyperc/hyperc/ensembles/report/internal/chart"
	"github.com/hyperc/hyperc/ensembles/report/internal/content"
	"github.com/hyperc/hyperc/ensembles/report/internal/tables"
)

// crossing is a row of the table boundary.
type crossing struct {
	line []*cell
	estimate
}

func (c crossing) exists() bool { return !math.IsNaN(c.value) }

func (r *run) readBoundary(cells []*cell) error {
	along := r.study.Along()
	if along == nil || along == model.N {
		return nil // the figure scaling says more about N
	}
	return r.eachLine("boundary", cells, along, func(line []*cell, row tables.Row) {
		r.crossings = append(r.crossings, crossing{line, readEstimate(row, "crossing", "crossing")})
	})
}

func (r *run) level() chart.Text { return chart.Number(r.study.BoundaryLevel, 6) }

// boundaryKey is how the boundary looks on a map of viridis, and in the legend.
func (r *run) boundaryKey() chart.Key {
	style := chart.Style{Color: chart.Black, Width: 1.1, Marker: chart.Circle}
	return chart.Key{Label: "mean gap rises through " + r.level(), Style: style}
}

// addBoundary draws the crossings of a panel's cells against x. Neighbours are joined by
// a line and a band, and a crossing without any has an error bar. An open end of an interval
// lies on the edge of the panel.
func (r *run) addBoundary(figure *chart.Figure, panel *chart.Panel, cells []*cell, x *model.Param) {
	var joined []crossing
	flush := func() {
		if len(joined) == 0 {
			return
		}
		line := chart.Series{Style: r.boundaryKey().Style}
		var upper, lower []chart.XY
		for _, c := range joined {
			at, low, high := c.line[0].values.Of(x), c.low, c.high
			if math.IsNaN(low) {
				low = panel.Y.Min
			}
			if math.IsNaN(high) {
				high = panel.Y.Max
			}
			line.Points = append(line.Points, chart.XY{X: at, Y: c.value})
			if c.lacksInterval() && !hasScatter(c.line) {
				low, high = c.value, c.value
			}
			upper, lower = append(upper, chart.XY{X: at, Y: high}), append(lower, chart.XY{X: at, Y: low})
		}
		if len(joined) == 1 {
			line.Bars = [][2]float64{{lower[0].Y, upper[0].Y}}
		}
		if len(joined) > maxMarkers {
			line.Marker = nil
		}
		panel.Add(chart.Band(chart.Faint(chart.White, 0.55), upper, lower), line)
		content.AddKey(figure, r.boundaryKey())
		joined = nil
	}
	inPanel := map[*cell]bool{}
	for _, c := range cells {
		inPanel[c] = true
	}
	crossings := slices.DeleteFunc(slices.Clone(r.crossings), func(c crossing) bool { return !inPanel[c.line[0]] })
	slices.SortStableFunc(crossings, func(a, b crossing) int { return compareBy(x)(a.line[0], b.line[0]) })
	for _, c := range crossings {
		if c.exists() {
			joined = append(joined, c)
		}
		if beforeBreak := panel.X.Zero && c.line[0].values.Of(x) == 0; !c.exists() || beforeBreak {
			flush()
		}
	}
	flush()
}

// hasScatter reports whether every cell has enough realizations for an interval.
func hasScatter(cells []*cell) bool {
	return !slices.ContainsFunc(cells, func(c *cell) bool { return c.count < 2 })
}

// answerBoundary says where the boundary lies: on each line if there are few, or else
// where it is lowest and highest.
func (r *run) answerBoundary(cells []*cell) {
	var found, below, above []crossing
	for _, c := range r.crossings {
		switch {
		case c.exists():
			found = append(found, c)
		case gap.of(c.line[0]).value < r.study.BoundaryLevel:
			below = append(below, c)
		default:
			above = append(above, c)
		}
	}
	var clauses []chart.Text
	switch rises := "rises through " + r.level(); {
	case len(found) > maxCited:
		lowest, highest := extremes(found, func(c crossing) float64 { return c.value })
		clauses = append(clauses, chart.Join(" ", rises+r.onLines(found)+".", "The crossing is lowest"+r.citeCrossing(lowest)+".",
			"It is highest"+r.citeCrossing(highest)+".", doubtOrder(found, func(c crossing) estimate { return c.estimate })))
	case len(found) > 0:
		for _, c := range found {
			clauses = append(clauses, rises+r.citeCrossing(c)+".")
		}
	}
	along := content.Symbol(r.study.Along())
	if len(below) > 0 {
		clauses = append(clauses, "stays below "+r.level()+" at every "+along+r.onLines(below)+".")
	}
	if len(above) > 0 {
		clauses = append(clauses, "has reached "+r.level()+" already at the least "+along+r.onLines(above)+".")
	}
	r.Answers = append(r.Answers, "The mean largest gap "+onSweep(cells)+" "+chart.Join(" The gap ", clauses...))
}

// citeCrossing names a crossing's line, and gives its value.
func (r *run) citeCrossing(c crossing) chart.Text {
	return r.onLines([]crossing{c}) + " at " + content.Symbol(r.study.Along()) + " = " + c.text(c.line)
}

// qualifyBoundary says what a crossing is not, and what its interval covers.
func (r *run) qualifyBoundary() {
	if !slices.ContainsFunc(r.crossings, crossing.exists) {
		return
	}
	r.Caveats = append(r.Caveats, "A crossing is where the gap has reached "+r.level()+", which need not be where a discontinuity sets in.")
	if slices.ContainsFunc(r.crossings, func(c crossing) bool { return !c.lacksInterval() }) {
		var remedy chart.Text
		if r.study.Refine == 0 && r.study.CanRefine() {
			remedy = ", which --refine 3 makes smaller"
		}
		r.Caveats = append(r.Caveats, "Its interval covers the error of the grid too"+remedy+".")
	}
}

// onLines names the one line of the grid that some crossings are of, or counts them, after a space.
func (r *run) onLines(crossings []crossing) chart.Text {
	others := without(r.varied, r.study.Along())
	switch {
	case len(crossings) == 1:
		return crossings[0].line[0].where(others...)
	case len(others) == 1:
		return " for " + chart.Int(len(crossings)) + " values of " + symbols(others)
	}
	return " for " + chart.Int(len(crossings)) + " combinations of " + symbols(others)
}
