package lease

import (
	"cmp"
	"slices"
	"time"
)

// Worker is a process that has joined.
type Worker struct {
	ID          uint64
	Host        string
	Cores, Done int
	// Lapsed is the leases that have expired since its last heartbeat. For a worker that
	// has fallen silent, those are the ones that it held.
	Lapsed []Lease
	// Stalled says that it computes nothing, although it holds leases.
	Stalled bool
	seen    time.Duration

	memory, leased int64 // bytes: what it has, and what its leases take of that
}

// Join admits a worker, and reports whether it is new.
func (t *Table) Join(id uint64, host string, now time.Duration) bool {
	if t.Seen(id, now) {
		return false
	}
	t.workers[id] = &Worker{ID: id, Host: host, seen: now, memory: anyMemory}
	return true
}

// Seen notes a sign of life from a worker, and reports whether it has joined.
func (t *Table) Seen(id uint64, now time.Duration) bool {
	w := t.workers[id]
	if w != nil {
		w.seen = now
	}
	return w != nil
}

// Host returns that of a worker, or "" if it is gone.
func (t *Table) Host(id uint64) string {
	if w := t.workers[id]; w != nil {
		return w.Host
	}
	return ""
}

// SetCores notes how many batches a worker that has joined computes at a time.
func (t *Table) SetCores(id uint64, cores int) {
	w := t.workers[id]
	t.Cores, w.Cores = t.Cores+cores-w.Cores, cores
}

// SetStalled notes whether a worker that has joined is stalled. Its leases then do not count for Idle.
func (t *Table) SetStalled(id uint64, stalled bool) { t.workers[id].Stalled = stalled }

// noteBusy says that a worker holds a lease now.
func (t *Table) noteBusy(w *Worker, now time.Duration) {
	if !w.Stalled {
		t.busyAt = now
	}
}

// Held returns the leases of a worker.
func (t *Table) Held(worker uint64) (leases []Lease) {
	for _, id := range t.find(func(l *lease) bool { return l.worker == worker }) {
		leases = append(leases, t.leases[id].Lease)
	}
	return leases
}

// Renew keeps a worker's leases alive. One that it does not name expires, since
// the answer that granted it may never have arrived.
func (t *Table) Renew(worker uint64, ids []uint64, now time.Duration) {
	if w := t.workers[worker]; w != nil {
		w.Lapsed = nil
	}
	for _, id := range ids {
		if l := t.leases[id]; l != nil && l.worker == worker {
			l.renewed = now
		}
	}
}

// Leave removes a worker that has joined, and ends its leases.
func (t *Table) Leave(id uint64) {
	t.SetCores(id, 0)
	for _, held := range t.Held(id) {
		t.end(t.leases[held.ID])
	}
	delete(t.workers, id)
}

// Tick lets time pass. It returns the workers that have fallen silent.
func (t *Table) Tick(now time.Duration) (lost []Worker) {
	for _, l := range t.leases {
		t.noteBusy(t.workers[l.worker], now)
	}
	silent := func(w *Worker) bool { return now-w.seen > t.timeout }
	for _, id := range t.find(func(l *lease) bool { return now-l.renewed > t.timeout || silent(t.workers[l.worker]) }) {
		l := t.leases[id]
		t.workers[l.worker].Lapsed = append(t.workers[l.worker].Lapsed, l.Lease)
		t.end(l)
	}
	for _, w := range t.Workers() {
		if silent(&w) {
			t.Leave(w.ID)
			lost = append(lost, w)
		}
	}
	t.overdue = t.find(func(l *lease) bool { return t.isOverdue(l, now) })
	return lost
}

// Workers lists the workers by host.
func (t *Table) Workers() []Worker {
	workers := make([]Worker, 0, len(t.workers))
	for _, w := range t.workers {
		workers = append(workers, *w)
	}
	slices.SortFunc(workers, func(a, b Worker) int { return cmp.Or(cmp.Compare(a.Host, b.Host), cmp.Compare(a.ID, b.ID)) })
	return workers
}
