package compute

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/hyperc/hyperc/worker/internal/limits"
)

const (
	// lookPause is the time between two looks at the CPU time of the children. Time is counted in
	// looks, so that a job that was suspended as a whole, or a laptop that has slept, finds none frozen.
	lookPause = time.Second
	// fewestLooks is how many in a row must find a child still, before that means anything.
	fewestLooks = 3
)

// Stalled reports whether the children have tasks, but have lately neither finished one nor used any CPU time.
// It stays true while new children take the place of frozen ones and do no better.
func (g *Guard) Stalled() bool { return g.stalled.Load() }

// progress is what the last look has found of a child that is not idle.
type progress struct {
	ticks, tasks int64 // of CPU time, and finished
	stillFor     int   // looks
}

// watchProgress kills the children that have a task and use no CPU time.
func (g *Guard) watchProgress(ctx context.Context, frozenAfter time.Duration) {
	looks := max(int(frozenAfter/lookPause), fewestLooks)
	var last map[*Child]progress
	for {
		select {
		case <-ctx.Done():
			return
		case <-time.After(lookPause):
			last = g.look(last, looks)
		}
	}
}

func (g *Guard) look(last map[*Child]progress, frozenLooks int) map[*Child]progress {
	found := map[*Child]progress{}
	var stillFor []int // of the children that the last look has found too
	for _, c := range g.living() {
		if c.idle.Load() {
			continue
		}
		ticks, known := limits.CPUTicks(c.cmd.Process.Pid)
		now := progress{ticks: ticks, tasks: c.finished.Load()}
		if before, seen := last[c]; seen {
			if known && now.ticks == before.ticks && now.tasks == before.tasks && !c.fetching.Load() {
				now.stillFor = before.stillFor + 1
			}
			stillFor = append(stillFor, now.stillFor)
		}
		if found[c] = now; now.stillFor >= frozenLooks {
			c.kill(&Crash{Reason: fmt.Sprintf("it used no CPU time for %v, and was taken for frozen", time.Duration(frozenLooks)*lookPause)})
		}
	}
	if slices.Contains(stillFor, 0) {
		g.stalled.Store(false)
	} else if len(stillFor) > 0 && slices.Min(stillFor) >= fewestLooks {
		g.stalled.Store(true)
	}
	return found
}
