//go:build !linux

package reuse

func preferHugePages[T any]([]T) {}
