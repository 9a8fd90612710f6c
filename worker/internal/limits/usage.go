package limits

import (
	"bytes"
	"fmt"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

// Usable returns how much of a limit on memory the processes may fill. The rest is for
// their code and the kernel's tables, and for the time that it takes to stop them.
func Usable(limit int64) int64 { return limit - min(24<<20+limit/32, limit/2) }

// Addressable returns about how many more bytes this process can fill under `ulimit -v`
// and `ulimit -d`, or math.MaxInt64. Those count all that is mapped, which is over a
// gigabyte at Go's start, and then up to a third more than is filled.
func Addressable(root fs.FS) int64 {
	f := finder{Limits{Memory: math.MaxInt64}, root}
	const unused = 32 << 20 // of what the heap has mapped already
	for limit, usage := range map[string]string{"Max address space": "VmSize:", "Max data size": "VmData:"} {
		if most := f.after("proc/self/limits", limit); most > 0 {
			f.memory(unused + 0.75*max(most-1024*f.after("proc/self/status", usage), 0))
		}
	}
	return f.Memory
}

// HasAddressLimit reports whether `ulimit` bounds the memory of each process by itself.
func HasAddressLimit(root fs.FS) bool { return Addressable(root) < math.MaxInt64 }

// CPUTimeLimit returns the CPU time after which `ulimit -t` has a process killed, or 0 if there is
// none. That is the hard limit, which follows the soft one in its line.
func CPUTimeLimit(root fs.FS) time.Duration {
	f := finder{root: root}
	_, rest, _ := strings.Cut(f.read("proc/self/limits"), "Max cpu time")
	return time.Duration(number(append(strings.Fields(rest), "", "")[1])) * time.Second
}

// Threads returns how many threads `ulimit -u` and the cgroups allow, or math.MaxInt64. Other
// processes of the same user or group count against those limits too.
func Threads(root fs.FS) int64 {
	f := finder{root: root}
	limits := []float64{f.after("proc/self/limits", "Max processes")}
	for _, dir := range f.cgroups() {
		limits = append(limits, number(f.read(dir+"pids.max")))
	}
	if limits = slices.DeleteFunc(limits, func(limit float64) bool { return limit <= 0 }); len(limits) == 0 {
		return math.MaxInt64
	}
	return int64(slices.Min(limits))
}

// OOMKills returns how many processes the system has killed for lack of memory since it
// started, at the limits of cgroups too. It returns 0 where it cannot tell.
func OOMKills() int64 {
	f := finder{root: os.DirFS("/")}
	return int64(f.after("proc/vmstat", "\noom_kill "))
}

// after returns the number that follows a label in a file, or 0.
func (f *finder) after(file, label string) float64 {
	_, rest, _ := strings.Cut(f.read(file), label)
	return number(append(strings.Fields(rest), "")[0])
}

// CPUTicks returns the CPU time that a process and all that it has started have used, in
// the system's ticks. known is false where it cannot tell.
func CPUTicks(pid int) (ticks int64, known bool) {
	stat, _ := os.ReadFile(fmt.Sprintf("/proc/%d/stat", pid))
	// The 14th to 17th field are its own times and those of its ended children. The second is a name of any form.
	fields := strings.Fields(string(stat[bytes.LastIndexByte(stat, ')')+1:]))
	if len(fields) < 15 {
		return 0, false
	}
	for _, field := range fields[11:15] {
		ticks += int64(number(field))
	}
	lists, _ := filepath.Glob(fmt.Sprintf("/proc/%d/task/*/children", pid))
	for _, list := range lists {
		children, _ := os.ReadFile(list)
		for child := range strings.FieldsSeq(string(children)) {
			more, _ := CPUTicks(int(number(child)))
			ticks += more
		}
	}
	return ticks, true
}

// Resident returns the bytes of memory that a process holds, without the files that it
// maps, which the system can drop. It returns 0 where it cannot tell.
func Resident(pid int) int64 {
	var mapped, resident, files int64
	data, _ := os.ReadFile(fmt.Sprintf("/proc/%d/statm", pid))
	_, _ = fmt.Sscan(string(data), &mapped, &resident, &files)
	return (resident - files) * int64(os.Getpagesize())
}
