package ensemble

import (
	"regexp"
	"slices"
	"strconv"

	"github.com/hyperc/hyperc/ensembles/internal/model"
	"github.com/hyperc/hyperc/ensembles/report/internal/chart"
	"github.com/hyperc/hyperc/ensembles/report/internal/content"
)

// maxMarkers is the longest series that has markers and error bars.
const maxMarkers = 40

// scanned returns the parameters against which statistics are drawn, the most important first.
func (r *run) scanned(cells []*cell) []*model.Param {
	params := byValueCount(cells, without(r.varied, r.scattered()...))
	if len(params) > 1 {
		params = without(params, model.N) // it has a figure of its own
	}
	return params
}

// scans draws statistics against the parameter with most values, like the
// paper's Fig. 4c and d, and the gap against the next two.
func (r *run) scans(cells []*cell) error {
	params := r.scanned(cells)
	for i, x := range params[:min(len(params), 3)] {
		along, count := r.onLinesAlong(cells, x), len(levels(cells, x))
		if x != model.N && (i == 0 || count > maxSeries) {
			r.scan(along, x, gapTopic)
		}
		if i == 0 && count > 2 {
			r.clusters(along, x)
			r.scan(along, x, thresholdTopic)
			r.scan(along, x, loopTopic)
		}
	}
	if params := byValueCount(cells, without(r.varied, r.scattered()...)); len(params) > 0 {
		for _, t := range r.observedTopics() {
			r.scan(r.onLinesAlong(cells, params[0]), params[0], t)
		}
	}
	return nil
}

// onLinesAlong returns the cells that a figure against x shows.
func (r *run) onLinesAlong(cells []*cell, x *model.Param) []*cell {
	if x != r.study.Along() {
		cells = onGrid(cells)
	}
	return having(cells, x)
}

// isLogarithmic reports whether an axis for increasing values of p is. That of the boundary has the
// scale on which the crossing is interpolated, so that a line between two means passes through it.
func (r *run) isLogarithmic(p *model.Param, values []float64) bool {
	if p != r.study.Along() {
		return chart.NeedsLog(values)
	}
	return r.study.Logarithmic() && len(values) > 1 && values[len(values)-2] > 0
}

var plainName = regexp.MustCompile(`^[A-Za-z0-9_-]{1,60}$`)

// fileName returns the name of a parameter, if it can be part of a file's. Those of a
// catalog may be any text.
func (r *run) fileName(p *model.Param) string {
	if plainName.MatchString(p.Name) {
		return p.Name
	}
	return "parameter." + strconv.Itoa(slices.Index(r.varied, p)+1)
}

// parameterAxis returns an axis for the values of p, and whether a line may join them.
// If not, each has one unit of the axis, as a category.
func (r *run) parameterAxis(cells []*cell, p *model.Param) (axis chart.Axis, joined bool) {
	values := levels(cells, p)
	if draw := r.study.Axis(p).Draw; draw != nil {
		return chart.Span(content.Label(p), draw.Log, draw.Low, draw.High).Padded(), true
	} else if p.Type != model.Choice && len(values) > 2 {
		return chart.Span(content.Label(p), r.isLogarithmic(p, values), values...).Padded(), true
	}
	axis = chart.Axis{Label: content.Label(p), Min: -0.5, Max: float64(len(values)) - 0.5}
	for i, x := range values {
		tick := chart.Tick{At: float64(i), Label: chart.Number(x, 4)}
		if p.Type == model.Choice {
			tick.Label = content.UserText(p.Text(x))
		}
		axis.Ticks = append(axis.Ticks, tick)
	}
	return axis, false
}

// makeRoom widens the panels if they have to name several categories.
func makeRoom(figure *chart.Figure, across chart.Axis) {
	if len(across.Ticks) > 3 {
		figure.Columns, figure.Wide, figure.Height = 1, true, 130
	}
}

