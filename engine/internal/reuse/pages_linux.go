package reuse

import (
	"syscall"
	"unsafe"
)

const hugePage = 2 << 20

// preferHugePages asks for huge pages under a large slice. The engine reads its
// arrays at random, and would otherwise spend much of its time on page tables.
func preferHugePages[T any](s []T) {
	var element T
	if size := len(s) * int(unsafe.Sizeof(element)); size >= 2*hugePage {
		// The runtime starts large slices on a page. If not, this fails and does no harm.
		_ = syscall.Madvise(unsafe.Slice((*byte)(unsafe.Pointer(&s[0])), size), syscall.MADV_HUGEPAGE)
	}
}
