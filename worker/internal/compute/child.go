package compute

import (
	"context"
	"encoding/gob"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"sync"
	"sync/atomic"
	"time"

	"github.com/hyperc/hyperc/worker/internal/limits"
)

// lingering is how long a child may take to end. One that hangs in the kernel, as on a dead
// file server, cannot be killed and is left behind.
const lingering = 10 * time.Second

// Child is a Computer in a copy of this program, which must call Serve if IsChild.
// Once the copy has ended, every task fails with a *Crash.
type Child struct {
	cmd    *exec.Cmd
	output childOutput
	read   func(path string) ([]byte, error)
	// oomKillsBefore is the system's count at the child's start.
	oomKillsBefore int64

	pipes    []*os.File // this process's ends
	replies  *gob.Decoder
	sending  sync.Mutex
	requests *gob.Encoder

	// idle says that it is between two tasks, and fetching that it waits for a file.
	idle, fetching atomic.Bool
	finished       atomic.Int64 // tasks
	// answered is called whenever it has finished a task.
	answered  func()
	killedFor atomic.Pointer[Crash] // if this process has had a reason to kill it
	ended     chan struct{}         // closed once charged and cmd.ProcessState are set
	charged   time.Duration         // against `ulimit -t`
}

// start starts the process.
func (c *Child) start() (err error) {
	// On Linux this leads to the running program even if its file has been replaced.
	program := "/proc/self/exe"
	if runtime.GOOS != "linux" {
		if program, err = os.Executable(); err != nil {
			return err
		}
	}
	itsRequests, requests, err := os.Pipe()
	if err != nil {
		return err
	}
	defer itsRequests.Close()
	replies, itsReplies, err := os.Pipe()
	if err != nil {
		return errors.Join(err, requests.Close())
	}
	defer itsReplies.Close()
	c.pipes, c.requests, c.replies = []*os.File{requests, replies}, gob.NewEncoder(requests), gob.NewDecoder(replies)

	c.cmd = exec.Command(program)
	c.cmd.Args, c.cmd.WaitDelay = []string{os.Args[0], "(computing)"}, time.Second
	c.cmd.Stdout, c.cmd.Stderr, c.output.to = &c.output, &c.output, os.Stderr
	in, out := handOver(c.cmd, itsRequests, itsReplies)
	// One of Go's processors computes. The other stays with the goroutine that waits for requests,
	// from which the runtime would take milliseconds to get it back.
	c.cmd.Env = append(os.Environ(), fmt.Sprintf("%s=%d %d", childVariable, in, out), "GOMAXPROCS=2")
	c.oomKillsBefore, c.ended = limits.OOMKills(), make(chan struct{})
	if err := c.cmd.Start(); err != nil {
		c.closePipes()
		return err
	}
	go func() {
		c.charged = limits.AwaitChargedTime(c.cmd.Process.Pid)
		_ = c.cmd.Wait()
		close(c.ended)
		c.closePipes() // a process that it has started may hold the other ends
	}()
	return nil
}

func (c *Child) closePipes() {
	for _, pipe := range c.pipes {
		_ = pipe.Close()
	}
}

// greet waits until the child has reached Serve.
func (c *Child) greet() error {
	late := time.AfterFunc(time.Minute, func() { c.kill(&Crash{Reason: "it has not reached worker.Init in a minute"}) })
	defer late.Stop()
	_, err := c.receive()
	return err
}

// load has the child read its study.
func (c *Child) load(study []byte) error {
	c.send(request{Study: study})
	r, err := c.receive()
	if err == nil && r.Error != "" {
		c.Close()
		return errors.New(r.Error)
	}
	return err
}

// Compute implements Computer.
func (c *Child) Compute(ctx context.Context, task Task) (Outcome, error) {
	if c.idle.Swap(false) && (c.hasEnded() || c.killedFor.Load() != nil) {
		return Outcome{}, &Crash{Reason: "it has ended between two tasks", Fault: NotOfTask}
	}
	defer context.AfterFunc(ctx, func() { c.send(request{Hurry: true}) })()
	c.send(request{Task: &task})
	r, err := c.receive()
	if err == nil {
		c.finished.Add(1)
		c.idle.Store(true)
		c.answered()
	}
	return r.Outcome, err
}

// send has no error, since receive notices a child that is gone.
func (c *Child) send(r request) {
	c.sending.Lock()
	defer c.sending.Unlock()
	_ = c.requests.Encode(r)
}

// receive gives the child the files that it asks for, and returns its next other reply or its *Crash.
func (c *Child) receive() (reply, error) {
	for {
		var r reply
		if err := c.replies.Decode(&r); err != nil {
			return reply{}, c.crash(err)
		} else if r.Path == "" {
			return r, nil
		}
		c.fetching.Store(true)
		data, err := c.read(r.Path)
		c.fetching.Store(false)
		if err != nil {
			c.send(request{File: &file{Error: err.Error()}})
		} else {
			c.send(request{File: &file{Data: data}})
		}
	}
}

// crash returns why the pipes have broken, which they do as the child ends.
func (c *Child) crash(broken error) *Crash {
	if !c.awaitEnd() {
		c.kill(&Crash{Reason: "its answers make no sense: " + broken.Error()})
	}
	if reason := c.killedFor.Load(); reason != nil {
		c.output.flush()
		return reason
	}
	return explain(death{
		status: c.cmd.ProcessState.String(), report: c.output.report(), veteran: c.finished.Load() > 0,
		cpu: c.charged, cpuLimit: limits.CPUTimeLimit(os.DirFS("/")),
		oomKilled: limits.OOMKills() > c.oomKillsBefore, ownMemoryLimit: limits.HasAddressLimit(os.DirFS("/")),
	})
}

func (c *Child) hasEnded() bool {
	select {
	case <-c.ended:
		return true
	default:
		return false
	}
}

func (c *Child) awaitEnd() (ended bool) {
	select {
	case <-c.ended:
		return true
	case <-time.After(lingering):
		return false
	}
}

// kill does not wait for the end. Of several reasons, the first counts.
func (c *Child) kill(reason *Crash) {
	c.killedFor.CompareAndSwap(nil, reason)
	_ = c.cmd.Process.Kill()
	c.closePipes()
}

// Close ends the child, and returns once it is gone.
func (c *Child) Close() {
	c.kill(&Crash{Reason: "it is no longer needed", Fault: NotOfTask})
	c.awaitEnd()
	c.output.flush()
}
