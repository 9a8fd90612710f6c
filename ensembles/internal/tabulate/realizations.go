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
	nodes   Nodes // with the labels of the present record
}

func newRealizations(w *writer) tableBuilder {
	p := w.point
	t := &realizations{labels: labels{p.study, p.study.Columns, false}, columns: p.study.StatisticColumns(), nodes: NewNodes(p.study)}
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

func (t *realizations) begin(p *point) { t.nodes.Data = p.nodes.Data }
func (*realizations) end(*point)       {}

func (t *realizations) add(p *point, r *realization) {
	clear(t.nodes.recorded)
	t.nodes.record(r.Labels)
	for leg := range p.Legs {
		t.labels.add(t.table, &bin{middle: r.values, approximate: p.bins[0].approximate}).Ints(r.index)
		if p.Group != nil {
			t.table.Add(table.TextValue(p.Group.Row(r.index).Edges.Name))
		}
		AddLeg(t.table, p.Legs, leg).Floats(p.Legs[leg].To)
		for _, c := range t.columns {
			switch x := r.Value(leg, c); {
			case c.Unit == parts.Node && math.IsNaN(x):
				t.nodes.Add(t.table, -1)
			case c.Unit == parts.Node:
				t.nodes.Add(t.table, int(x))
			default:
				t.table.Number(x, c.Unit)
			}
		}
		t.table.End()
	}
}

// One writes the tables that a trace shares with a run, for one record of a study's first point.
func One(out *Output, s *study.Study, index int, own *record.Record) (digest Digest) {
	w := newWriter(s, out, &digest)
	p := w.point
	p.moveTo(0)
	builders := w.follow(slices.DeleteFunc(Of(s), func(d *Definition) bool { return !d.traced }))
	r := &realization{Record: *own, index: index}
	p.enter(r)
	for _, b := range builders {
		b.begin(p)
		b.add(p, r)
		b.end(p)
	}
	columns := record.Numeric(s.StatisticColumns())
	for leg := range p.Legs {
		var samples []stats.Sample
		for _, c := range columns {
			samples = append(samples, stats.Sample{Mean: r.Value(leg, c)})
		}
		digest.add(p, &bin{low: r.values, middle: r.values, high: r.values, count: 1}, leg, columns, samples)
	}
	return digest
}
