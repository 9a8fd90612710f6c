package worker

import (
	"fmt"
	"os"
	"runtime"
	"sync"

	"github.com/hashicorp/go-hclog"

	"github.com/hyperc/hyperc/ensembles"
	"github.com/hyperc/hyperc/worker/internal/limits"
)

var allowed = sync.OnceValue(func() limits.Limits { return limits.Find(runtime.GOMAXPROCS(0), os.DirFS("/"), os.Getenv) })

// Cores returns how many cores this process may use, by its affinity, its
// cgroups and its Slurm allocation.
func Cores() int { return allowed().Cores }

// Fit returns how many of the wanted cores the memory allows for a study, and
// logs it if that is fewer, unless log is nil. It fails if not even one realization fits.
func Fit(study *ensembles.Study, cores int, log hclog.Logger) (int, error) {
	const megabyte = 1e6
	each, all := study.Memory(), allowed().Memory
	switch fitting := all / each; {
	case fitting == 0:
		return 0, fmt.Errorf("a realization needs about %d MB of memory, and this process may use %d MB", each/megabyte, all/megabyte)
	case fitting < int64(cores):
		if log != nil {
			log.Warn("memory limits the cores", "cores", fitting, "wanted", cores, "mb_each", each/megabyte, "mb_allowed", all/megabyte)
		}
		return int(fitting), nil
	}
	return cores, nil
}
