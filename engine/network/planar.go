package network

import (
	"math"
	"math/rand/v2"

	"github.com/hyperc/hyperc/engine/internal/delaunay"
	"github.com/hyperc/hyperc/engine/portable"
)

// Planar makes g the Delaunay triangulation of n uniform points in the unit
// square, with Euclidean lengths. Nodes that are close in the plane have close
// indices, which makes large networks faster to solve.
func (g *Graph) Planar(n int, src rand.Source) {
	g.reset(n, 3*n, 0)
	for range n {
		g.X = append(g.X, portable.Uniform(src))
		g.Y = append(g.Y, portable.Uniform(src))
	}
	if g.triangulator == nil {
		g.triangulator = new(delaunay.Triangulator)
	}
	g.triangulator.Sort(g.X, g.Y)
	g.Edges = g.triangulator.Edges(g.Edges, g.X, g.Y)
	for _, e := range g.Edges {
		dx, dy := g.X[e[0]]-g.X[e[1]], g.Y[e[0]]-g.Y[e[1]]
		g.Lengths = append(g.Lengths, math.Sqrt(float64(dx*dx)+float64(dy*dy)))
	}
}
