package queue

import (
	"math"
	"math/bits"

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
	buckets [4 << 8]int32       // the newest chunk of each, or 0
	filled  [4 << 8 / 64]uint64 // a bit for each bucket that holds alarms

	chunks  []alarmChunk // the first counts as full, and stands for an empty bucket
	free    int32        // the head of a list of unused chunks, or 0
	purgeAt int          // how many chunks there may be before the stale alarms go
}

// alarmChunk is a part of a bucket. All buckets draw on the same chunks, since each is
// large at another time.
type alarmChunk struct {
	count, next int32
	alarms      [chunkSize]Alarm
}

// chunkSize is also the size up to which a bucket is not worth dividing.
const chunkSize = 47

// fewChunks is a number of chunks that is never worth purging.
const fewChunks = 256

// Reset takes away all alarms. It must follow the Reset of the watches.
func (q *Alarms) Reset(watches *Watches) {
	for b := q.firstBucket(); b >= 0; b = q.firstBucket() {
		q.takeBucket(b)
	}
	q.watches, q.near, q.border = watches, q.near[:0], 0
	chunks := 2 * len(*watches) / chunkSize // for two alarms a watch
	q.free, q.purgeAt = 0, chunks+fewChunks
	q.chunks = append(reuse.Empty(q.chunks, 2*chunks), alarmChunk{count: chunkSize})
}

// Set replaces the alarm of watch w by one at tick t, which may be Never.
func (q *Alarms) Set(w int32, t Tick) {
	watch := &(*q.watches)[w]
	if t == watch.Alarm {
		return
	}
	watch.Alarm = t
	if t == Never {
		return
	}
	if q.free == 0 && len(q.chunks) >= q.purgeAt {
		q.purge()
	}
	q.push(Alarm(t)<<32 | Alarm(w))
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
		q.border = q.chunks[taken].alarms[0].Tick() | lowBits
		if q.chunks[taken].next != 0 {
			q.border &^= lowBits
		}
		q.pushLive(taken)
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
		c := &q.chunks[q.buckets[b]]
		if c.count == chunkSize {
			c = q.extend(b)
		}
		c.alarms[c.count] = a
		c.count++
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

// takeBucket empties bucket b, and returns the list of its chunks.
func (q *Alarms) takeBucket(b int) (taken int32) {
	taken, q.buckets[b] = q.buckets[b], 0
	q.filled[b/64] &^= 1 << (b % 64)
	return taken
}

// extend adds an empty chunk to bucket b.
func (q *Alarms) extend(b int) *alarmChunk {
	x := q.free
	if x == 0 {
		x, q.chunks = int32(len(q.chunks)), append(q.chunks, alarmChunk{})
	}
	c := &q.chunks[x]
	q.free, c.next, c.count, q.buckets[b] = c.next, q.buckets[b], 0, x
	q.filled[b/64] |= 1 << (b % 64)
	return c
}

// pushLive pushes the alarms in a list of chunks that are not stale, and frees the chunks.
func (q *Alarms) pushLive(x int32) {
	for x != 0 {
		for _, a := range q.chunks[x].alarms[:q.chunks[x].count] {
			if !q.stale(a) {
				q.push(a)
			}
		}
		c := &q.chunks[x]
		x, c.next, q.free = c.next, q.free, x
	}
}

// purge takes the stale alarms out of all buckets.
func (q *Alarms) purge() {
	for b := range q.buckets {
		q.pushLive(q.takeBucket(b))
	}
	used := len(q.chunks)
	for x := q.free; x != 0; x = q.chunks[x].next {
		used--
	}
	q.purgeAt = max(q.purgeAt, 2*used)
}
