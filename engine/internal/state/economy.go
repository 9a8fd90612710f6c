package state

import (
	"math/bits"

	"github.com/hyperc/hyperc/engine/internal/reuse"
)

// Economy follows the sums over a State that are weighted by demand. They are whole
// numbers, so they depend on the state alone and not on the way to it.
//
// It has weights of its own, since the instance drops demands that do not affect prices.
type Economy struct {
	state   *State
	weights []int64 // by agent, or empty if each is 1
	total   int64

	traded    int64  // the weight of the agents that buy from others
	paid, way int128 // the sums of weight × price and of weight × distance

	// The terms of those sums, as they were last counted.
	sales     []sales // by supplier
	distances []int64 // by agent

	// greatest is a binary tree whose leaves, from index N on, are the suppliers' weights.
	// Each other node holds the greater of its two children. Equal weights need none.
	greatest []int64
}

// sales is the weight of a supplier's buyers, and the price that they pay.
type sales struct{ weight, price int64 }

// Weigh takes the agents' demands, which are equal if there are none. Recount must follow.
func (e *Economy) Weigh(s *State, agents int, demands []float64) {
	e.state, e.weights, e.total = s, reuse.Dirty(e.weights, len(demands)), 0
	sum := 0.0
	for _, demand := range demands {
		sum += demand
	}
	for i, demand := range demands {
		e.weights[i] = int64(demand / sum * 0x1p60)
	}
	for i := range int32(agents) {
		e.total += e.weight(i)
	}
}

func (e *Economy) weight(agent int32) int64 {
	if len(e.weights) == 0 {
		return 1
	}
	return e.weights[agent]
}

// Recount starts anew from the present state.
func (e *Economy) Recount() {
	n := len(e.state.Clusters)
	e.traded, e.paid, e.way = 0, int128{}, int128{}
	e.sales, e.distances = reuse.Zeroed(e.sales, n), reuse.Zeroed(e.distances, n)
	e.greatest = reuse.Zeroed(e.greatest, 2*len(e.weights))
	for i := range int32(n) {
		k := e.state.Agents[i].Supplier
		e.sell(k, e.weight(i))
		e.Rerouted(i)
		if k != i {
			e.traded += e.weight(i)
		}
	}
}

// Switched must follow each Move.
func (e *Economy) Switched(agent, from, to int32) {
	weight := e.weight(agent)
	e.sell(from, -weight)
	e.sell(to, weight)
	e.Rerouted(agent)
	switch agent {
	case from:
		e.traded += weight
	case to:
		e.traded -= weight
	}
}

// Rerouted must follow each other change of an agent's distance.
func (e *Economy) Rerouted(agent int32) {
	distance := e.state.Agents[agent].Distance
	e.way.addProduct(e.weight(agent), distance-e.distances[agent])
	e.distances[agent] = distance
}

// sell changes the weight of a supplier's buyers, and counts them all at its present price.
func (e *Economy) sell(k int32, change int64) {
	s := &e.sales[k]
	e.paid.addProduct(s.weight, -s.price)
	*s = sales{s.weight + change, e.state.Clusters[k].Price}
	e.paid.addProduct(s.weight, s.price)
	if len(e.greatest) == 0 {
		return
	}
	for node, weight := len(e.sales)+int(k), s.weight; node > 0 && e.greatest[node] != weight; node /= 2 {
		e.greatest[node] = weight
		weight = max(weight, e.greatest[node^1])
	}
}

// Greatest returns the greatest weight of one supplier's buyers.
func (e *Economy) Greatest() int64 {
	if len(e.greatest) == 0 {
		return int64(e.state.Sizes()[0])
	}
	return e.greatest[1]
}

// Share returns a weight as a share of all demand.
func (e *Economy) Share(weight int64) float64 { return float64(weight) / float64(e.total) }

// Traded returns the weight of the agents that buy from others.
func (e *Economy) Traded() int64 { return e.traded }

// Means returns the mean price and distance of a unit of demand, in the instance's units.
func (e *Economy) Means() (price, distance float64) {
	return e.paid.float() / float64(e.total), e.way.float() / float64(e.total)
}

// int128 is a signed integer in two's complement.
type int128 struct{ high, low uint64 }

// addProduct adds x·y, for x ≥ 0.
func (s *int128) addProduct(x, y int64) {
	high, low := bits.Mul64(uint64(x), uint64(y))
	var carry uint64
	s.low, carry = bits.Add64(s.low, low, 0)
	s.high += high + carry - uint64(y>>63&x) // as unsigned, a negative y is too large by 2⁶⁴
}

func (s int128) float() float64 {
	// With both words signed, a small negative number keeps its digits.
	return float64(float64(int64(s.high+s.low>>63))*0x1p64) + float64(int64(s.low))
}
