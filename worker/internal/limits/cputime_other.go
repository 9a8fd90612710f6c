//go:build !linux

package limits

import "time"

// AwaitChargedTime returns 0 at once, since CPUTimeLimit knows a limit only on Linux.
func AwaitChargedTime(int) time.Duration { return 0 }
