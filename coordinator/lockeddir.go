package coordinator

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"time"

	"github.com/hashicorp/go-hclog"

	"github.com/hyperc/hyperc/coordinator/internal/journal"
	"github.com/hyperc/hyperc/ensembles"
	"github.com/hyperc/hyperc/ensembles/folder"
)

// lockedDir is a folder that this process may write.
type lockedDir struct {
	*store
	dir      folder.Dir
	manifest folder.Manifest
	earlier  folder.Manifest // as the coordinator before has left it

	lock *journal.Lock
	lost chan error // tells if another coordinator takes over, or the folder is removed
	// These end the work at each pulse: the lock's, and that of publish.
	stopLock       []func()
	stopPublishing func()
}

// lockDir locks a folder for a study, and records the study there. It refuses a
// folder whose results the study does not ask for, and then changes nothing.
// Of cfg it uses Dir, Format, Shard and Log.
func lockDir(ctx context.Context, study *ensembles.Study, cfg Config) (*lockedDir, error) {
	if err := admissible(study.Continuing(cfg.Dir), cfg); err != nil {
		return nil, err
	}
	d, err := acquire(ctx, cfg.Dir, cfg.Shard, cfg.Log)
	if err != nil {
		return nil, err
	}
	if d.store, err = openStore(cfg.Dir, study.Continuing(cfg.Dir)); err == nil {
		err = d.check(cfg.Dir, cfg.Shard)
	}
	if err == nil {
		err = d.begin(cfg)
	}
	if err != nil {
		d.release()
		return nil, err
	}
	d.stopLock = append(d.stopLock, everyPulse(func() {
		if err := d.owned(); err != nil && len(d.lost) == 0 {
			d.lost <- err
		}
	}))
	return d, nil
}

// owned returns an error once the folder is no longer this process's.
func (d *lockedDir) owned() error {
	if err := cmp.Or(d.Owned(), d.lock.Held()); err != nil {
		return fmt.Errorf("%s: %w", d.dir.Path, err)
	}
	return nil
}

// acquire locks a folder, and leaves it to the caller to open its store.
func acquire(ctx context.Context, dir string, shard Shard, log hclog.Logger) (*lockedDir, error) {
	lock, err := journal.Acquire(ctx, filepath.Join(dir, folder.JournalName), func(host string, patience time.Duration) {
		log.Info("watching whether the folder's last coordinator is still alive", "host", host, "for", patience)
	})
	if errors.As(err, new(journal.Busy)) {
		if shard.Count > 0 {
			return nil, folder.Refusef("%s is in use: %w; each shard needs a folder of its own", dir, err)
		}
		return nil, folder.Refusef("%s is in use: %w; wait for that run to end, or stop it", dir, err)
	} else if err != nil {
		return nil, err
	}
	d := &lockedDir{lock: lock, lost: make(chan error, 1), stopPublishing: func() {}}
	d.dir = folder.Dir{Path: dir, Owned: d.owned}
	if lock.FileLockErr != nil {
		log.Warn("the folder cannot be locked, so only its owner's heartbeat keeps a second coordinator out", "error", lock.FileLockErr)
	}
	d.stopLock = append(d.stopLock, everyPulse(func() {
		_ = lock.Beat() // a full disk shows in the journal
	}))
	return d, nil
}

func admissible(study *ensembles.Study, cfg Config) error {
	if least, most := study.Total(); cfg.Shard.Count > 0 && least < most {
		return folder.Refusef("target_sem and refine need all results in one place, so they do not go with shards")
	}
	return study.Claim(cfg.Dir, cfg.Format)
}

// everyPulse calls f at each pulse. stop returns once the last call is over.
func everyPulse(f func()) (stop func()) {
	stopped := make(chan struct{})
	var running sync.WaitGroup
	running.Go(func() {
		for {
			select {
			case <-stopped:
				return
			case <-time.After(journal.Pulse):
				f()
			}
		}
	})
	return sync.OnceFunc(func() {
		close(stopped)
		running.Wait()
	})
}

