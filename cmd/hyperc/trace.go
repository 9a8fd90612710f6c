package main

import (
	"fmt"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/hyperc/hyperc/ensembles"
	"github.com/hyperc/hyperc/ensembles/folder"
	"github.com/hyperc/hyperc/worker"
)

func (a *app) traceCommand() *cobra.Command {
	var t target
	var opt ensembles.TraceOptions
	cmd := &cobra.Command{
		Use:   "trace [STUDY] -o DIR",
		Short: "Write one realization in full",
		Long: "Write one realization in full: its network, every switch and cascade, the histories\n" +
			"of its largest suppliers and, at chosen p_T, every agent's state.\n\n" +
			"It is the same realization as in a run. If STUDY has several points, flags choose one.",
		Example: "  hyperc trace fig4a -o one\n" +
			"  hyperc trace scan --q-rew 1e-4 --a 1 --realization 17 -o outlier\n" +
			"  hyperc trace --network planar --n 2000 --states 2,1 --certify -o map",
	}
	t.register(cmd)
	cmd.Flags().IntVar(&opt.Realization, "realization", 0, "index `R` of the realization, from 0")
	cmd.Flags().StringVar(&opt.States, "states", "", "`VALUES` of p_T at which to write every agent; by default p_t, if it has at most 32")
	cmd.Flags().BoolVar(&opt.Certify, "certify", false, "check that those states and the end of each sweep are equilibria")
	flags := addStudyFlags(cmd)
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		signal.Reset(os.Interrupt, syscall.SIGTERM) // there is no part of a trace worth saving
		if err := t.check(); err != nil {
			return err
		}
		study, err := a.loadStudy(args, flags, "")
		if err != nil {
			return err
		}
		opt.Format = t.format
		return a.trace(study, opt, t)
	}
	return cmd
}

func (a *app) trace(study *ensembles.Study, opt ensembles.TraceOptions, t target) error {
	if _, err := worker.Fit(study, 1, a.log); err != nil {
		return folder.Refusef("%w", err)
	}
	trace, err := study.Trace(t.dir, opt)
	if err != nil {
		return err
	}
	m, err := folder.ReadManifest(t.dir)
	if err != nil {
		return err
	}
	a.present(&trace.Tables, m, t)
	if opt.Certify && trace.Unstable == nil {
		fmt.Fprintf(a.stdout, "Certified as equilibria: %d states\n", trace.Certified)
	}
	return trace.Unstable
}
