// Package worker asks a coordinator for realizations, computes one on each
// core, and reports them.
//
// A worker keeps nothing but a cache of input files, so it may start and stop
// at any time. It outlasts its coordinator for a while, and joins the next one.
// It takes only as much work as fits its memory, and after Init it also outlasts
// a realization that kills its process.
package worker

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"sync"
	"time"

	"github.com/hashicorp/go-hclog"
	"google.golang.org/grpc"

	"github.com/hyperc/hyperc/ensembles"
	pb "github.com/hyperc/hyperc/proto/hyperc/v1"
)

const (
	// DefaultPatience is how long a worker waits for a coordinator, unless Config says.
	DefaultPatience = 5 * time.Minute
	// grace is how long a worker that is told to stop goes on, to report what it has.
	grace = 2 * time.Second
)

// Config says how a worker works.
type Config struct {
	// Join is a folder of results, or a copy of its join.json.
	Join string
	// Cores is how many realizations to compute at a time, if memory allows. By
	// default it is all that the process may use.
	Cores int
	// Patience is how long to go on without a coordinator.
	Patience time.Duration
	// Cache is a folder for input files. If it is empty, they are not kept.
	Cache string
	Log   hclog.Logger
}

var errFinished = errors.New("the run is finished")

type worker struct {
	cfg Config
	id  uint64
	link
	// talk ends when the worker has nothing more to say to a coordinator.
	talk context.Context
	end  context.CancelCauseFunc

	mu     sync.Mutex
	leases map[uint64]bool
}

// Run works for a coordinator until its run is finished, and then returns nil.
// Without Init, a realization in progress at that time runs to its end in the background.
func Run(ctx context.Context, cfg Config) error {
	cfg.Patience = cmp.Or(cfg.Patience, DefaultPatience)
	w := newWorker(cfg)
	w.dial = (&dialer{path: cfg.Join, began: time.Now()}).dial
	return w.work(ctx)
}

// Local is like Run for a coordinator in this process, with the Cores and the Log of cfg. If no point
// fits its memory, it stays, as the worker of Run does.
func (cfg Config) Local(ctx context.Context, conn grpc.ClientConnInterface, study *ensembles.Study) error {
	w := newWorker(Config{Cores: cfg.Cores, Log: cfg.Log, Patience: math.MaxInt64})
	w.dial = func() (*route, error) { return &route{conn: conn, close: func() {}}, nil }
	w.local = study
	return w.work(ctx)
}

func newWorker(cfg Config) *worker {
	if cfg.Log == nil {
		cfg.Log = hclog.NewNullLogger()
	}
	if cfg.Cores <= 0 {
		cfg.Cores = Cores()
	}
	return &worker{cfg: cfg, id: rand.Uint64(), leases: map[uint64]bool{}, link: link{turn: make(chan struct{}, 1)}}
}

func (w *worker) work(ctx context.Context) error {
	// Talk to the coordinator outlives ctx, for the last reports.
	talk, end := context.WithCancelCause(context.WithoutCancel(ctx))
	defer end(nil)
	w.talk, w.end = talk, end
	working, stop := context.WithCancel(talk)
	defer context.AfterFunc(ctx, stop)()

	var cores, beating sync.WaitGroup
	for index := range w.cfg.Cores {
		c := core{worker: w, index: index}
		cores.Go(func() { c.run(working) })
	}
	beating.Go(func() { end(w.beat(talk)) })
	idle := make(chan struct{})
	go func() {
		cores.Wait()
		close(idle)
	}()
	<-working.Done()
	select {
	case <-idle:
	case <-talk.Done():
	case <-time.After(grace):
	}
	end(context.Canceled)
	beating.Wait()
	w.leave(ctx)
	if cause := context.Cause(talk); !errors.Is(cause, errFinished) {
		return cause
	}
	return nil
}

// beat sends heartbeats until the run is over.
func (w *worker) beat(ctx context.Context) error {
	for {
		var pause time.Duration
		err := w.call(ctx, w.brief(), func(ctx context.Context, s *session) error {
			w.mu.Lock()
			held := slices.Collect(maps.Keys(w.leases))
			w.mu.Unlock()
			pause = max(time.Duration(s.welcome.HeartbeatMillis)*time.Millisecond, 10*time.Millisecond)
			response, err := s.Heartbeat(ctx, &pb.HeartbeatRequest{Worker: w.id, Leases: held, Stalled: len(held) > 0 && s.guard.Stalled()})
			if response.GetFinished() {
				return errFinished
			}
			return err
		})
		if err == nil {
			err = sleep(ctx, min(pause, w.brief()))
		}
		if err != nil {
			return err
		}
	}
}

func (w *worker) hold(lease uint64) (release func()) {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.leases[lease] = true
	return func() {
		w.mu.Lock()
		defer w.mu.Unlock()
		delete(w.leases, lease)
	}
}

func sleep(ctx context.Context, d time.Duration) error {
	select {
	case <-ctx.Done():
	case <-time.After(d):
	}
	return ctx.Err()
}
