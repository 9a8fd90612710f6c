package cli

import (
	"context"
	"os"

	"github.com/spf13/cobra"

	"github.com/hyperc/hyperc/coordinator"
	"github.com/hyperc/hyperc/ensembles/folder"
)

func (a *app) reportCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "report DIR",
		Short: "Write the figures and report.html of a run or a trace",
		Long: "Write the figures as SVG, PDF and PNG, and one report.html that opens offline.\n\n" +
			"For a run that is unfinished or still going, they show what is done so far.\n" +
			"A run that was killed gets its tables too.",
		Example: "  hyperc report out",
		Args:    operands("DIR", 1, 1),
		RunE:    func(cmd *cobra.Command, args []string) error { return a.report(cmd.Context(), args[0]) },
	}
}

func (a *app) report(ctx context.Context, dir string) error {
	recovered, _ := a.recoverTables(ctx, dir) // if it cannot, a temporary folder serves
	m, err := coordinator.Status(dir)
	if err != nil {
		return err
	}
	if recovered || m.Complete && !coordinator.LacksTables(dir) {
		return a.writeReport(dir, dir, m)
	} else if m.Kind == folder.Trace {
		return folder.Refusef("the trace in %s did not finish; run it again", dir)
	}
	// The folder's tables may be behind its journal, and are the coordinator's to write.
	tables, err := os.MkdirTemp("", "hyperc-report-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(tables)
	written, err := coordinator.Tabulate(dir, tables)
	if err != nil {
		return err
	}
	m.Done = written.Done
	return a.writeReport(dir, tables, m)
}
