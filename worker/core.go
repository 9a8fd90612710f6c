package worker

import (
	"context"
	"errors"
	"strings"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/hyperc/hyperc/ensembles"
	pb "github.com/hyperc/hyperc/proto/hyperc/v1"
)

const (
	// unacknowledged is how many reports of a core may be on their way, so that
	// it never waits for the coordinator's disk.
	unacknowledged = 8
	// fullReport is the size in bytes at which a batch is cut short.
	fullReport = 2 << 20

	leaseTimeout  = 30 * time.Second
	reportTimeout = 5 * time.Minute
)

// core computes one realization at a time.
type core struct {
	*worker
	index int
	end   context.CancelCauseFunc

	study    *ensembles.Study
	realizer *ensembles.Realizer
	record   []byte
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
			if err == nil {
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
	}
	_ = reports.Wait() // errors have gone to c.end
}

// lease returns the next batch, or nil if there is none for now.
func (c *core) lease(ctx context.Context) (batch *pb.Batch, err error) {
	err = c.call(ctx, leaseTimeout, func(ctx context.Context, s *session) error {
		if c.index >= s.cores {
			c.study, c.realizer = nil, nil
			return sleep(ctx, time.Second)
		}
		if c.study != s.study {
			c.study, c.realizer = s.study, s.study.NewRealizer()
		}
		response, err := s.Lease(ctx, &pb.LeaseRequest{Worker: c.id, Cores: uint32(s.cores)})
		if batch = response.GetBatch(); response.GetFinished() {
			return errFinished
		}
		return err
	})
	return batch, err
}

// compute does as much of a batch as its budget and ctx allow.
func (c *core) compute(ctx context.Context, batch *pb.Batch) (*pb.ReportRequest, error) {
	point, ok := c.study.Point(batch.Point)
	if !ok {
		return nil, errors.New("the coordinator reads the study differently; use the same version of hyperc on both")
	}
	report := &pb.ReportRequest{Worker: c.id, Lease: batch.Lease, Point: batch.Point}
	began, budget, size := time.Now(), time.Duration(batch.BudgetMillis)*time.Millisecond, 0
	for i := range batch.Count {
		result := &pb.Result{Realization: batch.First + i*batch.Stride}
		var err error
		if c.record, err = c.realizer.Realize(c.record[:0], point, int(result.Realization)); errors.As(err, new(unfetched)) {
			return nil, err // the realization is not to blame
		} else if err != nil {
			result.Error = strings.ToValidUTF8(err.Error(), "?")
		}
		result.Record, report.Results = append([]byte(nil), c.record...), append(report.Results, result)
		if size += len(c.record); size > fullReport || time.Since(began) > budget || ctx.Err() != nil {
			break
		}
	}
	report.Nanos = uint64(time.Since(began))
	return report, nil
}
