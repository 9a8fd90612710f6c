//go:build unix

package endtoend

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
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
