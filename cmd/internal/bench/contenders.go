//go:build unix

package main

import (
	"context"
	"fmt"
	"math"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"time"

	"github.com/hyperc/hyperc/ensembles/folder"
)

// workingTree stands for a commit, and is the code as it lies in the folder.
const workingTree = ""

// contender is a build of hyperc.
type contender struct{ name, program string }

// contenders returns today's program, and that of -against if there is one.
func (b *bench) contenders() []contender {
	all := []contender{{"hyperc", b.program()}}
	if b.against != "" {
		all = append(all, contender{b.against, b.build(b.against)})
	}
	return all
}

// withNames returns the header of a table that has a column for each contender.
func withNames(title string, contenders []contender) []string {
	cells := []string{title}
	for _, h := range contenders {
		cells = append(cells, h.name)
	}
	return cells
}

func (b *bench) program() string { return b.build(workingTree) }

// build returns the path of hyperc as of a commit, built as users build it.
func (b *bench) build(commit string) string {
	if program, known := b.built[commit]; known {
		return program
	}
	dir, source := b.scratch(), "."
	if commit != workingTree {
		archive := filepath.Join(dir, "source.tar")
		execute(exec.Command("git", "archive", "--output", archive, "--end-of-options", commit))
		execute(exec.Command("tar", "-xf", archive, "-C", dir))
		source = dir
	}
	b.built[commit] = filepath.Join(dir, "program")
	execute(exec.Command("go", "build", "-C", source, "-o", b.built[commit], "./cmd/hyperc"))
	return b.built[commit]
}

// runLimit ends a run, whose time then counts as infinite.
const runLimit = 2 * time.Minute

// limitedSeconds returns the time of a realization: +Inf beyond runLimit, and NaN if a cascade does not
// end or an older commit lacks a flag.
func (b *bench) limitedSeconds(program, flags string) float64 {
	ctx, cancel := context.WithTimeout(context.Background(), runLimit)
	defer cancel()
	dir := b.scratch()
	cmd := exec.CommandContext(ctx, program, runArguments(dir, flags+" --workers 1")...)
	cmd.Dir, cmd.SysProcAttr = b.dir, &syscall.SysProcAttr{Setpgid: true}
	cmd.Cancel = func() error { return syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) }
	switch output, err := cmd.CombinedOutput(); {
	case ctx.Err() != nil:
		return math.Inf(1)
	case strings.Contains(string(output), "switch in circles"), program != b.program() && strings.Contains(string(output), "unknown flag"):
		return math.NaN()
	case err != nil:
		panic(fmt.Errorf("%s: %w\n%s", cmd, err, output))
	}
	return secondsEach(must(folder.ReadManifest(dir)))
}
