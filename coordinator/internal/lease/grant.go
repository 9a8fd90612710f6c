package lease

import (
	"slices"
	"time"
)

const (
	// batchTime is what a batch should take: long enough to hide the cost of
	// asking, and short enough that a lost one matters little.
	batchTime = 500 * time.Millisecond
	// perCore lengthens batches on large clusters, to a thousand a second in all.
	perCore = time.Millisecond
	// leastBatchTime is as far as batches shrink towards the end of a run.
	leastBatchTime = 20 * time.Millisecond
	maxBatch       = 4096
	// A lease is overdue after lateFactor times its expected time, plus lateMargin.
	lateFactor, lateMargin = 3, time.Second
)

// Lease is a worker's claim on consecutive slots of a point.
type Lease struct {
	ID                  uint64
	Point, First, Count int
	Budget              time.Duration // after which the worker should report what it has
}

type lease struct {
	Lease
	worker           uint64
	granted, renewed time.Duration
}

// Grant returns a lease for a worker that has joined: on waiting slots if there
// are any, or else a duplicate of another worker's overdue one.
func (t *Table) Grant(worker uint64, now time.Duration) (Lease, bool) {
	w := t.workers[worker]
	l, ok := t.fresh(w)
	if !ok {
		l, ok = t.duplicate(w)
	}
	if !ok {
		return l, false
	}
	t.lastID++
	l.ID, l.Budget = t.lastID, 2*t.batchTime()
	t.leases[l.ID] = &lease{l, worker, now, now}
	w.leased += t.points[l.Point].estimate
	t.noteBusy(w, now)
	for i := range l.Count {
		t.points[l.Point].slots[l.First+i] += holder
	}
	return l, true
}

// fresh takes the points in turn, so that an unfinished run has some of each. Those
// for which the worker has no room keep their place at the head.
func (t *Table) fresh(w *Worker) (Lease, bool) {
	for {
		at := slices.IndexFunc(t.queue, func(index int) bool { return w.hasRoom(&t.points[index]) })
		if at < 0 {
			return Lease{}, false
		}
		index := t.queue[at]
		copy(t.queue[1:], t.queue[:at])
		p := &t.points[index]
		l, size := Lease{Point: index}, t.batchSize(p)
		for len(p.waiting) > 0 && l.Count == 0 {
			r := &p.waiting[0]
			l.First, l.Count = p.stretch(r.first, r.end, size, slot.free)
			if r.first = l.First + l.Count; r.first == r.end {
				p.waiting = p.waiting[1:]
			}
		}
		if t.queue, p.queued = t.queue[1:], len(p.waiting) > 0; p.queued {
			t.queue = append(t.queue, index)
		}
		if l.Count > 0 {
			return l, true
		}
	}
}

// stretch returns the first run of up to size fitting slots in a range.
func (p *point) stretch(from, end, size int, fits func(slot) bool) (first, count int) {
	for first = from; first < end && !fits(p.slots[first]); {
		first++
	}
	for count < size && first+count < end && fits(p.slots[first+count]) {
		count++
	}
	return first, count
}

func lonely(s slot) bool { return !s.settled() && s.holders() == 1 }

func (t *Table) duplicate(w *Worker) (Lease, bool) {
	for i := 0; i < len(t.overdue); {
		l := t.leases[t.overdue[i]]
		if l != nil && (l.worker == w.ID || !w.hasRoom(&t.points[l.Point])) {
			i++
			continue
		}
		if l != nil {
			p := &t.points[l.Point]
			if first, count := p.stretch(l.First, l.First+l.Count, t.batchSize(p), lonely); count > 0 {
				return Lease{Point: l.Point, First: first, Count: count}, true
			}
		}
		t.overdue = slices.Delete(t.overdue, i, i+1)
	}
	return Lease{}, false
}

func (t *Table) isOverdue(l *lease, now time.Duration) bool {
	p := &t.points[l.Point]
	expected := time.Duration(float64(l.Count) * t.cost(p))
	return now-l.granted > lateFactor*expected+lateMargin && slices.ContainsFunc(p.slots[l.First:][:l.Count], lonely)
}

func (t *Table) batchTime() time.Duration { return max(batchTime, time.Duration(t.Cores)*perCore) }

// batchSize starts at one, grows with the measurements behind it, and shrinks
// towards the end so that the cores finish together.
func (t *Table) batchSize(p *point) int {
	if p.measured == 0 {
		return 1
	}
	aim := min(max(t.Left()/3, leastBatchTime), t.batchTime())
	return max(1, int(min(float64(aim)/t.cost(p), float64(32*p.measured), maxBatch)))
}
