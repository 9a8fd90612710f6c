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
	g.delaunay().Sort(g.X, g.Y)
	g.triangulate()
}

// Triangulate makes g the Delaunay triangulation of the finite points (x[i], y[i]),
// which keep their order, with Euclidean lengths. Of several equal points only the
// first gets edges, and points on one line give a path.
func (g *Graph) Triangulate(x, y []float64) {
	g.reset(len(x), 3*len(x), 0)
	g.X, g.Y = append(g.X, x...), append(g.Y, y...)
	g.triangulate()
}

func (g *Graph) delaunay() *delaunay.Triangulator {
	if g.triangulator == nil {
		g.triangulator = new(delaunay.Triangulator)
	}
	return g.triangulator
}

func (g *Graph) triangulate() {
	g.Edges = g.delaunay().Edges(g.Edges, g.X, g.Y)
	for _, e := range g.Edges {
		dx, dy := g.X[e[0]]-g.X[e[1]], g.Y[e[0]]-g.Y[e[1]]
		g.Lengths = append(g.Lengths, math.Sqrt(float64(dx*dx)+float64(dy*dy)))
	}
}
