package queue

import (
	"math/bits"

	"github.com/hyperc/hyperc/engine/internal/reuse"
)

// Group is what the offers of one front have in common. The queue only compares it.
type Group struct {
	Rival    int32 // the supplier that the agents buy from; not negative
	Supplier int32
	Shared   int64 // one more amount, such as the demand
}

// Fronts holds offers to watches in groups, called fronts, each in the order of a key.
// A front is itself a watch, which Fronts adds to the others. So all its offers can
// sleep with the alarm and the triggers of the first.
//
// Fronts are found through a table in which a new one displaces any other of the
// same hash. One group may thus have several fronts, which costs only time.
type Fronts struct {
	offers offerHeaps
	fronts []front // the first is closed for good
	offset int32   // fronts[x] is watch offset + x
	closed int32   // the last front that was closed, or 0
	table  []int32
	shift  uint // from a hash to a place in the table
}

type front struct {
	Group        // with a negative Rival once it is closed
	root   int32 // of the heap of its offers
	closed int32 // the front that was closed before it
}

// Reset takes away all fronts. It must follow the Reset of the watches.
func (q *Fronts) Reset(watches *Watches) {
	const widest = 16 // a larger table would seldom be in the cache
	n := len(*watches)
	q.offers.reset(watches, 4*n)
	q.offset, q.closed = int32(n-1), 0
	q.fronts = append(reuse.Empty(q.fronts, 2*n), front{Group: Group{Rival: -1}})
	width := min(bits.Len(uint(n)), widest)
	q.table, q.shift = reuse.Zeroed(q.table, 1<<width), uint(64-width)
}

// Has reports whether a watch is a front.
func (q *Fronts) Has(watch int32) bool { return watch > q.offset }

// Add puts an offer to watch w into a front of its group. It returns that front, and
// whether the key is less than all that the front holds, live or stale.
func (q *Fronts) Add(group Group, key int64, w int32) (front int32, least bool) {
	const golden = 0x9E3779B97F4A7C15 // 2⁶⁴ over the golden ratio
	hash := (uint64(group.Rival)<<32 ^ uint64(group.Supplier) + uint64(group.Shared)<<16) * golden
	x := &q.table[hash>>(q.shift&63)]
	f := &q.fronts[*x]
	if f.Group != group {
		*x = q.open()
		f = &q.fronts[*x]
		f.Group = group
	}
	least = key < q.offers.entries[f.root].key
	f.root = q.offers.push(f.root, key, w)
	return q.offset + *x, least
}

// open returns the index of a front without offers.
func (q *Fronts) open() (x int32) {
	if x = q.closed; x != 0 {
		q.closed = q.fronts[x].closed
		return x
	}
	q.fronts = append(q.fronts, front{})
	*q.offers.watches = append(*q.offers.watches, Watch{Alarm: Never})
	return int32(len(q.fronts) - 1)
}

// Group returns what the offers of a front have in common.
func (q *Fronts) Group(front int32) Group { return q.fronts[front-q.offset].Group }

// First returns the key and the watch of a front's live offer with the least key. If
// there is none, it closes the front, whose alarm and triggers then turn stale.
func (q *Fronts) First(front int32) (key int64, w int32, exists bool) {
	f := &q.fronts[front-q.offset]
	for ; f.root != 0; f.root = q.offers.pop(f.root) {
		if e := &q.offers.entries[f.root]; !q.offers.stale(e) {
			return e.key, e.watch, true
		}
	}
	if f.Rival >= 0 {
		f.Rival, f.closed, q.closed = -1, q.closed, front-q.offset
		watch := &(*q.offers.watches)[front]
		*watch = Watch{Version: watch.Version + 1, Alarm: Never}
	}
	return 0, 0, false
}

// Drop takes away the offer that First has just returned.
func (q *Fronts) Drop(front int32) {
	f := &q.fronts[front-q.offset]
	f.root = q.offers.pop(f.root)
}
