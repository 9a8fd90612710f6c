package worker

import (
	"context"
	"errors"
	"time"

	"golang.org/x/sync/errgroup"

	pb "github.com/hyperc/hyperc/proto/hyperc/v1"
	"github.com/hyperc/hyperc/worker/internal/compute"
)

const (
	// unacknowledged is how many reports of a core may be on their way, so that
	// it never waits for the coordinator's disk.
	unacknowledged = 8

	leaseTimeout  = 30 * time.Second
	reportTimeout = 5 * time.Minute
)

// core computes one realization at a time.
type core struct {
	*worker
	index int
	pool  *pool // of its latest lease
}

// run works until ctx ends, and returns once its reports are through.
func (c *core) run(ctx context.Context) {
	var reports errgroup.Group
	reports.SetLimit(unacknowledged)
	for ctx.Err() == nil {
		batch, err := c.lease(ctx)
		if err != nil && ctx.Err() == nil {
			c.end(err)
		}
		if batch == nil {
			continue
		}
		release := c.hold(batch.Lease)
		report, err := c.compute(ctx, batch)
		reports.Go(func() error {
			defer release()
			if report != nil {
				err = c.call(c.talk, reportTimeout, func(ctx context.Context, s *session) error {
					_, err := s.Report(ctx, report)
					return err
				})
			}
			if err != nil {
				c.end(err)
			}
			return nil
		})
		if c.pool.tight() {
			_ = reports.Wait() // until then, the coordinator counts this batch's memory as taken
		}
	}
	_ = reports.Wait() // errors have gone to c.end
}

// lease returns the next batch, or nil if there is none for now.
func (c *core) lease(ctx context.Context) (batch *pb.Batch, err error) {
	err = c.call(ctx, leaseTimeout, func(ctx context.Context, s *session) error {
		if c.index >= s.cores {
			return sleep(ctx, time.Second)
		}
		c.pool = s.pool
		response, err := s.Lease(ctx, &pb.LeaseRequest{Worker: c.id, Cores: uint32(s.cores), Memory: uint64(s.room)})
		if batch = response.GetBatch(); response.GetFinished() {
			return errFinished
		}
		return err
	})
	return batch, err
}

// compute does as much of a batch as its budget and ctx allow. It returns no report if
// the worker has stopped, or turned to another study, before any result.
func (c *core) compute(ctx context.Context, batch *pb.Batch) (*pb.ReportRequest, error) {
	point, ok := c.pool.study.Point(batch.Point)
	if !ok {
		return nil, errors.New("the coordinator reads the study differently; use the same version of hyperc on both")
	}
	outcome, err := c.pool.compute(ctx, c.index, compute.Task{
		Point: batch.Point, First: batch.First, Count: batch.Count, Stride: batch.Stride,
		Budget: time.Duration(batch.BudgetMillis) * time.Millisecond,
	}, point)
	if err != nil && ctx.Err() == nil && !errors.Is(err, compute.ErrClosed) {
		return nil, err
	} else if len(outcome.Results) == 0 {
		return nil, nil
	}
	report := &pb.ReportRequest{Worker: c.id, Lease: batch.Lease, Point: batch.Point, Nanos: uint64(outcome.Took)}
	for i, r := range outcome.Results {
		report.Results = append(report.Results, &pb.Result{
			Realization: batch.First + uint32(i)*batch.Stride, Record: r.Record, Error: r.Error, Stack: r.Stack, OutOfMemory: r.OutOfMemory,
		})
	}
	return report, nil
}
