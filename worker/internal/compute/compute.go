// Package compute turns batches of realizations into their records, in this process
// or in a child of it.
//
// Go cannot recover from a lack of memory or an overflow of the stack. If a child does
// the computing, its parent outlives those, and knows that a realization was the cause
// and not a scheduler: a scheduler would have ended the parent too.
package compute

import (
	"runtime/debug"
	"strings"
	"sync/atomic"
	"time"

	"github.com/hyperc/hyperc/ensembles"
)

// fullOutcome is the size in bytes at which a task is cut short.
const fullOutcome = 2 << 20

// Task is the realizations First, First + Stride, … of a point.
type Task struct {
	Core                 int // which has no other task at the time
	Point                uint64
	First, Count, Stride uint32
	Budget               time.Duration // after which no further realization is begun
	// Release says to give the memory back afterwards, and not to keep it for the core's next task.
	Release bool
}

// Outcome is what has come of at least the first realization of a task.
type Outcome struct {
	Results []Result
	Took    time.Duration
}

// Result is a record, or else an error.
type Result struct {
	Record       []byte
	Error, Stack string
	OutOfMemory  bool
}

// Computer computes the tasks of one study. It is safe for concurrent use.
type Computer interface {
	Compute(Task) (Outcome, error)
	// Hurry makes every task end after its present realization.
	Hurry()
	// Close frees the computer. Tasks in progress may fail.
	Close()
}

// InProcess is a Computer in this process.
type InProcess struct {
	study     *ensembles.Study
	realizers []*ensembles.Realizer // by core
	hurried   atomic.Bool
}

// NewInProcess returns a computer with so many cores.
func NewInProcess(study *ensembles.Study, cores int) *InProcess {
	return &InProcess{study: study, realizers: make([]*ensembles.Realizer, cores)}
}

// Compute does as much of a task as its budget allows. The study must have its point.
func (c *InProcess) Compute(task Task) (outcome Outcome, _ error) {
	if c.realizers[task.Core] == nil {
		c.realizers[task.Core] = c.study.NewRealizer()
	}
	point, _ := c.study.Point(task.Point)
	began, size := time.Now(), 0
	var record []byte
	for i := range task.Count {
		var err error
		record, err = c.realizers[task.Core].Realize(record[:0], point, int(task.First+i*task.Stride))
		result := Result{Record: append([]byte(nil), record...)}
		if err != nil {
			result.Error, result.Stack, _ = strings.Cut(strings.ToValidUTF8(err.Error(), "?"), "\n\n")
		}
		outcome.Results = append(outcome.Results, result)
		size += len(record) + len(result.Error) + len(result.Stack)
		if size > fullOutcome || time.Since(began) > task.Budget || c.hurried.Load() {
			break
		}
	}
	if task.Release {
		c.realizers[task.Core] = nil
		debug.FreeOSMemory()
	}
	outcome.Took = time.Since(began)
	return outcome, nil
}

// Hurry implements Computer.
func (c *InProcess) Hurry() { c.hurried.Store(true) }

// Close implements Computer. Tasks in progress run to their end.
func (c *InProcess) Close() { c.Hurry() }
