//go:build unix

package main

import (
	"context"
	"fmt"
	"os/exec"
	"runtime"
	"sync"
	"time"

	"github.com/hyperc/hyperc/ensembles"
	"github.com/hyperc/hyperc/ensembles/folder"
	"github.com/hyperc/hyperc/worker"
)

const (
	typical = "--n 10000 --sweep down --realizations 300"
	tiny    = "--n 8 --k 2 --sweep down"
)

func (b *bench) workers() {
	wall := func(workers int) func() float64 {
		return func() float64 {
			u, _ := b.run(b.scratch(), fmt.Sprintf("%s --workers %d", typical, workers))
			return u.wall
		}
	}
	t := alternate(b.rounds, wall(1), wall(2))
	u, m, _ := b.coordinate(1, "--n", "10000", "--sweep", "down", "--realizations", "1500")
	w := warm("sweep: down, realizations: 20")
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	w.each()
	runtime.ReadMemStats(&after)
	header("Wall time, one worker", "Wall time, two workers", "Speed-up", "Coordinator's share of CPU time",
		"New memory allocated per realization, after warm-up")
	fmt.Printf("| %.2f s | %.2f s | %.2f | %.2f%% | %d bytes |\n",
		median(t[0]), median(t[1]), t[0].over(t[1]), 100*u.cpu/(u.cpu+m.CoreSeconds), (after.TotalAlloc-before.TotalAlloc)/20)
}

func (b *bench) coordinator() {
	const count = 1_000_000
	u, _, most := b.coordinate(1000, "--n", "8", "--k", "2", "--sweep", "down", "--realizations", fmt.Sprint(count))
	header("Workers connected at once", "Wall time", "Coordinator's CPU time per realization", "Coordinator's peak memory")
	fmt.Printf("| %d | %.1f s | %.1f µs | %.0f MB |\n", most, u.wall, 1e6*u.cpu/count, u.megabytes)
}

// coordinate runs a coordinator as a process of its own, and workers in this one,
// each with its own TLS connection. It returns the most that were seen connected.
func (b *bench) coordinate(workers int, flags ...string) (u usage, m *folder.Manifest, most int) {
	dir, program := b.scratch(), b.program()
	ctx, cancel := context.WithTimeout(context.Background(), 10*time.Minute)
	var running sync.WaitGroup
	defer running.Wait()
	defer cancel()
	for range workers {
		// The coordinator's exit status tells whether the workers did their job.
		running.Go(func() { _ = worker.Run(ctx, worker.Config{Join: dir, Cores: 1}) })
	}
	running.Go(func() {
		for ; ctx.Err() == nil; time.Sleep(500 * time.Millisecond) {
			if m, err := folder.ReadManifest(dir); err == nil {
				most = max(most, len(m.Workers))
			}
		}
	})
	args := append([]string{"coordinator", "--no-report", "--log-level", "warn", "--listen", "127.0.0.1:0", "-o", dir}, flags...)
	u = execute(exec.CommandContext(ctx, program, args...))
	cancel()
	running.Wait()
	return u, must(folder.ReadManifest(dir)), most
}

func (b *bench) presets() {
	header("Preset", "Realizations", "Core-seconds")
	for _, name := range ensembles.Presets() {
		_, m := b.run(b.scratch(), name)
		fmt.Printf("| `%s` | %d | %.3g |\n", name, m.Done, m.CoreSeconds)
	}
}
