package lease

import (
	"testing"
	"time"
)

const timeout = 30 * time.Second

// scene is a table of one point with a clock, for telling short stories.
type scene struct {
	*Table
	t   *testing.T
	now time.Duration
}

func newScene(t *testing.T, slots int) *scene {
	s := &scene{Table: New(1, timeout, 0), t: t}
	s.Want(0, slots, func(int) bool { return false })
	return s
}

// gets has a worker ask, and expects these slots, or none for a count of 0.
func (s *scene) gets(worker uint64, first, count int) Lease {
	s.t.Helper()
	s.Join(worker, "host", s.now)
	s.SetCores(worker, 1)
	l, _ := s.Grant(worker, s.now)
	if l.First != first || l.Count != count {
		s.t.Fatalf("worker %d gets %d slots from %d, want %d from %d", worker, l.Count, l.First, count, first)
	}
	return l
}

func (s *scene) reports(worker uint64, l Lease, each time.Duration, failed bool) (setAside []int) {
	var outcomes []Outcome
	for i := range l.Count {
		outcomes = append(outcomes, Outcome{l.First + i, failed})
	}
	return s.Report(worker, l.ID, l.Point, outcomes, each*time.Duration(l.Count))
}

func (s *scene) passes(d time.Duration) []Worker {
	s.now += d
	return s.Tick(s.now)
}

func (s *scene) has(done, aside int) {
	s.t.Helper()
	if s.Done != done || s.Aside != aside || s.Finished() != (done+aside == s.Total) {
		s.t.Fatalf("%+v, want %d done and %d aside", s.Counts, done, aside)
	}
}

func TestBatchesFollowTheMeasuredCost(t *testing.T) {
	s := newScene(t, 100_000)
	s.reports(1, s.gets(1, 0, 1), time.Millisecond, false)
	s.reports(1, s.gets(1, 1, 32), time.Millisecond, false)
	s.gets(1, 33, 499) // half a second
	if left := s.Left().Round(time.Second); left != 100*time.Second {
		t.Errorf("%v left", left)
	}

	s = newScene(t, 10)
	s.reports(1, s.gets(1, 0, 1), time.Minute, false)
	s.gets(1, 1, 1)
}

func TestPreemptionBlamesNobody(t *testing.T) {
	s := newScene(t, 1)
	for worker := range uint64(10) {
		s.gets(worker, 0, 1)
		if worker%2 == 0 {
			s.Leave(worker)
		} else if lost := s.passes(timeout + 1); len(lost) != 1 {
			t.Fatalf("lost %v", lost)
		}
	}
	s.reports(10, s.gets(10, 0, 1), time.Second, false)
	s.has(1, 0)
}

func TestThreeFailuresSetASlotAside(t *testing.T) {
	s := newScene(t, 1)
	for range 2 {
		l := s.gets(1, 0, 1)
		s.reports(1, l, 0, true)
		s.reports(1, l, 0, true) // the acknowledgement was lost
		s.has(0, 0)
	}
	if aside := s.reports(1, s.gets(1, 0, 1), 0, true); len(aside) != 1 || s.Whole(0) {
		t.Errorf("set aside %v", aside)
	}
	s.has(0, 1)
}

func TestAThawedWorkersResultCountsOnce(t *testing.T) {
	s := newScene(t, 2)
	late := s.gets(1, 0, 1)
	s.passes(10 * timeout)
	s.reports(1, late, time.Second, false)
	s.reports(1, late, time.Second, false)
	s.has(1, 0)
	s.reports(1, s.gets(1, 1, 1), time.Second, false)
	s.gets(1, 0, 0)
	s.has(2, 0)
}

func TestALongRealizationIsKeptAndDuplicatedOnce(t *testing.T) {
	s := newScene(t, 1)
	first := s.gets(1, 0, 1)
	s.gets(2, 0, 0)
	s.passes(2 * time.Second)
	s.gets(1, 0, 0) // not by its own worker
	second := s.gets(2, 0, 1)
	for range 1000 {
		s.passes(timeout / 2)
		s.Renew(1, []uint64{first.ID}, s.now)
		s.Renew(2, []uint64{second.ID}, s.now)
		for worker := range uint64(4) {
			s.gets(worker, 0, 0)
		}
	}
	s.reports(2, second, s.now, false)
	s.reports(1, first, s.now, false)
	s.has(1, 0)
}

func TestALeaseThatNeverArrivedExpires(t *testing.T) {
	s := newScene(t, 1)
	s.gets(1, 0, 1)
	for range 2 {
		s.passes(timeout / 2)
		s.gets(1, 0, 0)
	}
	s.passes(1)
	s.gets(1, 0, 1)
}

func TestALostWorkersLeasesAreKnownAlthoughTheyExpiredFirst(t *testing.T) {
	s := newScene(t, 1)
	held := s.gets(1, 0, 1)
	s.passes(time.Second)
	s.gets(1, 0, 0)
	s.passes(timeout)
	if lost := s.passes(time.Second); len(lost) != 1 || len(lost[0].Lapsed) != 1 || lost[0].Lapsed[0] != held {
		t.Errorf("lost %+v", lost)
	}
}

func TestTheLeasesOfAStalledWorkerAreNoSignOfWork(t *testing.T) {
	table := New(1, time.Hour, 0)
	table.Want(0, 2, func(int) bool { return false })
	table.Join(1, "host", 0)
	table.Grant(1, 0)
	table.Tick(time.Second)
	table.SetStalled(1, true)
	table.Grant(1, 2*time.Second)
	table.Tick(5 * time.Second)
	if idle := table.Idle(5 * time.Second); idle != 4*time.Second {
		t.Errorf("idle for %v while it is stalled", idle)
	}
	table.SetStalled(1, false)
	table.Tick(6 * time.Second)
	if idle := table.Idle(6 * time.Second); idle != 0 {
		t.Errorf("idle for %v while it computes", idle)
	}
}
