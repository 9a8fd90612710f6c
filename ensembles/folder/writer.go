package folder

import (
	"errors"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"

	"github.com/gofrs/flock"
	"golang.org/x/sync/errgroup"
)

// Writer is the right to change the files that written.json lists. One process has it at a time.
type Writer struct {
	dir  Dir
	lock *flock.Flock
}

func (w *Writer) holdsLock() bool {
	locked, err := w.lock.Stat()
	present, errPresent := os.Stat(w.lock.Path())
	return err == nil && errPresent == nil && os.SameFile(locked, present)
}

// Unlock ends the Writer.
func (w *Writer) Unlock() {
	if w.holdsLock() || !w.lock.Locked() {
		if os.Remove(w.lock.Path()) != nil {
			defer os.Remove(w.lock.Path()) // Windows removes no file that is open
		}
	}
	_ = w.lock.Close()
}

// Dir returns the folder, which the caller owns until it unlocks, unless the folder is removed.
func (w *Writer) Dir() Dir {
	return Dir{w.dir.Path, func() error {
		if w.lock.Locked() && !w.holdsLock() {
			return ErrRemoved
		}
		return w.dir.checkOwner()
	}}
}

// ErrRemoved says that a command has lost its folder.
var ErrRemoved = errors.New("the folder was removed or replaced while this command was writing it, so the command has stopped")

// Drafts is the new files of a folder, by role.
type Drafts map[Role][]*Draft

// Add starts a draft that holds data, for a path within the folder dir.
func (d Drafts) Add(role Role, dir, path string, data []byte) error {
	path = filepath.Join(dir, filepath.FromSlash(path))
	if parent := filepath.Dir(path); parent != filepath.Clean(dir) {
		if err := os.MkdirAll(parent, 0o777); err != nil {
			return err
		}
	}
	draft, err := newDraft(path, data, 0o666)
	if err == nil {
		d[role] = append(d[role], draft)
	}
	return err
}

// Discard removes those that are not committed.
func (d Drafts) Discard() {
	for _, drafts := range d {
		for _, draft := range drafts {
			draft.Discard()
		}
	}
}

// Replace commits the drafts. Tables take the place of all earlier tables, and a report that of the earlier
// report. If a table changes, the report goes too. Copies of earlier inputs stay, since they may be the last.
//
// If a draft would replace a file that hyperc has not written, Replace refuses and changes nothing.
func (w *Writer) Replace(drafts Drafts) error {
	defer drafts.Discard()
	dir := w.Dir()
	if err := dir.checkOwner(); err != nil {
		return err
	}
	earlier, err := ReadWritten(dir.Path)
	if err != nil {
		return err
	}
	var fresh Written
	var changed []*Draft
	var blocked []string
	for _, role := range roles {
		for _, draft := range drafts[role] {
			f, err := draft.describe(dir.Path, role)
			if err != nil {
				return err
			}
			fresh = append(fresh, f)
			if present, exists := checksumAt(dir.Path, f.Path); present == f.SHA256 {
				continue
			} else if exists && !earlier.lists(f.Path, present) {
				blocked = append(blocked, f.Path)
			}
			changed = append(changed, draft)
		}
	}
	if blocked != nil {
		return inTheWay(dir.Path, blocked)
	}
	kept, stale := earlier.after(fresh)
	if changed != nil || stale != nil {
		// Until all are in place, either content of a file is ours.
		if err := slices.Concat(earlier, fresh).write(dir); err != nil {
			return err
		}
	}
	for _, f := range stale {
		if f.Intact(dir.Path) {
			if err := os.Remove(f.in(dir.Path)); err != nil {
				return err
			}
		}
	}
	var group errgroup.Group
	group.SetLimit(8) // most of the time goes on waiting for the disk
	for _, draft := range changed {
		group.Go(draft.Commit)
	}
	if err := group.Wait(); err != nil {
		return err
	}
	return slices.Concat(kept, fresh).write(dir)
}

func (d *Draft) describe(dir string, role Role) (File, error) {
	path, err := filepath.Rel(dir, d.path)
	if err != nil {
		return File{}, err
	}
	sum, err := checksum(io.NewSectionReader(d.file, 0, math.MaxInt64))
	return File{filepath.ToSlash(path), role, sum}, err
}
