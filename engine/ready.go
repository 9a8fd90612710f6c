package engine

import "math/bits"

// bid is an offer that was gainful when last seen.
type bid struct {
	distance int64
	price    int64 // for unequal demand, less the supplier's present price
	agent    int32
	watch    int32
	via      int32
	link     int32
	version  uint32 // of the watch, which bids anew whenever it is reviewed
}

// bidQueue is a heap of one supplier's bids, the cheapest first. A change of
// the supplier's price leaves their order alone, unless demand is unequal and
// the price is not linear.
type bidQueue struct {
	bids     []bid
	price    int64 // of the first bid
	supplier int32
	place    int32 // in readyQueue.heap
}

// readyQueue holds all gainful offers, and some that no longer are.
type readyQueue struct {
	queues []bidQueue // the first is unused
	free   []int32
	heap   []int32 // queues, by their first bids
}

func (r *readyQueue) reset() {
	if len(r.queues) == 0 {
		r.queues = append(r.queues, bidQueue{})
	}
	// The first queues, which have grown most, are handed out first again.
	r.free, r.heap = r.free[:0], r.heap[:0]
	for q := len(r.queues) - 1; q > 0; q-- {
		r.queues[q].bids, r.free = r.queues[q].bids[:0], append(r.free, int32(q))
	}
}

// tieward is the ε that orders equal costs: a jump prefers the shorter path.
func (m *Market) tieward() int64 { return m.epsilon | 1 }

// precedes returns 1 if bid a goes before bid b of the same supplier, else 0.
func (m *Market) precedes(a, b *bid) int {
	if a.price != b.price {
		if s := m.sign(a.price-b.price, a.distance-b.distance, m.tieward()); s != 0 {
			return int(uint64(s) >> 63)
		}
	}
	_, borrow := bits.Sub64(uint64(a.agent), uint64(b.agent), 0)
	_, borrow = bits.Sub64(uint64(a.distance), uint64(b.distance), borrow)
	return int(borrow)
}

func (m *Market) enqueue(w, agent int32, o *offer) {
	r, c := &m.ready, &m.clusters[o.supplier]
	if c.queue == 0 {
		if n := len(r.free) - 1; n >= 0 {
			c.queue, r.free = r.free[n], r.free[:n]
		} else {
			c.queue, r.queues = int32(len(r.queues)), append(r.queues, bidQueue{})
		}
		r.queues[c.queue].supplier, r.queues[c.queue].place = o.supplier, int32(len(r.heap))
		r.heap = append(r.heap, c.queue)
	}
	b := bid{distance: o.distance, agent: agent, watch: w, via: o.via, link: o.link, version: m.watch[w].version}
	if len(m.in.Demands) > 0 {
		b.price = o.price - c.price
	}
	q := &r.queues[c.queue]
	q.bids = append(q.bids, b)
	h := q.bids
	i := len(h) - 1
	for ; i > 0 && m.precedes(&b, &h[(i-1)/2]) == 1; i = (i - 1) / 2 {
		h[i] = h[(i-1)/2]
	}
	if h[i] = b; i == 0 {
		q.price = o.price
		m.placeQueue(c.queue)
	}
}

// dequeue removes the cheapest bid. The caller must then call reprice for its
// supplier, before any other use of the queue.
func (m *Market) dequeue() (supplier int32, price int64, first bid) {
	q := &m.ready.queues[m.ready.heap[0]]
	n := len(q.bids) - 1
	first, last := q.bids[0], q.bids[n]
	if q.bids = q.bids[:n]; n > 0 {
		m.sink(q.bids, 0, last)
	}
	return q.supplier, q.price, first
}

// sink puts b into the heap h at place i or below.
func (m *Market) sink(h []bid, i int, b bid) {
	for child := 2*i + 1; child < len(h); i, child = child, 2*child+1 {
		if child+1 < len(h) {
			child += m.precedes(&h[child+1], &h[child])
		}
		if m.precedes(&h[child], &b) == 0 {
			break
		}
		h[i] = h[child]
	}
	h[i] = b
}

// reprice restores the order after supplier k has lost its first bid, or has
// changed its production.
func (m *Market) reprice(k int32, changed bool) {
	r, c := &m.ready, &m.clusters[k]
	if c.queue == 0 {
		return
	}
	q := &r.queues[c.queue]
	if len(q.bids) == 0 {
		n := len(r.heap) - 1
		last := r.heap[n]
		r.heap, r.free = r.heap[:n], append(r.free, c.queue)
		if last != c.queue {
			r.queues[last].place = q.place
			m.placeQueue(last)
		}
		c.queue = 0
		return
	}
	if changed && !m.in.Linear && len(m.in.Demands) > 0 {
		for i := len(q.bids) - 1; i >= 0; i-- {
			b := q.bids[i]
			b.price = m.in.Price(k, min(c.production+m.in.Demands[b.agent], m.in.Total)) - c.price
			m.sink(q.bids, i, b)
		}
	}
	if len(m.in.Demands) > 0 {
		q.price = c.price + q.bids[0].price
	} else {
		q.price = m.in.Price(k, min(c.production+1, m.in.Total))
	}
	m.placeQueue(c.queue)
}

// placeQueue moves queue x up or down the heap of queues to where it belongs.
func (m *Market) placeQueue(x int32) {
	h, queues := m.ready.heap, m.ready.queues
	i := int(queues[x].place)
	for ; i > 0 && m.cheaper(x, h[(i-1)/2]); i = (i - 1) / 2 {
		h[i] = h[(i-1)/2]
		queues[h[i]].place = int32(i)
	}
	for child := 2*i + 1; child < len(h); i, child = child, 2*child+1 {
		if child+1 < len(h) && m.cheaper(h[child+1], h[child]) {
			child++
		}
		if !m.cheaper(h[child], x) {
			break
		}
		h[i] = h[child]
		queues[h[i]].place = int32(i)
	}
	h[i], queues[x].place = x, int32(i)
}

// cheaper reports whether the first bid of queue x goes before that of queue y.
func (m *Market) cheaper(x, y int32) bool {
	p, q := &m.ready.queues[x], &m.ready.queues[y]
	a, b := &p.bids[0], &q.bids[0]
	if s := m.sign(p.price-q.price, a.distance-b.distance, m.tieward()); s != 0 {
		return s < 0
	}
	return a.agent < b.agent || a.agent == b.agent && p.supplier < q.supplier
}
