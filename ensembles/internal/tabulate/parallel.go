package tabulate

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// inParallel calls f for each index below count, on all cores but for at most limit at a time.
func inParallel(count, limit int, f func(i int)) {
	var next atomic.Int64
	work := func() {
		for i := int(next.Add(1)) - 1; i < count; i = int(next.Add(1)) - 1 {
			f(i)
		}
	}
	var others sync.WaitGroup
	for range min(count, limit, runtime.GOMAXPROCS(0)) - 1 {
		others.Go(work)
	}
	work()
	others.Wait()
}
