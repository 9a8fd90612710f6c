// Package state holds who buys from whom at what distance, and each cluster's
// production, price and size. It decides nothing.
package state

import (
	"github.com/hyperc/hyperc/engine/internal/exact"
	"github.com/hyperc/hyperc/engine/internal/reuse"
)

// Agent is where one agent buys.
type Agent struct {
	Distance int64 // of the path to its supplier
	Supplier int32
}

// Cluster is a supplier and those who buy from it.
type Cluster struct {
	Price      int64
	Production int64
	Size       int32

	// The other fields are the cluster's places in the queues, or 0. They lie here so
	// that a visit to a cluster reads one cache line.

	Bids, Triggers int32
}

// State is the purchases of all agents. Its zero value is ready for Isolate.
type State struct {
	Agents   []Agent
	Clusters []Cluster // by supplier

	prices *exact.Prices
	sizes  ranking
}

// Isolate lets every agent supply itself, at these prices from now on.
func (s *State) Isolate(prices *exact.Prices) {
	n := len(prices.Base)
	s.prices, s.Agents, s.Clusters = prices, reuse.Dirty(s.Agents, n), reuse.Dirty(s.Clusters, n)
	for i := range int32(n) {
		demand := prices.Demand(i)
		s.Agents[i] = Agent{Supplier: i}
		s.Clusters[i] = Cluster{Price: prices.Price(i, demand), Production: demand, Size: 1}
	}
	s.sizes.reset(s.Clusters)
}

// Isolated reports whether every agent supplies itself.
func (s *State) Isolated() bool {
	for i, a := range s.Agents {
		if int(a.Supplier) != i {
			return false
		}
	}
	return true
}

// Assign gives each agent a supplier. The caller must then set their distances.
func (s *State) Assign(suppliers []int) {
	clear(s.Clusters)
	for i, k := range suppliers {
		s.Agents[i].Supplier = int32(k)
		s.Clusters[k].Size++
		s.Clusters[k].Production += s.prices.Demand(int32(i))
	}
	for k := range s.Clusters {
		s.Clusters[k].Price = s.prices.Price(int32(k), s.Clusters[k].Production)
	}
	s.sizes.reset(s.Clusters)
}

// Move switches an agent to another supplier k. The caller knows already what k
// then asks, and passes that as price.
func (s *State) Move(agent, k int32, price, distance int64) {
	a, demand := &s.Agents[agent], s.prices.Demand(agent)
	from, to := &s.Clusters[a.Supplier], &s.Clusters[k]

	s.sizes.grow(to.Size)
	to.Size++
	to.Production += demand
	to.Price = price

	s.sizes.shrink(from.Size)
	from.Size--
	from.Production -= demand
	from.Price = s.prices.Price(a.Supplier, from.Production)

	a.Supplier, a.Distance = k, distance
}

// Sizes returns the size of every supplier's cluster, in decreasing order. The
// slice follows later moves, and must not be changed.
func (s *State) Sizes() []int32 { return s.sizes.sorted }

// AtLeast returns how many clusters have this size or more, for a size from 1 to N.
func (s *State) AtLeast(size int) int { return int(s.sizes.atLeast[size]) }
