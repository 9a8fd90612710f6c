package cli

import (
	"context"
	"os"
	"os/signal"
	"slices"
	"syscall"
	"time"

	"github.com/hyperc/hyperc/worker"
)

const (
	// stopWithInput is set in the environment by a program that calls this one and holds its standard
	// input. Any byte there, or the end of the input, is a request to stop. That needs no signal and
	// no console, and also comes about if the caller is killed.
	stopWithInput = "HYPERC_STOP_WITH_STDIN"
	// echo is how long after a request to stop a Ctrl-C is taken for the same request. timeout,
	// for one, signals both a process and its group.
	echo = time.Second
)

// untilStopped returns a context that ends when this process is asked to stop. Further signals do no
// harm, so that the tables get written. Only a later Ctrl-C ends the process at once.
func untilStopped() context.Context {
	// Go would die of a log whose reader is gone. That is no reason to stop, since sockets send this signal too.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)
	underNohup := func(s os.Signal) bool { return s == syscall.SIGHUP && signal.Ignored(s) }
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, slices.DeleteFunc(worker.StopSignals(), underNohup)...)

	ctx, stop := context.WithCancel(context.Background())
	go func() {
		<-signals
		stop()
	}()
	if os.Getenv(stopWithInput) != "" {
		_ = os.Unsetenv(stopWithInput) // a submitted job inherits the environment, but not the input
		go func() {
			_, _ = os.Stdin.Read(make([]byte, 1))
			stop()
		}()
	}
	context.AfterFunc(ctx, func() { time.AfterFunc(echo, func() { signal.Reset(os.Interrupt) }) })
	return ctx
}

// unlessStopped returns the results of f, or the given error as soon as ctx ends. It is for work
// that cannot be interrupted and of which no part is worth saving. f then runs on until the process ends.
func unlessStopped[T any](ctx context.Context, stopped error, f func() (T, error)) (T, error) {
	var result, none T
	done := make(chan error, 1)
	go func() {
		var err error
		result, err = f()
		done <- err
	}()
	select {
	case err := <-done:
		return result, err
	case <-ctx.Done():
		return none, stopped
	}
}
