package cli

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/hyperc/hyperc/coordinator"
	"github.com/hyperc/hyperc/ensembles"
	"github.com/hyperc/hyperc/worker"
)

// What a result takes on its way to the journal, and from there to the tables.
const frameBytes, handlingSeconds = 25, 20e-6

// estimate is what --dry-run tells. Memory is in MB.
type estimate struct {
	// Under refine and target_sem, a run has from the first number to the second.
	Points           int `json:"points"`
	MostPoints       int `json:"most_points"`
	Realizations     int `json:"realizations"`
	MostRealizations int `json:"most_realizations"`

	cost
	JournalMB     float64 `json:"journal_mb"`
	CoordinatorMB float64 `json:"coordinator_mb"`
	// Seconds and MemoryMB are for the whole run on so many cores.
	Cores    int     `json:"cores"`
	Seconds  float64 `json:"seconds"`
	MemoryMB float64 `json:"memory_mb"`

	Sizes []sizeEstimate `json:"sizes"`
}

// cost is that of the realizations that a folder lacks.
type cost struct {
	ToCompute   int     `json:"to_compute"`
	CoreSeconds float64 `json:"core_seconds"`
	AtLeast     bool    `json:"at_least"` // a sample did not end in time, so the times are lower bounds
	CoreMB      float64 `json:"core_mb"`  // for a realization and its process
}

// sizeEstimate is for the points whose networks have about one size.
type sizeEstimate struct {
	N int `json:"n"`
	cost
	Samples int  `json:"samples"`
	Scaled  bool `json:"scaled"` // the samples were of smaller networks
}

func (a *app) dryRun(ctx context.Context, study *ensembles.Study, o *runOptions) error {
	counts, err := coordinator.MissingByPoint(study, o.dir, o.Shard)
	if err != nil {
		return err
	}
	e, err := unlessStopped(ctx, errors.New("interrupted while sampling"), func() (*estimate, error) { return newEstimate(study, counts, o.workers), nil })
	if err != nil {
		return err
	}
	if a.json {
		a.stderr.emit(event{Level: "estimate", Estimate: e})
	}
	a.printEstimate(study, e)
	return nil
}

// newEstimate samples a study, of whose points so many realizations are to be computed.
func newEstimate(study *ensembles.Study, counts []int, cores int) *estimate {
	const megabyte = 1e6
	withProcess := func(bytes int64) float64 { return float64(bytes+worker.ProcessMemory(study)) / megabyte }
	e := &estimate{Cores: cores, CoordinatorMB: float64(study.TablesMemory()) / megabyte, Sizes: []sizeEstimate{}}
	e.Points, e.MostPoints = study.ComputedPoints()
	e.Realizations, e.MostRealizations = study.Total()
	e.CoreMB = withProcess(study.Memory())
	for _, c := range study.Costs(counts) {
		own := cost{c.Realizations, c.Seconds + handlingSeconds*float64(c.Realizations), c.Abandoned, withProcess(c.Memory)}
		e.Sizes = append(e.Sizes, sizeEstimate{c.Agents, own, c.Samples, c.Scaled})
		e.cost = cost{e.ToCompute + own.ToCompute, e.CoreSeconds + own.CoreSeconds, e.AtLeast || own.AtLeast, max(e.CoreMB, own.CoreMB)}
		e.JournalMB += float64(c.Journal+frameBytes*int64(c.Realizations)) / megabyte
	}
	busy := float64(max(min(cores, e.ToCompute), 1))
	e.Seconds, e.MemoryMB = e.CoreSeconds/busy, busy*e.CoreMB+e.CoordinatorMB
	return e
}

func (a *app) printEstimate(study *ensembles.Study, e *estimate) {
	cost := fmt.Sprintf("%s core-seconds and %.3g MB of journal", e.coreSeconds(), e.JournalMB)
	memory := fmt.Sprintf("about %.0f MB a core, and %.0f MB for the coordinator and its tables", e.CoreMB, e.CoordinatorMB)
	if cores := amount(e.Cores, "core"); e.Cores > 0 {
		cost += fmt.Sprintf("; %s on %s", clock(time.Duration(min(e.Seconds, 1e9)*float64(time.Second))), cores)
		memory += fmt.Sprintf("; %.0f MB on %s", e.MemoryMB, cores)
	}
	if added := e.MostPoints - e.Points; added > 0 {
		cost += fmt.Sprintf("; the points that refine has yet to choose add up to %.0f%% of the grid's cost", 100*float64(added)/float64(e.Points))
	}
	printRows(a.stdout, [][]string{
		{"points", span(e.Points, e.MostPoints)},
		{"realizations", fmt.Sprintf("%s (%s a point)", span(e.Realizations, e.MostRealizations), span(study.Realizations()))},
		{"to compute", fmt.Sprint(e.ToCompute)},
		{"memory", memory},
		{"cost", cost},
	})
	sizes := [][]string{{"n", "to compute", "core-seconds", "MB a core", "samples"}}
	for _, size := range e.Sizes {
		samples := fmt.Sprint(size.Samples)
		if size.Scaled {
			samples += ", of smaller networks"
		}
		sizes = append(sizes, []string{fmt.Sprint(size.N), fmt.Sprint(size.ToCompute), size.coreSeconds(), fmt.Sprintf("%.0f", size.CoreMB), samples})
	}
	if len(sizes) > 1 {
		fmt.Fprintln(a.stdout)
		printRows(a.stdout, sizes)
	}
	fmt.Fprintf(a.stdout, "\n%s", study.YAML())
}

func (c cost) coreSeconds() string {
	number := fmt.Sprintf("%.3g", c.CoreSeconds)
	if c.CoreSeconds >= 100 {
		number = fmt.Sprintf("%.0f", c.CoreSeconds)
	}
	if c.AtLeast {
		return "at least " + number
	}
	return "about " + number
}

func span(least, most int) string {
	if least == most {
		return fmt.Sprint(least)
	}
	return fmt.Sprintf("%d to %d", least, most)
}
