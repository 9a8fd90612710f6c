// Package lease decides who computes what. It does no I/O and reads no clock:
// calls and the time go in, and leases come out.
//
// Each point has slots, one for each realization that it wants. A slot is
// waiting, held by one or two leases, or settled. It is settled by a result,
// from anyone at any time, or by three reported failures. A lease that ends in
// any other way blames nobody: its slots wait again.
//
// A worker gets only leases that fit its memory together. Once nothing is left but
// points that no worker could hold, SetAsideOversized settles those.
package lease

import (
	"slices"
	"time"
)

// attempts is how many failures set a slot aside.
const attempts = 3

// Table is the state of a run. It is not safe for concurrent use.
type Table struct {
	timeout time.Duration
	points  []point
	queue   []int // the points that may have waiting slots, taken in turn

	workers map[uint64]*Worker
	leases  map[uint64]*lease
	overdue []uint64 // leases worth a duplicate, the oldest first
	lastID  uint64

	roomiest int64         // the most memory that any worker has offered, present or gone
	busyAt   time.Duration // when a worker that was not stalled has last held a lease, or roomiest has last grown

	Counts
	estimate
}

// Counts is the progress of a run.
type Counts struct {
	Total, Done, Aside int // slots
	Cores              int
	Busy               time.Duration // spent on all reported batches
}

type point struct {
	slots   []slot
	waiting []run // some may have been settled or taken since
	open    int   // slots that are not settled
	aside   int
	queued  bool

	measured int
	busy     time.Duration

	memoryNeed
}

// slot packs two flags and two small counts, since there can be 10⁸.
type slot uint8

const (
	done slot = 1 << iota
	aside
	holder // a count of two bits
	_
	failure // a count of two bits
)

func (s slot) settled() bool { return s&(done|aside) != 0 }
func (s slot) holders() int  { return int(s / holder % 4) }
func (s slot) free() bool    { return !s.settled() && s.holders() == 0 }

type run struct{ first, end int }

// New returns a table whose points want nothing yet. Workers and leases expire
// after timeout. The leases' IDs follow lastID.
func New(points int, timeout time.Duration, lastID uint64) *Table {
	return &Table{timeout: timeout, points: make([]point, points), workers: map[uint64]*Worker{}, leases: map[uint64]*lease{}, lastID: lastID}
}

// Want raises a point's number of slots. has reports those that are done.
func (t *Table) Want(index, slots int, has func(slot int) bool) {
	p := &t.points[index]
	defer t.reweigh(p)()
	for i := len(p.slots); i < slots; i++ {
		if t.Total++; has(i) {
			p.slots, t.Done = append(p.slots, done), t.Done+1
		} else {
			p.slots, p.open = append(p.slots, 0), p.open+1
			t.wait(index, i)
		}
	}
}

func (t *Table) wait(index, i int) {
	p := &t.points[index]
	if n := len(p.waiting); n > 0 && p.waiting[n-1].end == i {
		p.waiting[n-1].end++
	} else {
		p.waiting = append(p.waiting, run{i, i + 1})
	}
	if !p.queued {
		p.queued, t.queue = true, append(t.queue, index)
	}
}

// Outcome is what has become of a slot.
type Outcome struct {
	Slot   int
	Failed bool
}

// Report takes a worker's outcomes for a point, and ends its lease. Results
// count even if the lease has expired. Failures do not, so that a report that
// is sent twice blames once. It returns the slots that are now set aside.
func (t *Table) Report(worker, id uint64, index int, outcomes []Outcome, busy time.Duration) (setAside []int) {
	p, l := &t.points[index], t.leases[id]
	defer t.reweigh(p)()
	live, before := l != nil && l.worker == worker && l.Point == index, t.Done
	for _, o := range outcomes {
		if o.Slot >= len(p.slots) {
			continue // Want will find it
		}
		switch s := &p.slots[o.Slot]; {
		case *s&done != 0:
		case !o.Failed && *s&aside != 0:
			*s, p.aside, t.Aside, t.Done = *s&^aside|done, p.aside-1, t.Aside-1, t.Done+1
		case !o.Failed:
			p.fitted(t.workers[worker])
			*s, p.open, t.Done = *s|done, p.open-1, t.Done+1
		case live && *s&aside == 0:
			if *s += failure; *s/failure == attempts {
				*s, p.open, p.aside, t.Aside = *s|aside, p.open-1, p.aside+1, t.Aside+1
				setAside = append(setAside, o.Slot)
			}
		}
	}
	if w := t.workers[worker]; w != nil {
		w.Done += t.Done - before
	}
	if live {
		p.measured, p.busy = p.measured+len(outcomes), p.busy+busy
		t.measured, t.Busy = t.measured+len(outcomes), t.Busy+busy
		t.end(l)
	}
	return setAside
}

// Whole reports whether all slots of a point are done.
func (t *Table) Whole(index int) bool { return t.points[index].open+t.points[index].aside == 0 }

// Finished reports whether all slots are settled.
func (t *Table) Finished() bool { return t.Done+t.Aside == t.Total }

// Idle returns for how long no worker has held a lease without being stalled, as of the last Tick.
func (t *Table) Idle(now time.Duration) time.Duration { return now - t.busyAt }

// Available reports whether Grant may have something to give.
func (t *Table) Available() bool { return len(t.queue)+len(t.overdue) > 0 }

// end takes a lease's slots back.
func (t *Table) end(l *lease) {
	delete(t.leases, l.ID)
	t.workers[l.worker].leased -= t.points[l.Point].estimate
	for i := l.First; i < l.First+l.Count; i++ {
		s := &t.points[l.Point].slots[i]
		if *s -= holder; s.free() {
			t.wait(l.Point, i)
		}
	}
}

// find returns leases in the order of their IDs, so that runs can be repeated.
func (t *Table) find(match func(*lease) bool) (ids []uint64) {
	for id, l := range t.leases {
		if match(l) {
			ids = append(ids, id)
		}
	}
	slices.Sort(ids)
	return ids
}
