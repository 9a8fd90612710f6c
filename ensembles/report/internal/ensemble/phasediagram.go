package ensemble

import (
	"slices"

	"github.com/hyperc/hyperc/ensembles/internal/model"
	"github.com/hyperc/hyperc/ensembles/report/internal/chart"
	"github.com/hyperc/hyperc/ensembles/report/internal/content"
)

// phaseDiagrams draws the gap and the loop over two numbers: upwards the one along which
// the crossing is sought, and across the other with most values.
func (r *run) phaseDiagrams(cells []*cell) error {
	params := slices.DeleteFunc(byValueCount(cells, without(r.varied, r.scattered()...)), func(p *model.Param) bool {
		return p.Type == model.Choice || p == model.N || r.study.Design.HasLabel(p) || len(levels(cells, p)) < 3
	})
	if len(params) < 2 {
		return nil
	}
	y := params[max(slices.Index(params, r.study.Along()), 0)]
	x := without(params, y)[0]
	cells = having(r.onLinesAlong(cells, y), x)
	for _, t := range []topic{gapTopic, loopTopic} {
		if t.quantities[0].knownIn(cells) {
			r.heatMap(cells, x, y, t)
		}
	}
	return nil
}

func (r *run) heatMap(cells []*cell, x, y *model.Param, t topic) {
	q, figure := t.quantities[0], &chart.Figure{Name: t.name + "-map", Aspect: 0.9}
	across, up := r.tiles(cells, x), r.tiles(cells, y)
	facets := r.facets(figure.Name, cells, nil, without(r.varied, x, y), usualRoom)
	cells = shown(facets)
	figure.Bar = new(q.axis(cells, false))
	showsBoundary := y == r.study.Along()
	isRefined := showsBoundary && r.study.Refine > 0
	for _, f := range facets {
		members := sortedBy(f.series[0].cells, x, y)
		panel := &chart.Panel{Title: f.title, X: across.Axis, Y: up.Axis, Dense: len(members) > 2000}
		for _, line := range group(members, x) {
			for i, c := range line {
				column, row := across.of(c), up.of(c)
				if isRefined {
					row = up.between(line, i)
				}
				shade := chart.Shade(figure.Bar.Place(q.of(c).value))
				panel.Add(chart.Box{Color: shade, Min: chart.XY{X: column[0], Y: row[0]}, Max: chart.XY{X: column[1], Y: row[1]}})
			}
		}
		if showsBoundary {
			r.addBoundary(figure, panel, members, x)
		}
		figure.Panels = append(figure.Panels, panel)
	}
	var band, blank chart.Text
	if len(figure.Legend) > 0 {
		band = ifSeveral(cells, "Bands and bars are the crossing's 95% confidence interval.")
	}
	if !isRefined && len(cells) < len(facets)*len(across.values)*len(up.values) {
		blank = "A white tile has no realization."
	}
	figure.Caption = chart.Join(" ", t.caption(cells)+", with one tile for each point or bin.", ifSeveral(cells, "Means."), band, blank, sample(cells))
	r.Add(figure)
}

// tiles is an axis that is divided among the values or the bins of a parameter.
type tiles struct {
	chart.Axis
	param  *model.Param
	values []float64
	ranges [][2]float64 // by value, unless the parameter is drawn
}

func (r *run) tiles(cells []*cell, p *model.Param) tiles {
	t := tiles{param: p, values: levels(cells, p)}
	switch draw := r.study.Axis(p).Draw; {
	case draw != nil:
		t.Axis = chart.Span(content.Label(p), draw.Log, draw.Low, draw.High)
	case len(t.values) == 1: // the others have no value of the second parameter, or no realization yet
		t.Axis = chart.Span(content.Label(p), false, t.values...)
		t.ranges = [][2]float64{{t.Min, t.Max}}
	default:
		t.Axis, t.ranges = chart.Tiles(content.Label(p), r.isLogarithmic(p, t.values), t.values)
	}
	return t
}

// of returns the range of a cell's tile.
func (t tiles) of(c *cell) [2]float64 {
	if t.ranges == nil {
		return [2]float64{c.low.Of(t.param), c.high.Of(t.param)}
	}
	i, _ := slices.BinarySearch(t.values, c.values.Of(t.param))
	return t.ranges[i]
}

// between is like of, for a line that has only some of the values. Its tiles reach half way to its own neighbours.
func (t tiles) between(line []*cell, i int) [2]float64 {
	at := line[i].values.Of(t.param)
	if t.Zero && at == 0 {
		return [2]float64{}
	}
	ends := [2]float64{t.Min, t.Max}
	for end, j := range []int{i - 1, i + 1} {
		if j >= 0 && j < len(line) && (!t.Zero || line[j].values.Of(t.param) > 0) {
			ends[end] = chart.Axis{Min: at, Max: line[j].values.Of(t.param), Log: t.Log}.Between(0.5)
		}
	}
	return ends
}
