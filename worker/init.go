package worker

import (
	"os"
	"runtime/debug"
	"sync/atomic"

	"github.com/hyperc/hyperc/worker/internal/compute"
	"github.com/hyperc/hyperc/worker/internal/limits"
)

// mayStartChildren says that the program calls Init.
var mayStartChildren atomic.Bool

// Init lets the workers of this program outlive a realization that kills its process,
// by computing in a copy of the program for each core. In those copies, Init does not return.
// So call it first in main, but after adding any parts. cli.Main calls it.
//
// Init also has Go's collector keep the process within the memory that it may use.
func Init() {
	limits.SpareAddressSpace()
	if compute.IsChild() {
		compute.Serve(StopSignals())
	}
	mayStartChildren.Store(true)
	if os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(min(limits.Usable(allowed().Memory), addressable()))
	}
}
