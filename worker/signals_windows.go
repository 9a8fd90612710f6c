package worker

import (
	"os"
	"syscall"
)

// StopSignals lists the signals that ask a program to end. The processes that compute outlast
// them, so that a worker which gets one can still report their results.
func StopSignals() []os.Signal { return []os.Signal{os.Interrupt, syscall.SIGTERM} }
