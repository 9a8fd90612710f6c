package tabulate

import (
	"math"
	"slices"

	"github.com/hyperc/hyperc/ensembles/internal/record"
	"github.com/hyperc/hyperc/ensembles/internal/stats"
	"github.com/hyperc/hyperc/ensembles/internal/study"
	"github.com/hyperc/hyperc/ensembles/internal/table"
	"github.com/hyperc/hyperc/ensembles/parts"
)

// WinnerChanged is the quantity of the table effects that is 1 where a scenario has another winner than the baseline.
const WinnerChanged = "winner_changed"

var effectsTable = Definition{
	Name: "effects", follow: newEffects, columns: slices.Concat(Columns(table.Text, "other other_name"), effectColumns),
	applies: func(s *study.Study) bool { return s.Scenarios != nil },
	memory:  func(size pointSize) int64 { return valueSize * size.realizations },
}

var effectColumns = slices.Concat(Columns(table.Int, "count count_changed"),
	Columns(table.Float, "baseline_mean difference_mean difference_sem difference_ci_low difference_ci_high"))

// effects compares each realization of a scenario with the same realization of its baseline.
type effects struct {
	writer  *writer
	table   *Table
	columns []record.Column // the quantities, of which WinnerChanged alone has the unit of a node
	// differences and baselines are by cell and column, of the pairs in which neither value is null.
	differences *spillingLists
	baselines   []stats.Moments
	baseline    record.Record
}

func newEffects(w *writer) tableBuilder {
	all := w.study.StatisticColumns()
	winner := all[record.Named(all, "winner")]
	winner.Name = WinnerChanged
	return &effects{
		writer: w, differences: &w.differences, columns: append(record.Numeric(all), winner),
		table: w.startByLeg(w.point.nodes.Columns("node other"), Columns(table.Text, "quantity"), effectColumns),
	}
}

// pairs returns how many realizations of a point can have a partner. The baseline may have fewer under a precision
// target, and none where refine has chosen the point for this scenario alone.
func (t *effects) pairs(p *point) int {
	if len(p.study.ChangesAt(p.Values)) == 0 {
		return 0
	}
	return t.writer.wanted[p.Baseline]
}

func (t *effects) begin(p *point) {
	t.differences.reset(p.cells() * len(t.columns))
	t.baselines = renew(t.baselines, p.cells()*len(t.columns))
}

func (t *effects) add(p *point, r *realization) {
	w := t.writer
	if r.index >= t.pairs(p) || !w.records.Has(p.Baseline, r.index) {
		return
	} else if err := decode(&t.baseline, p.study, w.records, p.Baseline, r.index); err != nil {
		w.failure = err
		return
	}
	for leg := range p.Legs {
		for i, c := range t.columns {
			at, base := p.cell(r.bin, leg)*len(t.columns)+i, t.baseline.Value(leg, c)
			difference := r.Value(leg, c) - base
			if c.Unit == parts.Node {
				base, difference = 0, min(math.Abs(difference), 1)
			}
			if !math.IsNaN(difference) {
				t.differences.add(at, difference)
				t.baselines[at].Add(base)
			}
		}
	}
}

func (t *effects) end(p *point) {
	if t.pairs(p) == 0 {
		return
	}
	node, other := -1, -1
	if changes := p.study.ChangesAt(p.Values); len(changes) == 1 {
		node, other = int(changes[0].Node), int(changes[0].Other)
	}
	p.each(func(cell int, b *bin, leg int) {
		for i, c := range t.columns {
			at := cell*len(t.columns) + i
			differences, changed := t.differences.get(at), 0
			for _, x := range differences {
				if x != 0 {
					changed++
				}
			}
			d, base := stats.Describe(differences), t.baselines[at]
			low, high := d.Student()
			if c.Unit == parts.Node && p.Random() && base.Count > 0 {
				low, high = stats.ShareInterval(changed, base.Count)
			}
			p.nodes.Add(p.row(t.table, b, leg), node, other).Add(table.TextValue(c.Name)).Ints(base.Count, changed).
				Floats(base.Mean(), d.Mean, d.SEM, low, high).End()
		}
	})
}
