package cli

import (
	"fmt"
	"time"

	"github.com/hyperc/hyperc/coordinator"
	"github.com/hyperc/hyperc/ensembles"
)

const (
	// What a result takes on its way to the journal, and from there to the tables.
	frameBytes      = 25
	handlingSeconds = 20e-6
	// processBytes is what the process that computes takes before any realization.
	processBytes = 50e6
)

func (a *app) dryRun(study *ensembles.Study, o *runOptions) error {
	counts, err := coordinator.MissingByPoint(study, o.dir, o.Shard)
	if err != nil {
		return err
	}
	total := ensembles.Cost{Memory: study.Memory()}
	sizes := [][]string{{"n", "to compute", "core-seconds", "MB a core", "samples"}}
	for _, c := range study.Costs(counts) {
		c.Seconds += handlingSeconds * float64(c.Realizations)
		samples := fmt.Sprint(c.Samples)
		if c.Scaled {
			samples += ", of smaller networks"
		}
		sizes = append(sizes, []string{fmt.Sprint(c.Agents), fmt.Sprint(c.Realizations), seconds(c), megabytes(c.Memory), samples})
		total.Realizations, total.Seconds = total.Realizations+c.Realizations, total.Seconds+c.Seconds
		total.Journal += c.Journal + frameBytes*int64(c.Realizations)
		total.Memory, total.Abandoned = max(total.Memory, c.Memory), total.Abandoned || c.Abandoned
	}
	tables := study.TablesMemory()
	cost := fmt.Sprintf("%s core-seconds and %.3g MB of journal", seconds(total), float64(total.Journal)/1e6)
	memory := fmt.Sprintf("about %s MB a core, and %s MB for the coordinator and its tables", megabytes(total.Memory), megabytes(tables))
	if cores := amount(o.workers, "core"); o.workers > 0 {
		busy := max(min(o.workers, total.Realizations), 1)
		cost += fmt.Sprintf("; %s on %s", clock(time.Duration(min(total.Seconds/float64(busy), 1e9)*float64(time.Second))), cores)
		memory += fmt.Sprintf("; %s MB on %s", megabytes(processBytes+study.OwnMemory()+int64(busy)*total.Memory+tables), cores)
	}
	if least, most := study.ComputedPoints(); least < most {
		cost += fmt.Sprintf("; the points that refine has yet to choose add up to %.0f%% of the grid's cost", 100*float64(most-least)/float64(least))
	}
	printRows(a.stdout, [][]string{
		{"points", span(study.ComputedPoints())},
		{"realizations", fmt.Sprintf("%s (%s a point)", span(study.Total()), span(study.Realizations()))},
		{"to compute", fmt.Sprint(total.Realizations)},
		{"memory", memory},
		{"cost", cost},
	})
	if len(sizes) > 1 {
		fmt.Fprintln(a.stdout)
		printRows(a.stdout, sizes)
	}
	fmt.Fprintf(a.stdout, "\n%s", study.YAML())
	return nil
}

func megabytes(bytes int64) string { return fmt.Sprintf("%.0f", float64(bytes)/1e6) }

func seconds(c ensembles.Cost) string {
	number := fmt.Sprintf("%.3g", c.Seconds)
	if c.Seconds >= 100 {
		number = fmt.Sprintf("%.0f", c.Seconds)
	}
	if c.Abandoned {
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
