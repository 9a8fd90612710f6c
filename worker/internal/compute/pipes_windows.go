package compute

import (
	"os"
	"os/exec"
	"syscall"
)

// handOver has a command inherit two pipes, and returns the numbers by which it knows them.
// The pipes of package os can be inherited, and a command gets only those that are listed.
func handOver(cmd *exec.Cmd, requests, replies *os.File) (uintptr, uintptr) {
	handles := []syscall.Handle{syscall.Handle(requests.Fd()), syscall.Handle(replies.Fd())}
	cmd.SysProcAttr = &syscall.SysProcAttr{AdditionalInheritedHandles: handles}
	return requests.Fd(), replies.Fd()
}

// takeOver opens an inherited pipe, and keeps it from the programs that an added part may start.
func takeOver(number uintptr) *os.File {
	syscall.CloseOnExec(syscall.Handle(number))
	return os.NewFile(number, "pipe")
}
