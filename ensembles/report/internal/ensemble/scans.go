package ensemble

import (
	"math"
	"regexp"
	"slices"
	"strconv"

	"github.com/hyperc/hyperc/ensembles/internal/model"
	"github.com/hyperc/hyperc/ensembles/report/internal/chart"
	"github.com/hyperc/hyperc/ensembles/report/internal/sheet"
)

// maxMarkers is the longest series that has markers and error bars.
const maxMarkers = 40

// quantity is a statistic that figures show across cells.
type quantity struct {
	name           string
	label, meaning chart.Text
	fraction       bool // it lies between 0 and 1
	returning      bool // it is of a loop, and not of one sweep
	of             func(*cell) estimate
}

var (
	gap = quantity{
		name: "gap", label: "largest gap Δ*C*_{1}", meaning: "Largest change of *C*_{1} in one cascade", fraction: true,
		of: func(c *cell) estimate { return c.outcomes[c.lead].gap },
	}
	threshold = quantity{
		name: "threshold", label: sheet.PT + " of the largest gap", meaning: "Transaction cost at the largest gap",
		of: func(c *cell) estimate { return c.outcomes[c.lead].threshold },
	}
	loop = quantity{
		name: "loop", label: "loop area", meaning: "Area between *C*_{1} on the way down and up", returning: true,
		of: func(c *cell) estimate {
			return c.outcomes[max(slices.IndexFunc(c.outcomes, func(o outcome) bool { return o.area.mean >= 0 }), 0)].area
		},
	}
)

func (q quantity) caption(cells []*cell) chart.Text {
	if q.returning {
		return q.meaning
	}
	return q.meaning + " " + onSweep(cells)
}

// axis returns an axis for the cells' means, and whether any has one.
func (q quantity) axis(cells []*cell, withBars bool) (chart.Axis, bool) {
	var means, ends []float64
	for _, c := range cells {
		if e := q.of(c); !math.IsNaN(e.mean) {
			means, ends = append(means, e.mean), append(ends, e.mean)
			if withBars {
				ends = append(ends, e.high)
			}
		}
	}
	switch {
	case q.fraction:
		return chart.Axis{Label: q.label, Max: 1}, len(means) > 0
	case chart.Spread(means):
		return chart.Span(q.label, true, ends...), true
	}
	return chart.Span(q.label, false, append(ends, 0)...), len(means) > 0
}

