//go:build unix

package deploy

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// fakeSlurm puts commands on the PATH that log their calls and environment. The cluster
// "far" takes every job, and keeps it in its queue. .ci/slurm uses a real Slurm, which
// has only one cluster.
func fakeSlurm(t *testing.T) (read func(name string) string) {
	const script = `#!/bin/sh
cd "$(dirname "$0")"
echo "${0##*/} $*" >>calls
env >>environment
case "${0##*/} $*" in
sbatch*) touch queued; echo '7;far' ;;
"squeue --clusters=far"*) if [ -e queued ]; then echo 7; fi ;;
esac
`
	dir := t.TempDir()
	for _, command := range []string{"sbatch", "squeue", "scontrol", "scancel"} {
		if err := os.WriteFile(filepath.Join(dir, command), []byte(script), 0o700); err != nil {
			t.Fatal(err)
		}
	}
	t.Setenv("PATH", dir+":"+os.Getenv("PATH"))
	return func(name string) string {
		data, _ := os.ReadFile(filepath.Join(dir, name))
		return "\n" + string(data)
	}
}

func TestJobsAreFoundOnTheClusterThatTookThem(t *testing.T) {
	for _, way := range []string{"--clusters=far", "-Mnear,far", "--cluster=far", "SBATCH_CLUSTERS", "SLURM_CLUSTERS"} {
		t.Run(way, func(t *testing.T) {
			read, job := fakeSlurm(t), &Slurm{Dir: t.TempDir(), Nodes: 1, Array: 2}
			if strings.HasPrefix(way, "-") {
				job.Options = []string{way}
			} else {
				t.Setenv(way, "far")
			}
			queued, err := job.Hold(t.Context())
			if err != nil || queued.StopCommand() != "scancel --clusters=far 7 7" {
				t.Fatal(queued, err)
			}
			if calls := read("calls"); !strings.HasSuffix(calls, "--dependency=afterany:7 --clusters=far\n") {
				t.Errorf("the merge may go to another cluster than its array: %s", calls)
			}
			if _, err := job.Hold(t.Context()); err == nil || !strings.HasSuffix(err.Error(), "end it with: scancel --clusters=far 7") {
				t.Errorf("a second submission: %v", err)
			}
		})
	}
}

func TestTheCallersJobIsNotHandedOn(t *testing.T) {
	kept := map[string]bool{
		"SLURM_CONF": true, "SLURM_CLUSTERS": true, "SBATCH_ACCOUNT": true, "SBATCH_WAIT_ALL_NODES": true, "MY_OWN": true,
		"SLURM_CPUS_PER_TASK": false, "SLURM_MEM_PER_NODE": false, "SRUN_CPUS_PER_TASK": false, "SLURMD_NODENAME": false,
		"SQUEUE_PARTITION": false, "SCANCEL_STATE": false, "SBATCH_WAIT": false,
	}
	read := fakeSlurm(t)
	for name := range kept {
		t.Setenv(name, "1")
	}
	if _, err := (&Slurm{Dir: t.TempDir(), Nodes: 2}).Hold(t.Context()); err != nil {
		t.Fatal(err)
	}
	for name, want := range kept {
		if strings.Contains(read("environment"), "\n"+name+"=1\n") != want {
			t.Errorf("%s is kept: %v", name, !want)
		}
	}
}

// answering puts a squeue and a sacct on the PATH that print these texts, with NAME for the folder's job name.
func answering(t *testing.T, dir, squeue, sacct string) {
	bin := t.TempDir()
	for command, text := range map[string]string{"squeue": squeue, "sacct": sacct} {
		script := "#!/bin/sh\necho " + Quote(strings.ReplaceAll(text, "NAME", jobName(dir))) + "\n"
		if err := os.WriteFile(filepath.Join(bin, command), []byte(script), 0o700); err != nil {
			t.Fatal(err)
		}
	}
	t.Setenv("PATH", bin)
}

func TestTheJobThatSaysMostStandsForAnArrayAndItsMerge(t *testing.T) {
	dir := t.TempDir()
	if err := (&Queued{IDs: []string{"7", "8"}, slurm: &Slurm{Dir: dir}}).store(); err != nil {
		t.Fatal(err)
	}
	queued, err := Submitted(dir)
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		squeue, sacct string
		want          Job
	}{
		{"8 PENDING 0 Dependency\n7 PENDING 0 Priority", "", Job{"7", "pending", "Priority", 0, true}},
		{"8 PENDING 0 Dependency\n7 FAILED 0 NonZeroExitCode\n7 RUNNING 0 None", "", Job{"7", "running", "", 0, true}},
		{"7 PENDING 0 Priority\n7 PENDING 2 launch failed requeued held", "", Job{"7", "pending", "launch failed requeued held", 2, true}},
		{"CLUSTER: far\n8 COMPLETED 0 None\n7 COMPLETED 0 None\n7 TIMEOUT 0 TimeLimit", "", Job{"7", "timeout", "TimeLimit", 0, false}},
		{"5 RUNNING 0 None", "7_0|NAME|COMPLETED\n7_[1-3]|NAME|CANCELLED by 1000\n8|NAME|COMPLETED", Job{"7", "cancelled", "", 0, false}},
		{"", "7|another|COMPLETED", Job{ID: "7", State: "gone"}},
	} {
		answering(t, dir, c.squeue, c.sacct)
		if got, err := queued.Job(t.Context()); got != c.want || err != nil {
			t.Errorf("%q and %q: %+v, %v", c.squeue, c.sacct, got, err)
		}
	}

	copied := t.TempDir()
	if err := os.CopyFS(copied, os.DirFS(dir)); err != nil {
		t.Fatal(err)
	}
	if queued, err := Submitted(copied); queued != nil || err != nil {
		t.Errorf("a copy of the folder has the job too: %v, %v", queued, err)
	}
}
