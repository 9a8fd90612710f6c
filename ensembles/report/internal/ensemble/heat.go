package ensemble

import (
	"math"
	"slices"

	"github.com/hyperc/hyperc/ensembles/internal/model"
	"github.com/hyperc/hyperc/ensembles/report/internal/chart"
	"github.com/hyperc/hyperc/ensembles/report/internal/sheet"
)

// heatMaps draws the gap and the loop over the two numbers with most values.
func (r *run) heatMaps(cells []*cell) {
	params := slices.DeleteFunc(longest(cells, r.varied), func(p *model.Param) bool {
		return p.Type == model.Choice || p == model.N || len(levels(cells, p)) < 3
	})
	if len(params) < 2 {
		return
	}
	x, y := params[0], params[1]
	if x == model.A {
		x, y = y, x
	}
	if cells = having(having(cells, x), y); len(cells) > 0 {
		r.heatMap(cells, x, y, gap)
		r.heatMap(cells, x, y, loop)
	}
}

func (r *run) heatMap(cells []*cell, x, y *model.Param, q quantity) {
	if _, found := q.axis(cells, false); !found {
		return
	}
	figure := &chart.Figure{Name: q.name + "-map"}
	facets := r.facets(figure.Name, cells, nil, without(r.varied, x, y))
	cells = shown(facets)
	bar, _ := q.axis(cells, false)
	columns, across := r.gridAxis(cells, x)
	rows, up := r.gridAxis(cells, y)
	for _, f := range facets {
		members := f.series[0].cells
		panel := &chart.Panel{Title: f.title, X: across, Y: up, Dense: len(members) > 2000}
		for _, c := range slices.Concat(group(members, x, y)...) {
			column, _ := slices.BinarySearch(columns, c.values.Of(x))
			row, _ := slices.BinarySearch(rows, c.values.Of(y))
			corner := chart.XY{X: float64(column), Y: float64(row)}
			panel.Add(chart.Box{Color: chart.Shade(bar.Place(q.of(c).mean)), Min: corner, Max: chart.XY{X: corner.X + 1, Y: corner.Y + 1}})
		}
		figure.Panels = append(figure.Panels, panel)
	}
	figure.Bar = &bar
	var blank chart.Text
	if len(cells) < len(facets)*len(rows)*len(columns) {
		blank = "A white tile has no realization."
	}
	figure.Caption = chart.Join(" ", q.caption(cells)+", with one tile for each point or bin.", blank, ifSeveral(cells, "Means."), sample(cells))
	r.Add(figure)
}

// gridAxis gives each value or bin of p one unit of an axis, so that any grid
// fits, 0 beside a logarithmic range too.
func (r *run) gridAxis(cells []*cell, p *model.Param) (values []float64, axis chart.Axis) {
	values, axis.Label = levels(cells, p), sheet.Label(p)
	marks, offset := values, 0.5
	if draw, bins := r.study.Axis(p).Draw, int(r.study.Bins); draw != nil {
		values, marks, offset = nil, []float64{draw.Low}, 0
		for i := range bins {
			values, marks = append(values, draw.Mark(2*i+1, 2*bins)), append(marks, draw.Mark(i+1, bins))
		}
	}
	var round, all []chart.Tick
	spread := chart.Spread(marks)
	for i, x := range marks {
		tick := chart.Tick{At: float64(i) + offset, Label: chart.Number(x, 3)}
		if power := int(math.Round(math.Log10(x))); spread && x > 0 && tick.Label == chart.Number(math.Pow10(power), 3) {
			tick.Label = chart.Decade(power)
		}
		if all = append(all, tick); chart.Number(x, 3) == chart.Number(x, 2) {
			round = append(round, tick)
		}
	}
	if spread && len(round) >= max(3, min(len(all)/2, 5)) {
		all = round
	}
	for i := 0; i < len(all); i += (len(all) + 7) / 8 {
		axis.Ticks = append(axis.Ticks, all[i])
	}
	axis.Max = float64(len(values))
	return values, axis
}
