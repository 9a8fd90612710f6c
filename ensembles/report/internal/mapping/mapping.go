// Package mapping lays out the nodes of a network on a map, for the figures of runs and of traces.
package mapping

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/hyperc/hyperc/ensembles/internal/world"
	"github.com/hyperc/hyperc/ensembles/report/internal/chart"
)

// A map shows every agent up to maxShown, and else one in each square of a grid.
const maxShown, gridSide = 30_000, 170

// MaxDetailed is the most agents for which a map shows demand, and every route of trade.
const MaxDetailed = 1000

// LandColour is that of the land behind a geographic map.
var LandColour = chart.RGB(0xefece4)

// Layout is where the agents lie on a map. Lengths are shares of its width.
type Layout struct {
	Places []chart.XY // of all agents, from the bottom left
	Height float64
	Placed bool // or else the agents are on a ring, in the order of their indices
	Wraps  bool // the left edge meets the right
	Land   [][]chart.XY
	Shown  []int     // in increasing order
	Radii  []float64 // of those shown

	geographic bool
}

// New takes over the agents' positions, of which any may be NaN. geographic says that they are longitudes and
// latitudes. The map is sure to show the agents in kept.
func New(places []chart.XY, geographic bool, demand []float64, kept []int) *Layout {
	m := &Layout{Places: places, Placed: true}
	if slices.ContainsFunc(places, func(p chart.XY) bool { return math.IsNaN(p.X + p.Y) }) {
		m.arrangeInRing()
	}
	m.geographic = m.Placed && geographic
	m.fitWidth()
	m.chooseShown(kept)
	m.sizeDots(demand)
	return m
}

// Figure returns a figure with room for so many maps.
func (m *Layout) Figure(name string, count int) *chart.Figure {
	figure := &chart.Figure{Name: name, Bare: true, Aspect: m.Height, Columns: min(count, 3)}
	if count == 4 || m.Height < 0.7 {
		figure.Columns = min(count, 2)
	}
	return figure
}

// Panel returns a map that shows only the land.
func (m *Layout) Panel(title chart.Text) *chart.Panel {
	panel := &chart.Panel{Title: title, X: chart.Axis{Max: 1}, Y: chart.Axis{Max: m.Height}, Dense: len(m.Places) > MaxDetailed}
	for _, outline := range m.Land {
		panel.Add(chart.Area{Color: LandColour, Outline: outline})
	}
	return panel
}

func (m *Layout) arrangeInRing() {
	m.Placed = false
	lanes := max(int(math.Sqrt(float64(len(m.Places))/11)), 1)
	for i := range m.Places {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / float64(len(m.Places)))
		radius := 1 - 0.45*float64(i%lanes)/float64(lanes)
		m.Places[i] = chart.XY{X: radius * sin, Y: radius * cos}
	}
}

// fitWidth scales the places, and the land behind them, to a width of 1.
func (m *Layout) fitWidth() {
	low, high := m.Places[0], m.Places[0]
	for _, p := range m.Places {
		low, high = chart.XY{X: min(low.X, p.X), Y: min(low.Y, p.Y)}, chart.XY{X: max(high.X, p.X), Y: max(high.Y, p.Y)}
	}
	centre, stretch, margin := chart.XY{X: (low.X + high.X) / 2, Y: (low.Y + high.Y) / 2}, 1.0, 1.04
	if len(m.Places) <= MaxDetailed {
		margin = 1.12
	}
	if m.geographic {
		stretch = 1 / max(math.Cos(centre.Y*math.Pi/180), 0.2) // a degree of longitude is the shorter
	}
	width, height := margin*(high.X-low.X), margin*(high.Y-low.Y)*stretch
	width = max(width, height/1.2)
	if width == 0 {
		width = 1
	}
	m.Height = max(height/width, 0.3)
	m.Wraps = m.geographic && high.X-low.X > 270 && low.X >= -180 && high.X <= 180 && low.Y > -58 && high.Y < 84
	if m.Wraps {
		centre, width, stretch, m.Height = chart.XY{Y: 13}, 360, 1.15, 1.15*144/360
	}
	scaled := func(x, y float64) chart.XY {
		return chart.XY{X: (x-centre.X)/width + 0.5, Y: (y-centre.Y)*stretch/width + m.Height/2}
	}
	for i, p := range m.Places {
		m.Places[i] = scaled(p.X, p.Y)
	}
	// The coastlines are too coarse for a small region.
	if m.geographic && width > 15 {
		for _, coast := range world.Coastlines() {
			var outline []chart.XY
			for _, p := range coast {
				outline = append(outline, scaled(p[0], p[1]))
			}
			m.Land = append(m.Land, outline)
		}
	}
}

func (m *Layout) chooseShown(kept []int) {
	taken := map[[2]int]bool{}
	for i, p := range m.Places {
		square := [2]int{int(p.X * gridSide), int(p.Y / m.Height * gridSide)}
		if len(m.Places) <= maxShown || !taken[square] || slices.Contains(kept, i) {
			m.Shown, taken[square] = append(m.Shown, i), true
		}
	}
}

// sizeDots makes many dots close up to an area, and lets few grow with demand.
func (m *Layout) sizeDots(demand []float64) {
	radius := math.Sqrt(m.Height / float64(len(m.Shown)))
	if len(m.Places) > MaxDetailed {
		if !m.Placed || m.geographic {
			radius *= 0.7
		}
		m.Radii = slices.Repeat([]float64{0.75 * radius}, len(m.Shown))
		return
	}
	radius = min(0.22*radius, 0.02)
	if m.Wraps {
		radius = min(radius, 0.005)
	}
	mean := floats.Sum(demand) / float64(len(demand))
	for _, d := range demand {
		scale := math.Sqrt(d / mean)
		if !(scale > 0.55) {
			scale = 0.55
		}
		m.Radii = append(m.Radii, radius*min(scale, 3))
	}
}

// Link returns the lines between two nodes: two if the shorter way is round the back.
func (m *Layout) Link(from, to int) [][2]chart.XY {
	a, b := m.Places[from], m.Places[to]
	if !m.Wraps || math.Abs(a.X-b.X) <= 0.5 {
		return [][2]chart.XY{{a, b}}
	}
	turn := math.Copysign(1, a.X-b.X)
	return [][2]chart.XY{{a, {X: b.X + turn, Y: b.Y}}, {{X: a.X - turn, Y: a.Y}, b}}
}
