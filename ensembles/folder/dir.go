package folder

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/gofrs/flock"
)

// Dir is a folder that this process is to change.
type Dir struct {
	Path string
	// Owned returns an error once the folder is no longer the caller's. If it is nil, the caller answers for that.
	Owned func() error
}

func (d Dir) checkOwner() error {
	if d.Owned == nil {
		return nil
	}
	return d.Owned()
}

// WriteFile replaces a file that only the folder's owner writes.
func (d Dir) WriteFile(name string, data []byte, perm fs.FileMode) error {
	draft, err := newDraft(filepath.Join(d.Path, name), data, perm)
	if err == nil {
		defer draft.Discard()
	}
	// If the folder is removed after this check, the draft goes with it, and cannot land in a new one.
	if err := cmp.Or(d.checkOwner(), err); err != nil {
		return err
	}
	return draft.Commit()
}

// errChanged says that a folder has got other results since AsItIs.
var errChanged = errors.New("another command has changed the folder's results meanwhile")

// AsItIs returns a Dir that the caller owns for as long as the folder keeps its present study, tables and state.
func AsItIs(path string) Dir {
	results := func() string {
		m, err := ReadManifest(path)
		if err != nil {
			return ""
		} else if m.Outdated() { // any change of its results renews its version
			return fmt.Sprint(m.Started, m.State)
		}
		written, _ := ReadWritten(path) // Replace tells of an error
		return fmt.Sprint(slices.Concat(written.Of(Study), written.Of(Table)), m.Started, m.State)
	}
	then := results()
	return Dir{path, func() error {
		if results() != then {
			return errChanged
		}
		return nil
	}}
}

const (
	// writerLockName is the file that is locked while a Writer exists.
	writerLockName = ".hyperc-lock"
	// writerPatience is how long Lock waits for another Writer.
	writerPatience = 30 * time.Second
)

// Lock waits until no other process has a Writer for the folder, and returns one.
func (d Dir) Lock() (*Writer, error) {
	ctx, cancel := context.WithTimeout(context.Background(), writerPatience)
	defer cancel()
	path := filepath.Join(d.Path, writerLockName)
	// NFS grants an exclusive lock only on a file that is open for writing.
	w := &Writer{dir: d, lock: flock.New(path, flock.SetFlag(os.O_CREATE|os.O_RDWR), flock.SetPermissions(0o666))}
	for {
		// Any other error says that the file system has no locks, or shows again in the first write.
		locked, err := w.lock.TryLockContext(ctx, 20*time.Millisecond)
		if errors.Is(err, context.DeadlineExceeded) {
			return nil, Refusef("%s is in use: another command is writing it; wait for that to end, or stop it", d.Path)
		} else if !locked || w.holdsLock() {
			break
		}
		_ = w.lock.Close() // the Writer before has removed that file
	}
	if err := d.checkOwner(); err != nil {
		w.Unlock()
		return nil, err
	}
	return w, nil
}
