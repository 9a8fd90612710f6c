package deploy

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"
)

const (
	firstPoll, longestPoll = time.Second, 30 * time.Second
	// silentPolls is how often in a row squeue may fail before Wait gives up.
	silentPolls = 20
)

// A site's wrappers may print more than these lines.
var (
	submittedLine = regexp.MustCompile(`(?m)^(\d+)(?:;(\S+))?$`)
	queuedLine    = regexp.MustCompile(`(?m)^\d+$`)
)

var clustersOption = regexp.MustCompile(`^(?:-M ?|--clusters?=)(.+)$`)

// Queued is the jobs of a run in Slurm's queue.
type Queued struct {
	// IDs holds the job's, or the array's and then the merge's.
	IDs []string

	slurm   *Slurm
	cluster string // if it is not the default one
}

// Hold submits the jobs such that none starts before Release. So Slurm has
// accepted them before the folder is touched, and an error leaves nothing behind.
func (s *Slurm) Hold(ctx context.Context) (*Queued, error) {
	if err := require("submit from a login node", "sbatch", "squeue", "scontrol", "scancel"); err != nil {
		return nil, err
	}
	if _, err := Submitted(s.Dir); err != nil { // Release would replace that file
		return nil, err
	}
	// An earlier submission may have gone to the default cluster, or to any that is named.
	for _, cluster := range append([]string{""}, s.clusters()...) {
		earlier := Queued{slurm: s, cluster: cluster}
		var err error
		if earlier.IDs, err = earlier.present(ctx); err != nil {
			return nil, err
		} else if len(earlier.IDs) > 0 {
			return nil, fmt.Errorf("%s is in the queue already; let it finish, or end it with: %s", s.Dir, earlier.StopCommand())
		}
	}
	q := &Queued{slurm: s}
	err := q.submit(ctx, s.compute())
	if err == nil && s.Array > 0 {
		if err = q.submit(ctx, s.merge(q.IDs[0])); err != nil {
			err = errors.Join(err, q.cancel(ctx))
		}
	}
	if err != nil {
		return nil, err
	}
	return q, nil
}

func (q *Queued) submit(ctx context.Context, b batch) error {
	// An sbatch that is interrupted may leave a job of which nobody knows.
	// And a second job must join the first, of all the clusters that were named.
	output, err := callSlurm(context.WithoutCancel(ctx), b.script, append(b.args, option("--clusters", q.cluster)...)...)
	if err != nil {
		return err
	}
	found := submittedLine.FindStringSubmatch(output)
	if found == nil {
		return fmt.Errorf("sbatch gave no job id, but %q", output)
	}
	q.IDs, q.cluster = append(q.IDs, found[1]), found[2]
	return nil
}

// Release calls prepare to fill the folder, notes the jobs there, and lets them start.
// If any of that fails, it cancels them.
func (q *Queued) Release(ctx context.Context, prepare func() error) error {
	err := prepare()
	if err == nil && q.slurm.Array > 0 {
		err = os.MkdirAll(filepath.Join(q.slurm.Dir, shardsName), 0o777) // Slurm makes no folder for a log
	}
	if err == nil {
		err = q.store()
	}
	if err == nil {
		_, err = q.call(ctx, "scontrol", "release", q.IDs[0])
	}
	if err != nil {
		return errors.Join(err, q.cancel(ctx))
	}
	return nil
}

func (q *Queued) cancel(ctx context.Context) error {
	_, err := q.call(context.WithoutCancel(ctx), "scancel", q.IDs...)
	return err
}

// StopCommand returns the command line that ends the jobs.
func (q *Queued) StopCommand() string { return Quote(q.command("scancel", q.IDs...)...) }

// Wait returns once the jobs have left the queue, however they have ended.
func (q *Queued) Wait(ctx context.Context) error {
	for pause, failures := firstPoll, 0; ; pause = min(pause+pause/8, longestPoll) {
		switch ids, err := q.present(ctx); {
		case err == nil && len(ids) == 0:
			return nil
		case err == nil:
			failures = 0
		case failures == silentPolls:
			return err
		default:
			failures++
		}
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(pause):
		}
	}
}

// present returns the folder's jobs that have yet to end.
func (q *Queued) present(ctx context.Context) ([]string, error) {
	output, err := q.call(ctx, "squeue", "--me", "--all", "--noheader", "--format=%F", "--name="+jobName(q.slurm.Dir))
	ids := queuedLine.FindAllString(output, -1)
	slices.Sort(ids)
	return slices.Compact(ids), err
}

func (q *Queued) call(ctx context.Context, command string, args ...string) (string, error) {
	return callSlurm(ctx, "", q.command(command, args...)...)
}

func (q *Queued) command(name string, args ...string) []string {
	return slices.Concat([]string{name}, option("--clusters", q.cluster), args)
}

// clusters returns those among which sbatch will choose, if the user has named any.
func (s *Slurm) clusters() []string {
	named := cmp.Or(os.Getenv("SBATCH_CLUSTERS"), os.Getenv("SLURM_CLUSTERS"))
	for _, option := range s.Options {
		if found := clustersOption.FindStringSubmatch(option); found != nil {
			named = found[1]
		}
	}
	return strings.FieldsFunc(named, func(r rune) bool { return r == ',' })
}
