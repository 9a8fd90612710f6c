package compute

import (
	"context"
	"encoding/gob"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"path/filepath"
	"runtime/debug"
	"sync"

	"github.com/hyperc/hyperc/ensembles"
)

const (
	// childVariable is set in the environment of a child, to the numbers of its two pipes.
	childVariable = "HYPERC_COMPUTING"
	// greeting ends whatever the program has printed before Serve.
	greeting = "hyperc is ready to compute\n"
	// garbagePercent replaces Go's 100 if a realization is large. The engine's memory holds
	// few pointers, so collecting is cheap, while garbage takes the room of other cores.
	garbagePercent, largeRealization = 20, 32 << 20
)

// IsChild reports whether a Guard has started this process, which must then call Serve.
func IsChild() bool { return os.Getenv(childVariable) != "" }

// server is the child's end of the pipes.
type server struct {
	work  chan request // the study, and then the tasks
	files chan file

	mu      sync.Mutex // held from a reply until its answer, if it gets one
	replies *gob.Encoder
}

// Serve computes for the parent. It ends the process when the parent ends, and outlasts the given
// signals: a terminal or a scheduler sends those to the parent too, which then wants the last results.
func Serve(outlasted []os.Signal) {
	signal.Notify(make(chan os.Signal, 1), outlasted...) // on Windows, signal.Ignore would be no shield
	var requests, replies uintptr
	if _, err := fmt.Sscan(os.Getenv(childVariable), &requests, &replies); err != nil {
		fmt.Fprintln(os.Stderr, childVariable, "is for hyperc's own use, and must not be set")
		os.Exit(2)
	}
	_ = os.Unsetenv(childVariable)
	_ = os.WriteFile("/proc/self/comm", []byte(filepath.Base(os.Args[0])), 0) // for top, which would show "exe"
	fmt.Fprint(standardError, greeting)

	s := &server{work: make(chan request, 1), files: make(chan file, 1), replies: gob.NewEncoder(takeOver(replies))}
	hurried, hurry := context.WithCancel(context.Background())
	go s.listen(gob.NewDecoder(takeOver(requests)), hurry)
	s.send(reply{})
	s.compute(hurried, s.load((<-s.work).Study))
}

// standardError stays the same if the program sets os.Stderr to something else.
var standardError = os.Stderr

// listen passes the parent's requests on. It does not wait for a realization in progress to end the process.
func (s *server) listen(requests *gob.Decoder, hurry func()) {
	for {
		var r request
		switch err := requests.Decode(&r); {
		case err != nil:
			os.Exit(0)
		case r.Hurry:
			hurry()
		case r.File != nil:
			s.files <- *r.File
		default:
			s.work <- r
		}
	}
}

func (s *server) load(yaml []byte) *ensembles.Study {
	study, err := ensembles.Parse(yaml, s.read)
	if err != nil {
		s.send(reply{Error: err.Error()})
		select {} // until the parent has read that, and ends this process
	}
	if os.Getenv("GOGC") == "" && study.Memory() > largeRealization {
		debug.SetGCPercent(garbagePercent)
	}
	s.send(reply{})
	return study
}

func (s *server) compute(hurried context.Context, study *ensembles.Study) {
	computer, userSetsLimit := NewInProcess(study), os.Getenv("GOMEMLIMIT") != ""
	var limit int64
	for r := range s.work {
		if r.Task.Memory != limit && !userSetsLimit {
			limit = r.Task.Memory
			debug.SetMemoryLimit(limit)
		}
		outcome, _ := computer.Compute(hurried, *r.Task)
		s.send(reply{Outcome: outcome})
	}
}

// send has no error, since a parent that is gone ends this process.
func (s *server) send(r reply) {
	s.mu.Lock()
	defer s.mu.Unlock()
	_ = s.replies.Encode(r)
}

// read asks the parent for one of the study's files.
func (s *server) read(path string) ([]byte, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	_ = s.replies.Encode(reply{Path: path})
	f := <-s.files
	if f.Error != "" {
		return nil, errors.New(f.Error)
	}
	return f.Data, nil
}
