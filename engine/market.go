package engine

import (
	"fmt"
	"math"
	"slices"

	"github.com/hyperc/hyperc/engine/internal/exact"
	"github.com/hyperc/hyperc/engine/internal/solver"
	"github.com/hyperc/hyperc/engine/internal/state"
	"github.com/hyperc/hyperc/engine/network"
	"github.com/hyperc/hyperc/engine/price"
)

// Model is a supply problem. Short decimals and multiples of 1/N are taken
// exactly; other values are rounded to about 14 digits of the largest.
type Model struct {
	Network *network.Graph
	B       []float64 // each node's price at no production
	Demand  []float64 // each node's demand, or empty for 1/N
	Price   price.Form

	// ScaleDemand divides the demands by their sum. Whole numbers and short
	// decimals keep their ties through that.
	ScaleDemand bool
}

// Solver says which suppliers an agent considers.
type Solver int

const (
	// Local offers an agent its own production and its neighbours' suppliers
	// (the paper's Algorithm 2). It is exact for equal demand and an
	// approximation otherwise.
	Local Solver = iota
	// Global offers every supplier at its shortest distance (Algorithm 1). It
	// is always exact, and takes a few times as long as Local.
	Global
)

// Options says how to solve a model and what to record.
type Options struct {
	Solver   Solver
	Ranks    int       // how many of the largest clusters to follow; at least 1
	Samples  []float64 // increasing values of p_T at which to record their sizes
	Observer Observer  // or nil
	Observe  Observe   // which further statistics to gather
}

// Observer follows the switches of a Market, which it may read but not move.
type Observer interface {
	// Begin is called before a cascade, with p_T already at its threshold.
	Begin()
	// Switch is called after an agent has changed its supplier.
	Switch(agent, from, to int)
	// Settled is called after a cascade.
	Settled()
}

// Market is a model's state: who buys from whom at the present p_T. The zero
// value is ready for Reset. After an error, only Reset may be called.
type Market struct {
	solver   solver.Solver
	recorder recorder

	// given is the last p_T that the caller gave, and givenRatio its exact value.
	given      float64
	givenRatio exact.Ratio
}

// Reset loads a model and sets p_T = ∞, where all agents supply themselves.
// It reuses the market's memory, that of earlier Legs included.
func (m *Market) Reset(model Model, opt Options) error {
	if !slices.IsSorted(opt.Samples) || len(opt.Samples) > 0 && !(opt.Samples[0] >= 0) {
		return fmt.Errorf("the samples of p_T must be increasing and not negative")
	}
	in := &m.solver.Instance
	if err := in.Load(exact.Model(model)); err != nil {
		return err
	}
	opt.Ranks = max(opt.Ranks, 1)
	m.recorder.market, m.recorder.options, m.solver.Listener = m, opt, &m.recorder
	m.recorder.details.reset(m, model, opt.Observe)
	m.solver.Connect(model.Network, opt.Solver == Global)
	m.Isolate()
	return in.Err
}

// Isolate returns to p_T = ∞ and self-supply at once, recording nothing.
func (m *Market) Isolate() {
	m.solver.Isolate()
	m.recorder.details.recount()
	m.given, m.givenRatio, m.recorder.legsUsed = math.Inf(1), exact.Infinity, 0
}

// PT returns the present p_T, as the nearest float64.
func (m *Market) PT() float64 { return m.ptOf(m.solver.PT()) }

func (m *Market) ptOf(p exact.Ratio) float64 {
	if p != m.givenRatio {
		return m.solver.Instance.PT(p)
	}
	return m.given
}

func (m *Market) agents() []state.Agent { return m.solver.State.Agents[:m.solver.Instance.N] }

// Supplier returns the node that agent i buys from.
func (m *Market) Supplier(i int) int { return int(m.agents()[i].Supplier) }

// Distance returns the length of the path from agent i to its supplier.
func (m *Market) Distance(i int) float64 { return m.solver.Instance.Distance(m.agents()[i].Distance) }

// Price returns what supplier k asks per unit at its present production.
func (m *Market) Price(k int) float64 {
	return m.solver.Instance.Money(m.solver.State.Clusters[k].Price)
}

// Via returns the neighbour through which agent i's goods arrive: the one of
// lowest index that has the same supplier and lies on i's path. It returns −1
// for an agent that supplies itself, or whose path leads through another cluster.
func (m *Market) Via(i int) int {
	links, agents, via := &m.solver.Instance.Adjacency, m.agents(), -1
	for e := links.First[i]; e < links.First[i+1]; e++ {
		j := int(links.Head[e])
		onPath := agents[j].Supplier == agents[i].Supplier && agents[j].Distance+links.Length(e) == agents[i].Distance
		if onPath && (via < 0 || j < via) {
			via = j
		}
	}
	return via
}

// Size returns the number of agents that buy from supplier k.
func (m *Market) Size(k int) int { return int(m.solver.State.Clusters[k].Size) }

// Largest returns the size of the n-th largest cluster, counted from 1, or 0
// if there are fewer clusters.
func (m *Market) Largest(n int) int {
	if n > m.solver.Instance.N {
		return 0
	}
	return int(m.solver.State.Sizes()[n-1])
}
