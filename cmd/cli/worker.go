package cli

import (
	"context"
	"errors"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/hyperc/hyperc/ensembles/folder"
	"github.com/hyperc/hyperc/worker"
)

func (a *app) workerCommand() *cobra.Command {
	var cfg worker.Config
	cmd := &cobra.Command{
		Use:   "worker DIR",
		Short: "Compute realizations for a coordinator",
		Long: "Compute realizations for a coordinator, one a core, until its run is finished.\n\n" +
			"DIR is the run's folder, or a copy of its join.json. A worker may start before its\ncoordinator, and outlasts a restart of it.",
		Example: "  hyperc worker out\n  hyperc worker join.json --cores 16",
		Args:    operands("DIR", 1, 1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if cfg.Cores < 1 || cfg.Cores > maxCores {
				return folder.Refusef("--cores: must be from 1 to %d, not %d", maxCores, cfg.Cores)
			} else if cfg.Patience <= 0 {
				return folder.Refusef("--patience: must be positive, not %v", cfg.Patience)
			}
			cfg.Join, cfg.Log = args[0], a.log
			err := worker.Run(cmd.Context(), cfg)
			if errors.Is(err, context.Canceled) {
				return errors.New("stopped before the run was finished; any realizations that it held go to other workers")
			} else if err == nil {
				a.log.Info("the run is finished")
			}
			return err
		},
	}
	if cache, err := os.UserCacheDir(); err == nil {
		cfg.Cache = filepath.Join(cache, "hyperc")
	}
	cmd.Flags().IntVar(&cfg.Cores, "cores", worker.Cores(), "compute `N` realizations at a time, if memory allows")
	cmd.Flags().DurationVar(&cfg.Patience, "patience", worker.DefaultPatience, "exit after this `TIME` without a coordinator")
	cmd.Flags().StringVar(&cfg.Cache, "cache", cfg.Cache, "`DIR` in which to keep input files by checksum; empty for none")
	return cmd
}
