//go:build !windows

package compute

import (
	"os"
	"os/exec"
	"syscall"
)

// handOver has a command inherit two pipes, and returns the numbers by which it knows them.
func handOver(cmd *exec.Cmd, requests, replies *os.File) (uintptr, uintptr) {
	cmd.ExtraFiles = []*os.File{requests, replies}
	return 3, 4
}

// takeOver opens an inherited pipe, and keeps it from the programs that an added part may start.
func takeOver(number uintptr) *os.File {
	syscall.CloseOnExec(int(number))
	return os.NewFile(number, "pipe")
}
