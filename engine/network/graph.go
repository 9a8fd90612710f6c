// Package network holds the transport network and generates the usual kinds.
//
// Each generator is a method that overwrites its Graph and reuses the memory.
// The same random source gives the same graph on every processor.
package network

import "github.com/hyperc/hyperc/engine/internal/delaunay"

// Graph is an undirected network on the nodes 0 to N−1.
type Graph struct {
	N     int
	Edges [][2]int32

	// Lengths holds the positive length of each edge. If it is empty, every
	// edge has the length Length.
	Lengths []float64
	Length  float64

	// X and Y are the nodes' positions, or empty.
	X, Y []float64

	triangulator *delaunay.Triangulator
}

// EdgeLength returns the length of edge e.
func (g *Graph) EdgeLength(e int) float64 {
	if len(g.Lengths) == 0 {
		return g.Length
	}
	return g.Lengths[e]
}

// reset empties g and makes room for the given number of edges.
func (g *Graph) reset(n, edges int, length float64) {
	if cap(g.Edges) < edges {
		g.Edges = make([][2]int32, 0, edges)
	}
	g.N, g.Edges, g.Lengths, g.Length, g.X, g.Y = n, g.Edges[:0], g.Lengths[:0], length, g.X[:0], g.Y[:0]
}

func (g *Graph) join(u, v int) { g.Edges = append(g.Edges, [2]int32{int32(u), int32(v)}) }
