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
	Hold             bool   // the agent is only to hold the offer as a runner-up; the queue does not read this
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
	watches  *Watches
	order    bidOrder
	byDemand bool // the bids are in trees
	trees    bidTrees

	suppliers []supplierBids // by Cluster.Bids; the first is unused
	free      []int32
	heap      []firstBid
}

// firstBid is what ranks a supplier among the others.
type firstBid struct {
	price, distance int64
	agent, supplier int32
	bids            int32 // its place in Bids.suppliers
}

// supplierBids is the bids for one supplier.
type supplierBids struct {
	heap  []Bid // or, beside a tree, a copy of its first bid alone
	place int32 // in Bids.heap
	root  int32 // of the tree
	first int32 // the tree's node of the first bid
}

// Reset takes away all bids. No cluster may refer to any.
func (q *Bids) Reset(prices *exact.Prices, s *state.State, watches *Watches) {
	q.prices, q.clusters, q.watches, q.order.step = prices, s.Clusters, watches, prices.Step
	q.byDemand = !prices.Linear && len(prices.Demands) > 0
	q.trees.reset(prices, &q.order)
	if len(q.suppliers) == 0 {
		q.suppliers = append(q.suppliers, supplierBids{})
	}
	// The first heaps, which have grown most, are handed out first again.
	q.free, q.heap = reuse.Empty(q.free, len(s.Clusters)), reuse.Empty(q.heap, len(s.Clusters))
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
		c.Bids = q.open()
	}
	s := &q.suppliers[c.Bids]
	if q.byDemand {
		node := q.trees.insert(&s.root, b)
		if len(s.heap) > 0 && !q.order.before(price, &b, q.heap[s.place].price, &s.heap[0]) {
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
	q.place(s.place, firstBid{price, b.Distance, b.Agent, k, c.Bids})
}

// Stale reports whether the watch of a bid has been reviewed since.
func (q *Bids) Stale(b Bid) bool { return (*q.watches)[b.Watch].Version != b.Version }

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
	first := &q.heap[0]
	return first.supplier, first.price, q.suppliers[first.bids].heap[0]
}

// Drop takes away the bid that First has just returned. It does the work of
// Reprice for that bid's supplier, whose production may have changed since.
func (q *Bids) Drop() {
	k, x := q.heap[0].supplier, q.heap[0].bids
	s := &q.suppliers[x]
	if q.byDemand {
		q.trees.remove(&s.root, s.first)
		s.heap = s.heap[:0]
	} else {
		s.heap = q.order.pop(s.heap)
	}
	if len(s.heap) > 0 || s.root != 0 {
		q.Reprice(k)
		return
	}
	q.clusters[k].Bids, q.free = 0, append(q.free, x)
	n := len(q.heap) - 1
	last := q.heap[n]
	q.heap = q.heap[:n]
	if n > 0 {
		q.place(0, last)
	}
}

// Reprice must follow each change in the production of supplier k.
func (q *Bids) Reprice(k int32) {
	c := &q.clusters[k]
	if c.Bids == 0 {
		return
	}
	s := &q.suppliers[c.Bids]
	var price int64
	if q.byDemand {
		s.first, price = q.trees.cheapest(s.root, k, c.Production)
		s.heap = append(s.heap[:0], q.trees.nodes[s.first].Bid)
	} else {
		price = q.prices.Quote(k, c.Production, s.heap[0].Demand)
	}
	q.place(s.place, firstBid{price, s.heap[0].Distance, s.heap[0].Agent, k, c.Bids})
}

// open makes room for a further supplier's bids, and at the end of the heap for its first.
func (q *Bids) open() (x int32) {
	if n := len(q.free) - 1; n >= 0 {
		x, q.free = q.free[n], q.free[:n]
	} else {
		if crowded(q.suppliers) {
			q.suppliers = reuse.HalfFull(q.suppliers)
		}
		x, q.suppliers = int32(len(q.suppliers)), append(q.suppliers, supplierBids{})
	}
	s := &q.suppliers[x]
	s.heap, s.root, s.place = s.heap[:0], 0, int32(len(q.heap))
	q.heap = append(q.heap, firstBid{})
	return x
}

// place replaces entry i of the heap by b, which then moves up or down to where it belongs.
func (q *Bids) place(i int32, b firstBid) {
	h := q.heap
	for ; i > 0 && q.cheaper(&b, &h[(i-1)/2]); i = (i - 1) / 2 {
		h[i] = h[(i-1)/2]
		q.suppliers[h[i].bids].place = i
	}
	for child := 2*i + 1; int(child) < len(h); i, child = child, 2*child+1 {
		if int(child)+1 < len(h) && q.cheaper(&h[child+1], &h[child]) {
			child++
		}
		if !q.cheaper(&h[child], &b) {
			break
		}
		h[i] = h[child]
		q.suppliers[h[i].bids].place = i
	}
	h[i], q.suppliers[b.bids].place = b, i
}

// cheaper reports whether a goes before b.
func (q *Bids) cheaper(a, b *firstBid) bool {
	switch {
	case a.distance != b.distance:
		return q.order.p.Sign(a.price-b.price, a.distance-b.distance, q.order.epsilon) < 0
	case a.price != b.price:
		return a.price < b.price
	}
	return a.agent < b.agent || a.agent == b.agent && a.supplier < b.supplier
}

// crowded reports whether a slice is full, and so large that it should not grow by append alone.
func crowded[T any](entries []T) bool { return len(entries) == cap(entries) && len(entries) >= 1<<12 }