// publish keeps the stored manifest fresh until the tables are written, however long
// that takes, since Status takes an old one for that of a dead run.
func (d *lockedDir) publish(manifest func() *folder.Manifest) {
	d.stopPublishing = everyPulse(func() {
		_ = manifest().Write(d.dir) // a full disk shows in the journal
	})
}

func (d *lockedDir) begin(cfg Config) error {
	shard, log := cfg.Shard, cfg.Log
	host, _ := os.Hostname()
	d.manifest = folder.Manifest{Started: time.Now().UTC()}
	if earlier, err := folder.ReadManifest(d.dir.Path); err == nil {
		d.manifest = folder.Manifest{Started: earlier.Started, CoreSeconds: earlier.CoreSeconds, Hosts: earlier.Hosts}
		d.earlier = *earlier
		if lost := earlier.Done - d.count - d.unreplaced(); lost > 0 && lost <= len(d.foreign) {
			log.Info("refine has other points on this grid, so the tables leave out some earlier results; the journal keeps them", "results", lost)
		} else if lost > 0 && lost <= d.outdated+len(d.foreign) {
			log.Info("added rows or paired give some realizations another network or other draws, so those are computed anew", "realizations", lost)
		} else if lost > 0 {
			log.Warn("the journal has lost results, which will be recomputed", "lost", lost, "kept", d.count)
		}
	}
	for _, damage := range d.damage[:min(len(d.damage), 10)] {
		log.Warn("journal damaged: " + damage.String() + "; intact results are kept and the others recomputed")
	}
	if d.earlier.Outdated() {
		if err := d.dir.Adopt(); err != nil {
			return err
		}
	}
	if err := d.keepSuperseded(log); err != nil {
		return err
	}
	m := &d.manifest
	m.Kind, m.Shard, m.Inputs = folder.Run, shard.String(), d.study.Inputs()
	m.Points, _ = d.study.ComputedPoints()
	m.TablesBehind, m.Format = true, cfg.Format
	m.Credit(host)
	payload, err := json.Marshal(header{string(d.study.YAML()), m.Inputs, shard, !d.study.HasEarlierTarget()})
	if err != nil {
		return err
	}
	if err := d.lock.Held(); err != nil {
		return err
	} else if err := d.Begin(payload); err != nil {
		return err
	}
	if d.Crowded() || len(d.damage) > 0 {
		if err := d.Compact(slices.Concat(d.places, d.superseded.places, [][]journal.Place{d.foreign, d.superseded.older})); err != nil {
			return err
		}
	}
	return d.study.Store(d.dir)
}

// conclude writes the tables, and then the manifest in the given state. failure
// is what has ended the run, if anything has.
func (d *lockedDir) conclude(state folder.State, failure error) (*Outcome, error) {
	if err := d.owned(); err != nil {
		return nil, err
	}
	if state == folder.Finished {
		failure = cmp.Or(failure, forgetCredentials(d.dir))
	}
	tables, err := d.study.WriteTables(d.dir, d.manifest.Format, d.store)
	d.stopPublishing()
	if lost := d.owned(); lost != nil {
		return nil, lost
	} else if errors.As(err, new(folder.Refusal)) {
		err = fmt.Errorf("the results are in the journal, but not in the tables: %s", err.Error()) // a Refusal would have changed nothing
	}
	failure = cmp.Or(failure, err)
	m := &d.manifest
	m.State, m.Complete, m.SecondsLeft = state, false, 0
	if tables != nil {
		noteTables(m, tables)
	}
	if failure != nil {
		m.State, m.Complete, m.Error = folder.Failed, false, failure.Error()
	}
	if err := m.Write(d.dir); failure == nil {
		failure = err
	}
	return &Outcome{tables, *m}, failure
}

func noteTables(m *folder.Manifest, tables *ensembles.Tables) {
	m.TablesBehind = false
	m.Complete, m.Points, m.MissedTarget, m.MissedTargetAt = tables.Complete, tables.Points, tables.Imprecise, tables.ImprecisePoints
}

func (d *lockedDir) release() {
	d.stopPublishing()
	for _, stop := range d.stopLock {
		stop()
	}
	if d.store != nil {
		d.Close()
	}
	d.lock.Release()
}
