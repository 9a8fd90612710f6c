package compute

import (
	"context"
	"os"
	"runtime"
	"runtime/debug"
	"time"

	"github.com/hyperc/hyperc/worker/internal/limits"
)

const (
	bytesPerMillisecond         = 4 << 20 // at which one core can take memory
	shortestPause, longestPause = 2 * time.Millisecond, time.Second
	// harmless is a size of all children together at which their end would not help.
	harmless = 32 << 20
)

// watchMemory kills children shortly before the system would. Kubernetes and Slurm may kill
// all processes of a job at once, which leaves none to tell why. And at a cgroup's
// memory.high, the children would only crawl.
func (g *Guard) watchMemory(ctx context.Context, limit int64) {
	var collected time.Time
	for {
		use, own := measure(g.living()), limits.Resident(os.Getpid())
		left := limits.Usable(limit) - own - use.total
		if left < 0 && use.total > harmless {
			use.relieve()
		}
		// This process may be a coordinator too, whose garbage is no fault of a realization.
		if left < own/2 && time.Since(collected) > longestPause {
			collected = time.Now()
			go debug.FreeOSMemory()
		}
		milliseconds := min(left/bytesPerMillisecond/int64(runtime.GOMAXPROCS(0)), longestPause.Milliseconds())
		select {
		case <-ctx.Done():
			return
		case <-time.After(max(time.Duration(milliseconds)*time.Millisecond, shortestPause)):
		}
	}
}

// memoryUse is what the children hold at one moment.
type memoryUse struct {
	total, most int64  // bytes: of all, and of the largest
	largest     *Child // or nil, if none holds any
	idle        []*Child
}

func measure(children []*Child) (use memoryUse) {
	for _, c := range children {
		bytes := limits.Resident(c.cmd.Process.Pid)
		if use.total += bytes; bytes > use.most {
			use.most, use.largest = bytes, c
		}
		if c.idle.Load() {
			use.idle = append(use.idle, c)
		}
	}
	return use
}

// relieve kills the idle children, which keep the memory of their last task, or else the largest.
// If all others hold less than an eighth of what that one does, their tasks have no share in the fault.
func (use memoryUse) relieve() {
	for _, c := range use.idle {
		c.kill(&Crash{Reason: "its memory was needed", Fault: NotOfTask})
	}
	if len(use.idle) == 0 {
		crash := &Crash{Reason: outOfMemory, OutOfMemory: true}
		if use.total-use.most > use.most/8 {
			crash.Fault = OfAllTasks
		}
		use.largest.kill(crash)
	}
}
