package worker

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"

	"github.com/hyperc/hyperc/ensembles"
	"github.com/hyperc/hyperc/ensembles/folder"
	pb "github.com/hyperc/hyperc/proto/hyperc/v1"
)

const (
	firstPause, longestPause = 50 * time.Millisecond, 2 * time.Second
	// distrusts is how many failed handshakes show that credentials are wrong.
	distrusts = 3
)

// link is a worker's connection, shared by its cores.
type link struct {
	dial  func() (*route, error)
	local *ensembles.Study // the coordinator's, if that is in this process

	turn      chan struct{} // a lock on the rest, for which one can stop waiting
	current   *session      // or nil
	last      *session      // the latest, whose study may serve again
	failure   error         // of the latest attempt to join
	failedAt  time.Time
	distrusts int
}

// route is a way to a coordinator.
type route struct {
	conn  grpc.ClientConnInterface
	close func()
}

// session is the time for which one coordinator knows the worker.
type session struct {
	pb.CoordinatorServiceClient
	hangUp  func()
	welcome *pb.JoinResponse
	*pool
}

// transient is an error that may pass.
type transient struct{ error }

func mayPass(err error) bool {
	if s, ok := status.FromError(err); ok {
		return !slices.Contains([]codes.Code{codes.FailedPrecondition, codes.InvalidArgument, codes.Unimplemented, codes.ResourceExhausted}, s.Code())
	}
	return errors.As(err, new(transient)) || errors.Is(err, context.DeadlineExceeded)
}

// brief is the time allowed for a call that the coordinator answers at once.
func (w *worker) brief() time.Duration { return min(max(w.cfg.Patience, time.Second), 20*time.Second) }

// call makes a call, joining again and repeating it until it succeeds, fails
// for good, or has failed for longer than the worker's patience.
func (w *worker) call(ctx context.Context, timeout time.Duration, f func(context.Context, *session) error) error {
	var since time.Time
	for pause := firstPause; ; pause = min(2*pause, longestPause) {
		s, err := w.session(ctx)
		if err == nil {
			bounded, cancel := context.WithTimeout(ctx, timeout)
			err = f(bounded, s)
			cancel()
		}
		switch {
		case err == nil:
			return nil
		case ctx.Err() != nil:
			return ctx.Err()
		case !mayPass(err):
			if refusal, ok := status.FromError(err); ok {
				return fmt.Errorf("the coordinator refuses this worker: %s", refusal.Message())
			}
			return err
		case since.IsZero():
			since = time.Now()
		case time.Since(since) > w.cfg.Patience:
			return fmt.Errorf("no coordinator for %v: %s", w.cfg.Patience, status.Convert(err).Message())
		}
		w.drop(ctx, s, err)
		if err := sleep(ctx, pause/2+rand.N(pause/2)); err != nil {
			return err
		}
	}
}

func (l *link) lock(ctx context.Context) bool {
	select {
	case l.turn <- struct{}{}:
		return true
	case <-ctx.Done():
		return false
	}
}

func (l *link) unlock() { <-l.turn }

// session returns the present session, and joins if there is none.
func (w *worker) session(ctx context.Context) (*session, error) {
	if !w.lock(ctx) {
		return nil, ctx.Err()
	}
	defer w.unlock()
	if w.current != nil {
		return w.current, nil
	} else if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	if time.Since(w.failedAt) > firstPause { // else another core has just tried
		if w.current, w.failure = w.join(ctx); w.failure == nil {
			w.last = w.current
			return w.current, nil
		}
		if w.failedAt.IsZero() && mayPass(w.failure) && ctx.Err() == nil {
			w.cfg.Log.Info("waiting for the coordinator", "for", w.cfg.Patience, "reason", status.Convert(w.failure).Message())
		}
		w.failedAt = time.Now()
	}
	return nil, w.failure
}

func (w *worker) drop(ctx context.Context, s *session, cause error) {
	if s != nil && w.lock(ctx) {
		defer w.unlock()
		if w.current == s {
			if w.local == nil {
				w.cfg.Log.Warn("lost the coordinator", "reason", status.Convert(cause).Message())
			}
			s.hangUp()
			w.current = nil
		}
	}
}

func (w *worker) join(ctx context.Context) (*session, error) {
	r, err := w.dial()
	if err != nil {
		return nil, err
	}
	s := &session{CoordinatorServiceClient: pb.NewCoordinatorServiceClient(r.conn), hangUp: r.close}
	request := &pb.JoinRequest{Release: folder.Release, Worker: w.id, Parts: ensembles.Parts()}
	if request.Host, _ = os.Hostname(); w.local == nil {
		request.Fingerprint = ensembles.Fingerprint()
	}
	bounded, cancel := context.WithTimeout(ctx, w.brief())
	defer cancel()
	if s.welcome, err = s.Join(bounded, request); err == nil {
		err = w.learn(ctx, s)
	} else if w.last == nil && strings.Contains(err.Error(), "x509:") {
		if w.distrusts++; w.distrusts >= distrusts {
			err = fmt.Errorf("the credentials in %s are not those of the coordinator at its address; use the join.json of this run", w.cfg.Join)
		}
	}
	if err != nil {
		s.hangUp()
		return nil, err
	}
	if w.local == nil {
		w.cfg.Log.Info("joined", "cores", s.cores, "points", s.study.Points())
	}
	return s, nil
}

// learn gives a session its study, in a pool.
func (w *worker) learn(ctx context.Context, s *session) (err error) {
	if w.last != nil && proto.Equal(w.last.welcome, s.welcome) {
		s.pool = w.last.pool
		return nil
	}
	study, read := w.local, filesOf(w.local)
	// Even in one process, the coordinator may go on with an older folder's study.
	if study == nil || !bytes.Equal(study.YAML(), s.welcome.Study) {
		if study, read, err = w.fetchStudy(ctx, s); err != nil {
			return err
		}
	}
	memory := memoryFor(study)
	cores, err := fit(study, withinThreads(w.cfg.Cores, w.cfg.Log), memory, w.cfg.Log)
	if err != nil {
		// By staying, it lets the coordinator see that the points are too large, and end.
		w.cfg.Log.Warn("no point fits this worker", "reason", err)
	}
	frozenAfter := time.Duration(s.welcome.LeaseTimeoutMillis) * time.Millisecond
	s.pool = newPool(study, read, max(cores, 1), memory, frozenAfter, w.cfg.Log)
	if old := w.last; old != nil {
		go old.retire(w.talk)
	}
	return nil
}

// leave hands the worker's leases back, if the coordinator is there to hear it, and
// ends the processes that compute.
func (w *worker) leave(ctx context.Context) {
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), time.Second)
	defer cancel()
	if w.lock(ctx) {
		defer w.unlock()
		if s := w.current; s != nil {
			_, _ = s.Heartbeat(ctx, &pb.HeartbeatRequest{Worker: w.id, Leaving: true})
			s.hangUp()
		}
		if w.last != nil {
			w.last.guard.Close()
		}
	}
}
