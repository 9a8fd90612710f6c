package ensemble

import (
	"fmt"
	"math"

	"github.com/hyperc/hyperc/ensembles/internal/stats"
	"github.com/hyperc/hyperc/ensembles/report/internal/sheet"
)

const maxRows = 200

// summarize adds a row of the summary table, in the columns that matter most.
func (r *run) summarize(row sheet.Row, c *cell, leg int) {
	var header, cells []string
	put := func(name, cell string) { header, cells = append(header, name), append(cells, cell) }
	for _, p := range r.varied {
		put(p.Name, p.Label(c.low, c.values, c.high))
	}
	put("direction", sheet.LegName(c.legs[leg]).String())
	put("count", row.Text("count"))
	mean := func(name string) { put(name, stats.WithError(row.Float(name+"_mean"), row.Float(name+"_sem"))) }
	mean("max_gap")
	if low, high := row.Float("max_gap_ci_low"), row.Float("max_gap_ci_high"); math.IsNaN(low + high) {
		put("its 95% interval", "-")
	} else {
		put("its 95% interval", fmt.Sprintf("%.3g to %.3g", low, high))
	}
	for _, name := range []string{"p_t_max_gap", "max_c2", "loop_area"} {
		mean(name)
	}
	if len(r.Summary) == 0 {
		r.Summary = append(r.Summary, header)
	}
	r.Summary = append(r.Summary, cells)
}
