package worker

import (
	"context"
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
		b.restore()
		expectAdmitted(t, true, next)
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
