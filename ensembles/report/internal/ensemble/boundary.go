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
	r.noteMissing("boundary")
	table := newTable("boundary", "Boundary", without(r.varied, along), along.Name, "its 95% interval")
	table.Caption = "Where the mean largest gap " + onSweep(cells) + " first rises through " + r.level() + "."
	err := r.eachLine("boundary", cells, along, func(line []*cell, row tables.Row) {
		c := crossing{line, readEstimate(row, "crossing", "crossing")}
		r.crossings = append(r.crossings, c)
		table.add(line[0], c.cells()...)
	})
	if len(r.crossings) > 1 {
		r.addTable(table)
	}
	return err
}

func (r *run) level() chart.Text { return chart.Number(r.study.BoundaryLevel, 6) }

// boundaryKey is how the boundary looks on a map of viridis, and in the legend.
func (r *run) boundaryKey() chart.Key {
	style := chart.Style{Color: chart.Black, Width: 1.1, Marker: chart.Circle}
	return chart.Key{Label: "mean gap rises through " + r.level(), Style: style}
}

// boundaryLayers draws the crossings of a panel's cells against x. Neighbours are joined by
// a line and a band, and a crossing without any has an error bar. An open end of an interval
// lies on the edge of the panel.
func (r *run) boundaryLayers(panel *chart.Panel, cells []*cell, x *model.Param) (layers []chart.Layer) {
	var joined []crossing
	flush := func() {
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
			if !hasScatter(c.line) {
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
		if len(joined) > 0 {
			layers, joined = append(layers, chart.Band(chart.Faint(chart.White, 0.55), upper, lower), line), nil
		}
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
	return layers
}

// hasScatter reports whether every cell has enough realizations for an interval.
func hasScatter(cells []*cell) bool {
	return !slices.ContainsFunc(cells, func(c *cell) bool { return c.count < 2 })
}

// answerBoundary says where the boundary lies: on each line if there are few, or else
// where it is lowest and highest.
func (r *run) answerBoundary(cells []*cell) {
	along := r.study.Along()
	symbol, others := content.Symbol(along), without(r.varied, along)
	var found []crossing
	var below, above int
	for _, c := range r.crossings {
		switch {
		case c.exists():
			found = append(found, c)
		case gap.of(c.line[0]).value < r.study.BoundaryLevel:
			below++
		default:
			above++
		}
	}
	subject := "The mean largest gap " + onSweep(cells)
	if len(found) == 0 {
		r.answerGap(cells)
		r.Answers = append(r.Answers, subject+" does not rise through "+r.level()+" within the scanned values of "+symbol+".")
		return
	}
	cite := func(c crossing) chart.Text {
		next := slices.IndexFunc(c.line[1:], func(at *cell) bool { return at.values.Of(along) >= c.value }) + 1
		next = max(next, 1)
		between := "interpolated between " + chart.Number(c.line[next-1].values.Of(along), 3) + " and " + chart.Number(c.line[next].values.Of(along), 3)
		return chart.Join(" for ", "at "+symbol+" = "+c.text(c.line, between), c.line[0].describe(others...))
	}
	sentence := subject + " rises through " + r.level() + " "
	if len(found) > maxCited {
		lowest, highest := extremes(found, func(c crossing) float64 { return c.value })
		sentence += lines(len(found), others) + ". The lowest crossing is " + cite(lowest) + ", and the highest " + cite(highest)
	} else {
		sentence += listed(found, cite)
	}
	var rest chart.Text
	if below > 0 {
		rest = "stays below that level " + lines(below, others)
	}
	if above > 0 {
		rest = chart.Join(", and ", rest, "has reached that level already at the least "+symbol+" "+lines(above, others))
	}
	if rest != "" {
		sentence += ". The gap " + rest
	}
	r.Answers = append(r.Answers, sentence+".")
	r.Caveats = append(r.Caveats, "The interval of a crossing leaves out the error of the interpolation.")
	if len(r.fits) == 0 {
		r.Caveats = append(r.Caveats, "A large gap at one *N* does not show that a transition is discontinuous; that takes several sizes.")
	}
}

// lines counts lines of the grid, which differ in the other parameters.
func lines(count int, others []*model.Param) chart.Text {
	noun, plural := chart.Text("combination"), chart.Text("s")
	if len(others) == 1 {
		noun = "value"
	}
	if count == 1 {
		plural = ""
	}
	return "for " + chart.Int(count) + " " + noun + plural + " of " + symbols(others)
}
