package worker

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"time"

	"github.com/hashicorp/go-hclog"
	"golang.org/x/sync/semaphore"

	"github.com/hyperc/hyperc/ensembles"
	"github.com/hyperc/hyperc/worker/internal/compute"
)

// regrowth is how much each finished task adds to the number that may run at once.
const regrowth = 1.0 / 16

// pool shares a worker's memory among the tasks of one study, and finds the realization
// that kills their process.
//
// A crash ends all tasks in progress. Any of them may be the cause, or all together if
// the estimate of their memory is too low. So after a crash only half as many run at
// once, and each task is repeated one realization at a time. A realization is blamed
// only for a crash during which it ran alone.
type pool struct {
	study *ensembles.Study
	read  readFunc // gives the study's files to a child
	cores int
	room  int64 // bytes
	log   hclog.Logger

	shares   *semaphore.Weighted // of room
	starting sync.Mutex          // held while a process starts

	mu          sync.Mutex
	process     *process // or nil, until a task needs it
	closed      bool
	concurrency float64 // how many tasks may run at once
	blamed      map[realization]bool
}

// process is a computer and the number of its tasks. That stops changing at a crash.
type process struct {
	compute.Computer
	tasks int
}

type realization struct {
	point uint64
	index uint32
}

var (
	errPoolClosed = errors.New("the worker has left the study")
	errRepeat     = errors.New("the task was ended by a crash that may not be its fault")
)

func newPool(study *ensembles.Study, read readFunc, cores int, room int64, log hclog.Logger) *pool {
	return &pool{
		study: study, read: read, cores: cores, room: room, log: log,
		shares: semaphore.NewWeighted(room), concurrency: float64(cores), blamed: map[realization]bool{},
	}
}

// tight reports whether the memory may keep some cores idle.
func (p *pool) tight() bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.concurrency < float64(p.cores) || p.study.Memory() > p.room/int64(p.cores)
}

// compute does as much of a task as its budget and ctx allow. point is the task's.
func (p *pool) compute(ctx context.Context, task compute.Task, point int) (compute.Outcome, error) {
	whole, err := p.attempt(ctx, task, point)
	if !errors.Is(err, errRepeat) {
		return whole, err
	}
	// The cause, if it is here, was reached within the budget. These steps are slower.
	single, limit := task, 4*max(task.Budget, time.Second)
	single.Count = 1
	for len(whole.Results) < int(task.Count) && whole.Took < limit {
		single.First = task.First + uint32(len(whole.Results))*task.Stride
		outcome, err := p.attempt(ctx, single, point)
		if err != nil && !errors.Is(err, errRepeat) {
			return whole, err
		}
		whole.Results, whole.Took = append(whole.Results, outcome.Results...), whole.Took+outcome.Took
	}
	return whole, nil
}

// attempt waits until a task's share of the memory is free, and computes it once.
func (p *pool) attempt(ctx context.Context, task compute.Task, point int) (compute.Outcome, error) {
	first := realization{task.Point, task.First}
	share, suspect := p.shareOf(first, point)
	if err := p.shares.Acquire(ctx, share); err != nil {
		return compute.Outcome{}, err
	}
	defer p.shares.Release(share)
	if suspect {
		task.Count = 1
	}
	task.Release = suspect || p.tight()
	process, err := p.enter()
	if err != nil {
		return compute.Outcome{}, err
	}
	defer context.AfterFunc(ctx, process.Hurry)()
	began := time.Now()
	outcome, err := process.Compute(task)
	crash := new(compute.Crash)
	if !errors.As(err, &crash) {
		p.leave(process)
		return outcome, err
	}
	if err := p.blame(process, crash, first, task.Count); err != nil {
		return compute.Outcome{}, err
	}
	failure := compute.Result{Error: "its process has died: " + crash.Reason, Stack: crash.Stack, OutOfMemory: crash.OutOfMemory}
	return compute.Outcome{Results: []compute.Result{failure}, Took: time.Since(began)}, nil
}

// shareOf returns the bytes to reserve for a task, which are all for one that starts
// with a realization that has killed a process.
func (p *pool) shareOf(first realization, point int) (share int64, suspect bool) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.blamed[first] {
		return p.room, true
	}
	share = p.study.MemoryAt(point)
	if p.concurrency < float64(p.cores) {
		share = max(share, p.room/int64(p.concurrency))
	}
	return min(share, p.room), false
}

// enter adds a task to the process, which it starts if there is none.
func (p *pool) enter() (*process, error) {
	p.starting.Lock()
	defer p.starting.Unlock()
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.process == nil && !p.closed {
		p.mu.Unlock()
		computer, err := p.start()
		p.mu.Lock()
		if err != nil {
			return nil, err
		}
		p.process = &process{Computer: computer}
	}
	if p.closed {
		p.endProcess()
		return nil, errPoolClosed
	}
	p.process.tasks++
	return p.process, nil
}

func (p *pool) start() (compute.Computer, error) {
	if !mayStartChildren.Load() {
		return compute.NewInProcess(p.study, p.cores), nil
	}
	setup := compute.Setup{Study: p.study.YAML(), Cores: p.cores, Memory: p.room}
	child, err := compute.Start(setup, p.read, allowed().Memory)
	if errors.Is(err, compute.ErrNoChild) {
		p.log.Warn("computing in this process, which a crash of a realization would end", "reason", err)
		return compute.NewInProcess(p.study, p.cores), nil
	} else if err != nil {
		return nil, fmt.Errorf("the process that is to compute cannot load the study: %w", err)
	}
	return child, nil
}

// leave takes a finished task off its process.
func (p *pool) leave(process *process) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.process == process {
		process.tasks--
	}
	p.concurrency = min(p.concurrency+regrowth, float64(p.cores))
}

// blame returns nil if a crash is the fault of a task's first realization.
func (p *pool) blame(process *process, crash *compute.Crash, first realization, count uint32) error {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.closed {
		return errPoolClosed
	}
	if p.process == process { // this task is the first to notice
		p.process, p.concurrency = nil, float64(max(process.tasks/2, 1))
		p.log.Warn("the process that computes has died, and is replaced", "reason", crash.Reason, "tasks", process.tasks)
	}
	if process.tasks > 1 || count > 1 {
		return errRepeat
	}
	p.blamed[first], p.concurrency = true, float64(p.cores)
	return nil
}

// retire closes the pool once its present tasks are done.
func (p *pool) retire(ctx context.Context) {
	if p.shares.Acquire(ctx, p.room) == nil {
		defer p.shares.Release(p.room)
	}
	p.close()
}

// close ends the process, with any tasks that it has.
func (p *pool) close() {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.closed = true
	p.endProcess()
}

func (p *pool) endProcess() {
	if p.process != nil {
		p.process.Close()
		p.process = nil
	}
}
