package single

import (
	"math"
	"slices"

	"github.com/hyperc/hyperc/ensembles/internal/world"
	"github.com/hyperc/hyperc/ensembles/report/internal/chart"
	"github.com/hyperc/hyperc/ensembles/report/internal/tables"
)

// A map shows every agent up to maxShown, and else one in each square of a
// grid. Up to maxDetailed it shows demand, and every route of trade.
const maxShown, gridSide, maxDetailed = 30_000, 170, 1000

// mapLayout is where the agents lie on a map. Lengths are shares of its width.
type mapLayout struct {
	places     []chart.XY // of all agents, from the bottom left
	height     float64
	placed     bool // or else the agents are on a ring, in the order of their indices
	geographic bool
	wraps      bool // the left edge meets the right
	land       [][]chart.XY
	shown      []int     // in increasing order
	radii      []float64 // of those shown
}

func (t *trace) readMapLayout() (*mapLayout, error) {
	m := &mapLayout{places: make([]chart.XY, t.agents), placed: true}
	demand, rows := make([]float64, t.agents), 0
	err := t.folder.Each("nodes", func(row tables.Row) {
		if i := t.node(row, "id"); i >= 0 {
			m.places[i], demand[i], rows = chart.XY{X: row.Float("x"), Y: row.Float("y")}, row.Float("demand"), rows+1
		}
	})
	if rows < t.agents || slices.ContainsFunc(m.places, func(p chart.XY) bool { return math.IsNaN(p.X + p.Y) }) {
		m.arrangeInRing()
	}
	m.geographic = m.placed && t.data != nil && t.data.Geographic
	m.fitWidth()
	m.chooseShown(t.leaders)
	if len(m.shown) < t.agents {
		t.Notes = append(t.Notes, "The maps and the replay show "+chart.Int(len(m.shown))+" of "+chart.Int(t.agents)+" agents, spread evenly.")
	}
	m.sizeDots(demand)
	return m, err
}

func (m *mapLayout) arrangeInRing() {
	m.placed = false
	lanes := max(int(math.Sqrt(float64(len(m.places))/11)), 1)
	for i := range m.places {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / float64(len(m.places)))
		radius := 1 - 0.45*float64(i%lanes)/float64(lanes)
		m.places[i] = chart.XY{X: radius * sin, Y: radius * cos}
	}
}

// fitWidth scales the places, and the land behind them, to a width of 1.
func (m *mapLayout) fitWidth() {
	low, high := m.places[0], m.places[0]
	for _, p := range m.places {
		low, high = chart.XY{X: min(low.X, p.X), Y: min(low.Y, p.Y)}, chart.XY{X: max(high.X, p.X), Y: max(high.Y, p.Y)}
	}
	centre, stretch, margin := chart.XY{X: (low.X + high.X) / 2, Y: (low.Y + high.Y) / 2}, 1.0, 1.04
	if len(m.places) <= maxDetailed {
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
	m.height = max(height/width, 0.3)
	m.wraps = m.geographic && high.X-low.X > 270 && low.X >= -180 && high.X <= 180 && low.Y > -58 && high.Y < 84
	if m.wraps {
		centre, width, stretch, m.height = chart.XY{Y: 13}, 360, 1.15, 1.15*144/360
	}
	scaled := func(x, y float64) chart.XY {
		return chart.XY{X: (x-centre.X)/width + 0.5, Y: (y-centre.Y)*stretch/width + m.height/2}
	}
	for i, p := range m.places {
		m.places[i] = scaled(p.X, p.Y)
	}
	// The coastlines are too coarse for a small region.
	if m.geographic && width > 15 {
		for _, coast := range world.Coastlines() {
			var outline []chart.XY
			for _, p := range coast {
				outline = append(outline, scaled(p[0], p[1]))
			}
			m.land = append(m.land, outline)
		}
	}
}

func (m *mapLayout) chooseShown(leaders []leader) {
	taken := map[[2]int]bool{}
	for i, p := range m.places {
		square := [2]int{int(p.X * gridSide), int(p.Y / m.height * gridSide)}
		if len(m.places) <= maxShown || !taken[square] || slices.ContainsFunc(leaders, func(l leader) bool { return l.node == i }) {
			m.shown, taken[square] = append(m.shown, i), true
		}
	}
}

// sizeDots makes many dots close up to an area, and lets few grow with demand.
func (m *mapLayout) sizeDots(demand []float64) {
	radius := math.Sqrt(m.height / float64(len(m.shown)))
	if len(m.places) > maxDetailed {
		if !m.placed || m.geographic {
			radius *= 0.7
		}
		m.radii = slices.Repeat([]float64{0.75 * radius}, len(m.shown))
		return
	}
	radius = min(0.22*radius, 0.02)
	if m.wraps {
		radius = min(radius, 0.005)
	}
	mean := sum(demand) / float64(len(demand))
	for _, d := range demand {
		scale := math.Sqrt(d / mean)
		if !(scale > 0.55) {
			scale = 0.55
		}
		m.radii = append(m.radii, radius*min(scale, 3))
	}
}

// link returns the lines between two nodes: two if the shorter way is round the back.
func (m *mapLayout) link(from, to int) [][2]chart.XY {
	a, b := m.places[from], m.places[to]
	if !m.wraps || math.Abs(a.X-b.X) <= 0.5 {
		return [][2]chart.XY{{a, b}}
	}
	turn := math.Copysign(1, a.X-b.X)
	return [][2]chart.XY{{a, {X: b.X + turn, Y: b.Y}}, {{X: a.X - turn, Y: a.Y}, b}}
}
