package deploy

import (
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

const shardsName = "shards"

// Slurm is a run as one job over several nodes, or as a job array and a merge.
type Slurm struct {
	// Program is hyperc and Dir the folder of results, as absolute paths that
	// all nodes see. Study is the study's file in Dir.
	Program, Dir, Study string
	// Output is the flags for the command that writes the tables.
	Output []string
	// Listen is where the first node admits the others.
	Listen string

	Nodes int
	// Array is the number of shards, or 0 for one job.
	Array int
	// Cores is for each node or shard. 0 stands for all of a node, or one for a shard.
	Cores int
	// Requeues bounds the restarts after which a job still outlives its time limit.
	Requeues int

	Partition, Account, Time, Memory string
	// Options are further arguments for sbatch.
	Options []string
}

// batch is one call of sbatch.
type batch struct {
	args   []string
	script string
}

// ShardDir returns the folder of one shard of a job array.
func (s *Slurm) ShardDir(index int) string {
	return filepath.Join(s.Dir, shardsName, strconv.Itoa(index))
}

// Log returns the file to which the job, or the merge of an array, appends.
func (s *Slurm) Log() string { return filepath.Join(s.Dir, "slurm.log") }

// String returns the calls of sbatch, as they would be typed into a shell.
func (s *Slurm) String() string {
	if s.Array == 0 {
		return s.compute().String()
	}
	return s.compute().String() + "\n" + s.merge("ARRAY_JOB_ID").String()
}

func (b batch) String() string {
	end := "END"
	for strings.Contains(b.script, "\n"+end+"\n") {
		end += "_"
	}
	var lines []string
	for _, arg := range b.args {
		lines = append(lines, Quote(arg))
	}
	return fmt.Sprintf("%s <<'%s'\n%s%s\n", strings.Join(lines, " \\\n  "), end, b.script, end)
}

// compute returns the job that computes, held until the folder is ready.
func (s *Slurm) compute() batch {
	// Slurm sends the warning up to a minute earlier than it is asked to.
	own := []string{"--hold", "--signal=B:USR1@60", "--nodes=" + strconv.Itoa(s.Nodes), "--ntasks-per-node=1"}
	if s.Cores > 0 || s.Array > 0 {
		own = append(own, "--cpus-per-task="+strconv.Itoa(max(s.Cores, 1)))
	} else {
		own = append(own, "--exclusive")
	}
	if s.Array == 0 {
		// With --no-kill, Slurm would not requeue the job if its first node failed.
		return batch{s.sbatch(append(own, "--no-kill=off", output(s.Log(), ""))), render("job.sh", s)}
	}
	own = append(own, fmt.Sprintf("--array=0-%d", s.Array-1), output(filepath.Join(s.Dir, shardsName)+"/", "%a.log"))
	return batch{s.sbatch(own), render("shard.sh", s)}
}

// merge returns the job that follows an array, however its shards end.
func (s *Slurm) merge(array string) batch {
	args := s.sbatch([]string{"--nodes=1", "--ntasks=1", output(s.Log(), "")})
	return batch{append(args, "--dependency=afterany:"+array), render("merge.sh", s)}
}

// sbatch returns a command line, in which the user's options come last and win.
// Arguments need no quoting, unlike directives, and no SBATCH_ variable overrides them.
func (s *Slurm) sbatch(own []string) []string {
	return slices.Concat(
		[]string{"sbatch", "--parsable", "--ignore-pbs", "--job-name=" + jobName(s.Dir), "--chdir=" + s.Dir, "--requeue", "--open-mode=append"}, own,
		option("--partition", s.Partition), option("--account", s.Account), option("--time", s.Time), option("--mem", s.Memory), s.Options)
}

// output returns the option for a log whose path is literal text and then a
// pattern. A backslash anywhere turns all of Slurm's replacements off.
func output(literal, pattern string) string {
	if strings.Contains(literal, `\`) {
		return "--output=" + strings.ReplaceAll(literal, `\`, `\\`) + strings.ReplaceAll(pattern, "%", "")
	}
	return "--output=" + strings.ReplaceAll(literal, "%", "%%") + pattern
}
