package engine

import "math/bits"

// alarm is a tick and, in the low half, the watch to wake then.
type alarm uint64

func (a alarm) tick() tick   { return tick(a >> 32) }
func (a alarm) watch() int32 { return int32(a) }

// alarmQueue is a priority queue in which only the nearest alarms form a heap.
// The others lie in buckets, by the highest byte in which their tick differs
// from the border between the two. Most turn stale there, at no cost.
type alarmQueue struct {
	near    []alarm // a heap of those up to the border
	border  tick
	buckets [4 << 8][]alarm
	filled  [4 << 8 / 64]uint64
}

// fewAlarms is the size up to which a bucket is not worth dividing.
const fewAlarms = 24

func (q *alarmQueue) reset() {
	for b := q.first(); b >= 0; b = q.first() {
		q.take(b)
	}
	q.near, q.border = q.near[:0], 0
}

func (q *alarmQueue) push(t tick, w int32) {
	a := alarm(t)<<32 | alarm(w)
	if t > q.border {
		shift := (bits.Len32(t^q.border) - 1) & 24
		b := shift<<5 | int(t>>shift&255)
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

func (q *alarmQueue) pop() {
	n := len(q.near) - 1
	h, last, i := q.near, q.near[n], 0
	for child := 1; child < n; i, child = child, 2*child+1 {
		_, right := bits.Sub64(uint64(h[child+1]), uint64(h[child]), 0)
		if child += int(right); last <= h[child] {
			break
		}
		h[i] = h[child]
	}
	h[i], q.near = last, h[:n]
}

// first returns the earliest bucket that holds alarms, or −1.
func (q *alarmQueue) first() int {
	for i, word := range &q.filled {
		if word != 0 {
			return i*64 + bits.TrailingZeros64(word)
		}
	}
	return -1
}

func (q *alarmQueue) take(b int) []alarm {
	taken := q.buckets[b]
	q.buckets[b] = taken[:0]
	q.filled[b/64] &^= 1 << (b % 64)
	return taken
}

// peek returns the earliest alarm that is not stale, or one at never.
func (q *alarmQueue) peek(watches []watch) alarm {
	for {
		for len(q.near) > 0 {
			if a := q.near[0]; watches[a.watch()].alarm == a.tick() {
				return a
			}
			q.pop()
		}
		b := q.first()
		if b < 0 {
			return alarm(never) << 32
		}
		taken := q.take(b)
		within := tick(1)<<(b>>8*8) - 1
		if q.border = taken[0].tick() | within; len(taken) > fewAlarms {
			q.border &^= within
		}
		for _, a := range taken {
			if watches[a.watch()].alarm == a.tick() {
				q.push(a.tick(), a.watch())
			}
		}
	}
}
