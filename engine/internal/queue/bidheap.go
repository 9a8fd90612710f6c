package queue

import (
	"math/bits"

	"github.com/hyperc/hyperc/engine/internal/exact"
)

// bidOrder compares the bids for one supplier, and keeps heaps of them where
// demand is equal or the price is linear.
type bidOrder struct {
	p       exact.Transport
	epsilon int64
	step    int64 // the fall of a linear price for each unit of demand
}

// before reports whether bid a at priceA goes before bid b at priceB.
func (o *bidOrder) before(priceA int64, a *Bid, priceB int64, b *Bid) bool {
	if sign := o.p.Sign(priceA-priceB, a.Distance-b.Distance, o.epsilon); sign != 0 {
		return sign < 0
	}
	return a.Agent < b.Agent
}

// nearer returns 1 if a goes before b at the same price, else 0. It has no branch.
func nearer(a, b *Bid) int {
	_, borrow := bits.Sub64(uint64(a.Agent), uint64(b.Agent), 0)
	_, borrow = bits.Sub64(uint64(a.Distance), uint64(b.Distance), borrow)
	return int(borrow)
}

// precedes returns 1 if a goes before b in a heap, else 0.
func (o *bidOrder) precedes(a, b *Bid) int {
	if a.Demand != b.Demand {
		if sign := o.p.Sign(o.step*(b.Demand-a.Demand), a.Distance-b.Distance, o.epsilon); sign != 0 {
			return int(uint64(sign) >> 63)
		}
	}
	return nearer(a, b)
}

// rise moves the last bid of h up the heap before it, and returns its new place.
func (o *bidOrder) rise(h []Bid) int {
	i := len(h) - 1
	b := h[i]
	for ; i > 0 && o.precedes(&b, &h[(i-1)/2]) == 1; i = (i - 1) / 2 {
		h[i] = h[(i-1)/2]
	}
	h[i] = b
	return i
}

// pop returns the heap h without its first bid.
func (o *bidOrder) pop(h []Bid) []Bid {
	n, i := len(h)-1, 0
	last := h[n]
	for child := 1; child < n; i, child = child, 2*child+1 {
		if child+1 < n {
			child += o.precedes(&h[child+1], &h[child])
		}
		if o.precedes(&h[child], &last) == 0 {
			break
		}
		h[i] = h[child]
	}
	h[i] = last
	return h[:n]
}
