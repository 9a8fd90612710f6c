package ensemble

import (
	"cmp"
	"math"
	"slices"

	"github.com/hyperc/hyperc/ensembles/internal/model"
	"github.com/hyperc/hyperc/ensembles/internal/stats"
	"github.com/hyperc/hyperc/ensembles/internal/study"
	"github.com/hyperc/hyperc/ensembles/internal/tabulate"
	"github.com/hyperc/hyperc/ensembles/report/internal/chart"
	"github.com/hyperc/hyperc/ensembles/report/internal/tables"
)

// This file reads the table effects, and finds those that are clear in view of how many are compared.

// effect is a row of the table effects.
type effect struct {
	scenario int // in the study's Scenarios
	cell     *cell
	leg      int
	baseline float64
	// estimate has an interval that holds together with those of all other comparisons, unless the effect is exact.
	estimate
	exact bool // nothing is random
	clear bool // its interval leaves out all values that are negligible

	pairs, changed int // how many realizations there are, and how many of them differ
}

// stronger orders clear effects before the others, and then by their size.
func stronger(a, b effect) int {
	if a.clear != b.clear {
		return map[bool]int{true: -1, false: 1}[a.clear]
	}
	return cmp.Compare(math.Abs(b.value), math.Abs(a.value))
}

// ranking is the effects on a measure that are not 0 in every realization, the strongest first. Of several
// legs of one cell it has the strongest.
type ranking struct {
	measure
	effects  []effect
	compared map[int]bool // the scenarios that have a pair of realizations
}

// scenarios returns the strongest effect of each scenario for which a condition holds.
func (k *ranking) scenarios(holds func(effect) bool) (strongest []effect) {
	seen := map[int]bool{}
	for _, e := range k.effects {
		if holds(e) && !seen[e.scenario] {
			seen[e.scenario], strongest = true, append(strongest, e)
		}
	}
	return strongest
}

func isClear(e effect) bool { return e.clear }

func anyEffect(effect) bool { return true }

// comparison is what the scenarios of a run do to the cells of its baseline.
type comparison struct {
	*run
	rankings []*ranking // of the measures that the tables have
	count    int        // of all scenarios, cells, legs and measures
}

const (
	// rareShare is the share of realizations above which another winner or a displacement counts. A single one proves
	// that it can happen, so a test against 0 would find every rare event clear.
	rareShare = 0.01
	// roundingShare is the share of the baseline's value up to which a difference may be due to rounding.
	roundingShare = 1e-9
)

func (r *run) readEffects(folder *tables.Folder) (*comparison, error) {
	all, intervals := &comparison{run: r}, 0
	for _, m := range r.measures() {
		all.rankings = append(all.rankings, &ranking{measure: m, compared: map[int]bool{}})
		for _, c := range r.cells {
			for leg := range c.legs {
				if m.on(c, leg) {
					all.count += len(r.study.Scenarios) - 1
					intervals += m.intervals() * (len(r.study.Scenarios) - 1)
				}
			}
		}
	}
	byName, exact := map[string]int{}, map[string]bool{}
	for i, sc := range r.study.Scenarios {
		byName[sc.Name] = i
	}
	for _, p := range r.study.Points {
		exact[key(p.Values, r.varied...)] = !p.Random()
	}
	joint := stats.NewJoint(intervals)
	err := folder.Each("effects", func(row tables.Row) {
		for _, k := range all.rankings {
			if row.Text("quantity") != k.quantity || row.Int("count") < 1 {
				continue
			}
			scenario, known := byName[row.Text("scenario")]
			c, leg := r.find(row), row.Int("leg")
			if known && c != nil && !c.refined && leg >= 0 && leg < len(c.legs) && k.on(c, leg) {
				k.add(effect{scenario: scenario, cell: c, leg: leg, exact: exact[key(c.values, r.varied...)]}, row, joint)
			}
		}
	})
	all.rankings = keeping(all.rankings, func(k *ranking) bool { return len(k.compared) > 0 })
	for _, k := range all.rankings {
		slices.SortStableFunc(k.effects, stronger)
	}
	return all, err
}

