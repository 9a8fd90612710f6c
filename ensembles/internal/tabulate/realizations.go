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

var realizationsTable = Definition{Name: "realizations", follow: newRealizations, traced: true}

// realizations has a row for each leg of each realization.
type realizations struct {
	table   *Table
	labels  labels
	columns []record.Column
}

func newRealizations(w *writer) tableBuilder {
	p := w.point
	t := &realizations{labels: labels{p.study, p.study.Columns, false}, columns: p.study.StatisticColumns()}
	var columns []table.Column
	for _, c := range t.columns {
		if c.Unit == parts.Node {
			columns = append(columns, p.nodes.Columns(c.Name)...)
		} else {
			columns = append(columns, NumberColumn(c.Name, c.Unit))
		}
	}
	which := Columns(table.Int, "realization")
	if p.study.Catalog != nil {
		which = append(which, Columns(table.Text, "edges")...)
	}
	t.table = w.out.Table(w.name, t.labels.columns(), which, LegColumns, Columns(table.Float, "p_t_end"), columns)
	return t
}

func (*realizations) begin(*point) {}
func (*realizations) end(*point)   {}

func (t *realizations) add(p *point, _ int, r *record.Record) {
	for leg := range p.Legs {
		t.labels.add(t.table, &bin{middle: p.values, approximate: p.bins[0].approximate}).Ints(p.realization)
		if p.Group != nil {
			t.table.Add(table.TextValue(p.Group.Row(p.realization).Edges.Name))
		}
		AddLeg(t.table, p.Legs, leg).Floats(p.Legs[leg].To)
		for _, c := range t.columns {
			switch x := r.Value(leg, c); {
			case c.Unit == parts.Node && math.IsNaN(x):
				p.nodes.Add(t.table, -1)
			case c.Unit == parts.Node:
				p.nodes.Add(t.table, int(x))
			default:
				t.table.Number(x, c.Unit)
			}
		}
		t.table.End()
	}
}

// One writes the tables that a trace shares with a run, for one record of a study's first point.
func One(out *Output, s *study.Study, realization int, r *record.Record) (digest Digest) {
	w := newWriter(s, out, &digest)
	p := w.point
	p.moveTo(0)
	builders := w.follow(slices.DeleteFunc(Of(s), func(d *Definition) bool { return !d.traced }))
	own := p.enter(realization, r)
	for _, b := range builders {
		b.begin(p)
		b.add(p, own, r)
		b.end(p)
	}
	columns := record.Numeric(s.StatisticColumns())
	for leg := range p.Legs {
		var samples []stats.Sample
		for _, c := range columns {
			samples = append(samples, stats.Sample{Mean: r.Value(leg, c)})
		}
		digest.add(p, &bin{low: p.values, middle: p.values, high: p.values, count: 1}, leg, columns, samples)
	}
	return digest
}
