// Package limits finds the cores and the memory that a process may use.
package limits

import (
	"io/fs"
	"math"
	"path"
	"strconv"
	"strings"
)

// Limits is what a process may use.
type Limits struct {
	Cores  int
	Memory int64 // bytes, or math.MaxInt64 if unknown
}

// Find returns the tightest of the limits that the processor affinity, the
// cgroups, the scheduler and the machine set. root is the file system.
func Find(affinity int, root fs.FS, getenv func(string) string) Limits {
	f := finder{Limits{affinity, math.MaxInt64}, root}
	for line := range strings.Lines(f.read("proc/meminfo")) {
		if fields := strings.Fields(line); len(fields) == 3 && fields[0] == "MemTotal:" {
			f.memory(number(fields[1]) * 1024)
		}
	}
	for _, dir := range f.cgroups() {
		quota, period, _ := strings.Cut(f.read(dir+"cpu.max"), " ")
		f.cores(number(quota) / number(period))
		f.cores(number(f.read(dir+"cpu.cfs_quota_us")) / number(f.read(dir+"cpu.cfs_period_us")))
		f.memory(number(f.read(dir + "memory.max")))
		f.memory(number(f.read(dir + "memory.high"))) // above it, a process only crawls
		f.memory(number(f.read(dir + "memory.limit_in_bytes")))
	}
	const megabyte = 1 << 20
	cpus := number(getenv("SLURM_CPUS_PER_TASK"))
	if cpus == 0 {
		cpus = number(getenv("SLURM_CPUS_ON_NODE"))
	}
	f.cores(cpus)
	// Grid Engine, PBS Pro, Torque and LSF tell the number of cores, and may not confine the job to them.
	for _, name := range []string{"NSLOTS", "NCPUS", "PBS_NUM_PPN", "PBS_NP", "LSB_DJOB_NUMPROC"} {
		f.cores(number(getenv(name)))
	}
	f.memory(number(getenv("SLURM_MEM_PER_NODE")) * megabyte)
	f.memory(number(getenv("SLURM_MEM_PER_CPU")) * megabyte * max(cpus, 1))
	return f.Limits
}

type finder struct {
	Limits
	root fs.FS
}

// cgroups returns the folders of the process's groups and of all above them. Version 2 has
// no controllers in its line. In a container a group's own path may not exist, and its
// limits are then at the top.
func (f *finder) cgroups() (dirs []string) {
	for line := range strings.Lines(f.read("proc/self/cgroup")) {
		if fields := strings.SplitN(strings.TrimSpace(line), ":", 3); len(fields) == 3 {
			for group, below := path.Clean("/"+fields[2]), ""; group != below; group, below = path.Dir(group), group {
				dirs = append(dirs, path.Join("sys/fs/cgroup", fields[1], group)+"/")
			}
		}
	}
	return dirs
}

func (f *finder) read(name string) string {
	data, _ := fs.ReadFile(f.root, name)
	return string(data)
}

// number returns 0 for what is none, such as "max".
func number(text string) float64 {
	x, _ := strconv.ParseFloat(strings.TrimSpace(text), 64)
	return x
}

// cores applies a limit, if it is one. A share of a core is rounded down, since
// a realization that is throttled keeps its memory for longer.
func (f *finder) cores(limit float64) {
	if limit > 0 && limit < float64(f.Cores) {
		f.Cores = max(int(limit), 1)
	}
}

func (f *finder) memory(limit float64) {
	if limit > 0 && limit < float64(f.Memory) {
		f.Memory = int64(limit)
	}
}