// add completes an effect from its row, and keeps it unless it is nil or another leg's is stronger.
func (k *ranking) add(e effect, row tables.Row, joint *stats.Joint) {
	k.compared[e.scenario] = true
	e.baseline, e.estimate = row.Float("baseline_mean"), estimate{row.Float("difference_mean"), math.NaN(), math.NaN()}
	e.pairs, e.changed = row.Int("count"), row.Int("count_changed")
	sem, negligible := row.Float("difference_sem"), roundingShare*math.Abs(e.baseline)
	switch {
	case math.Abs(e.value) <= negligible && !(sem > negligible):
		return
	case e.exact:
		e.clear = true
	case k.quantity == tabulate.WinnerChanged:
		e.low, e.high = joint.OfShare(e.changed, e.pairs)
		e.clear = e.low > rareShare
	case k.isShare: // each realization that differs displaces one agent at least
		often, _ := joint.OfShare(e.changed, e.pairs)
		e.low, e.high = joint.OfMean(e.value, sem, e.pairs)
		e.estimate, e.clear = e.within(often/e.cell.values.Of(model.N), 1), often > rareShare
	default:
		e.low, e.high = joint.OfMean(e.value, sem, e.pairs)
		e.clear = e.low > negligible || e.high < -negligible
	}
	if last := len(k.effects) - 1; last < 0 || k.effects[last].cell != e.cell || k.effects[last].scenario != e.scenario {
		k.effects = append(k.effects, e)
	} else if stronger(e, k.effects[last]) < 0 {
		k.effects[last] = e
	}
}

// maxLeading is how many scenarios are drawn beside the baseline in figures of the state.
const maxLeading = 3

// leading returns the names of the baseline and of the scenarios that come first in the rankings, clear ones before others.
func (c *comparison) leading() []string {
	names := []string{study.BaselineName}
	for _, holds := range []func(effect) bool{isClear, anyEffect} {
		for place := range maxLeading {
			for _, k := range c.rankings {
				if ranked := k.scenarios(holds); place < len(ranked) && !slices.Contains(names, c.name(ranked[place])) {
					names = append(names, c.name(ranked[place]))
				}
			}
		}
	}
	return names[:min(len(names), 1+maxLeading)]
}

func (c *comparison) name(e effect) string { return c.study.Scenarios[e.scenario].Name }

// compareScenarios adds the sentences and figures of the effects to the run of a baseline. Its summary and
// its figures of the state then show the leading scenarios too.
func (r *run) compareScenarios(folder *tables.Folder) error {
	c, err := r.readEffects(folder)
	if err != nil {
		return err
	}
	c.answer()
	c.list()
	c.drawRankings()
	if err := c.drawMaps(); err != nil {
		return err
	}
	names := c.leading()
	shown, err := newRun(r.study, folder, names...)
	if err != nil {
		return err
	}
	shown.cells, shown.networkMap = onGrid(shown.cells), r.networkMap
	shown.compared = shown.chooseCompared()
	if len(c.rankings) > 0 && len(c.rankings[0].effects) > 0 {
		v := slices.Clone(c.rankings[0].effects[0].cell.values)
		v.Set(r.study.ScenarioParam, float64(c.rankings[0].effects[0].scenario))
		shown.mostAffected = shown.byKey[key(v, shown.varied...)]
	}
	err = shown.states(nil)
	r.Figures, r.Summary, r.Notes = append(r.Figures, shown.Figures...), shown.Summary, slices.Concat(r.Notes, shown.Notes)
	if len(names) < len(r.study.Scenarios) {
		r.Notes = append(r.Notes, "The summary and the figures of the state show the baseline and "+chart.Int(len(names)-1)+" of "+
			chart.Int(len(r.study.Scenarios)-1)+" scenarios, those with the strongest effects.")
	}
	return err
}
