package queue

import (
	"math"
	"math/bits"
	"slices"

	"github.com/hyperc/hyperc/engine/internal/reuse"
)

// Tick is a time in a sweep.
type Tick = uint32

// Never is the tick of a watch that has no alarm.
const Never Tick = math.MaxUint32

// Alarm is a tick and, in the low half, the watch to wake then.
type Alarm uint64

// Tick returns when the alarm rings.
func (a Alarm) Tick() Tick { return Tick(a >> 32) }

// Watch returns the watch that it wakes.
func (a Alarm) Watch() int32 { return int32(a) }

// Alarms is a priority queue in which only the nearest alarms form a heap. The
// others lie in buckets, by the highest byte in which their tick differs from
// the border between the two. Most turn stale there, at no cost.
type Alarms struct {
	watches *Watches
	near    []Alarm // a heap of those up to the border
	border  Tick
	buckets [4 << 8][]Alarm
	filled  [4 << 8 / 64]uint64 // a bit for each bucket that holds alarms
}

// fewAlarms is the size up to which a bucket is not worth dividing.
const fewAlarms = 48

// Reset takes away all alarms. It must follow the Reset of the watches.
func (q *Alarms) Reset(watches *Watches) {
	for b := q.firstBucket(); b >= 0; b = q.firstBucket() {
		q.takeBucket(b)
	}
	q.watches, q.near, q.border = watches, q.near[:0], 0
}

// Set replaces the alarm of watch w by one at tick t, which may be Never.
func (q *Alarms) Set(w int32, t Tick) {
	watch := &(*q.watches)[w]
	if t == watch.Alarm {
		return
	}
	watch.Alarm = t
	if t != Never {
		q.push(Alarm(t)<<32 | Alarm(w))
	}
}

// First returns the earliest alarm, or one at Never if there is none.
func (q *Alarms) First() Alarm {
	for {
		for len(q.near) > 0 {
			if a := q.near[0]; !q.stale(a) {
				return a
			}
			q.pop()
		}
		b := q.firstBucket()
		if b < 0 {
			return Alarm(Never) << 32
		}
		// The border moves to the end of a small bucket, whose alarms then enter
		// the heap, or to the start of a large one, which then falls into finer ones.
		taken, lowBits := q.takeBucket(b), Tick(1)<<(b>>8*8)-1
		q.border = taken[0].Tick() | lowBits
		if len(taken) > fewAlarms {
			q.border &^= lowBits
		}
		for _, a := range taken {
			if !q.stale(a) {
				q.push(a)
			}
		}
	}
}

// Drop takes away the alarm that First has just returned.
func (q *Alarms) Drop() {
	(*q.watches)[q.near[0].Watch()].Alarm = Never
	q.pop()
}

func (q *Alarms) stale(a Alarm) bool { return (*q.watches)[a.Watch()].Alarm != a.Tick() }

func (q *Alarms) push(a Alarm) {
	if t := a.Tick(); t > q.border {
		shift := (bits.Len32(t^q.border) - 1) & 24
		b := shift<<5 | int(t>>shift&255)
		if crowded(q.buckets[b]) {
			q.buckets[b] = reuse.HalfFull(slices.DeleteFunc(q.buckets[b], q.stale))
		}
		q.buckets[b] = append(q.buckets[b], a)
		q.filled[b/64] |= 1 << (b % 64)
		return
	}
	q.near = append(q.near, a)
	h := q.near
	i := len(h) - 1
	for ; i > 0 && a < h[(i-1)/2]; i = (i - 1) / 2 {
		h[i] = h[(i-1)/2]
	}
	h[i] = a
}

func (q *Alarms) pop() {
	n := len(q.near) - 1
	h, last, i := q.near, q.near[n], 0
	for child := 1; child < n; i, child = child, 2*child+1 {
		_, right := bits.Sub64(uint64(h[child+1]), uint64(h[child]), 0) // a comparison without a branch
		child += int(right)
		if last <= h[child] {
			break
		}
		h[i] = h[child]
	}
	h[i], q.near = last, h[:n]
}

// firstBucket returns the earliest bucket that holds alarms, or −1.
func (q *Alarms) firstBucket() int {
	for i, word := range &q.filled {
		if word != 0 {
			return i*64 + bits.TrailingZeros64(word)
		}
	}
	return -1
}

func (q *Alarms) takeBucket(b int) []Alarm {
	taken := q.buckets[b]
	q.buckets[b] = taken[:0]
	q.filled[b/64] &^= 1 << (b % 64)
	return taken
}
