// Package compute turns batches of realizations into their records, in this process
// or in a child of it.
//
// Go cannot recover from a lack of memory or an overflow of the stack. If a child does
// the computing, its parent outlives those, and knows that a realization was the cause
// and not a scheduler: a scheduler would have ended the parent too. A child has one task
// at a time, so its end costs no other task anything.
package compute

import (
	"context"
	"runtime/debug"
	"strings"
	"time"

	"github.com/hyperc/hyperc/ensembles"
)

// fullOutcome is the size in bytes at which a task is cut short.
const fullOutcome = 2 << 20

// Task is the realizations First, First + Stride, … of a point.
type Task struct {
	Point                uint64
	First, Count, Stride uint32
	Budget               time.Duration // after which no further realization is begun
	// Release says to give the memory back afterwards, and not to keep it for the core's next task.
	Release bool
	// Memory is the bytes within which the collector tries to keep a child.
	Memory int64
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

// Computer computes the tasks of one study, one at a time.
type Computer interface {
	// Compute does as much of a task as its budget allows. The study must have its point. Once ctx
	// has ended, this and every later task may end after its present realization.
	Compute(ctx context.Context, task Task) (Outcome, error)
}

// InProcess is a Computer in this process.
type InProcess struct {
	study    *ensembles.Study
	realizer *ensembles.Realizer // or nil, until a task needs it
}

// NewInProcess returns a computer for a study.
func NewInProcess(study *ensembles.Study) *InProcess { return &InProcess{study: study} }

// Compute implements Computer. It has no error.
func (c *InProcess) Compute(ctx context.Context, task Task) (outcome Outcome, _ error) {
	if c.realizer == nil {
		c.realizer = c.study.NewRealizer()
	}
	point, _ := c.study.Point(task.Point)
	began, size := time.Now(), 0
	var record []byte
	for i := range task.Count {
		var err error
		record, err = c.realizer.Realize(record[:0], point, int(task.First+i*task.Stride))
		result := Result{Record: append([]byte(nil), record...)}
		if err != nil {
			result.Error, result.Stack, _ = strings.Cut(strings.ToValidUTF8(err.Error(), "?"), "\n\n")
		}
		outcome.Results = append(outcome.Results, result)
		size += len(record) + len(result.Error) + len(result.Stack)
		if size > fullOutcome || time.Since(began) > task.Budget || ctx.Err() != nil {
			break
		}
	}
	if task.Release {
		c.realizer = nil
		debug.FreeOSMemory()
	}
	outcome.Took = time.Since(began)
	return outcome, nil
}
