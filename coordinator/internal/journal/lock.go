package journal

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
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

// Lock is the right to write a folder.
//
// A file lock answers at once, and ends with its process. But some network file
// systems have none, or keep them to one node. So the owner also rewrites a file
// every Pulse, and a newcomer that cannot see the owner's process watches that
// file. Clocks are never compared.
type Lock struct {
	path  string
	file  *flock.Flock
	owner owner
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
	return errors.Is(p.Signal(syscall.Signal(0)), os.ErrProcessDone)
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
	l := &Lock{path: filepath.Join(dir, ownerName), file: flock.New(filepath.Join(dir, folder.LockName), flock.SetPermissions(0o666))}
	// A process that has just been killed takes a moment to let go.
	brief, cancel := context.WithTimeout(ctx, time.Second)
	defer cancel()
	_, absent := os.Stat(l.file.Path())
	locked, err := l.file.TryLockContext(brief, 50*time.Millisecond)
	earlier, beat := readOwner(dir)
	if errors.Is(err, context.DeadlineExceeded) {
		return nil, Busy{earlier}
	}
	l.owner.Host, _ = os.Hostname()
	l.owner.PID = os.Getpid()
	if inherited := locked && absent == nil && earlier.Host == l.owner.Host; !inherited && !earlier.gone() {
		waiting(earlier.Host, silence)
		for end := time.Now().Add(silence); time.Now().Before(end) && ctx.Err() == nil && !earlier.gone(); {
			time.Sleep(silence / 100)
			if now, data := readOwner(dir); data == nil {
				break
			} else if !bytes.Equal(data, beat) {
				_ = l.file.Close()
				return nil, Busy{now}
			}
		}
	}
	if err = ctx.Err(); err == nil {
		folder.RemoveDrafts(dir)
		err = l.Beat()
	}
	if err != nil {
		_ = l.file.Close()
		return nil, err
	}
	return l, nil
}

// Beat shows that the owner is alive.
func (l *Lock) Beat() error {
	l.owner.Beat = time.Now().UnixNano()
	data, _ := json.Marshal(l.owner) // these types cannot fail
	return folder.WriteFile(l.path, data, 0o666)
}

// Release gives up the folder.
func (l *Lock) Release() {
	if now, _ := readOwner(filepath.Dir(l.path)); now.Host == l.owner.Host && now.PID == l.owner.PID {
		_ = os.Remove(l.path)
	}
	_ = l.file.Close()
}
