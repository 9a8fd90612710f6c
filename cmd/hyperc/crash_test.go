//go:build unix

package main

import (
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
)

func TestACrashEndsNoOtherRealization(t *testing.T) {
	dir := t.TempDir()
	t.Setenv("FAULT", "exit")
	t.Setenv("BUILDS", filepath.Join(dir, "builds"))
	// These realizations take so long that no batch has two.
	run := startProgram(t, "faulty", dir, "run --network fragile --n 50 --realizations 60 --workers 12 --no-report -o out")
	run.expect(1, "its process has died: exit status 2")
	text, err := os.ReadFile(filepath.Join(dir, "builds"))
	check(t, err)
	builds := slices.Sorted(slices.Values(strings.Fields(string(text))))
	if count := len(builds); count < 50 || len(slices.Compact(builds)) != count {
		t.Errorf("the sound realizations were built %d times, and not once each", count)
	}
}

func TestAStoppedProcessIsReplaced(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("only Linux tells another process's CPU time")
	}
	t.Parallel()
	dir := t.TempDir()
	run := start(t, dir, "run --workers 1 --lease-timeout 3s --no-report -o out "+lasting)
	eventually(t, func() bool { return len(run.children()) > 0 })
	pid, err := strconv.Atoi(run.children()[0])
	check(t, err)
	before := journalSize(filepath.Join(dir, "out"))
	eventually(t, func() bool { return journalSize(filepath.Join(dir, "out")) > before })
	check(t, syscall.Kill(pid, syscall.SIGSTOP))
	run.expect(0, "used no CPU time for 3s")
	undisturbed(t, dir, lasting)
}
