package coordinator

import (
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

// tenancy is a folder that this process may write.
type tenancy struct {
	*store
	dir      string
	manifest folder.Manifest

	lock    *journal.Lock
	evicted chan struct{} // closed if another coordinator takes over
	stop    context.CancelFunc
	beating sync.WaitGroup
}

// occupy locks a folder for a study, and records the study there. It refuses a
// folder whose results the study does not ask for, and then changes nothing.
func occupy(ctx context.Context, study *ensembles.Study, dir string, shard Shard, log hclog.Logger) (*tenancy, error) {
	if err := admissible(study, dir, shard); err != nil {
		return nil, err
	}
	lock, err := journal.Acquire(ctx, filepath.Join(dir, folder.JournalName), func(host string, patience time.Duration) {
		log.Info("watching whether the folder's last coordinator is still alive", "host", host, "for", patience)
	})
	if errors.As(err, new(journal.Busy)) {
		if shard.Count > 0 {
			err = fmt.Errorf("%w; each shard needs a folder of its own", err)
		}
		return nil, folder.Refusef("%s is in use: %w", dir, err)
	} else if err != nil {
		return nil, err
	}
	t := &tenancy{dir: dir, lock: lock, evicted: make(chan struct{})}
	ctx, t.stop = context.WithCancel(context.WithoutCancel(ctx))
	t.every(ctx, func() bool {
		_ = lock.Beat() // a full disk shows in the journal
		return true
	})
	if t.store, err = openStore(dir, study.Continuing(dir)); err == nil {
		err = t.check(dir, shard)
	}
	if err == nil {
		err = t.begin(shard, log)
	}
	if err != nil {
		t.release()
		return nil, err
	}
	t.every(ctx, func() bool {
		if t.Owned() != nil {
			close(t.evicted)
			return false
		}
		return true
	})
	return t, nil
}

func admissible(study *ensembles.Study, dir string, shard Shard) error {
	if least, most := study.Total(); shard.Count > 0 && least < most {
		return folder.Refusef("target_sem needs all results in one place, so it does not go with shards")
	}
	return ensembles.Claim(dir, folder.Run)
}

// every calls f at each pulse, until it returns false.
func (t *tenancy) every(ctx context.Context, f func() bool) {
	t.beating.Go(func() {
		for more := true; more; {
			select {
			case <-ctx.Done():
				return
			case <-time.After(journal.Pulse):
				more = f()
			}
		}
	})
}

func (t *tenancy) begin(shard Shard, log hclog.Logger) error {
	host, _ := os.Hostname()
	t.manifest = folder.Manifest{Started: time.Now().UTC()}
	if earlier, err := folder.ReadManifest(t.dir); err == nil {
		t.manifest = folder.Manifest{Started: earlier.Started, CoreSeconds: earlier.CoreSeconds, Hosts: earlier.Hosts}
		if lost := earlier.Done - t.count - t.unreplaced(); lost > 0 && lost <= t.outdated {
			log.Info("the added rows give some realizations another network, so those are computed anew", "realizations", lost)
		} else if lost > 0 {
			log.Warn("the journal has lost results, which will be recomputed", "lost", lost, "kept", t.count)
		}
	}
	for _, d := range t.damage[:min(len(t.damage), 10)] {
		log.Warn("journal damaged: " + d.String() + "; intact results are kept and the others recomputed")
	}
	if err := t.setAside(log); err != nil {
		return err
	}
	m := &t.manifest
	m.Kind, m.Shard, m.Points, m.Inputs = folder.Run, shard.String(), t.study.Points(), t.study.Inputs()
	m.Credit(host)
	payload, err := json.Marshal(header{string(t.study.YAML()), m.Inputs, shard})
	if err != nil {
		return err
	}
	if err := t.Begin(payload); err != nil {
		return err
	}
	if t.Crowded() || len(t.damage) > 0 {
		if err := t.Compact(slices.Concat(t.places, t.superseded.places)); err != nil {
			return err
		}
	}
	folder.RemoveDrafts(t.dir)
	return t.study.Store(t.dir)
}

// conclude writes the tables, and then the manifest in the given state. failure
// is what has ended the run, if anything has.
func (t *tenancy) conclude(format string, state folder.State, failure error) (*Outcome, error) {
	if err := t.Owned(); err != nil {
		return nil, err
	}
	tables, err := t.study.WriteTables(t.dir, format, t.store)
	if failure == nil {
		failure = err
	}
	m := &t.manifest
	m.State, m.Complete, m.SecondsLeft = state, tables != nil && tables.Complete, 0
	if failure != nil {
		m.State, m.Complete, m.Error = folder.Failed, false, failure.Error()
	}
	if err := m.Write(t.dir); failure == nil {
		failure = err
	}
	return &Outcome{tables, *m}, failure
}

func (t *tenancy) release() {
	t.stop()
	t.beating.Wait()
	if t.store != nil {
		t.Close()
	}
	t.lock.Release()
}
