package lease

import (
	"slices"
	"testing"
	"time"
)

// mixed returns a table whose points have four slots each, of these sizes.
func mixed(sizes ...int64) *Table {
	t := New(len(sizes), timeout, 0)
	for point, bytes := range sizes {
		t.Estimate(point, bytes)
		t.Want(point, 4, func(int) bool { return false })
	}
	return t
}

// takeAll returns all the leases that a worker with so much memory gets.
func takeAll(t *Table, worker, memory uint64) (leases []Lease) {
	t.Join(worker, "host", 0)
	t.SetCores(worker, 1)
	t.SetMemory(worker, memory, 0)
	for l, ok := t.Grant(worker, 0); ok; l, ok = t.Grant(worker, 0) {
		leases = append(leases, l)
	}
	return leases
}

// settle reports a lease of worker 1.
func settle(t *Table, l Lease, failed bool) {
	var outcomes []Outcome
	for i := range l.Count {
		outcomes = append(outcomes, Outcome{l.First + i, failed})
	}
	t.Report(1, l.ID, l.Point, outcomes, time.Minute)
}

func pointsOf(leases []Lease) (points []int) {
	for _, l := range leases {
		points = append(points, l.Point)
	}
	return points
}

func TestLeasesFitAWorkersMemoryTogether(t *testing.T) {
	table := mixed(1000, 60, 10)
	leases := takeAll(table, 1, 100)
	if got := pointsOf(leases); !slices.Equal(got, []int{1, 2, 2, 2, 2}) {
		t.Errorf("a worker with 100 bytes gets points %v", got)
	}
	settle(table, leases[0], false)
	if got := pointsOf(takeAll(table, 1, 100)); !slices.Equal(got, []int{1}) {
		t.Errorf("with 60 bytes free it gets points %v", got)
	}
	table.Tick(timeout / 2) // all are overdue
	if got := pointsOf(takeAll(table, 2, 9)); got != nil {
		t.Errorf("a worker with 9 bytes gets points %v", got)
	}
	if got := pointsOf(takeAll(table, 3, 0)); !slices.Contains(got, 0) {
		t.Errorf("a worker that states no memory gets points %v", got)
	}
}

func TestOnlyPointsThatNobodyCouldHoldAreSetAside(t *testing.T) {
	table := mixed(1000, 10)
	if table.SetAsideOversized() != nil {
		t.Fatal("before any worker has come")
	}
	for _, l := range takeAll(table, 1, 100) {
		if table.SetAsideOversized() != nil {
			t.Fatal("while there is other work")
		}
		settle(table, l, false)
	}
	want := []Oversized{{Point: 0, FirstSlot: 0, Slots: 4, Estimate: 1000, Offered: 100}}
	if got := table.SetAsideOversized(); !slices.Equal(got, want) || !table.Finished() || table.Done != 4 {
		t.Errorf("%+v, %+v", got, table.Counts)
	}

	table = mixed(1000)
	takeAll(table, 1, 100)
	takeAll(table, 2, 1000)
	table.Leave(2)
	if table.SetAsideOversized() != nil {
		t.Error("the pre-emption of the one large worker is blamed on the point")
	}
}

func TestAPointThatOutgrowsItsEstimateGoesToLargerWorkers(t *testing.T) {
	for _, oneFits := range []bool{false, true} {
		table := mixed(60)
		if oneFits {
			settle(table, takeAll(table, 1, 100)[0], false)
		}
		for range attempts {
			l := takeAll(table, 1, 100)[0]
			table.Overrun(1, l.ID)
			settle(table, l, true)
			table.Overrun(1, l.ID) // the acknowledgement was lost
		}
		if similar := len(takeAll(table, 2, 105)); (similar > 0) != oneFits || len(takeAll(table, 3, 200)) == 0 {
			t.Errorf("one fits: %v; a similar worker gets %d leases", oneFits, similar)
		}
	}
}

func overrun(t *Table, times int) (excused bool) {
	for range times {
		l := takeAll(t, 1, 100)[0]
		if excused = t.Overrun(1, l.ID); excused {
			t.Report(1, l.ID, l.Point, nil, 0)
		} else {
			settle(t, l, true)
		}
	}
	return excused
}

func TestOddRealizationsDoNotCondemnAPointThatHasStoredResults(t *testing.T) {
	table := New(1, timeout, 0)
	table.Estimate(0, 60)
	table.Want(0, 10, func(slot int) bool { return slot == 0 })
	if overrun(table, 2*attempts) || table.SetAsideOversized() != nil || len(takeAll(table, 1, 100)) == 0 {
		t.Errorf("%+v", table.Counts)
	}
}

func TestASmallWorkerDoesNotFailWhatALargeOneCanCompute(t *testing.T) {
	table := New(1, timeout, 0)
	table.Estimate(0, 60)
	table.Want(0, 10, func(int) bool { return false })
	finish := func() {
		for _, l := range takeAll(table, 2, 119) {
			table.Report(2, l.ID, l.Point, []Outcome{{l.First, false}}, time.Minute)
		}
	}
	finish()
	if !overrun(table, attempts) {
		t.Error("the failures count")
	}
	finish()
	if leases := takeAll(table, 1, 100); leases != nil || table.Done != 2 {
		t.Errorf("after %d results, the small worker gets %v", table.Done, leases)
	}
}
