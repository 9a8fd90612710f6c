package ensemble

import (
	"slices"

	"github.com/hyperc/hyperc/ensembles/report/internal/chart"
	"github.com/hyperc/hyperc/ensembles/report/internal/content"
)

// This file draws the effects of scenarios.

var (
	clearKey   = chart.Key{Label: "clear", Style: chart.Style{Color: chart.Distinct[0], Marker: chart.Circle}}
	unclearKey = chart.Key{Label: "not clear", Style: chart.Style{Color: chart.Grey, Marker: chart.Ring}}
)

// drawRankings draws the strongest effects on each measure, one below the other, with their intervals.
func (c *comparison) drawRankings() {
	rankings := keeping(c.rankings, func(k *ranking) bool { return len(k.effects) > 0 })
	figure, rows := &chart.Figure{Name: "effects", Columns: 2, Wide: true}, 3
	for _, k := range rankings {
		rows = max(rows, min(len(k.effects), maxRanked))
	}
	for _, k := range rankings {
		panel, ends := &chart.Panel{Y: chart.Axis{Max: float64(rows)}}, []float64{0}
		panel.Add(chart.Links{Style: chart.Style{Color: chart.Grey, Width: 0.4}, Ends: [][2]chart.XY{{{}, {Y: float64(rows)}}}})
		for rank, e := range slices.Backward(k.effects[:min(len(k.effects), rows)]) {
			y, key := float64(rows-rank)-0.5, unclearKey
			if e.clear {
				key = clearKey
			}
			if !e.exact {
				content.AddKey(figure, key)
			}
			panel.Y.Ticks = append(panel.Y.Ticks, chart.Tick{At: y, Label: chart.Join(", ", c.label(e), c.place(e))})
			bar := chart.Series{Style: chart.Style{Color: key.Color, Width: 0.8}, Points: []chart.XY{{X: e.low, Y: y}, {X: e.high, Y: y}}}
			panel.Add(bar, chart.Series{Style: key.Style, Points: []chart.XY{{X: e.value, Y: y}}})
			ends = append(ends, e.value, e.low, e.high)
		}
		panel.X = chart.Span(k.label, false, ends...).Padded()
		figure.Panels = append(figure.Panels, panel)
	}
	if figure.Height = 11 * float64(rows); slices.ContainsFunc(figure.Panels, hasLongTicks) {
		figure.Columns = 1
	}
	figure.Caption = chart.Join(" ", "The strongest effects on each quantity, up to "+chart.Int(maxRanked)+", as scenario minus baseline.",
		ifSeveral(c.cells, "Means, with intervals that hold together at 95% for all "+chart.Int(c.count)+" comparisons."), sample(c.cells))
	c.Add(figure)
}

// hasLongTicks reports whether the labels of the rows would leave no room for two panels side by side.
func hasLongTicks(p *chart.Panel) bool {
	return slices.ContainsFunc(p.Y.Ticks, func(t chart.Tick) bool { return len([]rune(t.Label.String())) > 30 })
}

// drawMaps draws each measure that has a clear effect on the network. It draws one only if none has, or if the
// scenarios are so few that the figure effects names them all.
func (c *comparison) drawMaps() error {
	rankings := keeping(c.rankings, func(k *ranking) bool { return len(k.effects) > 0 })
	if len(rankings) == 0 {
		return nil
	}
	if clear := keeping(rankings, func(k *ranking) bool { return k.effects[0].clear }); len(clear) > 0 {
		rankings = clear
	}
	if !rankings[0].effects[0].clear || len(c.study.Scenarios)-1 <= maxRanked {
		rankings = rankings[:1]
	}
	net, err := c.networkMap()
	for i := 0; net != nil && i < len(rankings); i++ {
		c.Add(c.effectsMap(net, rankings[i]))
	}
	return err
}

// effectsMap colours the edges and nodes that each scenario changes by its effect, in the cell of the strongest.
func (c *comparison) effectsMap(net *networkMap, k *ranking) *chart.Figure {
	first := k.effects[0]
	effects, values := keeping(k.effects, func(e effect) bool { return e.cell == first.cell }), []float64{0}
	for _, e := range effects {
		values = append(values, e.value)
	}
	figure := net.Figure("effects-map-"+k.name, 1)
	figure.Bar = new(chart.Span(k.label, false, values...))
	layers := []chart.Layer{net.dots(func(int) float64 { return unknown.value }, nil)}
	radius := 1.6 * slices.Min(net.Radii)
	for _, e := range slices.Backward(effects) {
		links := chart.Links{Style: chart.Style{Color: chart.Shade(figure.Bar.Place(e.value)), Width: net.broadLine()}}
		dot := chart.Dot{Color: links.Color, Radius: radius}
		if !e.clear {
			links.Color, links.Width = chart.Pale(links.Color, 0.5), links.Width/3
			dot.Color, dot.Radius = links.Color, dot.Radius/2
		}
		var dots chart.Dots
		for _, change := range c.study.Scenarios[e.scenario].Changes {
			if dot.XY = net.Places[change.Node]; change.Kind.OfEdge() {
				links.Ends = append(links.Ends, net.Link(int(change.Node), int(change.Other))...)
			} else {
				dots = append(dots, dot)
			}
		}
		if e.clear { // a dark rim, so that a bright colour shows on white
			layers = append(layers, chart.Links{Style: chart.Style{Color: chart.Grey, Width: links.Width + 0.6}, Ends: links.Ends})
		}
		layers = append(layers, links, dots)
	}
	figure.Panels = append(figure.Panels, net.panel(first.cell.describe(c.varied...), layers...))
	figure.Caption = chart.Join(" ", "The edges and nodes that each scenario changes, in the colour of its effect: the "+k.label+".",
		ifSeveral(c.cells, "Clear effects are drawn broad, and the others thin and pale."),
		"Where scenarios meet, the strongest lies on top. What has no effect is grey.", sample([]*cell{first.cell}))
	return figure
}
