package cli

import (
	"context"
	"errors"
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"github.com/hyperc/hyperc/coordinator"
	"github.com/hyperc/hyperc/deploy"
	"github.com/hyperc/hyperc/ensembles/folder"
)

func (a *app) tablesCommand() *cobra.Command {
	var to string
	cmd := &cobra.Command{
		Use:   "tables DIR",
		Short: "Write the tables that a killed run has not written",
		Long: "Write a run's tables from its journal, if they are missing or behind it, as after a kill or a full\n" +
			"disk, or if an earlier release has written them. It computes no realization.\n\nWith -o it leaves DIR alone, so the run may still be going.",
		Example: "  hyperc tables out\n  hyperc tables out -o so-far",
		Args:    operands("DIR", 1, 1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if _, err := folder.ReadManifest(args[0]); errors.Is(err, os.ErrNotExist) {
				return folder.Refusef("%s holds no results: it has no %s", args[0], folder.ManifestName)
			} else if err != nil {
				return err
			} else if to != "" {
				return a.tabulateElsewhere(args[0], to)
			}
			written, err := a.recoverTables(cmd.Context(), args[0])
			if err != nil {
				return fmt.Errorf("%w; with -o, the tables of what is done go to another folder", err)
			}
			if written {
				fmt.Fprintln(a.stdout, "The tables in", args[0], "are written from its journal.")
			} else {
				fmt.Fprintln(a.stdout, "Nothing was written:", args[0], "has the tables of its last run.")
			}
			return nil
		},
	}
	cmd.Flags().StringVarP(&to, "output", "o", "", "write them as Parquet to this new or empty `DIR`")
	return cmd
}

func (a *app) tabulateElsewhere(dir, to string) error {
	if entries, _ := os.ReadDir(to); len(entries) > 0 {
		return folder.Refusef("-o: %s is not empty, and its files might be overwritten; choose another folder", to)
	} else if err := os.MkdirAll(to, 0o777); err != nil {
		return err
	}
	tables, err := coordinator.Tabulate(dir, to)
	if err != nil {
		return err
	} else if tables.Superseded > 0 {
		a.log.Warn("an earlier hyperc may have computed some of these realizations wrongly; this command computes them anew, or says what to change: "+
			deploy.Quote("hyperc", "run", "-o", dir), "realizations", tables.Superseded)
	}
	fmt.Fprintln(a.stdout, "The tables of what is done so far are in", to)
	return nil
}

// recoverTables is like coordinator.Recover, and heeds the folder's job, which must not find the folder in use.
func (a *app) recoverTables(ctx context.Context, dir string) (written bool, err error) {
	m, err := folder.ReadManifest(dir)
	if err != nil || !coordinator.NeedsTables(dir, m) {
		return false, err
	}
	switch job := a.askScheduler(ctx, dir); {
	case job == nil:
	case job.State == unknownJob && m.State == folder.Submitted:
		return false, folder.Refusef("%s may be in use, since Slurm does not say whether its job %s has ended: %s", dir, job.ID, job.Reason)
	case job.State != unknownJob && job.InQueue:
		return false, folder.Refusef("%s is in use: its job %s is %s", dir, job.ID, job.State)
	}
	return coordinator.Recover(ctx, dir, a.log)
}
