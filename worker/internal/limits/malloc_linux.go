package limits

import (
	"math"
	"os"
	"syscall"
)

// SpareAddressSpace starts the program anew in the same process, if that saves address
// space and there is a limit on that. Where a C compiler is installed, Go links the C
// library, whose allocator reserves 64 MiB for each thread unless this variable is set
// at the start.
func SpareAddressSpace() {
	const variable = "MALLOC_ARENA_MAX"
	var limit syscall.Rlimit
	if os.Getenv(variable) == "" && syscall.Getrlimit(syscall.RLIMIT_AS, &limit) == nil && limit.Cur != math.MaxUint64 {
		if program, err := os.Executable(); err == nil {
			_ = syscall.Exec(program, os.Args, append(os.Environ(), variable+"=1")) // else it goes on as it is
		}
	}
}
