package ensembles

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/hyperc/hyperc/ensembles/folder"
	"github.com/hyperc/hyperc/ensembles/internal/study"
	"github.com/hyperc/hyperc/ensembles/internal/table"
	"github.com/hyperc/hyperc/ensembles/internal/tabulate"
	"github.com/hyperc/hyperc/ensembles/internal/trace"
)

// fewStates is the longest p_t that a trace takes for its states unasked.
const fewStates = 32

// TraceOptions says what to trace.
type TraceOptions struct {
	Realization int
	Format      string // as for WriteTables
	// States lists, like a flag, the values of p_T at which to write every agent.
	// If empty, they are the study's p_t, provided that has at most 32.
	States string
	// Certify checks that those states and the end of each leg are equilibria.
	Certify bool
}

// Trace tells what came of a trace.
type Trace struct {
	Tables
	Certified int   // states found to be equilibria
	Unstable  error // why the first that is none is none, or nil
}

// Trace writes one realization in full to dir, replacing an earlier trace
// there. The study must have one point.
func (s *Study) Trace(dir string, opt TraceOptions) (*Trace, error) {
	options, err := s.traceOptions(dir, opt)
	if err != nil {
		return nil, folder.Refusef("%w", err)
	}
	host, _ := os.Hostname()
	m := folder.Manifest{
		Kind: folder.Trace, State: folder.Running, Realization: &opt.Realization, Points: 1, Total: 1,
		Started: time.Now().UTC(), Inputs: s.Inputs(), Hosts: []string{host},
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, err
	}
	folder.RemoveDrafts(dir)
	if err := m.Write(dir); err != nil {
		return nil, err
	}
	result, err := trace.Write(s.study, options, dir, tabulate.Formats(dir, table.Format(opt.Format)))
	if err == nil {
		err = s.Store(dir)
	}
	if err != nil {
		m.State, m.Error = folder.Failed, err.Error()
		_ = m.Write(dir) // the first error is the one to tell
		return nil, err
	}
	for _, name := range tableFiles(trace.Names) {
		if path := filepath.Join(dir, name); !slices.Contains(result.Paths, path) {
			_ = os.Remove(path) // of an earlier trace, if it is there
		}
	}
	m.State, m.Complete, m.Done, m.CoreSeconds = folder.Finished, true, 1, time.Since(m.Started).Seconds()
	tables := Tables{Paths: result.Paths, Complete: true, Digest: result.Digest.Rows, Omitted: result.Digest.Omitted}
	return &Trace{tables, result.Certified, result.Unstable}, m.Write(dir)
}

func (s *Study) traceOptions(dir string, opt TraceOptions) (options trace.Options, err error) {
	options = trace.Options{Realization: opt.Realization, Certify: opt.Certify}
	isAnother := func(p study.Point) bool { // than the first, and than the baseline of a scenario that is picked
		return !p.Repeats && (s.study.PickedScenario == "" || p.Values.Is(s.study.ScenarioParam, s.study.PickedScenario))
	}
	switch points, _ := s.ComputedPoints(); {
	case slices.ContainsFunc(s.study.Points[1:], isAnother):
		return options, folder.Refusef("a trace shows one point, and this study has %d; choose one with flags, such as %s",
			points, strings.Join(s.Select(0), " "))
	case opt.Realization < 0:
		return options, folder.Refusef("--realization: counts from 0, so cannot be %d", opt.Realization)
	case opt.States != "":
		if options.States, err = study.Prices("states", opt.States); err != nil {
			return options, err
		}
	case len(s.study.PT) <= fewStates:
		options.States = s.study.PT
	}
	if err := CheckFormat(opt.Format); err != nil {
		return options, err
	}
	return options, Claim(dir, folder.Trace)
}
