package cli

import (
	"context"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"github.com/hyperc/hyperc/cmd/local"
	"github.com/hyperc/hyperc/coordinator"
	"github.com/hyperc/hyperc/ensembles"
	"github.com/hyperc/hyperc/ensembles/folder"
	"github.com/hyperc/hyperc/worker"
)

const maxCores = 4096

// runOptions is the flags of run and coordinator.
type runOptions struct {
	target
	coordinator.Config
	study     studyFlags
	workers   int
	shard     string
	dryRun    bool
	checkOnly bool
}

func (a *app) runCommand() *cobra.Command {
	o := new(runOptions)
	cmd := &cobra.Command{
		Use:   "run [STUDY] -o DIR",
		Short: "Compute a study on this machine and write its tables",
		Long: "Compute a study on this machine and write its tables, figures and report.\n\n" +
			"The same command resumes after any interruption. With more realizations or grid\npoints it computes only what is new.",
		Example: "  hyperc run quickstart -o out\n" +
			"  hyperc run --n 10000 --q-rew 0,1e-4,1e-2 --a 0.1,1 --realizations 100 -o scan\n" +
			"  hyperc run scan --realizations 400 -o scan",
		RunE: func(cmd *cobra.Command, args []string) error { return a.run(cmd.Context(), args, o) },
	}
	o.register(cmd)
	cmd.Flags().IntVar(&o.workers, "workers", worker.Cores(), "compute `N` realizations at a time, one a core")
	cmd.Flags().StringVar(&o.shard, "shard", "", "compute only part `I/N`, with I from 0, for merge to join")
	o.registerShared(a, cmd)
	return cmd
}

func (a *app) coordinatorCommand() *cobra.Command {
	o := new(runOptions)
	cmd := &cobra.Command{
		Use:   "coordinator [STUDY] -o DIR --listen ADDR",
		Short: "Like run, but with no workers of its own",
		Long: "Hand a study's realizations to workers, and write its tables.\n\n" +
			"Workers join through DIR/join.json, which holds the address and the credentials.",
		Example: "  hyperc coordinator fig4 -o out --listen :0\n  hyperc worker out    # on each node",
		RunE:    func(cmd *cobra.Command, args []string) error { return a.run(cmd.Context(), args, o) },
	}
	o.register(cmd)
	o.registerShared(a, cmd)
	_ = cmd.MarkFlagRequired("listen")
	return cmd
}

func (o *runOptions) registerShared(a *app, cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.BoolVar(&o.dryRun, "dry-run", false, "estimate the time and the memory, and write nothing")
	flags.BoolVar(&o.checkOnly, "check", false, "only check the study and its files, also against -o DIR if that is given, and print the study")
	flags.StringVar(&o.Listen, "listen", "", "admit workers at `ADDR`, such as :7070, or :0 for a free port")
	flags.StringSliceVar(&o.Advertise, "advertise", nil, "`HOSTS` or addresses by which workers reach --listen, if not this host's")
	flags.StringVar(&o.Credentials, "credentials", "", "use the secret of this join.json `FILE`")
	flags.DurationVar(&o.LeaseTimeout, "lease-timeout", coordinator.DefaultLeaseTimeout, "`TIME` after which a silent worker's realizations go to others, and a process without CPU time counts as frozen")
	flags.DurationVar(&o.Patience, "patience", 0, "write the tables and fail after this `TIME` in which no worker computes (default never)")
	flags.StringVar(&o.Metrics, "metrics", "", "serve Prometheus /metrics and /healthz over HTTP at `ADDR`")
	listUnder(flags, remoteTopic, "listen", "advertise", "credentials", "lease-timeout", "patience", "metrics")
	o.study = a.addStudyFlags(cmd)
}

func (o *runOptions) check() (err error) {
	if o.Shard, err = coordinator.ParseShard(o.shard); err != nil {
		return err
	}
	switch {
	case o.workers < 0 || o.workers > maxCores || o.workers == 0 && o.Listen == "":
		return folder.Refusef("--workers: must be from 1 to %d, or 0 with --listen, not %d", maxCores, o.workers)
	case o.Listen == "" && (o.Credentials != "" || len(o.Advertise) > 0):
		return folder.Refusef("--advertise and --credentials have no effect without --listen")
	case o.LeaseTimeout < 100*time.Millisecond:
		return folder.Refusef("--lease-timeout: must be at least 100ms, not %v", o.LeaseTimeout)
	case o.Patience < 0:
		return folder.Refusef("--patience: must not be negative, but is %v", o.Patience)
	case o.dryRun || o.checkOnly:
		return ensembles.CheckFormat(o.format)
	}
	return o.target.check()
}

func (a *app) run(ctx context.Context, args []string, o *runOptions) error {
	if err := o.check(); err != nil {
		return err
	}
	study, err := a.loadStudy(ctx, args, o.study, o.dir)
	if err != nil {
		return err
	}
	if m, err := folder.ReadManifest(o.dir); err == nil && m.Shard != "" && o.shard == "" {
		if len(args) > 0 || len(o.study.given()) > 0 {
			a.log.Warn("the folder holds a shard, and without --shard it gets the whole study", "shard", m.Shard)
		} else if o.Shard, err = coordinator.ParseShard(m.Shard); err != nil {
			return err
		}
	}
	if least, _ := study.Realizations(); least > 1 && !study.Random() {
		a.log.Info("nothing in this study is random, so --realizations 1 would do")
	}
	if o.checkOnly {
		if _, err := coordinator.Missing(study, o.dir, o.Shard); err != nil {
			return err
		}
		_, err := a.stdout.Write(study.YAML())
		return err
	} else if o.dryRun {
		return a.dryRun(ctx, study, o)
	}
	cfg := o.Config
	cfg.Dir, cfg.Format, cfg.Log = o.dir, o.format, a.log
	if o.workers > 0 {
		if cfg.Local, err = local.Workers(study, o.workers, a.log); err != nil && o.Listen == "" {
			return err
		} else if err != nil {
			a.log.Warn("only other workers will compute", "reason", err)
		}
	}
	meter := newMeter(a.stderr, a.log)
	cfg.Progress = meter.show
	if a.json {
		cfg.Progress = a.stderr.emitProgress
	}
	outcome, err := coordinator.Run(ctx, study, cfg)
	meter.stop()
	if err != nil && outcome != nil {
		a.reportFailures(&outcome.Manifest)
	}
	if err != nil {
		return err
	}
	return a.finish(ctx, outcome, o.target)
}

// finish reports on a run's folder, and returns an error if it is incomplete.
func (a *app) finish(ctx context.Context, outcome *coordinator.Outcome, t target) error {
	m := &outcome.Manifest
	// A scheduler that has sent SIGTERM will not wait for figures.
	t.noReport = t.noReport || m.Shard != "" || m.State != folder.Finished
	a.present(ctx, outcome.Tables, t)
	switch {
	case m.State == folder.Interrupted:
		return fmt.Errorf("interrupted with %d of %d realizations done; the tables hold those, and the same command resumes", m.Done, m.Total)
	case m.Failed > 0:
		a.reportFailures(m)
		return fmt.Errorf("%d of %d realizations failed; the tables hold the others, and `hyperc status %s` lists the failures", m.Failed, m.Total, t.dir)
	case m.Shard != "":
		a.log.Info("shard complete; `hyperc merge` joins it with the others", "shard", m.Shard)
	}
	return nil
}
