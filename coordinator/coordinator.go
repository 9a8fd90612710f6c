// Package coordinator decides who computes what, and keeps what they compute.
//
// It hands out a study's realizations to workers over gRPC, appends their
// results to a journal in the folder of results, and writes the tables from
// that. Realizations are pure and the journal is its only state, so after any
// crash the same call carries on.
package coordinator

import (
	"cmp"
	"context"
	"os"
	"path/filepath"
	"time"

	"github.com/hashicorp/go-hclog"
	"google.golang.org/grpc"

	"github.com/hyperc/hyperc/coordinator/internal/journal"
	"github.com/hyperc/hyperc/ensembles"
	"github.com/hyperc/hyperc/ensembles/folder"
)

const (
	tick = 250 * time.Millisecond
	// DefaultLeaseTimeout is how long a worker may be silent, unless Config says.
	DefaultLeaseTimeout = 30 * time.Second
	// farewell is how long workers get to hear that a run is over.
	farewell = 3 * time.Second
)

// Config says where and how to run a study. Dir is required, and so is Local or
// Listen if anything is left to compute. Package cmd/local runs a study in one call.
type Config struct {
	Dir    string
	Format string // as for Study.WriteTables
	Shard  Shard

	// Local runs workers in this process until its context ends or the run is
	// over. conn leads to the coordinator without a network.
	Local func(ctx context.Context, conn grpc.ClientConnInterface) error

	// Listen is the address at which to admit other workers. If it is empty,
	// nothing listens.
	Listen string
	// Advertise lists the hosts or addresses for join.json. By default they are
	// those that lead to Listen.
	Advertise []string
	// Credentials is a join.json whose secret to use. By default it is that of
	// the folder, or a new one.
	Credentials string
	// Metrics is the address at which to serve /metrics and /healthz over HTTP.
	Metrics      string
	LeaseTimeout time.Duration
	// Patience is how long the run goes on while no worker computes. It then writes its
	// tables and fails. By default it waits for ever.
	Patience time.Duration

	Log hclog.Logger
	// Progress is called a few times a second, from one goroutine.
	Progress func(folder.Manifest)
}

// Outcome is what a run has left in its folder.
type Outcome struct {
	Tables   *ensembles.Tables // nil if they could not be written
	Manifest folder.Manifest
}

// Run computes what the folder lacks of a study, and writes the tables. If ctx
// ends first, it writes tables of what is done and returns no error; the
// manifest tells. An error that is a folder.Refusal has changed nothing.
func Run(ctx context.Context, study *ensembles.Study, cfg Config) (*Outcome, error) {
	cfg.Log = orSilence(cfg.Log)
	cfg.LeaseTimeout = cmp.Or(cfg.LeaseTimeout, DefaultLeaseTimeout)
	if err := ensembles.CheckFormat(cfg.Format); err != nil {
		return nil, err
	}
	if err := cfg.check(study); err != nil {
		return nil, err
	}
	listeners, err := openListeners(cfg)
	if err != nil {
		return nil, err
	}
	locked, err := lockDir(ctx, study, cfg)
	if err != nil {
		listeners.close()
		return nil, err
	}
	defer locked.release()
	defer listeners.close()
	r, err := newRun(locked, cfg)
	if err != nil {
		return nil, err
	}
	if err := r.snapshot().Write(locked.dir); err != nil {
		return nil, err
	}
	locked.publish(r.snapshot)
	if err := listeners.serve(r); err != nil {
		r.fail(err)
	}
	r.supervise(ctx, listeners)
	listeners.stopLocal()
	state, failure := r.close()
	if cfg.Progress != nil {
		cfg.Progress(*r.snapshot())
	}
	deadline := time.Now().Add(farewell)
	outcome, err := locked.conclude(state, failure)
	for state == folder.Finished && len(r.snapshot().Workers) > 0 && time.Now().Before(deadline) {
		time.Sleep(10 * time.Millisecond)
	}
	return outcome, err
}

// check refuses a run that has no folder, or that would wait for ever for workers.
func (cfg *Config) check(study *ensembles.Study) error {
	if cfg.Dir == "" {
		return folder.Refusef("Config.Dir is missing: the folder for the results")
	} else if cfg.Local != nil || cfg.Listen != "" {
		return nil
	}
	if m, err := Status(cfg.Dir); err == nil && m.Kind == folder.Run && m.State == folder.Running {
		return folder.Refusef("%s is in use: %w", cfg.Dir, journal.Busy{})
	}
	missing, err := Missing(study, cfg.Dir, cfg.Shard)
	if err == nil && missing > 0 {
		return folder.Refusef("no worker could compute the %d realizations that are missing: "+
			"set Config.Local or Config.Listen, or call Run of package cmd/local", missing)
	}
	return err
}

func orSilence(log hclog.Logger) hclog.Logger {
	if log == nil {
		return hclog.NewNullLogger()
	}
	return log
}

// supervise keeps time until the run is over, for whatever reason.
func (r *run) supervise(ctx context.Context, listeners *listeners) {
	ticker := time.NewTicker(tick)
	defer ticker.Stop()
	for {
		if r.cfg.Progress != nil {
			r.cfg.Progress(*r.snapshot())
		}
		select {
		case <-ticker.C:
			r.tick()
		case err := <-listeners.failed:
			r.fail(err)
		case err := <-r.locked.lost:
			r.fail(err)
		case <-ctx.Done():
			return
		case <-r.over:
			return
		}
	}
}

// Prepare checks a study against a folder and stores it there, for a job that is to run it later.
// Of cfg it uses Dir, Log, and Format, for tables that the job may not come to write.
func Prepare(ctx context.Context, study *ensembles.Study, cfg Config) error {
	credentials, err := storedCredentials(cfg.Dir)
	if err != nil {
		return err
	}
	behind := LacksTables(cfg.Dir)
	locked, err := lockDir(ctx, study, Config{Dir: cfg.Dir, Format: cfg.Format, Log: orSilence(cfg.Log)})
	if err != nil {
		return err
	}
	defer locked.release()
	// Workers that start before the job's coordinator would take an earlier end for this one.
	if credentials != nil && credentials.Finished {
		if err := os.Remove(filepath.Join(cfg.Dir, folder.JoinName)); err != nil {
			return err
		}
	}
	m := &locked.manifest
	if m.Done, m.Total, err = locked.tally(Shard{}); err != nil {
		return err
	}
	// Until the job adds a result, the tables stay as they are, unless they would then be complete.
	m.State, m.TablesBehind = folder.Submitted, behind || locked.earlier.Outdated() || m.Done == m.Total
	return m.Write(locked.dir)
}
