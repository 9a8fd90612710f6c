package tabulate

import (
	"github.com/hyperc/hyperc/ensembles/internal/record"
	"github.com/hyperc/hyperc/ensembles/internal/stats"
	"github.com/hyperc/hyperc/ensembles/internal/table"
)

var summaryTable = Definition{
	Name: "summary", follow: newSummary,
	memory: func(size pointSize) int64 { return valueSize * size.realizations },
}

// estimates lists the columns that the summary has for each statistic.
var estimates = []struct {
	suffix string
	of     func(stats.Sample) float64
}{
	{"_mean", func(s stats.Sample) float64 { return s.Mean }},
	{"_std", func(s stats.Sample) float64 { return s.Std }},
	{"_sem", func(s stats.Sample) float64 { return s.SEM }},
	{"_median", quantile(0.5)},
	{"_q05", quantile(0.05)},
	{"_q25", quantile(0.25)},
	{"_q75", quantile(0.75)},
	{"_q95", quantile(0.95)},
	{"_ci_low", func(s stats.Sample) float64 { return s.Low }},
	{"_ci_high", func(s stats.Sample) float64 { return s.High }},
}

func quantile(q float64) func(stats.Sample) float64 {
	return func(s stats.Sample) float64 { return s.Quantile(q) }
}

// summary has a row for each leg of each bin. Its exact quantiles need all values of a
// statistic at once, but only of one statistic and one row.
type summary struct {
	table   *Table
	columns []record.Column
	values  *spillingLists // by cell and column, with nulls
	digest  *Digest
}

func newSummary(w *writer) tableBuilder {
	t := &summary{columns: record.Numeric(w.study.StatisticColumns()), values: &w.pointValues, digest: w.digest}
	var columns []table.Column
	for _, c := range t.columns {
		for _, e := range estimates {
			columns = append(columns, table.Column{Name: c.Name + e.suffix, Kind: table.Float})
		}
	}
	t.table = w.startByLeg(Columns(table.Float, "p_t_end"), Columns(table.Int, "count"), columns)
	return t
}

func (t *summary) begin(p *point) { t.values.reset(p.cells() * len(t.columns)) }

func (t *summary) add(p *point, r *realization) {
	for leg := range p.Legs {
		for i, c := range t.columns {
			t.values.add(p.cell(r.bin, leg)*len(t.columns)+i, r.Value(leg, c))
		}
	}
}

func (t *summary) end(p *point) {
	samples := make([]stats.Sample, len(t.columns))
	p.each(func(cell int, b *bin, leg int) {
		p.row(t.table, b, leg).Floats(p.Legs[leg].To).Ints(b.count)
		for i := range samples {
			samples[i] = b.networks.Describe(t.values.get(cell*len(t.columns) + i))
			for _, e := range estimates {
				t.table.Floats(e.of(samples[i]))
			}
		}
		t.table.End()
		t.digest.add(p, b, leg, t.columns, samples)
	})
}
