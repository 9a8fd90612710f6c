package lease

import (
	"slices"
	"time"
)

// anyMemory is that of a worker that states none. Sums of a few such do not overflow.
const anyMemory = 1 << 60

// memoryNeed is how many bytes a slot of a point takes.
type memoryNeed struct {
	estimate  int64
	memory    int64  // the estimate, unless workers have shown that it is too low
	fitted    bool   // some worker has finished a slot
	overruns  int    // reports of too little memory, since memory was last raised
	overrunOn string // the host of the last such
}

func (n *memoryNeed) fits() { n.fitted, n.memory = true, n.estimate }

func (w *Worker) hasRoom(p *point) bool { return w.leased+p.memory <= w.memory }

// Estimate says how many bytes a slot of a point is expected to take.
func (t *Table) Estimate(index int, bytes int64) {
	t.points[index].memoryNeed = memoryNeed{estimate: bytes, memory: bytes}
}

// SetMemory notes how many bytes the leases of a worker that has joined may take
// together. 0 stands for any number.
func (t *Table) SetMemory(id, bytes uint64, now time.Duration) {
	w := t.workers[id]
	if w.memory = int64(min(bytes, anyMemory)); bytes == 0 {
		w.memory = anyMemory
	}
	if w.memory > t.roomiest {
		t.roomiest, t.busyAt = w.memory, now
	}
}

// Overrun notes that a slot of a lease has needed more than all of its worker's memory.
// It must precede the Report of that failure. If that keeps happening at a point
// where nothing has succeeded, the point goes only to workers with clearly more.
func (t *Table) Overrun(worker, id uint64) {
	l := t.leases[id]
	if l == nil || l.worker != worker {
		return
	}
	p, had := &t.points[l.Point], t.workers[worker].memory
	p.overruns, p.overrunOn = p.overruns+1, t.Host(worker)
	if p.overruns >= attempts && !p.fitted {
		p.memory, p.overruns = max(p.memory, had+had/8+1), 0
	}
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
	holdable := func(index int) bool { return t.points[index].open > 0 && t.points[index].memory <= t.roomiest }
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
