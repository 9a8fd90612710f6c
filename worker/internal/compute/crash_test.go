package compute

import (
	"fmt"
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

func TestADeathIsPutDownToItsCause(t *testing.T) {
	const killed, exhausted = "signal: killed", "runtime: out of memory\nfatal error: out of memory\n"
	for _, c := range []struct {
		death
		reason      string
		outOfMemory bool
		fault       Fault
	}{
		{death{status: killed}, "killed by SIGKILL", false, OfTask},
		{death{status: killed, cpu: time.Hour - time.Second, cpuLimit: time.Hour}, "killed by SIGKILL", false, OfTask},
		{death{status: killed, cpu: time.Hour, cpuLimit: time.Hour, oomKilled: true}, "ulimit -t", false, OfTask},
		{death{status: killed, cpu: time.Hour, cpuLimit: time.Hour, veteran: true}, "ulimit -t", false, NotOfTask},
		{death{status: killed, oomKilled: true}, "memory ran out", true, OfAllTasks},
		{death{status: "exit status 2", report: exhausted}, "out of memory", true, OfAllTasks},
		{death{status: "exit status 2", report: exhausted, ownMemoryLimit: true}, "out of memory", true, OfTask},
		{death{status: "exit status 2", report: "runtime: failed to create new OS thread\n"}, "ulimit -u", false, OfTask},
		{death{status: "exit status 2", report: "runtime: sp=1\nfatal error: stack overflow\n", oomKilled: true}, "stack overflow", false, OfTask},
	} {
		if got := explain(c.death); !strings.Contains(got.Reason, c.reason) || got.OutOfMemory != c.outOfMemory || got.Fault != c.fault {
			t.Errorf("%+v: %+v", c.death, *got)
		}
	}
}

func TestOutputIsHeldBackOnlyFromAChildThatDies(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var shown strings.Builder
		w := &childOutput{to: &shown}
		fmt.Fprint(w, "at the start\n", greeting, "one\nruntime: 3 ms\ntwo\n")
		time.Sleep(dying)
		synctest.Wait()
		fmt.Fprint(w, "three\nfatal error: stack overflow\ngoroutine 1\n")
		report := w.report()
		time.Sleep(dying)
		synctest.Wait()
		if shown.String() != "one\nruntime: 3 ms\ntwo\nthree\n" || report != "fatal error: stack overflow\ngoroutine 1\n" {
			t.Errorf("it shows %q and reports %q", &shown, report)
		}
	})
}
