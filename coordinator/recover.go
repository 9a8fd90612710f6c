package coordinator

import (
	"context"
	"os"
	"path/filepath"
	"time"

	"github.com/hashicorp/go-hclog"

	"github.com/hyperc/hyperc/coordinator/internal/journal"
	"github.com/hyperc/hyperc/ensembles"
	"github.com/hyperc/hyperc/ensembles/folder"
)

// LacksTables reports whether a folder has a journal, and no tables or ones that may be behind
// it or the shards of its job array. Its coordinator may still be alive.
func LacksTables(dir string) bool {
	m, err := folder.ReadManifest(dir)
	if err != nil || !exists(dir, folder.JournalName) {
		return false
	}
	// An earlier release's manifest has only its state to tell by.
	if m.TablesBehind || m.State == folder.Running || !ensembles.HasTables(dir) || !exists(dir, folder.StudyName) {
		return true
	}
	begun, done := shardProgress(arrayShards(dir, m), m)
	return begun || done > m.Done
}

// NeedsTables reports whether Recover has anything to do in a folder with the manifest m.
func NeedsTables(dir string, m *folder.Manifest) bool {
	return LacksTables(dir) || m.Outdated() && exists(dir, folder.JournalName)
}

func exists(dir, name string) bool {
	_, err := os.Stat(filepath.Join(dir, name))
	return err == nil
}

// Recover ends a run as its coordinator would have, if the folder LacksTables or has those of an earlier
// release: it writes the tables from the journal, and then the manifest. It changes the journal only to merge the shards of a
// job array. A folder that is in use is refused, and Tabulate serves for that.
func Recover(ctx context.Context, dir string, log hclog.Logger) (written bool, err error) {
	m, err := folder.ReadManifest(dir)
	if err != nil || !NeedsTables(dir, m) {
		return false, err
	}
	if m.State == folder.Running && !abandoned(dir, m) {
		return false, folder.Refusef("%s is in use: its run is going on", dir)
	}
	if shards := arrayShards(dir, m); len(shards) > 0 {
		err := recoverArray(ctx, dir, m, shards, orSilence(log))
		return err == nil, err
	}
	locked, err := acquire(ctx, dir, Shard{}, orSilence(log))
	if err != nil {
		return false, err
	}
	defer locked.release()
	if m, err = folder.ReadManifest(dir); err != nil {
		return false, err
	}
	if locked.store, err = peek(dir); err != nil {
		return false, err
	} else if locked.superseded.count+locked.doubtful(dir) > 0 {
		return false, refuseDoubtful(dir)
	}
	m.Workers, m.SecondsLeft = nil, 0
	if m.Done, m.Total, err = locked.tally(locked.header.Shard); err != nil {
		return false, err
	}
	if m.Done == m.Total {
		m.State, m.Error = folder.Finished, ""
		if err := forgetCredentials(locked.dir); err != nil {
			return false, err
		}
	} else if m.State == folder.Running {
		m.State = folder.Interrupted
	}
	folder.RemoveDrafts(dir)
	if !exists(dir, folder.StudyName) { // the journal has it too
		if err := locked.study.Store(locked.dir); err != nil {
			return false, err
		}
	}
	tables, err := locked.study.WriteTables(locked.dir, m.Format, locked.store)
	if err != nil {
		return false, err
	}
	noteTables(m, tables)
	return true, m.Write(locked.dir)
}

// abandoned reports whether the coordinator of a running manifest has died without saying so.
func abandoned(dir string, m *folder.Manifest) bool {
	return journal.Abandoned(filepath.Join(dir, folder.JournalName)) || time.Since(m.Updated) >= stale
}
