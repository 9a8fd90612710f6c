package lease

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/hyperc/hyperc/engine/testdata/effort"
)

// simulation is a cluster in which anything can go wrong for a while.
type simulation struct {
	random  *rand.Rand
	table   *Table
	now     time.Duration
	epoch   uint64
	faulty  bool
	workers []*simWorker
	lastID  uint64

	cost   []time.Duration // by point
	slots  []int           // by point, as wanted now
	more   []int           // added once a point is whole, as under a precision target
	broken map[[2]int]bool // these always fail
	disk   map[[2]int]bool // the journal
}

type simWorker struct {
	id     uint64
	thaw   time.Duration
	lease  *Lease
	doneAt time.Duration
}

const step = 2 * time.Second

func (s *simulation) chance(p float64) bool { return s.faulty && s.random.Float64() < p }

func (s *simulation) spawn() *simWorker {
	s.lastID++
	return &simWorker{id: s.lastID}
}

func (s *simulation) want(point int) {
	has := func(slot int) bool { return s.disk[[2]int{point, slot}] }
	if s.table.Want(point, s.slots[point], has); s.table.Whole(point) && s.more[point] > 0 {
		s.slots[point], s.more[point] = s.slots[point]+s.more[point], 0
		s.want(point)
	}
}

// restart replaces the coordinator. Only the journal survives.
func (s *simulation) restart() {
	s.epoch++
	s.table = New(len(s.slots), timeout, s.epoch<<40)
	for point := range s.slots {
		s.want(point)
	}
}

func (s *simulation) act(w *simWorker) error {
	t := s.table
	t.Join(w.id, "host", s.now)
	t.SetCores(w.id, 1)
	if l := w.lease; l != nil && s.now < w.doneAt {
		t.Renew(w.id, []uint64{l.ID}, s.now)
		return nil
	} else if l != nil {
		var outcomes []Outcome
		for slot := l.First; slot < l.First+l.Count && (slot == l.First || !s.chance(0.1)); slot++ {
			key := [2]int{l.Point, slot}
			if outcomes = append(outcomes, Outcome{slot, s.broken[key]}); !s.broken[key] {
				s.disk[key] = true
			}
		}
		if s.chance(0.02) { // it dies between the sync and the count
			s.restart()
			return nil
		}
		t.Report(w.id, l.ID, l.Point, outcomes, s.cost[l.Point]*time.Duration(len(outcomes)))
		if s.want(l.Point); s.chance(0.1) { // the acknowledgement is lost
			return nil
		}
		w.lease = nil
	}
	l, ok := t.Grant(w.id, s.now)
	for slot := l.First; slot < l.First+l.Count; slot++ {
		if s.disk[[2]int{l.Point, slot}] {
			return fmt.Errorf("lease %+v has a slot that is done", l)
		}
	}
	if ok && !s.chance(0.1) { // else the answer is lost
		w.lease, w.doneAt = &l, s.now+s.cost[l.Point]*time.Duration(l.Count)
		if s.chance(0.1) {
			w.doneAt += 3 * timeout
		}
	}
	return nil
}

// audit recounts the table from its leases and the journal.
func (s *simulation) audit() error {
	t, holders := s.table, map[[2]int]int{}
	for _, l := range t.leases {
		for slot := l.First; slot < l.First+l.Count; slot++ {
			holders[[2]int{l.Point, slot}]++
		}
	}
	counts := Counts{Cores: len(t.workers), Busy: t.Busy}
	for index, p := range t.points {
		for i, slot := range p.slots {
			key := [2]int{index, i}
			waits := p.queued && slices.ContainsFunc(p.waiting, func(r run) bool { return r.first <= i && i < r.end })
			if slot.holders() != holders[key] || holders[key] > 2 || slot.free() && !waits ||
				slot&done != 0 != s.disk[key] || slot&aside != 0 && !s.broken[key] {
				return fmt.Errorf("slot %v is %06b with %d leases; waiting %v, on disk %v", key, slot, holders[key], waits, s.disk[key])
			}
			counts.Total, counts.Done, counts.Aside = counts.Total+1, counts.Done+int(slot&done), counts.Aside+int(slot&aside/aside)
		}
	}
	if counts != t.Counts {
		return fmt.Errorf("counts %+v, want %+v", t.Counts, counts)
	}
	return nil
}

func simulate(seed uint64) error {
	random := rand.New(rand.NewPCG(seed, 0))
	s := &simulation{random: random, faulty: true, broken: map[[2]int]bool{}, disk: map[[2]int]bool{}}
	for point := range 1 + random.IntN(3) {
		s.cost = append(s.cost, []time.Duration{time.Millisecond, 100 * time.Millisecond, 5 * time.Second}[random.IntN(3)])
		s.slots, s.more = append(s.slots, 1+random.IntN(20)), append(s.more, random.IntN(2)*5)
		if s.chance(0.3) {
			s.broken[[2]int{point, random.IntN(s.slots[point])}] = true
		}
	}
	for range 1 + random.IntN(4) {
		s.workers = append(s.workers, s.spawn())
	}
	const faultySteps, calmSteps = 60, 400
	s.restart()
	for i := 0; !s.table.Finished(); i++ {
		if s.now, s.faulty = s.now+step, i < faultySteps; i > faultySteps+calmSteps {
			return fmt.Errorf("stuck at %+v", s.table.Counts)
		}
		if s.chance(0.02) {
			s.restart()
		}
		s.table.Tick(s.now)
		for _, x := range random.Perm(len(s.workers)) {
			switch w := s.workers[x]; {
			case s.now < w.thaw:
			case s.chance(0.03): // killed
				s.workers[x] = s.spawn()
			case s.chance(0.03) && s.table.Seen(w.id, s.now): // told to stop
				s.table.Leave(w.id)
				s.workers[x] = s.spawn()
			case s.chance(0.05): // frozen or cut off
				w.thaw = s.now + time.Duration(random.Int64N(int64(2*timeout)))
			default:
				if err := s.act(w); err != nil {
					return err
				}
			}
		}
		if err := s.audit(); err != nil {
			return err
		}
	}
	wanted := 0
	for _, slots := range s.slots {
		wanted += slots
	}
	if len(s.disk)+len(s.broken) != wanted {
		return fmt.Errorf("finished with %d results and %d failures of %d", len(s.disk), len(s.broken), wanted)
	}
	return nil
}

func TestEveryFaultScheduleEndsWithEachResultOnce(t *testing.T) {
	schedules := uint64(effort.Rounds(t, 1000, 10_000))
	if testing.Short() {
		schedules = 500
	}
	for seed := range schedules {
		if err := simulate(seed); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
	}
}
