package ensembles

import (
	"os"
	"slices"
	"strings"
	"time"

	"github.com/hyperc/hyperc/ensembles/folder"
	"github.com/hyperc/hyperc/ensembles/internal/study"
	"github.com/hyperc/hyperc/ensembles/internal/table"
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

// Trace writes one realization in full to dir. It replaces an earlier trace there once it is whole.
// The study must have one point.
func (s *Study) Trace(dir string, opt TraceOptions) (*Trace, error) {
	options, err := s.traceOptions(opt)
	if err != nil {
		return nil, folder.Refusef("%w", err)
	}
	claim := func() ([]table.Format, error) {
		return s.claim(dir, folder.Trace, opt.Format, trace.Of(s.study, options))
	}
	if _, err := claim(); err != nil {
		return nil, err
	} else if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, err
	}
	w, err := folder.Dir{Path: dir}.Lock()
	if err != nil {
		return nil, err
	}
	defer w.Unlock()
	formats, err := claim() // another command may have written the folder while this one waited
	if err != nil {
		return nil, err
	}
	folder.RemoveDrafts(dir)
	host, _ := os.Hostname()
	m := folder.Manifest{
		Kind: folder.Trace, State: folder.Running, Realization: &opt.Realization, Points: 1, Total: 1,
		Started: time.Now().UTC(), Inputs: s.Inputs(), Hosts: []string{host},
	}
	earlier, _ := folder.ReadManifest(dir)
	if earlier == nil { // the manifest keeps a run out
		if err := m.Write(w.Dir()); err != nil {
			return nil, err
		}
	}
	result, err := trace.Write(s.study, options, dir, formats, func(tables []*folder.Draft) error {
		// Replacing nothing enters the files of an earlier release, which are known by their manifest.
		if err := w.Replace(nil); err != nil {
			return err
		} else if err := m.Write(w.Dir()); err != nil {
			return err
		}
		return s.storeWith(w, folder.Drafts{folder.Table: tables})
	})
	if err != nil {
		if m.State, m.Error = folder.Failed, err.Error(); earlier == nil {
			_ = m.Write(w.Dir()) // the first error is the one to tell
		}
		return nil, err
	}
	m.State, m.Complete, m.Done, m.CoreSeconds = folder.Finished, true, 1, time.Since(m.Started).Seconds()
	tables := Tables{Paths: result.Paths, Complete: true, Digest: result.Digest.Rows, Omitted: result.Digest.Omitted}
	return &Trace{tables, result.Certified, result.Unstable}, m.Write(w.Dir())
}

func (s *Study) traceOptions(opt TraceOptions) (options trace.Options, err error) {
	options = trace.Options{Realization: opt.Realization, Certify: opt.Certify}
	isAnother := func(p study.Point) bool { // than the first, and than the baseline of a scenario that is picked
		return !p.Repeats && (s.study.PickedScenario == "" || p.Values.Is(s.study.ScenarioParam, s.study.PickedScenario))
	}
	g := s.study.Points[0].Group
	_, most := s.RealizationsAt(0)
	switch points, _ := s.ComputedPoints(); {
	case slices.ContainsFunc(s.study.Points[1:], isAnother):
		return options, folder.Refusef("a trace shows one point, and this study has %d; choose one with flags, such as %s",
			points, strings.Join(s.Select(0), " "))
	case opt.Realization < 0:
		return options, folder.Refusef("--realization: counts from 0, so cannot be %d", opt.Realization)
	case g != nil && s.study.Catalog.Generated && opt.Realization >= max(len(g.Rows), most):
		return options, folder.Refusef("--realization: the generator has made the networks of realizations 0 to %d, and not of %d",
			len(g.Rows)-1, opt.Realization)
	case opt.States != "":
		if options.States, err = study.Prices("states", opt.States); err != nil {
			return options, err
		}
	case len(s.study.PT) <= fewStates:
		options.States = s.study.PT
	}
	return options, s.study.CheckDraws(0, opt.Realization)
}
