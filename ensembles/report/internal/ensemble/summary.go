package ensemble

import (
	"github.com/hyperc/hyperc/ensembles/internal/record"
	"github.com/hyperc/hyperc/ensembles/internal/stats"
	"github.com/hyperc/hyperc/ensembles/report/internal/content"
	"github.com/hyperc/hyperc/ensembles/report/internal/tables"
)

// summarize adds a row of the summary table, in the columns that matter most.
func (r *run) summarize(row tables.Row, c *cell, leg int) {
	var header, cells []string
	put := func(name, cell string) { header, cells = append(header, name), append(cells, cell) }
	for _, p := range r.listed {
		put(p.Name, p.Label(c.low, c.values, c.high))
	}
	put("direction", content.LegName(c.legs[leg]).String())
	put("count", row.Text("count"))
	mean := func(name string) { put(name, stats.WithError(row.Float(name+"_mean"), row.Float(name+"_sem"))) }
	mean("max_gap")
	put("its 95% interval", readEstimate(row, "max_gap_mean", "max_gap").cells()[1])
	for _, name := range []string{"p_t_max_gap", "max_c2", "loop_area"} {
		mean(name)
	}
	if r.study.HasShock() {
		mean(record.Displaced.Name)
	}
	for _, g := range r.study.ObservedGroups {
		if name := g.Statistics[0].Name; record.Named(r.columns, name) >= 0 {
			mean(name)
		}
	}
	if len(r.Summary) == 0 {
		r.Summary = append(r.Summary, header)
	}
	r.Summary = append(r.Summary, cells)
}
