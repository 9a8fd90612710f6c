//go:build !linux

package limits

// SpareAddressSpace has work to do only on Linux.
func SpareAddressSpace() {}
