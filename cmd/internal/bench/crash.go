//go:build unix

package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"

	"github.com/hyperc/hyperc/ensembles/folder"
)

// With this seed, just one of the first 2,000 realizations of the program sleeper can crash.
const sleeping, manyCores = "--network sleeping --n 10 --seed 2", 128

// crash measures what one crashing realization costs a large node, and what a process for each core costs.
func (b *bench) crash() {
	sleeper := filepath.Join(b.scratch(), "sleeper")
	execute(exec.Command("go", "build", "-o", sleeper, "./cmd/internal/bench/sleeper"))
	flags := func(cores, realizations int) string {
		return fmt.Sprintf("%s --workers %d --realizations %d", sleeping, cores, realizations)
	}
	var named string
	var megabytes series
	times := alternate(b.rounds, func() float64 {
		held := make(chan float64, 1)
		time.AfterFunc(10*time.Second, func() { held <- computingMegabytes(sleeper) })
		u, _ := runProgram(sleeper, b.scratch(), flags(manyCores, 2000))
		megabytes = append(megabytes, <-held)
		return u.wall
	}, func() float64 {
		dir := b.scratch()
		cmd := exec.Command(sleeper, strings.Fields("run --no-report "+flags(manyCores, 2000))...)
		cmd.Args, cmd.Env = append(cmd.Args, "-o", dir), append(os.Environ(), "CRASH=1")
		wall := seconds(func() { _ = cmd.Run() }) // the manifest tells whether it has failed as it should
		m := must(folder.ReadManifest(dir))
		if m.Done != 1999 || m.Failed != 1 {
			panic(fmt.Sprintf("%d realizations are done and %d have failed", m.Done, m.Failed))
		}
		named = m.Failures[0].Subject()
		return wall
	}, func() float64 {
		many, _ := runProgram(sleeper, b.scratch(), flags(manyCores, manyCores))
		one, _ := runProgram(sleeper, b.scratch(), flags(1, 1))
		return (many.cpu - one.cpu) / (manyCores - 1)
	})
	header("Without a crash", "With one", "Ratio", "Set aside", "Memory of a core's process", "CPU time of its start")
	fmt.Printf("| %.1f s | %.1f s | %.2f | %s | %.1f MB | %.0f ms |\n",
		median(times[0]), median(times[1]), times[1].over(times[0]), named, median(megabytes), 1e3*median(times[2]))
	if b.against != "" {
		b.plainRunAgainst()
	}
}

func (b *bench) plainRunAgainst() {
	wall := func(program string) func() float64 {
		return func() float64 {
			u, _ := runProgram(program, b.scratch(), "--n 1000 --realizations 3000")
			return u.wall
		}
	}
	times := alternate(b.rounds, wall(b.build(b.against)), wall(b.program()))
	fmt.Println()
	header("3,000 realizations at N = 1,000, as of "+b.against, "Today", "Ratio")
	fmt.Printf("| %.2f s | %.2f s | %.3f |\n", median(times[0]), median(times[1]), times[1].over(times[0]))
}

// computingMegabytes returns the mean memory of a program's computing processes, without the files
// that they share. Only Linux tells it.
func computingMegabytes(program string) float64 {
	var pages, count float64
	for _, dir := range must(filepath.Glob("/proc/[0-9]*")) {
		if line, _ := os.ReadFile(dir + "/cmdline"); string(line) == program+"\x00(computing)\x00" {
			var mapped, resident, files float64
			sizes, _ := os.ReadFile(dir + "/statm")
			_, _ = fmt.Sscan(string(sizes), &mapped, &resident, &files)
			pages, count = pages+resident-files, count+1
		}
	}
	return pages / count * float64(os.Getpagesize()) / 1e6
}
