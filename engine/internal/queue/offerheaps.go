package queue

import (
	"math"

	"github.com/hyperc/hyperc/engine/internal/reuse"
)

// offerHeaps holds the pairing heaps of all fronts in one slice. A heap is the index
// of its root, which has the least key, or 0 if it is empty. Adding an entry takes
// one comparison.
type offerHeaps struct {
	watches *Watches
	entries []heapEntry // the first has the greatest key, and stands for an empty heap
	free    int32       // an unused entry, which has the next as its sibling; or 0
}

type heapEntry struct {
	key            int64
	watch          int32
	version        uint32 // of the watch
	child, sibling int32  // or 0
}

// reset empties all heaps, and makes room for so many entries.
func (h *offerHeaps) reset(watches *Watches, room int) {
	h.watches, h.free = watches, 0
	h.entries = append(reuse.Empty(h.entries, room), heapEntry{key: math.MaxInt64})
}

func (h *offerHeaps) stale(e *heapEntry) bool { return (*h.watches)[e.watch].Version != e.version }

// push adds watch w to a heap, and returns the new root.
func (h *offerHeaps) push(root int32, key int64, w int32) int32 {
	x := h.free
	if x == 0 {
		x, h.entries = int32(len(h.entries)), append(h.entries, heapEntry{})
	}
	e := &h.entries[x]
	h.free = e.sibling
	e.key, e.watch, e.version, e.child = key, w, (*h.watches)[w].Version, 0
	return meld(h.entries, root, x)
}

// pop takes away the root of a heap, and returns the new one. It joins the children
// first in pairs, and then from the last pair back.
func (h *offerHeaps) pop(root int32) int32 {
	entries := h.entries
	x, pairs := entries[root].child, int32(0)
	entries[root].sibling, h.free = h.free, root
	for x != 0 && entries[x].sibling != 0 {
		y := entries[x].sibling
		next := entries[y].sibling
		x = meld(entries, x, y)
		entries[x].sibling, pairs, x = pairs, x, next
	}
	if x == 0 && pairs != 0 {
		x, pairs = pairs, entries[pairs].sibling
	}
	for pairs != 0 {
		next := entries[pairs].sibling
		x, pairs = meld(entries, x, pairs), next
	}
	return x
}

// meld joins two heaps, and returns the root. The first may be empty if the second
// has one entry.
func meld(entries []heapEntry, x, y int32) int32 {
	a, b := &entries[x], &entries[y]
	if a.key < b.key {
		b.sibling, a.child = a.child, y
		return x
	}
	a.sibling, b.child = b.child, x
	return y
}
