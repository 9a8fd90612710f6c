// Package reuse resizes slices in place, so that a warm engine allocates nothing.
package reuse

// Dirty returns a slice of length n with unspecified contents, in the memory
// of s if that suffices.
func Dirty[T any](s []T, n int) []T {
	if cap(s) < n {
		return fresh[T](n)
	}
	return s[:n]
}

// Zeroed is like Dirty, but the contents are zero.
func Zeroed[T any](s []T, n int) []T {
	if cap(s) < n {
		return fresh[T](n)
	}
	s = s[:n]
	clear(s)
	return s
}

// Empty returns a slice of length 0 that can grow to n without moving. Room that
// is never used takes no physical memory, unlike the copies that append leaves.
func Empty[T any](s []T, n int) []T { return Dirty(s, n)[:0] }

// HalfFull returns s with a capacity of at least twice its length. A large slice
// that grows by append alone leaves four times its size as garbage, which counts
// towards the peak of memory.
func HalfFull[T any](s []T) []T {
	if cap(s) >= 2*len(s) {
		return s
	}
	return append(make([]T, 0, 2*cap(s)), s...)
}

func fresh[T any](n int) []T {
	s := make([]T, n)
	preferHugePages(s)
	return s
}
