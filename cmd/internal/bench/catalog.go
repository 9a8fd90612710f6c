//go:build unix

package main

import (
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"sync"

	"github.com/hyperc/hyperc/engine/network"
)

// catalog runs small worlds from files through a coordinator and two workers, each a
// process of its own.
func (b *bench) catalog() {
	header("Networks", "Size of their files", "Time for `--check`", "Time for the whole run",
		"Coordinator's peak memory", "A worker's peak memory")
	for _, count := range []int{100, 1000} {
		nets, dir := b.scratch(), b.scratch()
		megabytes := writeSmallWorlds(nets, count)
		check := execute(exec.Command(b.program(), "run", "--edges", nets, "--check"))
		var workers [2]usage
		var running sync.WaitGroup
		for i := range workers {
			cmd := exec.Command(b.program(), "worker", dir, "--cores", "1", "--cache", b.scratch())
			running.Go(func() { workers[i] = execute(cmd) })
		}
		u := execute(exec.Command(b.program(), "coordinator", "--edges", nets, "--listen", "127.0.0.1:0", "-o", dir))
		running.Wait()
		fmt.Printf("| %d | %.0f MB | %.1f s | %.1f s | %.0f MB | %.0f MB |\n",
			count, megabytes, check.wall, u.wall, u.megabytes, max(workers[0].megabytes, workers[1].megabytes))
	}
}

func writeSmallWorlds(dir string, count int) (megabytes float64) {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		panic(err)
	}
	var g network.Graph
	for i := range count {
		g.SmallWorld(10000, 8, 0.01, rand.NewPCG(1, uint64(i)))
		text := []byte("source,target\n")
		for _, e := range g.Edges {
			text = fmt.Appendf(text, "%d,%d\n", e[0], e[1])
		}
		if err := os.WriteFile(filepath.Join(dir, fmt.Sprint(i, ".csv")), text, 0o666); err != nil {
			panic(err)
		}
		megabytes += float64(len(text)) / 1e6
	}
	return megabytes
}
