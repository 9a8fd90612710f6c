package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/hyperc/hyperc/coordinator"
	"github.com/hyperc/hyperc/ensembles/folder"
	"github.com/hyperc/hyperc/ensembles/report"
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

// report writes a folder's report. If the results change while it is drawn, as when their run ends, it begins again.
func (a *app) report(ctx context.Context, dir string) error {
	if coordinator.LacksTables(dir) {
		_, _ = a.recoverTables(ctx, dir) // if it cannot, a temporary folder serves
	}
	for {
		results := folder.AsItIs(dir)
		err := writeReport(results)
		if err == nil {
			fmt.Fprintf(a.stdout, "Report: %s, with its figures in %s\n", filepath.Join(dir, folder.ReportName), filepath.Join(dir, folder.FiguresName))
		}
		if err == nil || results.Owned() == nil || ctx.Err() != nil {
			return err
		}
	}
}

func writeReport(dir folder.Dir) error {
	m, err := coordinator.Status(dir.Path)
	if err != nil {
		return err
	} else if m.Kind == folder.Trace && !m.Complete {
		return folder.Refusef("the trace in %s did not finish; run it again", dir.Path)
	}
	if !coordinator.NeedsTables(dir.Path, m) {
		if err := report.Write(dir, dir.Path, m); !errors.Is(err, report.ErrEdited) || m.Kind == folder.Trace {
			return err
		}
	}
	// The folder's own tables are not those of its journal, and are not this command's to replace.
	tables, err := os.MkdirTemp("", "hyperc-report-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(tables)
	written, err := coordinator.Tabulate(dir.Path, tables)
	if err != nil {
		return err
	}
	m.Done, m.Superseded = written.Done, written.Superseded
	if m.Shard == "" { // the tables of a shard want the whole study
		m.Points, m.Total = written.Points, written.Total
	}
	return report.Write(dir, tables, m)
}
