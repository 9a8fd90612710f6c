package compute

import (
	"os"
	"runtime"
	"runtime/debug"
	"time"

	"github.com/hyperc/hyperc/worker/internal/limits"
)

const (
	bytesPerMillisecond         = 4 << 20 // at which one core can take memory
	shortestPause, longestPause = 2 * time.Millisecond, time.Second
	// harmless is a size of the child at which its end would not help.
	harmless = 32 << 20
)

// guard kills the child shortly before the system would. Kubernetes and Slurm may kill
// all processes of a job at once, which leaves none to tell why. And at a cgroup's
// memory.high, the child would only crawl.
func (c *Child) guard(limit int64) {
	var collected time.Time
	for {
		own, child := limits.Resident(os.Getpid()), limits.Resident(c.cmd.Process.Pid)
		left := limits.Usable(limit) - own - child
		if left < 0 && child > harmless {
			c.kill(&Crash{Reason: outOfMemory, OutOfMemory: true})
			return
		}
		// This process may be a coordinator too, whose garbage is no fault of a realization.
		if left < own/2 && time.Since(collected) > longestPause {
			collected = time.Now()
			go debug.FreeOSMemory()
		}
		milliseconds := min(left/bytesPerMillisecond/int64(runtime.GOMAXPROCS(0)), longestPause.Milliseconds())
		select {
		case <-c.ended:
			return
		case <-time.After(max(time.Duration(milliseconds)*time.Millisecond, shortestPause)):
		}
	}
}
