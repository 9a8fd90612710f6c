package compute

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"net/rpc"
	"os"
	"os/exec"
	"runtime"
	"strings"
	"sync/atomic"
	"time"
)

// ErrNoChild says that this program cannot start a copy of itself.
var ErrNoChild = errors.New("cannot start a process to compute in")

// Child is a Computer in a copy of this program, which must call Serve if IsChild.
// Once the copy has ended, every task fails with its *Crash.
type Child struct {
	cmd    *exec.Cmd
	client *rpc.Client
	stderr lastWords

	killedFor atomic.Pointer[Crash] // if this process has had a reason to kill it
	ended     chan struct{}
	crash     *Crash // once ended
}

// Start starts a child, and has it load a study. read gives the study's files, as for
// ensembles.Parse. The child is killed before both processes together hold more than
// limit bytes.
func Start(setup Setup, read func(path string) ([]byte, error), limit int64) (*Child, error) {
	c := &Child{ended: make(chan struct{})}
	if err := c.start(); err != nil {
		return nil, fmt.Errorf("%w: %w", ErrNoChild, err)
	}
	go c.deliver(read)
	go c.guard(limit)
	if err := c.call("Load", setup, new(None)); err != nil {
		c.Close()
		return nil, err
	}
	return c, nil
}

func (c *Child) start() (err error) {
	// On Linux this leads to the running program even if its file has been replaced.
	program := "/proc/self/exe"
	if runtime.GOOS != "linux" {
		if program, err = os.Executable(); err != nil {
			return err
		}
	}
	c.cmd = exec.Command(program)
	c.cmd.Args, c.cmd.Stderr = []string{os.Args[0], "(computing)"}, &c.stderr
	c.cmd.Env, c.cmd.WaitDelay = append(os.Environ(), childVariable+"=1"), time.Second
	in, err := c.cmd.StdinPipe()
	if err != nil {
		return err
	}
	out, err := c.cmd.StdoutPipe()
	if err != nil {
		return err
	}
	if err := c.cmd.Start(); err != nil {
		return err
	}
	go func() {
		_ = c.cmd.Wait()
		c.crash = cmp.Or(c.killedFor.Load(), newCrash(c.cmd.ProcessState, c.stderr.dump.String()))
		close(c.ended)
	}()
	defer time.AfterFunc(time.Minute, func() { c.kill(&Crash{Reason: "it has not reached worker.Init in a minute"}) }).Stop()
	lines := bufio.NewReader(out)
	for line := ""; !strings.HasSuffix(line, greeting); {
		if line, err = lines.ReadString('\n'); err != nil {
			<-c.ended
			return c.crash
		}
	}
	c.client = rpc.NewClient(pipes{lines, in})
	return nil
}

func (c *Child) call(method string, argument, reply any) error {
	err := c.client.Call("Service."+method, argument, reply)
	if err == nil || errors.As(err, new(rpc.ServerError)) {
		return err
	}
	// The pipes break as the child ends. If something else has broken them, it is of no more use.
	select {
	case <-c.ended:
	case <-time.After(10 * time.Second):
		c.kill(&Crash{Reason: "its answers make no sense: " + err.Error()})
	}
	return c.crash
}

// deliver answers the child's wishes for files, until it ends.
func (c *Child) deliver(read func(path string) ([]byte, error)) {
	for {
		var file File
		if c.call("AwaitWish", false, &file) != nil {
			return
		}
		go func() {
			var err error
			if file.Data, err = read(file.Path); err != nil {
				file.Error = err.Error()
			}
			_ = c.call("Deliver", file, new(None)) // the task learns of a crash by itself
		}()
	}
}

// Compute implements Computer.
func (c *Child) Compute(task Task) (outcome Outcome, err error) {
	err = c.call("Compute", task, &outcome)
	return outcome, err
}

// Hurry implements Computer.
func (c *Child) Hurry() { _ = c.call("Hurry", false, new(None)) }

func (c *Child) kill(reason *Crash) {
	c.killedFor.Store(reason)
	c.Close()
}

// Close implements Computer. It returns once the child is gone.
func (c *Child) Close() {
	_ = c.cmd.Process.Kill()
	<-c.ended
}
