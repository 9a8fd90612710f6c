//go:build unix

package main

import (
	"fmt"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
)

// runners gives each runner two cores. The others can compute a realization only
// by starting a process, so they are timed on empty tasks too.
func (b *bench) runners() {
	const ours, processes, empty = 200_000, 200, 2000
	shard := func() []string {
		return append([]string{b.program(), "run", "--workers", "1", "--realizations", strconv.Itoa(processes),
			"--shard", "{}/" + strconv.Itoa(processes), "-o", filepath.Join(b.scratch(), "{}")}, strings.Fields(tiny)...)
	}
	python := func(runner string, count int, command ...string) float64 {
		script := must(filepath.Abs("cmd/internal/bench/" + runner + "_tasks.py"))
		cmd := exec.Command(b.python, append([]string{script, strconv.Itoa(count)}, command...)...)
		cmd.Dir = b.dir
		words := strings.Fields(string(must(cmd.Output()))) // a runner may print something before the time
		return must(strconv.ParseFloat(words[len(words)-1], 64)) / float64(count)
	}
	parallel := func(count int, command ...string) float64 {
		args := append(append([]string{"--jobs", "2", "--quote"}, command...), ":::")
		for i := range count {
			args = append(args, strconv.Itoa(i))
		}
		return execute(exec.Command("parallel", args...)).wall / float64(count)
	}
	t := alternate(b.rounds,
		func() float64 {
			u, _ := b.run(b.scratch(), fmt.Sprintf("%s --workers 2 --realizations %d", tiny, ours))
			return u.wall / ours
		},
		func() float64 { return python("hyperqueue", processes, shard()...) },
		func() float64 { return python("hyperqueue", 5*empty, "true") },
		func() float64 { return python("dask", processes, shard()...) },
		func() float64 { return python("dask", empty) },
		func() float64 { return parallel(processes, shard()...) },
		func() float64 { return parallel(empty, "true") })
	header("Runner", "Task", "Wall time per task", "Ratio to hyperc")
	for i, name := range []string{
		"hyperc | A realization, N = 8",
		"HyperQueue | The same, as a process", "HyperQueue | `true`",
		"Dask distributed | The same, as a process", "Dask distributed | An empty function",
		"GNU parallel | The same, as a process", "GNU parallel | `true`",
	} {
		fmt.Printf("| %s | %.0f µs | %.0f× |\n", name, 1e6*median(t[i]), t[i].over(t[0]))
	}
}
