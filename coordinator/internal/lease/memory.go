package lease

import (
	"cmp"
	"slices"
	"time"
)

// anyMemory is that of a worker that states none. Sums of a few such do not overflow.
const anyMemory = 1 << 60

// memoryNeed is what is known of the memory that a slot of a point takes, in bytes.
type memoryNeed struct {
	estimate int64
	// floor is the least that a worker must have in all. It is 0 until workers have run out.
	floor int64
	// provenOn is the least that a worker has had that finished a slot, or 0 if none has.
	provenOn  int64
	overruns  int    // reports of too little memory, since floor was last raised
	overrunOn string // the host of the last such
}

func (n *memoryNeed) fitted(w *Worker) {
	if w != nil {
		n.provenOn, n.floor = min(cmp.Or(n.provenOn, anyMemory), w.memory), min(n.floor, w.memory)
	}
}

func (w *Worker) hasRoom(p *point) bool {
	return w.memory >= p.floor && w.leased+p.estimate <= w.memory
}

// Estimate says how many bytes a slot of a point is expected to take.
func (t *Table) Estimate(index int, bytes int64) { t.points[index].estimate = bytes }

// SetMemory notes how many bytes the leases of a worker that has joined may take
// together. 0 stands for any number.
func (t *Table) SetMemory(id, bytes uint64, now time.Duration) {
	w := t.workers[id]
	w.memory = int64(min(cmp.Or(bytes, anyMemory), anyMemory))
	if w.memory > t.roomiest {
		t.roomiest, t.busyAt = w.memory, now
	}
}

// Overrun notes that a slot of a lease has needed more than all of its worker's memory.
// It must precede the Report of that lease. If a clearly larger worker is present, the
// slot is excused, and its failure is to be left out of that report.
//
// If that keeps happening, and no worker of that size has finished a slot of the point,
// the point goes only to larger ones. But a point that has results is never put out of
// everyone's reach, since the slots that overrun may be a few odd ones.
func (t *Table) Overrun(worker, id uint64) (excused bool) {
	l := t.leases[id]
	if l == nil || l.worker != worker {
		return false
	}
	p, w := &t.points[l.Point], t.workers[worker]
	larger := w.memory + w.memory/8 + 1
	for _, other := range t.workers {
		excused = excused || other.Cores > 0 && other.memory >= larger
	}
	p.overruns, p.overrunOn = p.overruns+1, w.Host
	hasResults, provenHere := p.open+p.aside < len(p.slots), p.provenOn > 0 && p.provenOn < larger
	if p.overruns >= attempts && !provenHere && (excused || !hasResults) {
		p.floor, p.overruns = max(p.floor, larger), 0
	}
	return excused
}

// Oversized is a point that no worker could hold.
type Oversized struct {
	Point, FirstSlot, Slots int
	Estimate, Offered       int64  // bytes: for a slot, and the most that a worker had
	OverrunOn               string // the host on which it has last run out of memory, if any
}

// SetAsideOversized settles all open slots, if none is leased and each needs more memory
// than any worker has offered. A worker that is gone counts, since it may return.
func (t *Table) SetAsideOversized() (all []Oversized) {
	holdable := func(index int) bool {
		p := &t.points[index]
		return p.open > 0 && max(p.estimate, p.floor) <= t.roomiest
	}
	if t.roomiest == 0 || len(t.leases) > 0 || slices.ContainsFunc(t.queue, holdable) {
		return nil
	}
	for _, index := range slices.Sorted(slices.Values(t.queue)) {
		p := &t.points[index]
		if p.open > 0 {
			all = append(all, Oversized{index, slices.IndexFunc(p.slots, slot.free), p.open, p.estimate, t.roomiest, p.overrunOn})
		}
		for i, s := range p.slots {
			if s.free() {
				p.slots[i] |= aside
			}
		}
		restore := t.reweigh(p)
		t.Aside, p.aside, p.open, p.waiting, p.queued = t.Aside+p.open, p.aside+p.open, 0, nil, false
		restore()
	}
	t.queue = nil
	return all
}
