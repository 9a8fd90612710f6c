// Package ensemble chooses and draws the figures of a run from the shape of its study,
// and says in sentences what they show.
package ensemble

import (
	"slices"
	"sync"

	"github.com/hyperc/hyperc/ensembles/internal/model"
	"github.com/hyperc/hyperc/ensembles/internal/record"
	"github.com/hyperc/hyperc/ensembles/internal/study"
	"github.com/hyperc/hyperc/ensembles/report/internal/content"
	"github.com/hyperc/hyperc/ensembles/report/internal/tables"
)

// run is the results of a study, and what has been drawn of them.
type run struct {
	content.Findings
	study  *study.Study
	folder *tables.Folder

	listed    []*model.Param  // scanned or drawn
	varied    []*model.Param  // the same, without those that are tied to another
	columns   []record.Column // the statistics of the summary
	cells     []*cell         // those of the grid that have a realization, in the tables' order
	byKey     map[string]*cell
	compared  *model.Param // whose curves share a panel, or nil if each cell can have its own
	crossings []crossing
	fits      []fit
	// mostAffected is the cell of the strongest effect, if the run holds several scenarios. Otherwise it is nil.
	mostAffected *cell
	// networkMap calls newNetworkMap when a figure first needs it.
	networkMap func() (*networkMap, error)

	gapLimits      []gapLimit
	crossingLimits []crossingLimit
}

// newRun reads the summary. Of a study with scenarios it reads the named ones, in this and in all other tables.
func newRun(s *study.Study, folder *tables.Folder, scenarios ...string) (*run, error) {
	r := &run{study: s, folder: folder, columns: record.Numeric(s.StatisticColumns()), byKey: map[string]*cell{}}
	r.networkMap = sync.OnceValues(r.newNetworkMap)
	scanned := s.Scanned()
	if s.Scenarios != nil {
		r.folder = folder.Where(s.ScenarioParam.Name, scenarios...)
	}
	if len(scenarios) < 2 {
		scanned = without(scanned, s.ScenarioParam)
	}
	for _, p := range s.Columns {
		if s.Axis(p).Draw != nil || slices.Contains(scanned, p) {
			r.listed = append(r.listed, p)
		}
	}
	r.varied = slices.DeleteFunc(slices.Clone(r.listed), func(p *model.Param) bool { return s.TiedTo(p) != nil })
	return r, r.readSummary()
}

// Read returns the sentences, figures and summary of a run's tables. If the study has scenarios, their
// effects come first, and the rest is of the baseline.
func Read(s *study.Study, folder *tables.Folder) (*content.Findings, error) {
	r, err := newRun(s, folder, study.BaselineName)
	if err != nil || len(r.cells) == 0 {
		return &r.Findings, err
	}
	// A jump has no threshold and no loop, so only the curves show it.
	swept := keeping(r.cells, func(c *cell) bool { return c.mainLeg >= 0 })
	r.cells = onGrid(r.cells)
	r.compared = r.chooseCompared()
	r.answerSetting()
	states := r.states
	if len(s.Scenarios) > 1 {
		if err := r.compareScenarios(folder); err != nil {
			return nil, err
		}
		if s.HasShock() { // the baseline's sweep is cut in two, which leaves little to say of it
			r.qualifyIntervals(r.cells)
			return &r.Findings, nil
		}
		states = func([]*cell) error { return nil } // they are drawn with the leading scenarios
	}
	if len(swept) == 0 {
		return &r.Findings, states(nil)
	}
	ofScenarios := len(r.Figures)
	if len(content.Sweeps(swept[0].legs)) > 2 {
		r.Notes = append(r.Notes, "Gaps, clusters and cascades are drawn for one sweep only, and the loop for the first that returns.")
	}
	// The points of refine lie on one line each, so only what follows such a line shows them.
	grid := onGrid(swept)
	for _, step := range []struct {
		do    func([]*cell) error
		cells []*cell
	}{
		{r.listTables, swept}, {r.readBoundary, swept}, {r.readFits, grid}, {r.readLimits, grid},
		{r.finiteSize, swept}, {r.phaseDiagrams, swept}, {r.design, grid}, {r.scaling, grid}, {states, grid}, {r.scans, swept},
		{r.scatters, grid}, {r.histograms, grid}, {r.distributions, grid}, {r.winnerRanks, grid}, {r.wins, grid},
	} {
		if err := step.do(step.cells); err != nil {
			return nil, err
		}
	}
	if ofScenarios == 0 {
		r.OpenWith(r.purposes(swept)...)
	} else {
		for _, f := range r.Figures[ofScenarios:] {
			f.Caption += " The figure is of the baseline."
		}
	}
	if len(s.Scenarios) > 1 {
		r.Answers = append(r.Answers, "What follows is of the baseline.")
	}
	r.answer(grid)
	return &r.Findings, nil
}

// states draws how the state changes along p_T, and what each node does.
func (r *run) states([]*cell) error {
	if err := r.curves(); err != nil {
		return err
	}
	return r.nodeMaps()
}

// observesOnlyWinner reports whether a study is made to find out who wins.
func (r *run) observesOnlyWinner() bool {
	return r.study.Observe.Winner && len(r.study.ObservedGroups) == 1
}

// purposes names the figures that the study may have been made for, the likeliest first.
func (r *run) purposes(cells []*cell) (names []string) {
	var scanned string
	if params := r.scanned(cells); len(params) > 0 && len(levels(cells, params[0])) > 2 {
		scanned = r.fileName(params[0])
	}
	if r.observesOnlyWinner() {
		names = append(names, "winner-vs-"+scanned, "winner-ranks")
	}
	if len(r.gapLimits) > 0 {
		names = append(names, "finite-size", "scaling")
	}
	names = append(names, "gap-map")
	if len(r.study.PT) == 0 { // whoever chooses the samples of p_T is after the curves
		names = append(names, "finite-size", "scaling", "gap-vs-"+scanned)
	}
	return append(names, "curves")
}
