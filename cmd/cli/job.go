package cli

import (
	"context"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/hyperc/hyperc/coordinator"
	"github.com/hyperc/hyperc/deploy"
	"github.com/hyperc/hyperc/ensembles/folder"
)

// unknownJob is the state of a job about which Slurm does not answer.
const unknownJob = "unknown"

// lastSubmission returns the jobs that were last submitted to Slurm for a folder, or nil if there are none.
func lastSubmission(dir string) (*deploy.Queued, error) {
	dir, err := filepath.Abs(dir)
	if err != nil {
		return nil, err
	}
	return deploy.Submitted(resolveLinks(dir))
}

// askScheduler returns what has become of a folder's job, or nil if it has none. A job
// about which Slurm does not answer may still be in the queue, and counts as such.
func (a *app) askScheduler(ctx context.Context, dir string) *folder.Job {
	queued, err := lastSubmission(dir)
	if err != nil {
		a.log.Warn("the folder's job is not known", "reason", err)
	}
	if queued == nil {
		return nil
	}
	job, err := queued.Job(ctx)
	if err != nil {
		reason := strings.Join(strings.Fields(err.Error()), " ")
		return &folder.Job{ID: queued.IDs[0], State: unknownJob, Reason: reason, InQueue: true}
	}
	return new(folder.Job(job))
}

// status is like coordinator.Status, with what only the scheduler can know.
func (a *app) status(ctx context.Context, dir string) (*folder.Manifest, error) {
	// In this order, a job that has ended has left its last word in the manifest.
	job := a.askScheduler(ctx, dir)
	m, err := coordinator.Status(dir)
	if err != nil || job == nil {
		return m, err
	}
	if m.Job = job; m.Complete {
		return m, nil
	}
	switch unbegun := m.State == folder.Submitted; {
	case job.State == "running" && (unbegun || m.State == folder.Interrupted && job.Restarts > 0):
		m.State = folder.Running // it is about to take up the folder, or its shards compute in their own
	case job.State == "pending" && job.Restarts > 0:
		m.State, m.Workers, m.SecondsLeft = folder.Requeued, nil, 0
	case job.InQueue || !unbegun:
	case coordinator.ShardsBegun(dir, m):
		m.State = folder.Interrupted
	case job.State == "cancelled":
		m.State = folder.Cancelled
	default:
		m.State = folder.Failed
		m.Error = "the job has ended before it took up the run; see " + (&deploy.Slurm{Dir: dir}).Log() + ", if it has written that"
	}
	return m, nil
}

func describeJob(job *folder.Job) string {
	text := job.ID + ", " + job.State
	if job.Reason != "" {
		text += " (" + job.Reason + ")"
	}
	if job.Restarts > 0 {
		text += ", requeued " + amount(job.Restarts, "time")
	}
	return text
}

func (a *app) cancelCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "cancel DIR",
		Short: "End the Slurm job of a folder",
		Long: "End the Slurm job of a folder, and wait until it has left the queue.\n\n" +
			"The tables then hold what is done, and submitting again resumes.",
		Example: "  hyperc cancel out",
		Args:    operands("DIR", 1, 1),
		RunE: func(cmd *cobra.Command, args []string) error {
			queued, err := lastSubmission(args[0])
			if err != nil {
				return err
			} else if queued == nil {
				return folder.Refusef("%s has no job that this hyperc has submitted to Slurm", args[0])
			} else if err := queued.Cancel(cmd.Context()); err != nil {
				return fmt.Errorf("the job may still be in the queue: %w", err)
			}
			if _, err := a.recoverTables(cmd.Context(), args[0]); err != nil {
				a.log.Warn("the job has ended, but its tables could not be written", "reason", err)
			}
			m, err := a.status(cmd.Context(), args[0])
			if err == nil {
				a.printStatus(m)
			}
			return err
		},
	}
}
