package worker

import (
	"context"
	"errors"
	"sync"
	"time"

	"github.com/hashicorp/go-hclog"

	"github.com/hyperc/hyperc/ensembles"
	"github.com/hyperc/hyperc/worker/internal/compute"
)

// shortagesInCompany is how often a realization may run out of memory beside others, before it runs alone.
const shortagesInCompany = 2

// pool computes the tasks of one study, with a process for each core.
//
// A process has one task at a time, so a crash is that task's fault and disturbs no other. Only memory
// is shared. If that runs out among several large tasks, none is blamed: fewer run at a time for a
// while, and the one that was killed is repeated.
type pool struct {
	study *ensembles.Study
	cores int
	memory
	log hclog.Logger

	budget *budget
	guard  *compute.Guard
	// computers has an entry for each core, which only that core touches. It is nil until a task needs it.
	computers []compute.Computer
	warnOnce  sync.Once // of computing in this process
}

func newPool(study *ensembles.Study, read readFunc, cores int, m memory, frozenAfter time.Duration, log hclog.Logger) *pool {
	return &pool{
		study: study, cores: cores, memory: m, log: log, budget: newBudget(m.total),
		guard: compute.NewGuard(study.YAML(), read, allowed().Memory, frozenAfter), computers: make([]compute.Computer, cores),
	}
}

// tight reports whether the memory may keep some cores idle.
func (p *pool) tight() bool {
	return p.budget.lowered() || p.study.Memory() > p.room || p.holds(p.study.Memory()) < int64(p.cores)
}

// compute does as much of a task as its budget and ctx allow. point is the task's.
func (p *pool) compute(ctx context.Context, core int, task compute.Task, point int) (whole compute.Outcome, err error) {
	if task.Count > 1 {
		if outcome, err := p.attempt(ctx, core, task, point, false); !errors.As(err, new(*compute.Crash)) {
			return outcome, err
		}
	}
	// One at a time shows which realization it was. That was reached within the budget, but these steps are slower.
	single, limit := task, 4*max(task.Budget, time.Second)
	single.Count = 1
	for len(whole.Results) < int(task.Count) && whole.Took < limit {
		single.First = task.First + uint32(len(whole.Results))*task.Stride
		outcome, err := p.computeOne(ctx, core, single, point)
		if err != nil {
			return whole, err
		}
		whole.Results, whole.Took = append(whole.Results, outcome.Results...), whole.Took+outcome.Took
	}
	return whole, nil
}

// computeOne computes a task of one realization, until that has a result or is at fault for a crash.
func (p *pool) computeOne(ctx context.Context, core int, task compute.Task, point int) (compute.Outcome, error) {
	for shortages := 0; ; {
		alone := shortages == shortagesInCompany || p.cores == 1
		outcome, err := p.attempt(ctx, core, task, point, alone)
		crash := new(compute.Crash)
		switch {
		case !errors.As(err, &crash):
			return outcome, err
		case crash.Fault == compute.NotOfTask:
		case crash.Fault == compute.OfAllTasks && !alone:
			shortages++
		default:
			outcome.Results = []compute.Result{{Error: "its process has died: " + crash.Reason, Stack: crash.Stack, OutOfMemory: crash.OutOfMemory}}
			return outcome, nil
		}
	}
}

// attempt waits until there is memory for a task, and computes it once. After a crash, the outcome has only its time.
func (p *pool) attempt(ctx context.Context, core int, task compute.Task, point int, alone bool) (compute.Outcome, error) {
	need := p.study.MemoryAt(point) + p.process
	claim, err := p.budget.acquire(ctx, need, alone)
	if err != nil {
		return compute.Outcome{}, err
	}
	defer p.budget.release(claim)
	// Memory that no estimate has claimed is shared evenly. Above its share, a process collects its garbage more often.
	task.Release, task.Memory = p.tight(), min(max(need, p.total/int64(p.cores)), p.room+p.process)
	began := time.Now()
	var outcome compute.Outcome
	if p.computers[core] == nil {
		p.computers[core], err = p.start()
	}
	if err == nil {
		outcome, err = p.computers[core].Compute(ctx, task)
	}
	if crash := new(compute.Crash); errors.As(err, &crash) {
		p.computers[core], outcome.Took = nil, time.Since(began)
		const died = "a process that computes has died, and is replaced"
		switch crash.Fault {
		case compute.OfTask:
			p.log.Warn(died, "reason", crash.Reason)
		case compute.OfAllTasks:
			others := p.budget.lower(claim)
			p.log.Warn(died, "reason", crash.Reason, "cores_for_now", max(others, 1))
		}
	} else if err == nil {
		p.budget.finished()
	}
	return outcome, err
}

func (p *pool) start() (compute.Computer, error) {
	if !mayStartChildren.Load() {
		return compute.NewInProcess(p.study), nil
	}
	child, err := p.guard.Start()
	if errors.Is(err, compute.ErrNoChild) {
		p.warnOnce.Do(func() {
			p.log.Warn("computing in this process, which a crash of a realization would end", "reason", err)
		})
		return compute.NewInProcess(p.study), nil
	} else if err != nil {
		return nil, err
	}
	return child, nil
}

// retire ends the processes once their present tasks are done.
func (p *pool) retire(ctx context.Context) {
	if claim, err := p.budget.acquire(ctx, 0, true); err == nil {
		defer p.budget.release(claim)
	}
	p.guard.Close()
}
