package cli

import (
	"context"
	"fmt"
	"net"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/hyperc/hyperc/coordinator"
	"github.com/hyperc/hyperc/deploy"
	"github.com/hyperc/hyperc/ensembles"
	"github.com/hyperc/hyperc/ensembles/folder"
)

const maxSlurmCount = 100_000

// reservedOption matches the options of sbatch that would break a submission.
var reservedOption = regexp.MustCompile(`^(-[aJW]|--(array|job-name|wait|wrap)(=|$))`)

type slurmOptions struct {
	submission
	job  deploy.Slurm
	wait bool
}

func (a *app) slurmCommand() *cobra.Command {
	o := new(slurmOptions)
	cmd := &cobra.Command{
		Use:   "slurm [STUDY] -o DIR",
		Short: "Compute a study as a Slurm job",
		Long: "Compute a study as one Slurm job over several nodes, or as a job array and a merge.\n\n" +
			"All nodes must see DIR and this program. The job resumes after requeue and pre-emption,\n" +
			"and requeues itself at its time limit. The same command resumes or extends a run.",
		Example: "  hyperc submit slurm fig4 -o out -N 4 --partition long --time 2:00:00\n" +
			"  hyperc submit slurm fig4 -o out --array 100 --sbatch=--qos=low",
		RunE: func(cmd *cobra.Command, args []string) error { return a.submitSlurm(cmd.Context(), args, o) },
	}
	o.register(cmd)
	flags := cmd.Flags()
	flags.IntVarP(&o.job.Nodes, "slurm-nodes", "N", 1, "run on `N` nodes")
	flags.IntVar(&o.job.Array, "array", 0, "run `N` shards as a job array and merge them, for nodes that cannot connect")
	flags.IntVar(&o.job.Cores, "cores", 0, "`N` cores for each node or shard (default whole nodes, or 1 for a shard)")
	flags.StringVar(&o.job.Memory, "mem", "", "memory `SIZE` for each node or shard, such as 16G")
	flags.StringVarP(&o.job.Partition, "partition", "p", "", "Slurm's `PARTITION`")
	flags.StringVarP(&o.job.Account, "account", "A", "", "`ACCOUNT` to charge")
	flags.StringVarP(&o.job.Time, "time", "t", "", "time `LIMIT`, such as 2:00:00")
	flags.IntVar(&o.job.Requeues, "requeues", 10, "go on past the time limit until the job has restarted `N` times")
	flags.StringArrayVar(&o.job.Options, "sbatch", nil, "a further `OPTION` for sbatch, as in --sbatch=--qos=low; may be repeated")
	flags.StringVar(&o.job.Listen, "listen", ":0", "`ADDR` at which the first node admits the others")
	flags.StringVar(&o.job.Program, "program", "", "`PATH` of hyperc on the nodes, if not this program's")
	flags.BoolVar(&o.wait, "wait", false, "wait for the end, and exit with 0 only if the tables are complete")
	o.registerShared(a, cmd)
	return cmd
}

func (o *slurmOptions) checkJob() error {
	nodes := o.study.Lookup("nodes").Value.String()
	if _, err := strconv.Atoi(nodes); err == nil {
		if _, err := os.Stat(nodes); err != nil {
			return folder.Refusef("--nodes is the file of a network's nodes; for %s nodes of the cluster, write -N %[1]s", nodes)
		}
	}
	for _, option := range o.job.Options {
		if !strings.HasPrefix(option, "-") {
			return folder.Refusef("--sbatch: takes one option with its value, as in --sbatch=--qos=low, not %q", option)
		} else if reservedOption.MatchString(option) {
			return folder.Refusef("--sbatch: hyperc names the job and writes its script, and has its own --array and --wait, so %s cannot be passed on", option)
		}
	}
	if _, _, err := net.SplitHostPort(o.job.Listen); err != nil {
		return folder.Refusef("--listen: %w; it takes HOST:PORT, or :0 for a free port", err)
	}
	if o.job.Array > 0 && o.job.Nodes > 1 {
		return folder.Refusef("-N does not go with --array, where each shard has one node")
	}
	return checkCounts(
		count{"-N", o.job.Nodes, 1, maxSlurmCount}, count{"--array", o.job.Array, 0, maxSlurmCount},
		count{"--cores", o.job.Cores, 0, maxCores}, count{"--requeues", o.job.Requeues, 0, maxSlurmCount})
}

func (a *app) submitSlurm(ctx context.Context, args []string, o *slurmOptions) error {
	if err := o.checkJob(); err != nil {
		return err
	}
	study, dir, err := a.loadSubmission(ctx, args, &o.submission)
	if err != nil {
		return err
	}
	job := &o.job
	job.Dir, job.Study, job.Output = dir, filepath.Join(dir, folder.StudyName), o.outputFlags()
	if job.Program == "" {
		job.Program, err = os.Executable()
	} else {
		job.Program, err = filepath.Abs(job.Program)
	}
	if err == nil && job.Array > 0 {
		err = checkShards(study, job)
	}
	if err != nil {
		return err
	}
	if o.dryRun {
		fmt.Fprint(a.stdout, job)
		return nil
	}
	queued, err := job.Hold(ctx)
	if err != nil {
		return folder.Refusef("%w", err)
	}
	if err := queued.Release(ctx, func() error { return a.prepare(ctx, study, dir, &o.submission) }); err != nil {
		return err
	}
	if job.Array > 0 {
		fmt.Fprintf(a.stdout, "Submitted job array %s with %d shards, and job %s to merge them.\n", queued.IDs[0], job.Array, queued.IDs[1])
		fmt.Fprintln(a.stdout, "Follow a shard:", deploy.Quote("hyperc", "status", job.ShardDir(0)))
	} else {
		fmt.Fprintf(a.stdout, "Submitted job %s.\n", queued.IDs[0])
	}
	fmt.Fprintf(a.stdout, "Follow the run: %s\nIts log: %s\nTo stop it: %s\n",
		deploy.Quote("hyperc", "status", o.dir), job.Log(), queued.StopCommand())
	if o.wait {
		return a.awaitSlurm(ctx, queued, job)
	}
	return nil
}

// checkShards refuses now what the first shard would refuse when its turn comes.
func checkShards(study *ensembles.Study, job *deploy.Slurm) error {
	if _, err := coordinator.Missing(study, job.ShardDir(0), coordinator.Shard{Count: job.Array}); err != nil {
		return fmt.Errorf("--array %d: %w", job.Array, err)
	}
	return nil
}

func (a *app) awaitSlurm(ctx context.Context, queued *deploy.Queued, job *deploy.Slurm) error {
	if err := queued.Wait(ctx); err != nil {
		return fmt.Errorf("stopped waiting, while the job goes on: %w", err)
	}
	m, err := a.status(ctx, job.Dir)
	if err != nil {
		return err
	}
	a.printStatus(m)
	if !m.Complete {
		return fmt.Errorf("the job has ended with %d of %d realizations done; see %s, and the same command resumes", m.Done, m.Total, job.Log())
	}
	return nil
}
