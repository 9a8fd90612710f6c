package model

import (
	"math"
	"math/rand/v2"
	"slices"
)

// B is the kind of the initial production costs b_k.
var B = &Param{Name: "b", Help: "initial production costs, before any discount; auto depends on the network", Type: Choice, Default: auto, Options: options(costs)}

// nodeKind is a way to give each node a value.
type nodeKind struct {
	Option
	random bool
	placed bool // it needs positions
	// given is set instead of fill if the values come with the network.
	given func(a *NetworkData) []float64
	fill  func(values []float64, w *Builder, v Values, src rand.Source)
}

var costs = []nodeKind{
	{
		Option: Option{Name: "uniform", Help: "independent draws from [0, 1]"}, random: true,
		fill: func(b []float64, w *Builder, _ Values, src rand.Source) {
			Uniforms(b, len(b), w.Places().Nodes, src)
		},
	},
	{
		Option: Option{Name: "field", Help: "a smooth random landscape"}, random: true, placed: true,
		fill: func(b []float64, w *Builder, _ Values, src rand.Source) {
			x, y := w.unitPositions()
			w.field.Draw(src)
			w.field.Sample(b, x, y)
		},
	},
	{
		Option: Option{Name: "ramp", Help: "i/N for the i-th node"},
		fill: func(b []float64, _ *Builder, _ Values, _ rand.Source) {
			for i := range b {
				b[i] = float64(i+1) / float64(len(b))
			}
		},
	},
	{
		Option: Option{Name: "single-source", Help: "1, but 0 at the centre"},
		fill: func(b []float64, w *Builder, v Values, _ rand.Source) {
			fill(b, 1)
			b[w.centre(v)] = 0
		},
	},
	{
		Option: Option{Name: "constant", Help: "1 everywhere"},
		fill:   func(b []float64, _ *Builder, _ Values, _ rand.Source) { fill(b, 1) },
	},
	{
		Option: Option{Name: "given", Help: "the b column of the nodes"},
		given:  func(a *NetworkData) []float64 { return a.B },
	},
}

func fill(values []float64, x float64) {
	for i := range values {
		values[i] = x
	}
}

// unitPositions returns the nodes' positions in the unit square. Those that
// are given are shifted and scaled to fit it, keeping their proportions.
func (w *Builder) unitPositions() (x, y []float64) {
	g := w.model.Network
	if w.data == nil {
		return g.X, g.Y
	}
	left, bottom := slices.Min(g.X), slices.Min(g.Y)
	span := max(slices.Max(g.X)-left, slices.Max(g.Y)-bottom, math.SmallestNonzeroFloat64)
	w.x, w.y = w.x[:0], w.y[:0]
	for i := range g.N {
		w.x, w.y = append(w.x, (g.X[i]-left)/span), append(w.y, (g.Y[i]-bottom)/span)
	}
	return w.x, w.y
}

// centre returns the paper's source on a lattice, else the node nearest to the
// middle of all positions, else the first node.
func (w *Builder) centre(v Values) int {
	if l := side(v.Int(N)); v.Is(Network, "lattice") {
		return (l/2-1)*l + l/2 - 1
	}
	g := w.model.Network
	if len(g.X) == 0 {
		return 0
	}
	x, y := slices.Min(g.X)+slices.Max(g.X), slices.Min(g.Y)+slices.Max(g.Y) // twice the middle
	nearest, least := 0, math.Inf(1)
	for i := range g.N {
		dx, dy := g.X[i]+g.X[i]-x, g.Y[i]+g.Y[i]-y
		if d := float64(dx*dx) + float64(dy*dy); d < least {
			nearest, least = i, d
		}
	}
	return nearest
}
