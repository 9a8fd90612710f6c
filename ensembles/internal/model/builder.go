package model

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/hyperc/hyperc/engine"
	"github.com/hyperc/hyperc/engine/field"
	"github.com/hyperc/hyperc/engine/network"
	"github.com/hyperc/hyperc/engine/price"
)

// Seed starts a random stream.
type Seed [2]uint64

// Seeds holds a stream for each part of a model.
type Seeds struct{ Network, B, Demand, Slope, Lengths Seed }

// Builder makes models, each in the memory of the last. Its zero value is ready.
type Builder struct {
	model engine.Model
	data  *NetworkData

	graph     network.Graph
	graphSeed Seed
	graphOf   Values
	oneLength bool
	spread    network.Graph // with the lengths of length_spread

	b, demand, slope, x, y []float64
	field                  field.Field
	source                 rand.PCG
}

// Build returns the model for values that have passed Check. file is the network of
// the user's files, if there is one.
func (w *Builder) Build(v Values, file *NetworkData, seeds Seeds) (engine.Model, error) {
	w.data = v.Data(file)
	graph, err := w.network(v, file, seeds.Network)
	if err != nil {
		return engine.Model{}, fmt.Errorf("network %s: %w", Network.Text(v.Of(Network)), err)
	}
	w.oneLength = len(graph.Lengths) == 0
	if spread := v.Of(LengthSpread); spread > 0 {
		graph = w.spreadLengths(graph, spread, seeds.Lengths)
	}
	cost := &costs[v.Int(B)]
	if cost.given != nil && len(w.data.B) == 0 {
		cost = &costs[int(B.Find("uniform"))] // only some networks of a catalog give b
	}
	w.model = engine.Model{Network: graph, Price: v.PriceForm()}
	w.model.B = w.nodeValues(cost, &w.b, v, seeds.B)
	w.model.Demand = w.nodeValues(&demands[v.Int(Demand)], &w.demand, v, seeds.Demand)
	w.model.ScaleDemand = v.Is(Demand, "given") && w.data.ScaleDemand

	var slope []float64
	if w.data != nil {
		slope = w.data.Slope
	}
	if spread := v.Of(slopeSpread); spread > 0 {
		w.slope = Uniforms(w.slope, v.Int(N), w.Places().Nodes, w.stream(seeds.Slope))
		for i, u := range w.slope {
			if w.slope[i] = 1 + float64(spread*(u+u-1)); len(slope) > 0 {
				w.slope[i] *= slope[i]
			}
		}
		slope = w.slope
	}
	if len(slope) > 0 {
		w.model.Price = price.PerNode{Form: w.model.Price, Factors: slope}
	}
	return w.model, nil
}

func (w *Builder) stream(s Seed) rand.Source {
	w.source.Seed(s[0], s[1])
	return &w.source
}

// network builds the graph, unless the last one is the same.
func (w *Builder) network(v Values, file *NetworkData, seed Seed) (*network.Graph, error) {
	if file != nil && w.data == file {
		return &file.Graph, nil
	}
	g, n, kind := &w.graph, v.Int(N), &networks[v.Int(Network)]
	differs := func(p *Param) bool { return v.Of(p) != w.graphOf.Of(p) }
	uses := Network.Options[v.Int(Network)].Uses
	if len(w.graphOf) > 0 && seed == w.graphSeed && !differs(Network) && !slices.ContainsFunc(uses, differs) {
		return g, nil
	}
	w.graphOf = w.graphOf[:0] // until it is whole
	g.N, g.Edges, g.Lengths, g.Length, g.X, g.Y = n, g.Edges[:0], g.Lengths[:0], 1, g.X[:0], g.Y[:0]
	switch err := kind.Build(g, v.forPart(kind.Params), w.stream(seed)); {
	case err != nil:
		return nil, err
	case g.N != n:
		return nil, fmt.Errorf("it has made %d nodes where n is %d", g.N, n)
	case len(g.X) != len(g.Y) || len(g.X) != n && (kind.Positions || len(g.X) > 0):
		return nil, errors.New("it has not given every node an X and a Y")
	}
	w.graphSeed, w.graphOf = seed, append(w.graphOf, v...)
	return g, nil
}

func (w *Builder) nodeValues(kind *nodeKind, memory *[]float64, v Values, seed Seed) []float64 {
	switch {
	case kind.given != nil:
		return kind.given(w.data)
	case kind.fill == nil:
		return nil
	}
	*memory = slices.Grow((*memory)[:0], v.Int(N))[:v.Int(N)]
	kind.fill(*memory, w, v, w.stream(seed))
	return *memory
}
