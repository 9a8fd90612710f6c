//go:build !windows

package worker

import (
	"os"
	"runtime"
	"syscall"
)

// StopSignals lists the signals that ask a program to end, or warn that it will be ended. The processes
// that compute outlast them, so that a worker which gets one can still report their results.
func StopSignals() []os.Signal {
	signals := []os.Signal{
		syscall.SIGINT, syscall.SIGTERM, syscall.SIGHUP, syscall.SIGQUIT, syscall.SIGABRT,
		syscall.SIGUSR1, syscall.SIGUSR2, syscall.SIGALRM, syscall.SIGXCPU,
		// Go hands these over only if another process has sent them. A real fault stays a crash.
		syscall.SIGILL, syscall.SIGTRAP, syscall.SIGBUS, syscall.SIGFPE, syscall.SIGSEGV, syscall.SIGSYS,
	}
	if runtime.GOOS == "linux" {
		signals = append(signals, syscall.Signal(16)) // SIGSTKFLT, which has a name only there
	}
	return signals
}
