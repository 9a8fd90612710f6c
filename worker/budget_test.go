package worker

import (
	"context"
	"math"
	"slices"
	"testing"
	"testing/synctest"
)

// asking has a task ask for its place. The channel gives its claim once it is admitted.
func asking(ctx context.Context, b *budget, bytes int64, alone bool) chan *claim {
	admitted := make(chan *claim, 1)
	go func() {
		if c, err := b.acquire(ctx, bytes, alone); err == nil {
			admitted <- c
		}
	}()
	synctest.Wait()
	return admitted
}

func expectAdmitted(t *testing.T, want bool, tasks ...chan *claim) {
	t.Helper()
	synctest.Wait()
	for i, task := range tasks {
		if (len(task) == 1) != want {
			t.Fatalf("task %d is admitted: %v", i, !want)
		}
	}
}

func TestATaskThatRunsAloneIsNotOvertaken(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		b := newBudget(100)
		first := asking(t.Context(), b, 10, false)
		lonely, last := asking(t.Context(), b, 10, true), asking(t.Context(), b, 10, false)
		expectAdmitted(t, false, lonely, last)
		b.release(<-first)
		expectAdmitted(t, true, lonely)
		expectAdmitted(t, false, last)
		b.release(<-lonely)
		expectAdmitted(t, true, last)
	})
}

func TestAShortageCostsOnePlace(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		b := newBudget(1000)
		var running []*claim
		for range 8 {
			running = append(running, <-asking(t.Context(), b, 10, false))
		}
		b.lower(running[0])
		b.release(running[0])
		again, next := asking(t.Context(), b, 10, false), asking(t.Context(), b, 10, false)
		expectAdmitted(t, false, again, next)
		b.release(running[1])
		expectAdmitted(t, true, again)
		expectAdmitted(t, false, next)
	})
}

func TestAShortageThatHasPassedIsSoonForgotten(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		b := newBudget(math.MaxInt64)
		var tasks []chan *claim
		ask := func() { tasks = append(tasks, asking(t.Context(), b, 10, false)) }
		ask()
		ask()
		killed := <-tasks[0]
		b.lower(killed)
		b.release(killed)
		for tasks = tasks[1:]; len(tasks) < 128; {
			ask()
		}
		// The tasks end in the order in which they came, and each core then asks again.
		var running []int
		for range 200 {
			b.finished()
			b.release(<-tasks[0])
			tasks = tasks[1:]
			ask()
			running = append(running, len(slices.DeleteFunc(slices.Clone(tasks), func(task chan *claim) bool { return len(task) == 0 })))
		}
		if running[firstRound-2] != 1 || running[firstRound-1] != 2 || running[199] != 128 || !slices.IsSorted(running) {
			t.Errorf("so many have run at a time: %v", running)
		}
	})
}

func TestATaskThatGivesUpLeavesTheQueue(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		b := newBudget(100)
		expectAdmitted(t, true, asking(t.Context(), b, 60, false))
		ctx, giveUp := context.WithCancel(t.Context())
		large, small := asking(ctx, b, 60, false), asking(t.Context(), b, 40, false)
		expectAdmitted(t, false, large, small)
		giveUp()
		expectAdmitted(t, true, small)
		expectAdmitted(t, false, large)
	})
}
