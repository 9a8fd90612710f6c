package coordinator

import (
	"context"
	"testing"
	"time"

	"github.com/hashicorp/go-hclog"

	"github.com/hyperc/hyperc/ensembles"
	"github.com/hyperc/hyperc/ensembles/folder"
	pb "github.com/hyperc/hyperc/proto/hyperc/v1"
)

// stalledLog is a log on a disk that hangs until the channel is closed.
type stalledLog chan struct{}

func (l stalledLog) Write(p []byte) (int, error) {
	<-l
	return len(p), nil
}

func lockedRun(t *testing.T, log hclog.Logger) *run {
	study, err := ensembles.Parse([]byte("{n: 30, k: 4, realizations: 3}"), nil)
	check(t, err)
	cfg := Config{Dir: t.TempDir(), Log: log, LeaseTimeout: time.Minute}
	locked, err := lockDir(t.Context(), study, Config{Dir: cfg.Dir, Log: hclog.NewNullLogger()})
	check(t, err)
	t.Cleanup(locked.release)
	r, err := newRun(locked, cfg)
	check(t, err)
	return r
}

func TestHeartbeatsAreAnsweredWhileTheDiskHangs(t *testing.T) {
	disk := make(stalledLog)
	r := lockedRun(t, hclog.New(&hclog.LoggerOptions{Output: disk}))
	s, results := newService(r, true), served{t: t, study: r.study}
	r.disk.Lock()
	stalled := make(chan error, 2)
	go func() {
		_, err := s.Join(t.Context(), hello()) // it is logged
		stalled <- err
	}()
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	answered, report := make(chan error, 1), results.report(0, 0)
	go func() {
		for len(r.snapshot().Workers) == 0 {
			time.Sleep(time.Millisecond)
		}
		go func() {
			_, err := s.Report(ctx, report)
			stalled <- err
		}()
		time.Sleep(50 * time.Millisecond)
		r.tick()
		_, err := s.Heartbeat(ctx, &pb.HeartbeatRequest{Worker: 1})
		answered <- err
	}()
	select {
	case err := <-answered:
		if err != nil || len(stalled) > 0 {
			t.Errorf("%v; %d calls did not wait for the disk", err, len(stalled))
		}
	case <-ctx.Done():
		t.Error("no answer")
	}
	r.disk.Unlock()
	close(disk)
	check(t, <-stalled)
	check(t, <-stalled)
}

func TestTheManifestStaysFreshAfterTheLastResult(t *testing.T) {
	r := lockedRun(t, hclog.NewNullLogger())
	r.locked.publish(r.snapshot)
	state, err := r.close()
	check(t, err)
	// Here the tables take their time.
	for deadline := time.Now().Add(time.Minute); ; time.Sleep(50 * time.Millisecond) {
		if m, err := Status(r.cfg.Dir); err == nil && m.State == folder.Running {
			break
		} else if time.Now().After(deadline) {
			t.Fatal(m, err)
		}
	}
	_, err = r.locked.conclude(state, nil)
	check(t, err)
	if m, err := Status(r.cfg.Dir); err != nil || m.State != folder.Interrupted {
		t.Error(m, err)
	}
}
