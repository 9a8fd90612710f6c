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
// cgroups and what its scheduler has given it.
func Cores() int { return allowed().Cores }

// memory is what a worker has for one study, in bytes.
type memory struct {
	process int64 // what each computing process takes before any realization
	total   int64 // for all those processes together, with their realizations
	room    int64 // for the realizations of one of them, and the most that the worker offers for all
}

// ProcessMemory returns about how many bytes each core's process takes for itself and its copy of
// a study, beside its realization.
func ProcessMemory(study *ensembles.Study) int64 { return 8*megabyte + study.OwnMemory() }

// memoryFor returns what is left beside all that this process holds by now.
func memoryFor(study *ensembles.Study) memory {
	held := limits.Resident(os.Getpid())
	if held > 64*megabyte { // reading large files leaves much garbage
		debug.FreeOSMemory()
		held = limits.Resident(os.Getpid())
	}
	m := memory{process: ProcessMemory(study), total: max(limits.Usable(allowed().Memory)-held, 1)}
	m.room = max(min(m.total-min(m.process, held), addressable()), 1)
	return m
}

// holds returns how many realizations of so many bytes fit at a time, if one does.
func (m memory) holds(each int64) int64 { return max(min(m.room/each, m.total/(each+m.process)), 1) }

// Fit returns how many of the wanted cores the memory allows for the smallest
// realizations of a study. Larger ones are computed on fewer cores, or not at all,
// which it logs unless log is nil. It fails if not even one realization fits.
func Fit(study *ensembles.Study, cores int, log hclog.Logger) (int, error) {
	return fit(study, cores, memoryFor(study), log)
}

func fit(study *ensembles.Study, cores int, m memory, log hclog.Logger) (int, error) {
	room := m.room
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
	if log != nil && m.holds(largest) < int64(cores) {
		log.Warn("memory limits the cores", "cores", m.holds(largest), "wanted", cores,
			"mb_each", (largest+m.process)/megabyte, "mb_left", min(m.total, room+m.process)/megabyte)
	}
	return int(min(m.holds(smallest), int64(cores))), nil
}

// withinThreads returns for how many of the wanted cores there may be processes. It leaves half
// of a limit on threads to this process, and to the user's others.
func withinThreads(cores int, log hclog.Logger) int {
	const perCore = 9 // in its process, and one that waits for that
	limit := limits.Threads(os.DirFS("/"))
	if most := max(limit/2/perCore, 1); mayStartChildren.Load() && most < int64(cores) {
		log.Warn("ulimit -u or the cgroup's pids.max limits the cores", "cores", most, "wanted", cores, "limit", limit, "needed", 2*perCore*cores)
		return int(most)
	}
	return cores
}

func tooLarge(each, room int64) error {
	limit := fmt.Sprintf("this process may use %d MB, which leaves", allowed().Memory/megabyte)
	if addressable() < limits.Usable(allowed().Memory) {
		limit = "this process's ulimit leaves"
	}
	return fmt.Errorf("a realization needs about %d MB of memory, and %s %d MB for it", each/megabyte, limit, room/megabyte)
}
