package worker

import (
	"fmt"
	"math"
	"os"
	"runtime"
	"runtime/debug"
	"sync"

	"github.com/hashicorp/go-hclog"

	"github.com/hyperc/hyperc/ensembles"
	"github.com/hyperc/hyperc/worker/internal/limits"
)

const megabyte = 1_000_000

var allowed = sync.OnceValue(func() limits.Limits { return limits.Find(runtime.GOMAXPROCS(0), os.DirFS("/"), os.Getenv) })

func addressable() int64 { return limits.Addressable(os.DirFS("/")) }

// Cores returns how many cores this process may use, by its affinity, its
// cgroups and its Slurm allocation.
func Cores() int { return allowed().Cores }

// room returns the bytes that are left for the realizations of a study, beside what this
// process holds by now and a child's copy of the study.
func room(study *ensembles.Study) int64 {
	held := limits.Resident(os.Getpid())
	if held > 64*megabyte { // reading large files leaves much garbage
		debug.FreeOSMemory()
		held = limits.Resident(os.Getpid())
	}
	copied := 8*megabyte + study.OwnMemory()
	return max(min(limits.Usable(allowed().Memory)-held-min(copied, held), addressable()), 1)
}

// Fit returns how many of the wanted cores the memory allows for the smallest
// realizations of a study. Larger ones are computed on fewer cores, or not at all,
// which it logs unless log is nil. It fails if not even one realization fits.
func Fit(study *ensembles.Study, cores int, log hclog.Logger) (int, error) {
	return fit(study, cores, room(study), log)
}

func fit(study *ensembles.Study, cores int, room int64, log hclog.Logger) (int, error) {
	smallest, largest, unfit := int64(math.MaxInt64), int64(0), 0
	for point := range study.Points() {
		each := study.MemoryAt(point)
		smallest = min(smallest, each)
		if each > room {
			unfit++
		} else {
			largest = max(largest, each)
		}
	}
	if smallest > room {
		return 0, tooLarge(smallest, room)
	}
	if log != nil && unfit > 0 {
		log.Warn("some points are too large for this worker", "points", unfit, "mb_each", study.Memory()/megabyte, "mb_left", room/megabyte)
	}
	if log != nil && room/largest < int64(cores) {
		log.Warn("memory limits the cores", "cores", room/largest, "wanted", cores, "mb_each", largest/megabyte, "mb_left", room/megabyte)
	}
	return int(min(room/smallest, int64(cores))), nil
}

func tooLarge(each, room int64) error {
	limit := fmt.Sprintf("this process may use %d MB, which leaves", allowed().Memory/megabyte)
	if addressable() < limits.Usable(allowed().Memory) {
		limit = "this process's ulimit leaves"
	}
	return fmt.Errorf("a realization needs about %d MB of memory, and %s %d MB for it", each/megabyte, limit, room/megabyte)
}
