package limits

import (
	"errors"
	"time"

	"golang.org/x/sys/unix"
)

// AwaitChargedTime waits for the end of a child, which the caller must then reap. It returns the
// CPU time that the kernel has counted against CPUTimeLimit, or 0 where it cannot tell.
//
// That count is sampled at the timer's ticks. On a busy machine it can be a quarter
// above the exact time, which is the one that reaping gives.
func AwaitChargedTime(pid int) time.Duration {
	for errors.Is(unix.Waitid(unix.P_PID, pid, new(unix.Siginfo), unix.WEXITED|unix.WNOWAIT, nil), unix.EINTR) {
	}
	var charged unix.Timespec
	if unix.ClockGettime(int32(^pid<<3), &charged) != nil { // the number of the process's clock CPUCLOCK_PROF
		return 0
	}
	return time.Duration(charged.Nano())
}
