package single

import (
	"image/color"
	"slices"

	"github.com/hyperc/hyperc/ensembles/report/internal/chart"
)

// sampledLinks is about how many agents of a large network show their trade link.
const sampledLinks = 200

// The colours of a map beside the leaders'. Other clusters share a few pale tints.
var (
	landInk  = chart.RGB(0xefece4)
	aloneInk = chart.RGB(0xd5d5d5)
	tints    = []color.NRGBA{
		chart.RGB(0xaaa297), chart.RGB(0xb3aec6), chart.RGB(0x9daab2), chart.RGB(0xc2b79d),
		chart.RGB(0x9a96a5), chart.RGB(0xabbab0), chart.RGB(0xc0abab),
	}
)

// ink returns the colour of a supplier's cluster.
func (t *trace) ink(supplier int) color.NRGBA {
	if supplier == alone {
		return aloneInk
	} else if rank := slices.IndexFunc(t.leaders, func(l leader) bool { return l.node == supplier }); rank >= 0 {
		return chart.Distinct[rank]
	}
	return tints[supplier%len(tints)]
}

// newMaps returns a figure like the paper's Fig. 5, with room for so many maps.
func (t *trace) newMaps(g *ground, count int) *chart.Figure {
	figure := &chart.Figure{Name: "maps", Bare: true, Aspect: g.height, Columns: min(count, 3)}
	if count == 4 || g.height < 0.7 {
		figure.Columns = min(count, 2)
	}
	figure.Caption = "Agents in the colour of their supplier; a diamond marks each of the largest suppliers. Lines join buyers straight to their suppliers"
	if t.agents > maxDetailed {
		figure.Caption += ", for a sample of about " + chart.Int(sampledLinks) + " agents."
	} else {
		figure.Caption += ", and dots grow with demand."
	}
	for rank, l := range t.leaders {
		figure.Legend = append(figure.Legend, chart.Key{Label: l.name, Style: chart.Style{Color: chart.Distinct[rank], Marker: chart.Circle}})
	}
	figure.Legend = append(figure.Legend,
		chart.Key{Label: "other clusters", Style: chart.Style{Color: tints[0], Marker: chart.Circle}},
		chart.Key{Label: "no trade", Style: chart.Style{Color: aloneInk, Marker: chart.Circle}})
	return figure
}

// drawMap adds the map of one state to the figure.
func (t *trace) drawMap(figure *chart.Figure, g *ground, title chart.Text, m market) {
	panel := &chart.Panel{Title: title, X: chart.Axis{Max: 1}, Y: chart.Axis{Max: g.height}, Dense: t.agents > maxDetailed}
	for _, outline := range g.land {
		panel.Add(chart.Area{Color: landInk, Outline: outline})
	}
	width := chart.MapWidth(figure.Columns, g.height)
	var idle, dots, marks chart.Dots
	var links []chart.Layer
	for nth, i := range g.shown {
		k := m.supplier(i)
		dot := chart.Dot{XY: g.places[i], Color: t.ink(k), Radius: g.radii[nth] * width}
		if k == alone {
			idle = append(idle, dot)
			continue
		}
		dots = append(dots, dot)
		// A multiplicative hash, since every n-th agent of a lattice would lie on a line.
		if k != i && !panel.Dense {
			links = append(links, chart.Links{Style: chart.Style{Color: chart.Faint(dot.Color, 0.55), Width: 0.35}, Ends: g.link(i, k)})
		} else if k != i && uint64(uint32(nth)*2654435761)*uint64(len(g.shown))>>32 < sampledLinks {
			links = append(links, chart.Links{Style: chart.Style{Color: chart.Faint(chart.Black, 0.3), Width: 0.25}, Ends: g.link(i, k)})
		}
	}
	for _, l := range t.leaders {
		if m.sizes[l.node] > 1 {
			marks = append(marks, chart.Dot{XY: g.places[l.node], Color: t.ink(l.node), Radius: 2.6, Shape: chart.Diamond})
		}
	}
	if panel.Dense {
		panel.Add(slices.Concat([]chart.Layer{grown(idle), grown(dots), idle, dots}, links)...)
	} else {
		panel.Add(append(links, idle, dots)...)
	}
	panel.Add(marks)
	figure.Panels = append(figure.Panels, panel)
}

// grown returns larger dots, to fill the holes between scattered ones from behind.
func grown(dots chart.Dots) chart.Dots {
	dots = slices.Clone(dots)
	for i := range dots {
		dots[i].Radius *= 1.8
	}
	return dots
}
