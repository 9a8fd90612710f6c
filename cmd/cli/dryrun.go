package cli

import (
	"fmt"
	"time"

	"github.com/hyperc/hyperc/coordinator"
	"github.com/hyperc/hyperc/ensembles"
)

// The most that a dry run spends on samples, perhaps on a login node.
const (
	sampleTime   = 3 * time.Second
	sampleMemory = 1 << 30
	samples      = 32
)

func (a *app) dryRun(study *ensembles.Study, o *runOptions) error {
	missing, err := coordinator.Missing(study, o.dir, o.Shard)
	if err != nil {
		return err
	}
	count := fmt.Sprintf("%s (%s a point)", span(study.Total()), span(study.Realizations()))
	cost := "not sampled, because one realization is large"
	if each, bytes, n := sample(study); n > 0 {
		all := each * time.Duration(missing)
		cost = fmt.Sprintf("about %.3g core-seconds and %.3g MB of journal, from %d samples", all.Seconds(), float64(bytes*missing)/1e6, n)
		if o.workers > 0 {
			cost += fmt.Sprintf("; %s on %s", clock(all/time.Duration(o.workers)), amount(o.workers, "core"))
		}
	}
	printRows(a.stdout, [][]string{
		{"points", fmt.Sprint(study.Points())},
		{"realizations", count},
		{"to compute", fmt.Sprint(missing)},
		{"memory", fmt.Sprintf("about %d MB a core", study.Memory()/1e6)},
		{"cost", cost},
	})
	fmt.Fprintf(a.stdout, "\n%s", study.YAML())
	return nil
}

func span(least, most int) string {
	if least == most {
		return fmt.Sprint(least)
	}
	return fmt.Sprintf("%d to %d", least, most)
}

// sample returns the mean time and size of up to samples realizations, spread
// over the points by the golden ratio.
func sample(study *ensembles.Study) (each time.Duration, bytes, n int) {
	if study.Memory() > sampleMemory {
		return 0, 0, 0
	}
	sizes, began := make(chan int, samples), time.Now()
	go func() {
		defer close(sizes)
		realizer := study.NewRealizer()
		for i := 0; i < samples && time.Since(began) < sampleTime; i++ {
			record, _ := realizer.Realize(nil, i*618%1000*study.Points()/1000, i) // a failure takes time too
			sizes <- len(record)
		}
	}()
	for timeout := time.After(sampleTime); ; {
		select {
		case size, more := <-sizes:
			if more {
				each, bytes, n = time.Since(began), bytes+size, n+1
				continue
			}
		case <-timeout:
		}
		return each / time.Duration(max(n, 1)), bytes / max(n, 1), n
	}
}
