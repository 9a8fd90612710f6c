package queue

import (
	"slices"

	"github.com/hyperc/hyperc/engine/internal/exact"
	"github.com/hyperc/hyperc/engine/internal/reuse"
	"github.com/hyperc/hyperc/engine/internal/state"
)

// Bid is an agent's wish to buy from a supplier. Its cost is the supplier's price
// with Demand added to the present production, plus p_T times Distance.
type Bid struct {
	Distance, Demand int64
	Agent            int32
	Watch            int32
	Version          uint32 // of the watch

	// The queue does not read these.

	Via  int32 // the neighbour that makes the offer, or a negative number
	Link int32 // between the agent and Via
}

// Bids is a priority queue of bids, whose order follows the suppliers' prices.
// Equal costs go by the ε of SetPT, then by agent, then by supplier.
//
// It is a heap of suppliers, each with its own bids. If demand is equal or the
// price is linear, a change of production leaves the order of those alone, and
// they form a heap. Otherwise they form a tree by demand.
type Bids struct {
	prices   *exact.Prices
	clusters []state.Cluster
	watches  []state.Agent
	order    bidOrder
	byDemand bool // the bids are in trees
	trees    bidTrees

	suppliers []supplierBids // by Cluster.Bids; the first is unused
	free      []int32
	heap      []int32 // of suppliers, by their first bids
}

// supplierBids is the bids for one supplier.
type supplierBids struct {
	heap     []Bid // or, beside a tree, a copy of its first bid alone
	price    int64 // of the first bid
	supplier int32
	place    int32 // in Bids.heap
	root     int32 // of the tree
	first    int32 // the tree's node of the first bid
}

// Reset takes away all bids. No cluster may refer to any.
func (q *Bids) Reset(prices *exact.Prices, s *state.State) {
	q.prices, q.clusters, q.watches, q.order.step = prices, s.Clusters, s.Agents, prices.Step
	q.byDemand = !prices.Linear && len(prices.Demands) > 0
	q.trees.reset(prices, &q.order)
	if len(q.suppliers) == 0 {
		q.suppliers = append(q.suppliers, supplierBids{})
	}
	// The first heaps, which have grown most, are handed out first again.
	q.free, q.heap = q.free[:0], q.heap[:0]
	for x := len(q.suppliers) - 1; x > 0; x-- {
		q.free = append(q.free, int32(x))
	}
}

// SetPT sets p_T, to which an infinitesimal with the sign of epsilon is added.
// The queue must be empty.
func (q *Bids) SetPT(p exact.Transport, epsilon int64) { q.order.p, q.order.epsilon = p, epsilon }

// Empty reports whether there are no bids.
func (q *Bids) Empty() bool { return len(q.heap) == 0 }

// Push adds a bid for supplier k, who at present asks price for it.
func (q *Bids) Push(k int32, price int64, b Bid) {
	c := &q.clusters[k]
	if c.Bids == 0 {
		c.Bids = q.open(k)
	}
	s := &q.suppliers[c.Bids]
	if q.byDemand {
		node := q.trees.insert(&s.root, b)
		if len(s.heap) > 0 && !q.order.before(price, &b, s.price, &s.heap[0]) {
			return
		}
		s.first, s.heap = node, append(s.heap[:0], b)
	} else {
		if crowded(s.heap) {
			q.purge(s)
		}
		s.heap = append(s.heap, b)
		if q.order.rise(s.heap) > 0 {
			return
		}
	}
	s.price = price
	q.place(c.Bids)
}

// Stale reports whether the watch of a bid has been reviewed since.
func (q *Bids) Stale(b Bid) bool { return q.watches[b.Watch].Version != b.Version }

// purge takes the stale bids out of a heap, but for the first.
func (q *Bids) purge(s *supplierBids) {
	kept := len(slices.DeleteFunc(s.heap[1:], q.Stale)) + 1
	for n := 2; n <= kept; n++ {
		q.order.rise(s.heap[:n])
	}
	s.heap = reuse.HalfFull(s.heap[:kept])
}

// First returns the cheapest bid, which may be stale, its supplier, and what that
// asks for it.
func (q *Bids) First() (k int32, price int64, b Bid) {
	s := &q.suppliers[q.heap[0]]
	return s.supplier, s.price, s.heap[0]
}

// Drop takes away the bid that First has just returned. It does the work of
// Reprice for that bid's supplier, whose production may have changed since.
func (q *Bids) Drop() {
	x := q.heap[0]
	s := &q.suppliers[x]
	if q.byDemand {
		q.trees.remove(&s.root, s.first)
		s.heap = s.heap[:0]
	} else {
		s.heap = q.order.pop(s.heap)
	}
	if len(s.heap) > 0 || s.root != 0 {
		q.Reprice(s.supplier)
		return
	}
	q.clusters[s.supplier].Bids, q.free = 0, append(q.free, x)
	n := len(q.heap) - 1
	last := q.heap[n]
	q.heap = q.heap[:n]
	if n > 0 {
		q.suppliers[last].place = 0
		q.place(last)
	}
}

// Reprice must follow each change in the production of supplier k.
func (q *Bids) Reprice(k int32) {
	c := &q.clusters[k]
	if c.Bids == 0 {
		return
	}
	s := &q.suppliers[c.Bids]
	if q.byDemand {
		s.first, s.price = q.trees.cheapest(s.root, k, c.Production)
		s.heap = append(s.heap[:0], q.trees.nodes[s.first].Bid)
	} else {
		s.price = q.prices.Quote(k, c.Production, s.heap[0].Demand)
	}
	q.place(c.Bids)
}

// open adds supplier k, as yet without bids, at the end of the heap.
func (q *Bids) open(k int32) (x int32) {
	if n := len(q.free) - 1; n >= 0 {
		x, q.free = q.free[n], q.free[:n]
	} else {
		x, q.suppliers = int32(len(q.suppliers)), append(q.suppliers, supplierBids{})
	}
	s := &q.suppliers[x]
	s.heap, s.root, s.supplier, s.place = s.heap[:0], 0, k, int32(len(q.heap))
	q.heap = append(q.heap, x)
	return x
}

// place moves suppliers[x] up or down the heap to where it belongs.
func (q *Bids) place(x int32) {
	h, suppliers := q.heap, q.suppliers
	i := int(suppliers[x].place)
	for ; i > 0 && q.cheaper(x, h[(i-1)/2]); i = (i - 1) / 2 {
		h[i] = h[(i-1)/2]
		suppliers[h[i]].place = int32(i)
	}
	for child := 2*i + 1; child < len(h); i, child = child, 2*child+1 {
		if child+1 < len(h) && q.cheaper(h[child+1], h[child]) {
			child++
		}
		if !q.cheaper(h[child], x) {
			break
		}
		h[i] = h[child]
		suppliers[h[i]].place = int32(i)
	}
	h[i], suppliers[x].place = x, int32(i)
}

// cheaper reports whether the first bid of suppliers[x] goes before that of
// suppliers[y].
func (q *Bids) cheaper(x, y int32) bool {
	s, t := &q.suppliers[x], &q.suppliers[y]
	a, b := &s.heap[0], &t.heap[0]
	if sign := q.order.p.Sign(s.price-t.price, a.Distance-b.Distance, q.order.epsilon); sign != 0 {
		return sign < 0
	}
	return a.Agent < b.Agent || a.Agent == b.Agent && s.supplier < t.supplier
}
