//go:build unix

package main

import (
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"syscall"

	"github.com/hyperc/hyperc/ensembles/folder"
)

// usage is what a process has taken.
type usage struct {
	wall, cpu float64 // seconds
	megabytes float64 // resident, at the peak, of the process or of a child that was larger
	output    string
}

func execute(cmd *exec.Cmd) usage {
	// On Linux a new process starts with its parent's peak, so that is brought down first.
	debug.FreeOSMemory()
	_ = os.WriteFile("/proc/self/clear_refs", []byte("5"), 0)
	var output []byte
	var err error
	wall := seconds(func() { output, err = cmd.CombinedOutput() })
	if err != nil {
		panic(fmt.Errorf("%s: %w\n%s", cmd, err, output))
	}
	state := cmd.ProcessState
	peak := float64(state.SysUsage().(*syscall.Rusage).Maxrss)
	if runtime.GOOS != "darwin" {
		peak *= 1024
	}
	return usage{wall, (state.UserTime() + state.SystemTime()).Seconds(), peak / 1e6, string(output)}
}

// run computes a study with the program, and returns the folder's manifest too.
func (b *bench) run(dir, flags string) (usage, *folder.Manifest) {
	return runProgram(b.program(), dir, flags)
}

func runProgram(program, dir, flags string) (usage, *folder.Manifest) {
	u := execute(exec.Command(program, runArguments(dir, flags)...))
	return u, must(folder.ReadManifest(dir))
}

func runArguments(dir, flags string) []string {
	return slices.Concat([]string{"run", "--no-report", "-o", dir}, strings.Fields(flags))
}

// secondsEach returns the mean time of a run's realizations.
func secondsEach(m *folder.Manifest) float64 { return m.CoreSeconds / float64(m.Done) }

// oneLine joins flags, of which some may be empty.
func oneLine(flags ...string) string {
	return strings.Join(strings.Fields(strings.Join(flags, " ")), " ")
}
