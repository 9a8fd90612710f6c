package realize

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/hyperc/hyperc/engine"
	"github.com/hyperc/hyperc/engine/network"
	"github.com/hyperc/hyperc/ensembles/internal/model"
	"github.com/hyperc/hyperc/ensembles/internal/study"
)

// editor applies changes to a model, and holds the memory of the result.
type editor struct {
	graph    network.Graph
	b, draws []float64

	byEdge   map[[2]int32]study.Change // the change that prevails
	isEnd    []bool                    // by node: it is an end of an edge in byEdge
	isolated []bool                    // by node
}

// failures removes each edge with a probability. Its zero value removes none.
type failures struct {
	probability float64
	seed        model.Seed
	places      []int32 // of the edges' draws
}

// apply returns m with the changes, and leaves m as it is. An added edge replaces one that exists, and outlasts
// the isolation of its ends. An edge that m lacks is neither removed nor scaled.
func (e *editor) apply(m engine.Model, changes []study.Change, random failures) engine.Model {
	if len(changes) == 0 && !(random.probability > 0) {
		return m
	}
	g, out := m.Network, &e.graph
	e.b = append(e.b[:0], m.B...)
	e.byEdge, e.isEnd, e.isolated = map[[2]int32]study.Change{}, allFalse(e.isEnd, g.N), allFalse(e.isolated, g.N)
	for _, c := range changes {
		switch {
		case c.Kind == study.ShiftB:
			e.b[c.Node] = asDecimals((*big.Rat).Add, e.b[c.Node], c.Value)
		case c.Kind == study.IsolateNode:
			e.isolated[c.Node] = true
		case c.Kind >= e.byEdge[c.Subject()].Kind:
			e.byEdge[c.Subject()], e.isEnd[c.Node], e.isEnd[c.Other] = c, true, true
		}
	}
	*out = network.Graph{N: g.N, Edges: out.Edges[:0], Lengths: out.Lengths[:0], Length: g.Length, X: g.X, Y: g.Y}
	e.keepEdges(g, random)
	for _, c := range changes {
		if c.Kind != study.AddEdge {
			continue
		} else if math.IsNaN(c.Value) {
			c.Value = g.Length
		}
		out.Edges, out.Lengths = append(out.Edges, [2]int32{c.Node, c.Other}), append(out.Lengths, c.Value)
	}
	m.Network, m.B = out, e.b
	return m
}

// keepEdges copies the edges of g that remain, with their new lengths.
func (e *editor) keepEdges(g *network.Graph, random failures) {
	if random.probability > 0 {
		e.draws = model.Uniforms(e.draws, len(g.Edges), random.places, rand.NewPCG(random.seed[0], random.seed[1]))
	}
	for i, edge := range g.Edges {
		lost := random.probability > 0 && e.draws[i] < random.probability
		length := g.EdgeLength(i)
		if e.isEnd[edge[0]] && e.isEnd[edge[1]] {
			if c, named := e.byEdge[study.Unordered(edge)]; named && c.Kind == study.ScaleLength {
				length = asDecimals((*big.Rat).Mul, length, c.Value)
			} else if named {
				lost = true
			}
		}
		if !lost && !e.isolated[edge[0]] && !e.isolated[edge[1]] {
			e.graph.Edges, e.graph.Lengths = append(e.graph.Edges, edge), append(e.graph.Lengths, length)
		}
	}
}

// asDecimals combines two numbers as their shortest decimals, so that 1.1 − 1 is the 0.1 that a changed file would hold.
// It returns x if that is not finite, for the engine to refuse.
func asDecimals(operation func(z, x, y *big.Rat) *big.Rat, x, y float64) float64 {
	a, finite := new(big.Rat).SetString(model.Number(x))
	b, _ := new(big.Rat).SetString(model.Number(y))
	if finite {
		x, _ = operation(a, a, b).Float64()
	}
	return x
}

func allFalse(marks []bool, n int) []bool {
	marks = slices.Grow(marks[:0], n)[:n]
	clear(marks)
	return marks
}
