package cli

import (
	"context"
	"math"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/hyperc/hyperc/coordinator"
	"github.com/hyperc/hyperc/ensembles"
	"github.com/hyperc/hyperc/ensembles/folder"
)

// submission is the flags that all schedulers share.
type submission struct {
	target
	study  studyFlags
	dryRun bool
}

func (a *app) submitCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "submit slurm|kubernetes",
		Short:   "Hand a study to Slurm or Kubernetes",
		Example: "  hyperc submit slurm fig4 -o out -N 4 --time 2:00:00\n  hyperc submit kubernetes fig4 -o out --image IMAGE --pods 16",
		Args:    operands("the scheduler, slurm or kubernetes,", 1, math.MaxInt),
		// What follows a wrong scheduler is not the mistake.
		FParseErrWhitelist: cobra.FParseErrWhitelist{UnknownFlags: true},
		RunE: func(_ *cobra.Command, args []string) error {
			return folder.Refusef("unknown scheduler %q; the schedulers are slurm and kubernetes", args[0])
		},
	}
	cmd.AddCommand(a.slurmCommand(), a.kubernetesCommand())
	return cmd
}

// registerShared must follow the scheduler's own flags.
func (s *submission) registerShared(a *app, cmd *cobra.Command) {
	cmd.Flags().BoolVar(&s.dryRun, "dry-run", false, "print what would be submitted, and write nothing")
	s.study = a.addStudyFlags(cmd)
}

// loadSubmission returns a study that the folder would accept, and the folder's
// one true path, by which its jobs are known.
func (a *app) loadSubmission(ctx context.Context, args []string, s *submission) (study *ensembles.Study, dir string, err error) {
	if err := s.check(); err != nil {
		return nil, "", err
	}
	if study, err = a.loadStudy(ctx, args, s.study, s.dir); err != nil {
		return nil, "", err
	}
	if _, err := coordinator.Missing(study, s.dir, coordinator.Shard{}); err != nil {
		return nil, "", err
	}
	dir, err = filepath.Abs(s.dir)
	return study, resolveLinks(dir), err
}

// prepare fills the folder of a job.
func (a *app) prepare(ctx context.Context, study *ensembles.Study, dir string, s *submission) error {
	return coordinator.Prepare(ctx, study, coordinator.Config{Dir: dir, Format: s.format, Log: a.log})
}

// resolveLinks follows the symbolic links in as much of an absolute path as exists.
func resolveLinks(path string) string {
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		return resolved
	} else if filepath.Dir(path) == path {
		return path
	}
	return filepath.Join(resolveLinks(filepath.Dir(path)), filepath.Base(path))
}

// outputFlags returns the flags that carry the form of the results over to a job.
func (s *submission) outputFlags() (flags []string) {
	if s.format != "" {
		flags = append(flags, "--format="+s.format)
	}
	if s.noReport {
		flags = append(flags, "--no-report")
	}
	return flags
}

// count is a flag's number, with its bounds.
type count struct {
	flag               string
	value, least, most int
}

func checkCounts(counts ...count) error {
	for _, c := range counts {
		if c.value < c.least || c.value > c.most {
			return folder.Refusef("%s: must be from %d to %d, not %d", c.flag, c.least, c.most, c.value)
		}
	}
	return nil
}
