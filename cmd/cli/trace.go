package cli

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"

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
	cmd.Flags().IntVar(&opt.Realization, "realization", 0, "index `R` of the realization, from 0; by default that of a STUDY that is a trace, or 0")
	cmd.Flags().StringVar(&opt.States, "states", "", "`VALUES` of p_T at which to write every agent; by default p_t, if it has at most 32")
	cmd.Flags().BoolVar(&opt.Certify, "certify", false, "check that those states and the end of each sweep are equilibria")
	flags := a.addStudyFlags(cmd)
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		if err := t.check(); err != nil {
			return err
		}
		if cmd.Flags().Changed("realizations") {
			return folder.Refusef("--realizations has no effect on a trace; --realization R picks one")
		}
		study, err := a.loadStudy(cmd.Context(), args, flags, "")
		if err != nil {
			return err
		}
		if m := origin(args); m != nil && m.Realization != nil && !cmd.Flags().Changed("realization") {
			opt.Realization = *m.Realization
		} else if m != nil && m.Kind == folder.Run && !inRun(args[0], flags, study, opt.Realization) {
			a.log.Warn("this point or realization is not in the run; it is traced all the same")
		}
		opt.Format = t.format
		return a.trace(cmd.Context(), study, opt, t)
	}
	return cmd
}

// origin returns the manifest of a STUDY that is a folder of results or its
// study.yaml, or else nil.
func origin(args []string) *folder.Manifest {
	if len(args) == 0 || slices.Contains(ensembles.Presets(), args[0]) {
		return nil
	}
	dir := args[0]
	if filepath.Base(dir) == folder.StudyName {
		dir = filepath.Dir(dir)
	}
	m, _ := folder.ReadManifest(dir)
	return m
}

// inRun reports whether flags that only pick from a run have picked a
// realization that it has. Other flags change the study on purpose.
func inRun(source string, flags studyFlags, picked *ensembles.Study, realization int) bool {
	run, err := ensembles.Load(source)
	if err != nil {
		return true
	}
	for _, f := range flags.given() {
		if !slices.Contains(run.Select(0), "--"+flagName(f.Key)) {
			return true
		}
	}
	point, found := run.Point(picked.ID(0))
	_, most := run.RealizationsAt(point)
	return found && realization < most
}

func (a *app) trace(ctx context.Context, study *ensembles.Study, opt ensembles.TraceOptions, t target) error {
	if _, err := worker.Fit(study, 1, a.log); err != nil {
		return folder.Refusef("%w", err)
	}
	stopped := errors.New("interrupted; a trace cannot resume, so run it again")
	trace, err := unlessStopped(ctx, stopped, func() (*ensembles.Trace, error) { return study.Trace(t.dir, opt) })
	if errors.Is(err, stopped) {
		folder.RemoveOwnDrafts(t.dir)
	}
	if err != nil {
		return err
	}
	if a.json {
		a.stderr.emitProgress(folder.Manifest{Done: 1, Total: 1})
	}
	fmt.Fprintln(a.stdout, "Realization", opt.Realization)
	a.present(ctx, &trace.Tables, t)
	if opt.Certify && trace.Unstable == nil {
		fmt.Fprintln(a.stdout, "Certified as equilibria:", amount(trace.Certified, "state"))
	}
	return trace.Unstable
}
