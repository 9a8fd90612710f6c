package engine

import (
	"fmt"
	"math"
	"slices"

	"github.com/hyperc/hyperc/engine/internal/exact"
	"github.com/hyperc/hyperc/engine/internal/reuse"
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
}

// Solver says which suppliers an agent considers.
type Solver int

const (
	// Local offers an agent its own production and its neighbours' suppliers
	// (the paper's Algorithm 2). It is exact for equal demand and an
	// approximation otherwise.
	Local Solver = iota
	// Global offers every supplier at its shortest distance (Algorithm 1). It
	// is always exact, and takes time and memory in proportion to N².
	Global
)

// MaxGlobal is the largest N that the Global solver accepts.
const MaxGlobal = 5000

// Options says how to solve a model and what to record.
type Options struct {
	Solver   Solver
	Ranks    int       // how many of the largest clusters to follow; at least 1
	Samples  []float64 // increasing values of p_T at which to record their sizes
	Observer Observer  // or nil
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
	in       exact.Instance
	opt      Options
	closure  exact.Adjacency  // all shortest paths, for the global solver
	offered  *exact.Adjacency // the links along which offers arrive
	paths    exact.Paths
	clusters []cluster // by supplier
	sizes    ranking

	clock
	given float64 // p_T as the caller gave it, or NaN at a threshold

	watches
	reviewer
	notes notebook
	census
	alarms alarmQueue
	ready  readyQueue
	cascadeState
	recorder
}

// cluster is a supplier and those who buy from it.
type cluster struct {
	price      int64
	production int64
	size       int32
	queue      int32 // its gainful offers in Market.ready, or 0
	shelf      int32 // its notes in Market.notes, or 0
	roll       int32 // the last to join it in Market.roll, or 0, or big
}

// Reset loads a model and sets p_T = ∞, where all agents supply themselves.
// It reuses the market's memory, that of earlier Legs included.
func (m *Market) Reset(model Model, opt Options) error {
	if !slices.IsSorted(opt.Samples) || len(opt.Samples) > 0 && !(opt.Samples[0] >= 0) {
		return fmt.Errorf("the samples of p_T must be increasing and not negative")
	}
	if err := m.in.Load(model.Network, model.B, model.Demand, model.Price); err != nil {
		return err
	}
	if opt.Solver == Global && m.in.N > MaxGlobal {
		return fmt.Errorf("the global solver takes at most %d nodes, not %d", MaxGlobal, m.in.N)
	}
	opt.Ranks = max(opt.Ranks, 1)
	m.opt = opt
	m.connect(model.Network)
	m.Isolate()
	return m.in.Err
}

// connect derives the watches from the instance's network.
func (m *Market) connect(g *network.Graph) {
	if m.opt.Solver == Global {
		m.offered = &m.closure
		m.paths.Closure(m.offered, &m.in.Adjacency)
		m.divide(m.offered)
		return
	}
	m.offered = &m.in.Adjacency
	m.divide(m.offered)
	m.pair(m.offered, g.Edges)
}

// Isolate returns to p_T = ∞ and self-supply at once, recording nothing.
func (m *Market) Isolate() {
	m.set(exact.Infinity)
	m.given, m.legsUsed = math.Inf(1), 0
	m.clusters = reuse.Dirty(m.clusters, m.in.N)
	for i := range int32(m.in.N) {
		d := m.in.Demand(i)
		m.watch[i] = watch{supplier: i}
		m.clusters[i] = cluster{price: m.in.Price(i, d), production: d, size: 1}
	}
	m.sizes.reset(m.clusters)
}

// PT returns the present p_T, as the nearest float64.
func (m *Market) PT() float64 {
	if math.IsNaN(m.given) {
		return m.in.PT(m.p)
	}
	return m.given
}

// Supplier returns the node that agent i buys from.
func (m *Market) Supplier(i int) int { return int(m.watch[:m.in.N][i].supplier) }

// Distance returns the length of the path from agent i to its supplier.
func (m *Market) Distance(i int) float64 { return m.in.Distance(m.watch[:m.in.N][i].distance) }

// Price returns what supplier k asks per unit at its present production.
func (m *Market) Price(k int) float64 { return m.in.Money(m.clusters[k].price) }

// Via returns the neighbour through which agent i's goods arrive: the one of
// lowest index that has the same supplier and lies on i's path. It returns −1
// for an agent that supplies itself, or whose path leads through another cluster.
func (m *Market) Via(i int) int {
	via, a := -1, &m.watch[i]
	for e := m.in.First[i]; e < m.in.First[i+1]; e++ {
		j := int(m.in.Head[e])
		if b := &m.watch[j]; b.supplier == a.supplier && b.distance+m.in.Length(e) == a.distance && (via < 0 || j < via) {
			via = j
		}
	}
	return via
}

// Size returns the number of agents that buy from supplier k.
func (m *Market) Size(k int) int { return int(m.clusters[k].size) }

// Largest returns the size of the n-th largest cluster, counted from 1, or 0
// if there are fewer clusters.
func (m *Market) Largest(n int) int {
	if n > m.in.N {
		return 0
	}
	return int(m.sizes.sorted[n-1])
}
