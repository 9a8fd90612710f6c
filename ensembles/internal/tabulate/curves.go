package tabulate

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/hyperc/hyperc/ensembles/internal/record"
	"github.com/hyperc/hyperc/ensembles/internal/stats"
	"github.com/hyperc/hyperc/ensembles/internal/study"
	"github.com/hyperc/hyperc/ensembles/internal/table"
)

var curvesTable = Definition{Name: "curves", follow: newCurves, memory: curvesMemory}

// curves has the largest clusters' sizes at each sample of each leg, and the observed
// curves. Records hold only the changes of sizes, so it sums those and adds them up at the end.
type curves struct {
	table    *Table
	ranks    int
	changes  []map[int][]stats.Sums // by cell and sample, for each rank
	observed []record.Curve
	totals   []totals // by cell
	// The samples between which anything has changed.
	lowest, highest int
}

// commonScale is the whole of a network, where those of one point differ in size.
const commonScale = 1 << 30

// summand returns a cluster's size in agents, or else in parts of commonScale.
func (p *point) summand(size int, r *realization) int {
	if p.agents > 0 {
		return size
	}
	return (size*commonScale + r.Agents/2) / r.Agents
}

func curvesMemory(size pointSize) int64 {
	const (
		changeBytes  = 100 // of an entry of curves.changes, without its sums
		sumsBytes    = 24
		momentsBytes = 48 // of an observed curve on a stretch
	)
	ranks, observed := int64(size.study.Ranks), int64(len(record.Curves(size.study.Observe)))
	return size.bins * size.legs * size.samples * (changeBytes + sumsBytes*ranks + momentsBytes*observed)
}

func newCurves(w *writer) tableBuilder {
	t := &curves{ranks: w.study.Ranks, observed: record.Curves(w.study.Observe)}
	names := ""
	for rank := range t.ranks {
		names += fmt.Sprintf(" c%d_mean c%[1]d_std", rank+1)
	}
	for _, curve := range t.observed {
		names += fmt.Sprintf(" %s_mean %[1]s_std", curve.Name)
	}
	t.table = w.startByLeg(Columns(table.Float, "p_t"), Columns(table.Int, "count"), Columns(table.Float, names))
	return t
}

func (t *curves) begin(p *point) {
	t.changes, t.lowest, t.highest = renew(t.changes, p.cells()), len(p.study.Samples), -1
	t.totals = renew(t.totals, p.cells())
}

func (t *curves) add(p *point, r *realization) {
	for leg, l := range r.Legs {
		cell := p.cell(r.bin, leg)
		if t.changes[cell] == nil {
			t.changes[cell] = map[int][]stats.Sums{}
		}
		for i, sample := range l.Steps {
			sums := t.changes[cell][sample]
			if sums == nil {
				sums = make([]stats.Sums, t.ranks)
				t.changes[cell][sample] = sums
			}
			for rank, size := range l.Sizes[i*t.ranks:][:t.ranks] {
				before := 0
				if i > 0 {
					before = l.Sizes[(i-1)*t.ranks+rank]
				}
				sums[rank].Replace(p.summand(before, r), p.summand(size, r))
			}
			if i > 0 {
				t.changesAt(sample)
			}
		}
		t.totals[cell].add(l.Totals, direction(p.Legs[leg]), t.observed, r.Agents)
		for _, step := range l.Totals[min(len(l.Totals), 1):] {
			t.changesAt(step.Sample)
		}
	}
}

func (t *curves) changesAt(sample int) {
	t.lowest, t.highest = min(t.lowest, sample), max(t.highest, sample)
}

// direction returns the sign with which a leg passes the samples.
func direction(l study.Leg) int {
	if l.Direction == study.Down {
		return -1
	}
	return 1
}

func (t *curves) end(p *point) {
	samples := p.study.Samples
	first, last := max(t.lowest-1, 0), min(t.highest+1, len(samples)-1)
	if len(p.study.PT) > 0 {
		first, last = 0, len(samples)-1
	} else if t.highest < 0 {
		first, _ = slices.BinarySearch(samples, 1)
		last = first
	}
	sums := make([]stats.Sums, t.ranks)
	p.each(func(cell int, b *bin, leg int) {
		if b.count == 0 {
			return
		}
		clear(sums)
		pass := func(sample int, pT float64, shown bool) {
			for rank, change := range t.changes[cell][sample] {
				sums[rank].Add(change)
			}
			if shown {
				p.row(t.table, b, leg).Floats(pT).Ints(b.count)
				for _, s := range sums {
					t.table.Floats(s.Moments(b.count, cmp.Or(p.agents, commonScale)))
				}
				t.totals[cell].write(t.table, sample*direction(p.Legs[leg]), pT, len(t.observed))
				t.table.End()
			}
		}
		l, order := p.Legs[leg], slices.All(samples)
		if !l.Gradual() {
			pass(-1, l.To, true)
			return
		} else if l.Direction == study.Down {
			order = slices.Backward(samples)
		}
		for sample, pT := range order {
			pass(sample, pT, sample >= first && sample <= last && l.Covers(pT))
		}
	})
}
