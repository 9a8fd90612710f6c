package limits

import (
	"math"
	"strings"
	"testing"
	"testing/fstest"
)

func TestTheTightestLimitHolds(t *testing.T) {
	const v2, v1 = "proc/self/cgroup=0::/job/step\n|", "proc/self/cgroup=4:cpu,cpuacct:/j\n3:memory:/j\n|"
	for given, want := range map[string]Limits{
		"": {16, math.MaxInt64},

		"proc/meminfo=MemTotal:   2048 kB\nMemFree: 1 kB\n":                                                            {16, 2 << 20},
		v2 + "sys/fs/cgroup/job/step/cpu.max=max 100000\n|sys/fs/cgroup/job/step/memory.max=max\n":                     {16, math.MaxInt64},
		v2 + "sys/fs/cgroup/job/cpu.max=350000 100000\n|sys/fs/cgroup/job/step/memory.max=5000\n":                      {3, 5000},
		v2 + "sys/fs/cgroup/cpu.max=50000 100000\n|sys/fs/cgroup/memory.max=7\n|sys/fs/cgroup/job/memory.max=9\n":      {1, 7},
		v1 + "sys/fs/cgroup/cpu,cpuacct/j/cpu.cfs_quota_us=200\n|sys/fs/cgroup/cpu,cpuacct/j/cpu.cfs_period_us=100":    {2, math.MaxInt64},
		v1 + "sys/fs/cgroup/cpu,cpuacct/j/cpu.cfs_quota_us=-1\n|sys/fs/cgroup/memory/j/memory.limit_in_bytes=123456\n": {16, 123456},
		v2 + "sys/fs/cgroup/job/memory.max=9000\n|sys/fs/cgroup/job/memory.high=4000\n":                                {16, 4000},

		"SLURM_CPUS_PER_TASK=4|SLURM_CPUS_ON_NODE=8|SLURM_MEM_PER_CPU=100": {4, 400 << 20},
		"SLURM_CPUS_ON_NODE=64|SLURM_MEM_PER_NODE=1000":                    {16, 1000 << 20},
		"SLURM_CPUS_ON_NODE=8|SLURM_MEM_PER_NODE=0":                        {8, math.MaxInt64},

		"NSLOTS=1":                {1, math.MaxInt64},
		"NSLOTS=64":               {16, math.MaxInt64},
		"NCPUS=3":                 {3, math.MaxInt64},
		"PBS_NP=5":                {5, math.MaxInt64},
		"PBS_NP=12|PBS_NUM_PPN=6": {6, math.MaxInt64},
		"LSB_DJOB_NUMPROC=2":      {2, math.MaxInt64},
		"NSLOTS=many|NCPUS=-1":    {16, math.MaxInt64},
	} {
		files := fstest.MapFS{}
		for pair := range strings.SplitSeq(given, "|") {
			name, content, _ := strings.Cut(pair, "=")
			files[name] = &fstest.MapFile{Data: []byte(content)}
		}
		getenv := func(name string) string {
			data, _ := files.ReadFile(name)
			return string(data)
		}
		if got := Find(16, files, getenv); got != want {
			t.Errorf("%q: %+v, want %+v", given, got, want)
		}
	}
}

func TestWhatIsMappedCountsAgainstUlimit(t *testing.T) {
	const status = "VmPeak:\t 9999999 kB\nVmSize:\t 1048576 kB\nVmData:\t  102400 kB\n"
	for limits, want := range map[string]int64{
		"Max data size  unlimited  unlimited  bytes\nMax address space  unlimited  unlimited  bytes\n":  math.MaxInt64,
		"Max data size  unlimited  unlimited  bytes\nMax address space  2147483648  unlimited  bytes\n": (32 + 768) << 20,
		"Max data size  524288000  unlimited  bytes\nMax address space  2147483648  unlimited  bytes\n": (32 + 300) << 20,
	} {
		files := fstest.MapFS{"proc/self/limits": {Data: []byte(limits)}, "proc/self/status": {Data: []byte(status)}}
		if got := Addressable(files); got != want {
			t.Errorf("%q: %d, want %d", limits, got, want)
		}
	}
}

func TestTheTightestLimitOnThreadsHolds(t *testing.T) {
	for want, given := range map[int64][2]string{math.MaxInt64: {"unlimited", "max"}, 200: {"200", "max"}, 100: {"200", "100"}} {
		files := fstest.MapFS{
			"proc/self/limits":           {Data: []byte("Max processes  " + given[0] + "  unlimited  processes\n")},
			"proc/self/cgroup":           {Data: []byte("0::/job/step\n")},
			"sys/fs/cgroup/job/pids.max": {Data: []byte(given[1] + "\n")},
		}
		if got := Threads(files); got != want {
			t.Errorf("%q: %d, want %d", given, got, want)
		}
	}
}
