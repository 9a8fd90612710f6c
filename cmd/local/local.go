// Package local runs a study on this machine, in one call.
package local

import (
	"context"
	"fmt"
	"os"

	"github.com/hashicorp/go-hclog"
	"google.golang.org/grpc"

	"github.com/hyperc/hyperc/coordinator"
	"github.com/hyperc/hyperc/ensembles"
	"github.com/hyperc/hyperc/ensembles/folder"
	"github.com/hyperc/hyperc/worker"
)

// Options says how to run a study. All may be left out.
type Options struct {
	// Dir is the folder for the journal and the tables, which are those of `hyperc run`.
	// The same call then resumes or extends the run. Without it, nothing is kept.
	Dir string
	// Cores is how many realizations to compute at a time, if memory allows. By default
	// it is all that the process may use.
	Cores int
	Log   hclog.Logger
}

// Run computes a study and returns its realizations, ordered by point and index. If
// ctx ends or some realizations fail, it returns the others together with an error.
//
// A realization that kills its process ends the program, unless that calls worker.Init.
//
// The results are all in memory, at some kilobytes each. For millions of them, use
// coordinator.Run with Workers, and then coordinator.Results or the tables.
func Run(ctx context.Context, study *ensembles.Study, opt Options) ([]ensembles.Realization, error) {
	if opt.Dir == "" {
		dir, err := os.MkdirTemp("", "hyperc-")
		if err != nil {
			return nil, err
		}
		defer os.RemoveAll(dir)
		opt.Dir = dir
	}
	workers, err := Workers(study, opt.Cores, opt.Log)
	if err != nil {
		return nil, err
	}
	outcome, err := coordinator.Run(ctx, study, coordinator.Config{Dir: opt.Dir, Local: workers, Log: opt.Log})
	if err != nil {
		return nil, err
	}
	var all []ensembles.Realization
	for r, err := range coordinator.Results(opt.Dir) {
		if err != nil {
			return nil, err
		}
		all = append(all, r)
	}
	switch m := outcome.Manifest; {
	case m.State == folder.Interrupted:
		return all, fmt.Errorf("interrupted with %d of %d realizations done: %w", m.Done, m.Total, context.Cause(ctx))
	case m.Failed > 0:
		return all, fmt.Errorf("%d of %d realizations failed, the first with: %s", m.Failed, m.Total, m.Failures[0].Error)
	}
	return all, nil
}

// Workers returns a value for coordinator.Config.Local, with cores and log as in
// Options. It fails for a study of which not even one realization fits into memory.
func Workers(study *ensembles.Study, cores int, log hclog.Logger) (func(context.Context, grpc.ClientConnInterface) error, error) {
	if _, err := worker.Fit(study, 1, nil); err != nil {
		return nil, err
	}
	return func(ctx context.Context, conn grpc.ClientConnInterface) error {
		return worker.Config{Cores: cores, Log: log}.Local(ctx, conn, study)
	}, nil
}
