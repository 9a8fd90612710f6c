package coordinator

import (
	"context"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/hashicorp/go-hclog"

	"github.com/hyperc/hyperc/coordinator/internal/journal"
	"github.com/hyperc/hyperc/ensembles/folder"
)

// LacksTables reports whether a folder has a journal, and no tables or ones that may be behind it.
// Its coordinator may still be alive.
func LacksTables(dir string) bool {
	exists := func(name string) bool {
		_, err := os.Stat(filepath.Join(dir, name))
		return err == nil
	}
	m, err := folder.ReadManifest(dir)
	hasTables := slices.ContainsFunc([]string{"realizations.parquet", "realizations.arrow", "realizations.csv"}, exists)
	// An earlier release's manifest has only its state to tell by.
	return err == nil && exists(folder.JournalName) && (m.TablesBehind || m.State == folder.Running || !hasTables)
}

// Recover ends a run as its coordinator would have, if the folder LacksTables: it writes the tables
// from the journal, and then the manifest. It leaves the journal as it is. A folder that is in use
// is refused, and Tabulate serves for that.
func Recover(ctx context.Context, dir string, log hclog.Logger) (written bool, err error) {
	if !LacksTables(dir) {
		return false, nil
	}
	if m, err := folder.ReadManifest(dir); err == nil && m.State == folder.Running && !abandoned(dir, m) {
		return false, folder.Refusef("%s is in use: its run is going on", dir)
	}
	locked, err := acquire(ctx, dir, Shard{}, orSilence(log))
	if err != nil {
		return false, err
	}
	defer locked.release()
	m, err := folder.ReadManifest(dir)
	if err != nil {
		return false, err
	}
	if locked.store, err = peek(dir); err != nil {
		return false, err
	} else if locked.superseded.count > 0 { // the manifest would give this version's name to those results
		return false, folder.Refusef("%s holds results that an earlier hyperc may have computed wrongly, which a run there replaces", dir)
	}
	m.Workers, m.SecondsLeft = nil, 0
	if m.Done, m.Total, err = locked.tally(locked.header.Shard); err != nil {
		return false, err
	}
	if m.Done == m.Total {
		m.State, m.Error = folder.Finished, ""
	} else if m.State == folder.Running {
		m.State = folder.Interrupted
	}
	folder.RemoveDrafts(dir)
	tables, err := locked.study.WriteTables(dir, m.Format, locked.store)
	if err != nil {
		return false, err
	}
	noteTables(m, tables)
	return true, m.Write(dir)
}

// abandoned reports whether the coordinator of a running manifest has died without saying so.
func abandoned(dir string, m *folder.Manifest) bool {
	return journal.Abandoned(filepath.Join(dir, folder.JournalName)) || time.Since(m.Updated) >= stale
}
