package model

import (
	"math/rand/v2"
	"slices"

	"github.com/hyperc/hyperc/engine"
	"github.com/hyperc/hyperc/engine/field"
	"github.com/hyperc/hyperc/engine/network"
	"github.com/hyperc/hyperc/engine/portable"
	"github.com/hyperc/hyperc/engine/price"
)

// Seed starts a random stream.
type Seed [2]uint64

// Seeds holds a stream for each part of a model.
type Seeds struct{ Network, B, Demand, Slope Seed }

// Builder makes models, each in the memory of the last. Its zero value is ready.
type Builder struct {
	model engine.Model
	data  *NetworkData

	graph     network.Graph
	graphSeed Seed
	graphOf   Values

	b, demand, slope, x, y []float64
	field                  field.Field
	source                 rand.PCG
}

// Build returns the model for values that have passed Check.
func (w *Builder) Build(v Values, file *NetworkData, seeds Seeds) engine.Model {
	w.data = v.Data(file)
	w.model = engine.Model{Network: w.network(v, file, seeds.Network), Price: prices[v.Int(Price)].form(v)}
	w.model.B = w.nodeValues(&costs[v.Int(B)], &w.b, v, seeds.B)
	w.model.Demand = w.nodeValues(&demands[v.Int(Demand)], &w.demand, v, seeds.Demand)
	w.model.ScaleDemand = v.Is(Demand, "given") && w.data.ScaleDemand

	var slope []float64
	if w.data != nil {
		slope = w.data.Slope
	}
	if spread := v.Of(slopeSpread); spread > 0 {
		src := w.stream(seeds.Slope)
		w.slope = w.slope[:0]
		for i := range v.Int(N) {
			u := portable.Uniform(src)
			if w.slope = append(w.slope, 1+float64(spread*(u+u-1))); len(slope) > 0 {
				w.slope[i] *= slope[i]
			}
		}
		slope = w.slope
	}
	if len(slope) > 0 {
		w.model.Price = price.PerNode{Form: w.model.Price, Factors: slope}
	}
	return w.model
}

func (w *Builder) stream(s Seed) rand.Source {
	w.source.Seed(s[0], s[1])
	return &w.source
}

// network builds the graph, unless the last one is the same.
func (w *Builder) network(v Values, file *NetworkData, seed Seed) *network.Graph {
	if file != nil && w.data == file {
		return &file.Graph
	}
	kind := &networks[v.Int(Network)]
	differs := func(p *Param) bool { return v.Of(p) != w.graphOf.Of(p) }
	if len(w.graphOf) == 0 || seed != w.graphSeed || differs(Network) || slices.ContainsFunc(kind.Uses, differs) {
		w.graphOf = w.graphOf[:0] // until it is whole
		kind.build(&w.graph, v, w.stream(seed))
		w.graphSeed, w.graphOf = seed, append(w.graphOf, v...)
	}
	return &w.graph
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
