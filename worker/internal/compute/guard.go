package compute

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"sync/atomic"
	"time"
)

// starts is how often a child is started before that is given up. Until it has reached Serve,
// it dies of the signals that are meant for its parent.
const starts = 3

var (
	// ErrNoChild says that this program cannot start a copy of itself.
	ErrNoChild = errors.New("cannot start a process to compute in")
	// ErrClosed says that a Guard starts no more children.
	ErrClosed = errors.New("the worker has left the study")
)

// Guard starts the children of one study. On Linux it kills those that freeze, and the largest
// before all processes together outgrow their memory. It is safe for concurrent use.
type Guard struct {
	study []byte
	read  func(path string) ([]byte, error)

	watch   func() // starts the watching, the first time that it is called
	stop    context.CancelFunc
	stalled atomic.Bool

	mu       sync.Mutex
	children []*Child // with some that have ended
	closed   bool
}

// NewGuard returns a guard for a study's YAML, whose files read gives as for ensembles.Parse. The
// children and this process may hold so many bytes of memory together. A child counts as frozen once
// it has used no CPU time for frozenAfter. The caller must call Close.
func NewGuard(study []byte, read func(path string) ([]byte, error), memory int64, frozenAfter time.Duration) *Guard {
	ctx, stop := context.WithCancel(context.Background())
	g := &Guard{study: study, read: read, stop: stop}
	g.watch = sync.OnceFunc(func() {
		go g.watchMemory(ctx, memory)
		go g.watchProgress(ctx, frozenAfter)
	})
	return g
}

// Start returns a child that has loaded the study. If the memory was too short for that, the error is a *Crash.
func (g *Guard) Start() (c *Child, err error) {
	g.watch()
	for range starts {
		c = &Child{read: g.read, answered: func() { g.stalled.Store(false) }}
		if err = c.start(); err == nil {
			g.add(c)
			err = c.greet()
		}
		greeted := err == nil
		if greeted {
			err = c.load(g.study)
		}
		crash := new(Crash)
		switch crashed := errors.As(err, &crash); {
		case err == nil:
			return c, nil
		case g.isClosed():
			return nil, ErrClosed
		case crashed && crash.OutOfMemory && (greeted || c.killedFor.Load() != nil):
			return nil, crash
		case greeted:
			err = fmt.Errorf("the process that is to compute cannot load the study: %s", err.Error())
		default:
			err = fmt.Errorf("%w: %s", ErrNoChild, err.Error())
		}
	}
	return nil, err
}

func (g *Guard) add(c *Child) {
	g.mu.Lock()
	g.children = append(g.children, c)
	g.mu.Unlock()
	if g.isClosed() {
		c.Close()
	}
}

func (g *Guard) isClosed() bool {
	g.mu.Lock()
	defer g.mu.Unlock()
	return g.closed
}

// living returns the children that have neither ended nor been killed.
func (g *Guard) living() []*Child {
	g.mu.Lock()
	defer g.mu.Unlock()
	g.children = slices.DeleteFunc(g.children, (*Child).hasEnded)
	return slices.DeleteFunc(slices.Clone(g.children), func(c *Child) bool { return c.killedFor.Load() != nil })
}

// Close ends all children, and returns once they are gone.
func (g *Guard) Close() {
	g.stop()
	g.mu.Lock()
	children := slices.Clone(g.children)
	g.closed = true
	g.mu.Unlock()
	var closing sync.WaitGroup
	for _, c := range children {
		closing.Go(c.Close)
	}
	closing.Wait()
}
