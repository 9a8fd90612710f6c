// Package ensemble chooses and draws the figures of a run from the shape of its study,
// and says in sentences what they show.
package ensemble

import (
	"slices"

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

	varied    []*model.Param  // scanned or drawn
	columns   []record.Column // the statistics of the summary
	cells     []*cell         // those with a realization, in the tables' order
	byKey     map[string]*cell
	compared  *model.Param // whose curves share a panel, or nil if each cell can have its own
	crossings []crossing
	fits      []fit
}

// Read returns the sentences, figures and summary of a run's tables.
func Read(s *study.Study, folder *tables.Folder) (*content.Findings, error) {
	r := &run{study: s, folder: folder, columns: record.Numeric(s.StatisticColumns()), byKey: map[string]*cell{}}
	scanned := s.Scanned()
	for _, p := range s.Columns {
		if s.Axis(p).Draw != nil || slices.Contains(scanned, p) {
			r.varied = append(r.varied, p)
		}
	}
	if err := r.readSummary(); err != nil || len(r.cells) == 0 {
		return &r.Findings, err
	}
	r.compared = r.chooseCompared()
	// A jump has no threshold and no loop, so only the curves show it.
	swept := slices.DeleteFunc(slices.Clone(r.cells), func(c *cell) bool { return c.mainLeg < 0 })
	if len(swept) == 0 {
		return &r.Findings, r.curves(nil)
	}
	if len(content.Sweeps(swept[0].legs)) > 2 {
		r.Notes = append(r.Notes, "Gaps, clusters and cascades are drawn for one sweep only, and the loop for the first that returns.")
	}
	for _, step := range []func([]*cell) error{
		r.readBoundary, r.readFits,
		r.phaseDiagrams, r.scaling, r.curves, r.scans, r.scatters, r.histograms, r.distributions, r.winnerRanks, r.wins,
	} {
		if err := step(swept); err != nil {
			return nil, err
		}
	}
	r.OpenWith(r.purposes(swept)...)
	r.answer(swept)
	return &r.Findings, nil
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
	names = append(names, "gap-map")
	if len(r.study.PT) == 0 { // whoever chooses the samples of p_T is after the curves
		names = append(names, "scaling", "gap-vs-"+scanned)
	}
	return append(names, "curves")
}
