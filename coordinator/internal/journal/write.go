package journal

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"sync"
	"sync/atomic"

	"github.com/hyperc/hyperc/ensembles/folder"
)

// manySegments is the number above which old segments are worth joining.
const manySegments = 8

// ErrSuperseded says that another coordinator has begun a later segment.
var ErrSuperseded = errors.New("another coordinator has taken over this folder")

// writer appends to the last segment. After an error it writes nothing more,
// because a failed sync may have dropped what came before.
type writer struct {
	file    *os.File
	pending []byte
	written atomic.Int64

	syncing sync.Mutex
	synced  int64
	failure atomic.Pointer[error]
}

// Begin creates the next segment and syncs a header to it. It must follow Scan.
// It removes the segments that hold no result, so that failed starts leave
// nothing behind.
func (j *Journal) Begin(header []byte) error {
	path := filepath.Join(j.dir, segmentName(j.last+1))
	f, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE|os.O_EXCL, 0o666)
	if errors.Is(err, fs.ErrExist) {
		return ErrSuperseded
	} else if err != nil {
		return err
	}
	j.file, j.pending = f, appendFrame(nil, kindHeader, nil, header)
	if err := errors.Join(j.Flush(), j.Sync()); err != nil {
		_ = f.Close()
		_ = os.Remove(path)
		return j.err()
	}
	if dir, err := os.Open(j.dir); err == nil {
		_ = dir.Sync() // not every system can
		_ = dir.Close()
	}
	j.remove(func(s segment) bool { return s.results == 0 })
	j.last, j.segments = j.last+1, append(j.segments, segment{File: f, results: 1})
	return nil
}

func (j *Journal) remove(spent func(segment) bool) {
	for _, s := range j.segments {
		if spent(s) && !isGone(s.File) {
			_ = s.Close()
			_ = os.Remove(s.Name())
		}
	}
}

// Number returns the number of the segment that Begin has created.
func (j *Journal) Number() int { return j.last }

// Append adds a result, which can be read after the next Flush.
func (j *Journal) Append(r Result) Place {
	start := len(j.pending)
	j.pending = appendResult(j.pending, r)
	p := place(len(j.segments)-1, j.written.Load()+int64(start), j.pending[start:])
	if len(j.pending) >= 1<<20 {
		_ = j.Flush() // the next call returns its error again
	}
	return p
}

// Flush hands the appended results to the operating system.
func (w *writer) Flush() error {
	if w.err() == nil && len(w.pending) > 0 {
		if _, err := w.file.Write(w.pending); err != nil {
			w.failure.Store(&err)
		}
		w.written.Add(int64(len(w.pending)))
	}
	w.pending = w.pending[:0]
	return w.err()
}

// Sync returns once all that was flushed is on disk. Callers that wait together
// share one sync.
func (w *writer) Sync() error {
	needed := w.written.Load()
	w.syncing.Lock()
	defer w.syncing.Unlock()
	if w.err() == nil && w.synced < needed {
		w.synced = w.written.Load()
		if err := w.file.Sync(); err != nil {
			w.failure.Store(&err)
		}
	}
	return w.err()
}

func (w *writer) err() error {
	if err := w.failure.Load(); err != nil {
		return *err
	}
	return nil
}

// Owned returns ErrSuperseded if a later segment exists. A coordinator that was
// frozen learns so that it has been replaced, whatever became of its lock. It
// returns folder.ErrRemoved if the segment that Begin has created is gone.
func (j *Journal) Owned() error {
	if numbers, _ := list(j.dir); len(numbers) > 0 && numbers[len(numbers)-1] > j.last {
		return ErrSuperseded
	} else if j.file != nil && isGone(j.file) {
		return folder.ErrRemoved
	}
	return nil
}

// Crowded reports whether there are enough segments for Compact to pay.
func (j *Journal) Crowded() bool { return len(j.segments) > manySegments }

// Compact copies results to the new segment, updates their places and removes
// all other segments. It must follow Begin. If there is no room for the copies,
// it changes nothing.
func (j *Journal) Compact(places [][]Place) error {
	start := j.written.Load()
	each := func(f func(*Place)) {
		for _, row := range places {
			for i := range row {
				if row[i] != (Place{}) {
					f(&row[i])
				}
			}
		}
	}
	var unread error
	each(func(p *Place) {
		if r, err := j.Read(*p); err != nil {
			unread = err
		} else {
			j.Append(r)
		}
	})
	if errors.Join(unread, j.Flush(), j.Sync()) != nil {
		j.failure.Store(nil)
		j.written.Store(start)
		j.synced = start
		_, err := j.file.Seek(start, 0)
		return errors.Join(unread, err, j.file.Truncate(start))
	}
	at := int64(len(j.segments)-1)<<offsetBits | start
	each(func(p *Place) { p.at, at = at, at+int64(p.length) })
	j.remove(func(s segment) bool { return s.File != j.file })
	return nil
}