// scans draws statistics against the parameter with most values, like the
// paper's Fig. 4c and d, and the gap against the next two.
func (r *run) scans(cells []*cell) {
	params := longest(cells, r.varied)
	if len(params) > 1 {
		params = without(params, model.N) // it has a figure of its own
	}
	for i, x := range params[:min(len(params), 3)] {
		count := len(levels(cells, x))
		if x != model.N && (i == 0 || count > maxSeries) {
			r.scan(having(cells, x), x, gap)
		}
		if i == 0 && count > 2 {
			r.clusters(having(cells, x), x)
			r.scan(having(cells, x), x, threshold)
			r.scan(having(cells, x), x, loop)
		}
	}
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
		return chart.Span(sheet.Label(p), draw.Log, draw.Low, draw.High).Padded(), true
	} else if p.Type != model.Choice && len(values) > 2 {
		return chart.Span(sheet.Label(p), chart.Spread(values), values...).Padded(), true
	}
	axis = chart.Axis{Label: sheet.Label(p), Min: -0.5, Max: float64(len(values)) - 0.5}
	for i, x := range values {
		tick := chart.Tick{At: float64(i), Label: chart.Number(x, 4)}
		if p.Type == model.Choice {
			tick.Label = chart.Plain(p.Text(x))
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

// along returns the series of a statistic against x, whose values are all.
func along(cells []*cell, x *model.Param, all []float64, style chart.Style, joined bool, of func(*cell) estimate) chart.Series {
	line := chart.Series{Style: style}
	for _, c := range slices.Concat(group(cells, x)...) {
		e, at := of(c), c.values.Of(x)
		if !joined {
			at = float64(slices.Index(all, at))
		}
		line.Points, line.Bars = append(line.Points, chart.XY{X: at, Y: e.mean}), append(line.Bars, [2]float64{e.low, e.high})
	}
	if !joined {
		line.Width = 0
	} else if len(all) > maxMarkers {
		line.Marker, line.Bars = chart.None, nil
	}
	return line
}

func (r *run) scan(cells []*cell, x *model.Param, q quantity) {
	if _, found := q.axis(cells, true); !found {
		return
	}
	figure, others := &chart.Figure{Name: q.name + "-vs-" + r.fileName(x)}, without(r.varied, x)
	var coloured *model.Param
	if params := longest(cells, others); len(params) > 0 {
		coloured = params[0]
	}
	facets, all := r.facets(figure.Name, cells, coloured, without(others, coloured)), levels(cells, x)
	across, joined := r.parameterAxis(cells, x)
	cells = shown(facets)
	makeRoom(figure, across)
	up, _ := q.axis(cells, true)
	for _, f := range facets {
		panel := &chart.Panel{Title: f.title, X: across, Y: up.Padded()}
		for _, s := range f.series {
			line := along(s.cells, x, all, s.Style, joined, q.of)
			panel.Add(line)
			sheet.AddKey(figure, chart.Key{Label: s.Label, Style: line.Style})
		}
		figure.Panels = append(figure.Panels, panel)
	}
	bars := chart.Text("Means with 95% confidence intervals.")
	if len(all) > maxMarkers {
		bars = "Means."
	}
	figure.Caption = chart.Join(" ", q.caption(cells)+".", ifSeveral(cells, bars), sample(cells))
	r.Add(figure)
}

func (r *run) clusters(cells []*cell, x *model.Param) {
	figure := &chart.Figure{Name: "clusters-vs-" + r.fileName(x)}
	facets, all := r.facets(figure.Name, cells, nil, without(r.varied, x)), levels(cells, x)
	across, joined := r.parameterAxis(cells, x)
	cells = shown(facets)
	makeRoom(figure, across)
	ranks := len(cells[0].outcomes[0].peaks)
	peak := func(c *cell, rank int) float64 { return c.outcomes[c.lead].peaks[rank] }
	first, omission := 1, chart.Text("The largest always reaches 1 and is not drawn.")
	if slices.ContainsFunc(cells, func(c *cell) bool { return peak(c, 0) < 1 }) {
		first, omission = 0, ""
	}
	exceedsOneAgent := func(c *cell) bool { return !c.values.Has(model.N) || peak(c, first)*c.values.Of(model.N) > 1.001 }
	if first == ranks || !slices.ContainsFunc(cells, exceedsOneAgent) {
		return // nothing but single agents is left to draw
	}
	r.Shown(figure.Name, ranks, int(r.study.Ranks), "ranks")
	up := chart.Axis{Label: "greatest size of *C*_{*n*}"}
	for _, c := range cells {
		up.Max = max(up.Max, peak(c, first))
	}
	for _, f := range facets {
		panel := &chart.Panel{Title: f.title, X: across, Y: up.Padded()}
		for rank := first; rank < ranks; rank++ {
			style := chart.Style{Color: chart.Distinct[rank-first], Width: 1, Marker: chart.Nth(rank - first)}
			line := along(f.series[0].cells, x, all, style, joined, func(c *cell) estimate { return estimate{mean: peak(c, rank)} })
			panel.Add(line)
			sheet.AddKey(figure, chart.Key{Label: "*n* = " + chart.Int(rank+1), Style: line.Style})
		}
		figure.Panels = append(figure.Panels, panel)
	}
	figure.Caption = chart.Join(" ", "Greatest size that the *n*-th largest cluster reaches "+onSweep(cells)+".", omission, ifSeveral(cells, "Means."), sample(cells))
	r.Add(figure)
}
