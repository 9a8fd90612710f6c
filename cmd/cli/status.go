package cli

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/hyperc/hyperc/ensembles/folder"
)

func (a *app) statusCommand() *cobra.Command {
	var asJSON bool
	cmd := &cobra.Command{
		Use:     "status DIR",
		Short:   "Show a run's progress, workers and failures",
		Long:    "Show a run's progress, workers and failures, while it is going or afterwards.\nIt reads the folder, and asks Slurm about a job that was submitted for it.",
		Example: "  hyperc status out\n  hyperc status out --json",
		Args:    operands("DIR", 1, 1),
		RunE: func(cmd *cobra.Command, args []string) error {
			m, err := a.status(cmd.Context(), args[0])
			if err != nil {
				return err
			} else if asJSON {
				_, err = a.stdout.Write(m.JSON())
				return err
			}
			a.printStatus(m)
			return nil
		},
	}
	cmd.Flags().BoolVar(&asJSON, "json", false, "print it as JSON, in the form of manifest.json")
	return cmd
}

func (a *app) printStatus(m *folder.Manifest) {
	state := string(m.State) + ", incomplete"
	if m.Complete {
		state = "complete"
	} else if m.Shard != "" {
		state = string(m.State) + ", shard " + m.Shard
	}
	rows := [][]string{
		{string(m.Kind), state},
		{"realizations", fmt.Sprintf("%d of %d done, %d failed, at %s", m.Done, m.Total, m.Failed, amount(m.Points, "point"))},
		{"started", m.Started.Local().Format(time.DateTime)},
		{"updated", m.Updated.Local().Format(time.DateTime)},
		{"core-seconds", fmt.Sprintf("%.1f", m.CoreSeconds)},
		{"hosts", strings.Join(m.Hosts, ", ")},
	}
	if m.Job != nil {
		rows = slices.Insert(rows, 1, []string{"job", describeJob(m.Job)})
	}
	if m.MissedTarget > 0 {
		rows = append(rows, []string{"target_sem", "missed at " + amount(m.MissedTarget, "point")})
	}
	if m.Error != "" {
		rows = append(rows, []string{"error", m.Error})
	}
	if m.State == folder.Running {
		rows = append(rows, []string{"workers", fmt.Sprintf("%d with %s", len(m.Workers), amount(m.Cores(), "core"))})
	}
	if m.SecondsLeft > 0 && len(m.Workers) > 0 {
		rows = append(rows, []string{"time left", clock(time.Duration(m.SecondsLeft * float64(time.Second)))})
	}
	for _, w := range m.Workers {
		rows = append(rows, []string{"  " + w.Host, fmt.Sprintf("%s, %d done", amount(w.Cores, "core"), w.Done)})
	}
	for _, w := range m.Lost {
		rows = append(rows, []string{"lost worker", w.Host + ", which held " + cmp.Or(w.Held, "nothing")})
	}
	printRows(a.stdout, rows)
	printFailures(a.stdout, m.Failures, true)
}
