package manifests

import (
	"bytes"
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"
)

// submitStudy returns the folder in which it has submitted a study of these flags.
func submitStudy(t *testing.T, flags string) string {
	dir := t.TempDir()
	// Some draws of a are too small beside these b to be held.
	check(t, os.WriteFile(filepath.Join(dir, "edges.csv"), []byte("source,target\nx,y\ny,z\n"), 0o600))
	check(t, os.WriteFile(filepath.Join(dir, "nodes.csv"), []byte("id,b\nx,1e9\ny,2e9\nz,3e9\n"), 0o600))
	submitIn(t, dir, strings.Fields(flags))
	return dir
}

// expectEnd checks a run that is incomplete: one coordinator has left tables and a reason.
func (c *cluster) expectEnd(workersComplete bool, patterns ...string) {
	coordinator, workers := c.run()
	if !slices.Equal(coordinator.statuses, []int{1}) || workers.complete != workersComplete {
		c.t.Errorf("the coordinator's pods end with %v, and the workers' with %v", coordinator.statuses, workers.statuses)
	}
	fetched := c.fetch()
	read(c.t, fetched, "summary.parquet")
	status, err := exec.Command(*hyperc, "status", fetched).Output()
	check(c.t, err)
	for _, pattern := range patterns {
		if !regexp.MustCompile("(?m)" + pattern).Match(status) {
			c.t.Errorf("the status does not match %q:\n%s", pattern, status)
		}
	}
}

func (c *cluster) computes(container string) bool {
	processes, _ := c.podman("top", container, "args").Output()
	return bytes.Contains(processes, []byte("(computing)"))
}

func TestContainers(t *testing.T) {
	base := loadImage(t)

	t.Run("a catalog gives the tables of a local run", func(t *testing.T) {
		dir := submit(t, 2000, true)
		c := base.apply(t, dir)
		if coordinator, workers := c.run(); !coordinator.complete || !workers.complete {
			t.Fatal("a Job has failed")
		}
		if !bytes.Equal(read(t, dir, "local", "realizations.csv"), read(t, c.fetch(), "realizations.csv")) {
			t.Error("the tables differ")
		}
	})

	t.Run("a realization always fails", func(t *testing.T) {
		dir := submitStudy(t, "--edges edges.csv --nodes nodes.csv --a loguniform:1e-5:1e9 --realizations 20 --pods 2")
		base.apply(t, dir).expectEnd(true, "^run +finished", `1\d of 20 done`, `^realization \d+: .*too small beside b`)
	})

	t.Run("a point is too large for the workers' memory", func(t *testing.T) {
		dir := submitStudy(t, "--n 1000,1000000 --realizations 5 --pods 2 --mem 200Mi")
		base.apply(t, dir).expectEnd(true, "^run +finished", "5 of 10 done", "^5 realizations at --n 1000000: a realization needs about")
	})

	t.Run("the kernel kills a worker at a memory cap that it cannot see", func(t *testing.T) {
		c := base.apply(t, submitStudy(t, "--n 1000,1000000 --realizations 2 --pods 1 --mem 120Mi"))
		c.more = []string{"--security-opt=mask=/sys/fs/cgroup"}
		c.expectEnd(true, "^run +finished", "2 of 4 done, 2 failed", `^\d* ?realizations? .*at --n 1000000: .*memory.* \(last on hyperc-test-\d+\)$`)
	})

	t.Run("a worker falls silent and its pod is never replaced", func(t *testing.T) {
		c := base.apply(t, submitStudy(t, "--n 100000 --realizations 8 --pods 2 --cores 1"))
		var silenced atomic.Bool
		c.sabotage = func(ctx context.Context, container string) {
			for ; ctx.Err() == nil && !silenced.Load(); time.Sleep(100 * time.Millisecond) {
				if c.computes(container) && !silenced.Swap(true) {
					if err := c.podman("kill", "--signal=STOP", container).Run(); err != nil {
						t.Error(err)
					}
				}
			}
		}
		if coordinator, workers := c.run(); !silenced.Load() || !coordinator.complete || !slices.Equal(workers.statuses, []int{0}) {
			t.Errorf("silenced: %v; the coordinator's pods end with %v, and the workers' with %v", silenced.Load(), coordinator.statuses, workers.statuses)
		}
	})

	t.Run("the workers' Job fails", func(t *testing.T) {
		c := base.apply(t, submitStudy(t, "--n 1000000 --realizations 50 --pods 1 --cores 1 --patience 20s"))
		c.sabotage = func(ctx context.Context, container string) {
			for ; ctx.Err() == nil; time.Sleep(300 * time.Millisecond) {
				if c.computes(container) {
					_ = c.podman("kill", container).Run()
				}
			}
		}
		c.expectEnd(false, "^run +failed", "0 failed", "^error +no worker has computed anything for 20s",
			`^lost worker +hyperc-test-\d+, which held realization \d`)
	})
}
