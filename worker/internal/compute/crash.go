package compute

import (
	"fmt"
	"regexp"
	"time"
)

const outOfMemory = "it ran out of memory"

var (
	cause    = regexp.MustCompile(`(?m)^(fatal error|panic): .*$`)
	noMemory = regexp.MustCompile(`out of memory|cannot allocate memory|failed to reserve`)
	noThread = regexp.MustCompile(`pthread_create failed|failed to create new OS thread`)
)

// Fault says what a crash can be put down to.
type Fault int

const (
	// OfTask is the task that the child was computing.
	OfTask Fault = iota
	// OfAllTasks is a lack of memory, to which the tasks of other children may have added much.
	OfAllTasks
	// NotOfTask is anything that a new child would be free of.
	NotOfTask
)

// Crash is the end of a child during a task.
type Crash struct {
	Reason, Stack string
	OutOfMemory   bool
	Fault         Fault
}

func (c *Crash) Error() string { return c.Reason }

// death is what is known of a child that has ended without its parent's doing.
type death struct {
	status, report string // as package os words it, and as Go's runtime has written it
	veteran        bool   // it had finished other tasks
	// cpu is the time that the kernel has counted against cpuLimit, which is that of `ulimit -t` or 0.
	cpu, cpuLimit time.Duration
	// oomKilled says that the system has killed some process for its memory during the child's life.
	oomKilled bool
	// ownMemoryLimit says that `ulimit` bounds the memory of each process by itself.
	ownMemoryLimit bool
}

func explain(d death) *Crash {
	killed := d.status == "signal: killed"
	switch {
	case killed && d.cpuLimit > 0 && d.cpu >= d.cpuLimit:
		crash := &Crash{Reason: fmt.Sprintf("it used up the %v of CPU time that ulimit -t allows a process", d.cpuLimit)}
		if d.veteran {
			crash.Fault = NotOfTask
		}
		return crash
	case killed && d.oomKilled:
		return &Crash{Reason: "the system killed it, since memory ran out", OutOfMemory: true, Fault: OfAllTasks}
	case killed:
		return &Crash{Reason: "it was killed by SIGKILL, and the system reports no lack of memory"}
	case d.ownMemoryLimit && (noMemory.MatchString(d.report) || noThread.MatchString(d.report)):
		return &Crash{Reason: outOfMemory, Stack: d.report, OutOfMemory: true}
	case noMemory.MatchString(d.report):
		return &Crash{Reason: outOfMemory, Stack: d.report, OutOfMemory: true, Fault: OfAllTasks}
	case noThread.MatchString(d.report):
		return &Crash{Reason: "it could not start a thread, as happens at the limit of ulimit -u", Stack: d.report}
	case cause.MatchString(d.report):
		return &Crash{Reason: cause.FindString(d.report), Stack: d.report}
	}
	return &Crash{Reason: d.status, Stack: d.report}
}
