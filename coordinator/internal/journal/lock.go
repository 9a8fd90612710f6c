package journal

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"
	"time"

	"github.com/gofrs/flock"

	"github.com/hyperc/hyperc/ensembles/folder"
)

const (
	ownerName = "owner.json"
	// Pulse is how often the owner must call Beat.
	Pulse = 2 * time.Second
)

// silence is how long an owner that may be alive must miss its beats before it
// is replaced.
var silence = 5 * Pulse

// lockedSilences is how many times as long it must be silent if it holds the file lock.
const lockedSilences = 3

// Lock is the right to write a folder.
//
// A file lock answers at once, and ends with its process. But some network file
// systems have none, or keep them to one node. So the owner also rewrites a file
// every Pulse, and a newcomer that cannot see the owner's process watches that
// file. Clocks are never compared.
//
// A file server may also keep the lock of a host that has died. If the holder of a
// lock is silent for long, the newcomer therefore makes a new file to lock.
type Lock struct {
	// FileLockErr is why the file lock has not engaged, or nil. Only the beats then
	// keep a second coordinator out.
	FileLockErr error

	path string
	file *flock.Flock
	// anchor is the lock's file, open whether or not it is locked, so that no other file can get its identity.
	anchor *os.File
	owner  owner
}

type owner struct {
	Host string `json:"host"`
	PID  int    `json:"pid"`
	Beat int64  `json:"beat"`
}

func readOwner(dir string) (o owner, data []byte) {
	data, _ = os.ReadFile(filepath.Join(dir, ownerName))
	_ = json.Unmarshal(data, &o)
	return o, data
}

// gone reports whether the owner is known to have ended.
func (o owner) gone() bool {
	if host, _ := os.Hostname(); o.PID <= 0 || o.Host != host {
		return o.PID <= 0
	}
	p, err := os.FindProcess(o.PID)
	if err != nil {
		return true
	}
	defer func() { _ = p.Release() }()
	// A process that its parent has yet to wait for still takes signals. Linux tells that it has ended.
	status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", o.PID))
	return errors.Is(p.Signal(syscall.Signal(0)), os.ErrProcessDone) || bytes.Contains(status, []byte("\nState:\tZ"))
}

// Abandoned reports whether the journal in dir is known to have no live owner.
func Abandoned(dir string) bool {
	o, _ := readOwner(dir)
	return o.gone()
}

// Busy is the error for a folder that another coordinator is writing.
type Busy struct{ owner }

func (b Busy) Error() string {
	if b.PID == 0 {
		return "another coordinator is writing it"
	}
	return fmt.Sprintf("another coordinator is writing it (process %d on %s)", b.PID, b.Host)
}

// Acquire creates dir if need be and locks it. It calls waiting before it
// watches an earlier owner.
func Acquire(ctx context.Context, dir string, waiting func(host string, patience time.Duration)) (*Lock, error) {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, err
	}
	// NFS grants an exclusive lock only on a file that is open for writing.
	file := flock.New(filepath.Join(dir, folder.LockName), flock.SetFlag(os.O_CREATE|os.O_RDWR), flock.SetPermissions(0o666))
	l := &Lock{path: filepath.Join(dir, ownerName), file: file}
	l.owner.Host, _ = os.Hostname()
	l.owner.PID = os.Getpid()
	err := l.succeed(ctx, waiting)
	if err == nil {
		l.anchor, err = os.Open(l.file.Path())
	}
	if err == nil {
		folder.RemoveDrafts(dir)
		err = l.Beat()
	}
	if err != nil {
		_, _ = l.file.Close(), l.anchor.Close()
		return nil, err
	}
	return l, nil
}

// succeed returns nil once the earlier owner, if there is one, is taken for dead.
func (l *Lock) succeed(ctx context.Context, waiting func(host string, patience time.Duration)) error {
	_, absent := os.Stat(l.file.Path())
	taken := l.lockFile(ctx)
	earlier, beat := readOwner(filepath.Dir(l.path))
	neighbour := earlier.Host == l.owner.Host
	switch {
	case taken && neighbour && !earlier.gone():
		return Busy{earlier}
	case taken:
		waiting(earlier.Host, lockedSilences*silence)
		err := l.watch(ctx, beat, lockedSilences*silence, l.tryFile)
		if err != nil || l.file.Locked() {
			return err
		}
		if err := os.Remove(l.file.Path()); err != nil {
			return fmt.Errorf("the lock of a coordinator that has fallen silent is in the way: %w; remove that file", err)
		} else if l.lockFile(ctx) {
			return Busy{}
		}
	case neighbour && l.file.Locked() && absent == nil: // the file lock shows that its process has ended
	case !earlier.gone():
		waiting(earlier.Host, silence)
		return l.watch(ctx, beat, silence, earlier.gone)
	}
	return ctx.Err()
}

// lockFile tries for the file lock, and reports whether another process holds it.
func (l *Lock) lockFile(ctx context.Context) (taken bool) {
	// A process that has just been killed takes a moment to let go.
	brief, cancel := context.WithTimeout(ctx, time.Second)
	defer cancel()
	_, l.FileLockErr = l.file.TryLockContext(brief, 50*time.Millisecond)
	return errors.Is(l.FileLockErr, context.DeadlineExceeded)
}

func (l *Lock) tryFile() (locked bool) {
	locked, l.FileLockErr = l.file.TryLock()
	return locked
}

// watch returns Busy if the owner's file changes from beat within the patience. It
// returns early if the owner releases the folder, or once ended says so.
func (l *Lock) watch(ctx context.Context, beat []byte, patience time.Duration, ended func() bool) error {
	for end := time.Now().Add(patience); time.Now().Before(end) && ctx.Err() == nil && !ended(); {
		time.Sleep(silence / 100)
		now, data := readOwner(filepath.Dir(l.path))
		if data == nil && beat != nil {
			break
		} else if !bytes.Equal(data, beat) {
			return Busy{now}
		}
	}
	return ctx.Err()
}

// Held returns folder.ErrRemoved once the folder is not the one that was locked.
func (l *Lock) Held() error {
	if isGone(l.anchor) {
		return folder.ErrRemoved
	}
	return nil
}

// isGone reports whether the path of an open file leads nowhere, or to another file.
func isGone(f *os.File) bool {
	present, err := os.Stat(f.Name())
	if err != nil {
		return errors.Is(err, fs.ErrNotExist) || errors.Is(err, syscall.ENOTDIR)
	}
	open, err := f.Stat()
	return err != nil || !os.SameFile(open, present)
}

// Beat shows that the owner is alive.
func (l *Lock) Beat() error {
	l.owner.Beat = time.Now().UnixNano()
	data, _ := json.Marshal(l.owner) // these types cannot fail
	return folder.Dir{Path: filepath.Dir(l.path), Owned: l.Held}.WriteFile(ownerName, data, 0o666)
}

// Release gives up the folder.
func (l *Lock) Release() {
	if now, _ := readOwner(filepath.Dir(l.path)); now.Host == l.owner.Host && now.PID == l.owner.PID && l.Held() == nil {
		_ = os.Remove(l.path)
	}
	_, _ = l.file.Close(), l.anchor.Close()
}
