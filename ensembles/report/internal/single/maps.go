package single

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"

	"github.com/hyperc/hyperc/engine"
	"github.com/hyperc/hyperc/ensembles/internal/realize"
	"github.com/hyperc/hyperc/ensembles/report/internal/chart"
	"github.com/hyperc/hyperc/ensembles/report/internal/mapping"
	"github.com/hyperc/hyperc/ensembles/report/internal/tables"
)

// maxRoutes is how many edges of a large network show their trade: those that serve most buyers.
const maxRoutes = 2500

// The colours of a map beside the leaders'. Other clusters share a few pale tints.
var (
	aloneColour = chart.RGB(0xd5d5d5)
	tints       = []color.NRGBA{
		chart.RGB(0xaaa297), chart.RGB(0xb3aec6), chart.RGB(0x9daab2), chart.RGB(0xc2b79d),
		chart.RGB(0x9a96a5), chart.RGB(0xabbab0), chart.RGB(0xc0abab),
	}
)

func (t *trace) readMapLayout() (*mapping.Layout, error) {
	places, demand := slices.Repeat([]chart.XY{{X: math.NaN()}}, t.agents), make([]float64, t.agents)
	err := t.folder.Each("nodes", func(row tables.Row) {
		if i := t.node(row, "id"); i >= 0 {
			places[i], demand[i] = chart.XY{X: row.Float("x"), Y: row.Float("y")}, row.Float("demand")
		}
	})
	var leaders []int
	for _, l := range t.leaders {
		leaders = append(leaders, l.node)
	}
	layout := mapping.New(places, t.data != nil && t.data.Geographic, demand, leaders)
	if len(layout.Shown) < t.agents {
		t.Notes = append(t.Notes, "The maps and the replay show "+chart.Int(len(layout.Shown))+" of "+chart.Int(t.agents)+" agents, spread evenly.")
	}
	return layout, err
}

// colour returns the colour of a supplier's cluster.
func (t *trace) colour(supplier int) color.NRGBA {
	if supplier == alone {
		return aloneColour
	} else if rank := slices.IndexFunc(t.leaders, func(l leader) bool { return l.node == supplier }); rank >= 0 {
		return chart.Distinct[rank]
	}
	return tints[supplier%len(tints)]
}

// newMaps returns a figure like the paper's Fig. 5, with room for so many maps.
func (t *trace) newMaps(layout *mapping.Layout, count int) *chart.Figure {
	figure := layout.Figure("maps", count)
	figure.Caption = "Agents in the colour of their supplier; a diamond marks each of the largest suppliers. " +
		"Lines are the edges along which goods travel, and are broader for more buyers"
	if t.agents > mapping.MaxDetailed {
		figure.Caption += "; at most the " + chart.Int(maxRoutes) + " busiest are drawn."
	} else {
		figure.Caption += ". Dots grow with demand."
	}
	for rank, l := range t.leaders {
		figure.Legend = append(figure.Legend, chart.Key{Label: l.name, Style: chart.Style{Color: chart.Distinct[rank], Marker: chart.Circle}})
	}
	figure.Legend = append(figure.Legend,
		chart.Key{Label: "other clusters", Style: chart.Style{Color: tints[0], Marker: chart.Circle}},
		chart.Key{Label: "no trade", Style: chart.Style{Color: aloneColour, Marker: chart.Circle}})
	return figure
}

// drawMap returns the map of one state.
func (t *trace) drawMap(layout *mapping.Layout, title chart.Text, m purchases, flows []engine.Flow) *chart.Panel {
	panel := layout.Panel(title)
	var idle, trading chart.Dots
	for nth, i := range layout.Shown {
		k := m.supplier(i)
		dot := chart.Dot{XY: layout.Places[i], Color: t.colour(k), Radius: layout.Radii[nth]}
		if panel.Dense {
			dot.Color = chart.Pale(dot.Color, 0.55) // so that the routes show on it
		}
		if k == alone {
			idle = append(idle, dot)
		} else {
			trading = append(trading, dot)
		}
	}
	if routes := t.routeLayers(layout, flows); panel.Dense {
		panel.Add(slices.Concat([]chart.Layer{grown(idle), grown(trading), idle, trading}, routes)...)
	} else {
		panel.Add(append(routes, idle, trading)...)
	}
	for _, l := range t.leaders {
		if m.sizes[l.node] > 1 {
			style := chart.Style{Color: t.colour(l.node), Marker: chart.Diamond, Large: true}
			panel.Add(chart.Series{Style: style, Points: []chart.XY{layout.Places[l.node]}})
		}
	}
	return panel
}

// routeLayers draws the busiest flows, the very busiest on top.
func (t *trace) routeLayers(layout *mapping.Layout, flows []engine.Flow) (layers []chart.Layer) {
	slices.SortStableFunc(flows, func(a, b engine.Flow) int { return a.Buyers - b.Buyers })
	type look struct {
		colour color.NRGBA
		width  vg.Length
	}
	var looks []look
	ends := map[look][][2]chart.XY{}
	for _, f := range flows[max(len(flows)-maxRoutes, 0):] {
		// Widths come in steps, so that many lines share a layer.
		steps := math.Round(20 * math.Sqrt(float64(f.Buyers)/float64(t.agents)))
		l := look{t.colour(f.Supplier), vg.Length(0.25 + 0.1*steps)}
		if ends[l] == nil {
			looks = append(looks, l)
		}
		ends[l] = append(ends[l], layout.Link(f.From, f.To)...)
	}
	for _, l := range looks {
		layers = append(layers, chart.Links{Style: chart.Style{Color: l.colour, Width: l.width}, Ends: ends[l]})
	}
	return layers
}

// routers returns a router for each leg of the realization.
func (t *trace) routers(realization int) (byLeg []*engine.Router, err error) {
	networks, err := realize.Networks(t.study, 0, realization)
	if err != nil {
		return nil, err
	}
	var router *engine.Router
	for leg, g := range networks {
		if leg == 0 || g != networks[leg-1] {
			if router, err = engine.NewRouter(g); err != nil {
				return nil, err
			}
		}
		byLeg = append(byLeg, router)
	}
	return byLeg, nil
}

// grown returns larger dots, to fill the holes between scattered ones from behind.
func grown(dots chart.Dots) chart.Dots {
	dots = slices.Clone(dots)
	for i := range dots {
		dots[i].Radius *= 1.8
	}
	return dots
}
