//go:build unix

package main

import (
	"os/exec"
	"path/filepath"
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
