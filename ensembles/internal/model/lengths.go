package model

import (
	"github.com/hyperc/hyperc/engine/network"
)

// LengthSpread breaks the ties between edges of equal length. It has no say in the other
// random streams, so each of its values gets the same networks and costs.
var LengthSpread = &Param{
	Name: "length_spread", Help: "s, to multiply each edge's length by a draw from [1 − s, 1 + s]",
	Type: Real, Default: auto, Max: 1, BelowMax: true, Method: true,
}

// spreadLengths returns g with each length multiplied by a draw. It leaves g as it is, since
// that may be the network of a file, or serve the next realization.
func (w *Builder) spreadLengths(g *network.Graph, spread float64, seed Seed) *network.Graph {
	lengths := Uniforms(w.spread.Lengths, len(g.Edges), w.Places().Edges, w.stream(seed))
	for e, u := range lengths {
		lengths[e] = g.EdgeLength(e) * (1 + float64(spread*(u+u-1)))
	}
	w.spread = network.Graph{N: g.N, Edges: g.Edges, Lengths: lengths, Length: g.Length, X: g.X, Y: g.Y}
	return &w.spread
}

// HasOneLength reports whether the edges of the last model share the network's Length, apart
// from any spread.
func (w *Builder) HasOneLength() bool { return w.oneLength }
