//go:build !windows

package estimate

import (
	"syscall"
	"time"
)

// cpuTick is the most by which a difference of cpuTime may fall short.
const cpuTick = time.Microsecond

// cpuTime returns the CPU time that this process has used, with the programs that an added part has run.
func cpuTime() (used time.Duration) {
	for _, who := range []int{syscall.RUSAGE_SELF, syscall.RUSAGE_CHILDREN} {
		var usage syscall.Rusage
		_ = syscall.Getrusage(who, &usage) // it fails only for wrong arguments
		used += time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
	}
	return used
}
