package compute

import (
	"errors"
	"io"
	"net/rpc"
	"os"
	"os/signal"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"sync"
	"syscall"

	"github.com/hyperc/hyperc/ensembles"
	"github.com/hyperc/hyperc/worker/internal/limits"
)

const (
	// childVariable is set in the environment of a child.
	childVariable = "HYPERC_COMPUTING"
	// greeting ends whatever the program has printed before Serve.
	greeting = "hyperc is ready to compute\n"
	// garbagePercent replaces Go's 100 if a realization is large. The engine's memory holds
	// few pointers, so collecting is cheap, while garbage takes the room of other cores.
	garbagePercent, largeRealization = 20, 32 << 20
)

// IsChild reports whether Start has started this process, which must then call Serve.
func IsChild() bool { return os.Getenv(childVariable) != "" }

// Serve computes for the parent, over standard input and output. It ends the process
// when the parent ends or closes it.
func Serve() {
	// A terminal or a scheduler signals the parent too, which then wants the last results.
	signal.Ignore(os.Interrupt, syscall.SIGTERM)
	_ = os.Unsetenv(childVariable)
	_ = os.WriteFile("/proc/self/comm", []byte(filepath.Base(os.Args[0])), 0) // for top, which would show "exe"
	_, _ = io.WriteString(os.Stdout, greeting)
	conn := pipes{exitAtEnd{os.Stdin}, os.Stdout}
	os.Stdout = os.Stderr // an added part may print
	server := rpc.NewServer()
	_ = server.Register(&Service{wanted: make(chan File)}) // its methods have the required form
	server.ServeConn(conn)
	os.Exit(0)
}

type pipes struct {
	io.Reader
	io.WriteCloser
}

// exitAtEnd does not wait for the realizations in progress, as package rpc would.
type exitAtEnd struct{ io.Reader }

func (r exitAtEnd) Read(p []byte) (int, error) {
	n, err := r.Reader.Read(p)
	if err != nil {
		os.Exit(0)
	}
	return n, nil
}

// Service is what a child offers through package rpc, which needs its types exported.
type Service struct {
	computer *InProcess

	wanted  chan File
	mu      sync.Mutex
	lastID  int
	waiting map[int]chan File
}

// Setup is what a child needs before its first task.
type Setup struct {
	Study  []byte // as YAML
	Cores  int
	Memory int64 // the bytes for realizations
}

// File is a child's wish for one of the study's files, and the parent's answer to it.
type File struct {
	ID    int
	Path  string
	Data  []byte
	Error string
}

// None stands for no argument or no reply.
type None = bool

// Load reads the study. It must precede Compute and Hurry.
func (s *Service) Load(setup Setup, _ *None) error {
	s.waiting = map[int]chan File{}
	study, err := ensembles.Parse(setup.Study, s.read)
	if err != nil {
		return err
	}
	s.computer = NewInProcess(study, setup.Cores)
	// The goroutine that waits for tasks keeps its processor while it reads. Without one to spare, a
	// new task would wait milliseconds for the runtime to take that back.
	if runtime.GOMAXPROCS(0) <= setup.Cores {
		runtime.GOMAXPROCS(setup.Cores + 1)
	}
	if os.Getenv("GOGC") == "" && study.Memory() > largeRealization {
		debug.SetGCPercent(garbagePercent)
	}
	if os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(setup.Memory + limits.Resident(os.Getpid()))
	}
	return nil
}

// Compute computes a task.
func (s *Service) Compute(task Task, outcome *Outcome) (err error) {
	*outcome, err = s.computer.Compute(task)
	return err
}

// Hurry makes every task end after its present realization.
func (s *Service) Hurry(None, *None) error {
	s.computer.Hurry()
	return nil
}

// AwaitWish returns once the child wants a file.
func (s *Service) AwaitWish(_ None, wish *File) error {
	*wish = <-s.wanted
	return nil
}

// Deliver answers a wish.
func (s *Service) Deliver(file File, _ *None) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.waiting[file.ID] <- file
	delete(s.waiting, file.ID)
	return nil
}

func (s *Service) read(path string) ([]byte, error) {
	answer := make(chan File, 1)
	s.mu.Lock()
	s.lastID++
	wish := File{ID: s.lastID, Path: path}
	s.waiting[wish.ID] = answer
	s.mu.Unlock()
	s.wanted <- wish
	file := <-answer
	if file.Error != "" {
		return nil, errors.New(file.Error)
	}
	return file.Data, nil
}
