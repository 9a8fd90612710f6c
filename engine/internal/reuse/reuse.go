// Package reuse resizes slices in place, so that a warm engine allocates nothing.
package reuse

// Dirty returns a slice of length n with unspecified contents, in the memory
// of s if that suffices.
func Dirty[T any](s []T, n int) []T {
	if cap(s) < n {
		return make([]T, n)
	}
	return s[:n]
}

// Zeroed is like Dirty, but the contents are zero.
func Zeroed[T any](s []T, n int) []T {
	if cap(s) < n {
		return make([]T, n)
	}
	s = s[:n]
	clear(s)
	return s
}
