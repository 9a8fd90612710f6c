package deploy

import (
	"os"
	"slices"
	"strings"
)

var (
	// droppedPrefixes starts the variables that Slurm's commands must not see. Inside a job,
	// the first ones describe that job, and sbatch would hand them on to ours. The
	// others change what a command does or shows.
	droppedPrefixes = []string{
		"SLURM_", "SLURMD_", "SRUN_", "SBATCH_MEM_BIND", "SBATCH_CPU_BIND", "PMI_", "PMIX_",
		"SQUEUE_", "SCANCEL_", "SCONTROL_", "SBATCH_WAIT=", "SBATCH_ARRAY_INX=",
	}
	// keptVariables says where the cluster is, and who the user is.
	keptVariables = []string{"SLURM_CONF", "SLURM_CONF_SERVER", "SLURM_CLUSTERS", "SLURM_JWT", "SLURM_UMASK"}
)

// slurmEnvironment returns the environment for Slurm's commands, and so for the job.
func slurmEnvironment() []string {
	return slices.DeleteFunc(os.Environ(), func(entry string) bool {
		name, _, _ := strings.Cut(entry, "=")
		dropped := slices.ContainsFunc(droppedPrefixes, func(prefix string) bool { return strings.HasPrefix(entry, prefix) })
		return dropped && !slices.Contains(keptVariables, name)
	})
}
