package limits

import (
	"fmt"
	"io/fs"
	"math"
	"os"
	"strings"
)

// Usable returns how much of a limit on memory the processes may fill. The rest is for
// their code and the kernel's tables, and for the time that it takes to stop them.
func Usable(limit int64) int64 { return limit - min(24<<20+limit/32, limit/2) }

// Addressable returns about how many more bytes this process can fill under `ulimit -v`
// and `ulimit -d`, or math.MaxInt64. Those count all that is mapped, which is over a
// gigabyte at Go's start, and then up to a third more than is filled.
func Addressable(root fs.FS) int64 {
	f := finder{Limits{Memory: math.MaxInt64}, root}
	after := func(file, label string) float64 {
		_, rest, _ := strings.Cut(f.read(file), label)
		return number(append(strings.Fields(rest), "")[0])
	}
	const unused = 32 << 20 // of what the heap has mapped already
	for limit, usage := range map[string]string{"Max address space": "VmSize:", "Max data size": "VmData:"} {
		if most := after("proc/self/limits", limit); most > 0 {
			f.memory(unused + 0.75*max(most-1024*after("proc/self/status", usage), 0))
		}
	}
	return f.Memory
}

// Resident returns the bytes of memory that a process holds, without the files that it
// maps, which the system can drop. It returns 0 where it cannot tell.
func Resident(pid int) int64 {
	var mapped, resident, files int64
	data, _ := os.ReadFile(fmt.Sprintf("/proc/%d/statm", pid))
	_, _ = fmt.Sscan(string(data), &mapped, &resident, &files)
	return (resident - files) * int64(os.Getpagesize())
}
