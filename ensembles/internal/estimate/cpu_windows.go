package estimate

import (
	"syscall"
	"time"
)

// cpuTick is the most by which a difference of cpuTime may fall short.
const cpuTick = 16 * time.Millisecond

// cpuTime returns the CPU time that this process has used.
func cpuTime() (used time.Duration) {
	var created, ended, kernel, user syscall.Filetime
	self, _ := syscall.GetCurrentProcess() // neither call fails for the caller's own process
	_ = syscall.GetProcessTimes(self, &created, &ended, &kernel, &user)
	for _, t := range []syscall.Filetime{kernel, user} {
		used += time.Duration(int64(t.HighDateTime)<<32|int64(t.LowDateTime)) * 100 * time.Nanosecond
	}
	return used
}
