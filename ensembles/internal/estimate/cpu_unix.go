//go:build !windows

package estimate

import (
	"syscall"
	"time"
)

// cpuTick is the most by which a difference of cpuTime may fall short.
const cpuTick = time.Microsecond

// cpuTime returns the CPU time that this process has used.
func cpuTime() time.Duration {
	var usage syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage) // it fails only for wrong arguments
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}