// against returns the series of a statistic against x, whose values are all.
func against(cells []*cell, x *model.Param, all []float64, style chart.Style, joined bool, of func(*cell) estimate) chart.Series {
	line := chart.Series{Style: style}
	for _, c := range sortedBy(cells, x) {
		e, at := of(c), c.values.Of(x)
		if !joined {
			at = float64(slices.Index(all, at))
		}
		line.Points, line.Bars = append(line.Points, chart.XY{X: at, Y: e.value}), append(line.Bars, [2]float64{e.low, e.high})
	}
	if !joined {
		line.Width = 0
	} else if len(cells) > maxMarkers {
		line.Marker, line.Bars = nil, nil
	}
	return line
}

func (r *run) scan(cells []*cell, x *model.Param, t topic) {
	quantities := slices.DeleteFunc(slices.Clone(t.quantities), func(q quantity) bool { return !q.knownIn(cells) })
	if len(quantities) == 0 {
		return
	}
	figure, others := &chart.Figure{Name: t.name + "-vs-" + r.fileName(x)}, without(r.varied, x)
	var coloured *model.Param
	if params := byValueCount(cells, others); len(params) > 0 {
		coloured = params[0]
	}
	facets := r.facets(figure.Name, cells, coloured, without(others, coloured), roomFor(len(quantities)))
	all := levels(cells, x)
	across, joined := r.parameterAxis(cells, x)
	cells = shown(facets)
	if len(quantities) == 2 {
		figure.Columns = 2
	}
	makeRoom(figure, across)
	for _, f := range facets {
		for _, q := range quantities {
			panel := &chart.Panel{Title: f.title, X: across, Y: q.axis(cells, true).Padded()}
			for _, s := range f.series {
				line := against(s.cells, x, all, s.Style, joined, q.of)
				panel.Add(line)
				content.AddKey(figure, chart.Key{Label: s.Label, Style: line.Style})
			}
			figure.Panels = append(figure.Panels, panel)
		}
	}
	bars := chart.Text("Means with 95% confidence intervals.")
	if slices.ContainsFunc(group(cells, others...), func(line []*cell) bool { return len(line) > maxMarkers }) {
		bars = "Means."
	}
	figure.Caption = chart.Join(" ", t.caption(cells)+".", ifSeveral(cells, bars), sample(cells))
	r.Add(figure)
}

func (r *run) clusters(cells []*cell, x *model.Param) {
	figure := &chart.Figure{Name: "clusters-vs-" + r.fileName(x)}
	facets, all := r.facets(figure.Name, cells, nil, without(r.varied, x), usualRoom), levels(cells, x)
	across, joined := r.parameterAxis(cells, x)
	cells = shown(facets)
	makeRoom(figure, across)
	ranks := min(r.study.Ranks, maxSeries)
	peak := func(c *cell, rank int) float64 { return c.mean("max_c" + strconv.Itoa(rank+1)).value }
	first, omission := 1, chart.Text("The largest always reaches 1 and is not drawn.")
	if slices.ContainsFunc(cells, func(c *cell) bool { return peak(c, 0) < 1 }) {
		first, omission = 0, ""
	}
	exceedsOneAgent := func(c *cell) bool { return !c.values.Has(model.N) || peak(c, first)*c.values.Of(model.N) > 1.001 }
	if first == ranks || !slices.ContainsFunc(cells, exceedsOneAgent) {
		return // nothing but single agents is left to draw
	}
	r.NoteShown(figure.Name, ranks, r.study.Ranks, "ranks")
	up := chart.Axis{Label: "greatest size of *C*_{*n*}"}
	for _, c := range cells {
		up.Max = max(up.Max, peak(c, first))
	}
	for _, f := range facets {
		panel := &chart.Panel{Title: f.title, X: across, Y: up.Padded()}
		for rank := first; rank < ranks; rank++ {
			mean := func(c *cell) estimate { return estimate{value: peak(c, rank)} }
			line := against(f.series[0].cells, x, all, nthStyle(rank-first), joined, mean)
			panel.Add(line)
			content.AddKey(figure, chart.Key{Label: "*n* = " + chart.Int(rank+1), Style: line.Style})
		}
		figure.Panels = append(figure.Panels, panel)
	}
	figure.Caption = chart.Join(" ", "Greatest size that the *n*-th largest cluster reaches "+onSweep(cells)+".",
		omission, ifSeveral(cells, "Means."), sample(cells))
	r.Add(figure)
}
