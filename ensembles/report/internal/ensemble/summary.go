package ensemble

import (
	"math"
	"slices"

	"github.com/hyperc/hyperc/ensembles/internal/model"
	"github.com/hyperc/hyperc/ensembles/internal/record"
	"github.com/hyperc/hyperc/ensembles/internal/stats"
	"github.com/hyperc/hyperc/ensembles/report/internal/chart"
	"github.com/hyperc/hyperc/ensembles/report/internal/content"
	"github.com/hyperc/hyperc/ensembles/report/internal/tables"
)

// This file holds the tables of the page.

// summarize adds a row of the summary table, in the columns that matter most.
func (r *run) summarize(row tables.Row, c *cell, leg int) {
	var header, cells []string
	put := func(name, cell string) { header, cells = append(header, name), append(cells, cell) }
	for _, p := range r.varied {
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

// cells returns the value and the interval, for two columns of a table.
func (e estimate) cells() []string {
	value, low, high := chart.Range(e.value, e.low, e.high)
	switch {
	case math.IsNaN(e.value):
		return []string{"-", "-"}
	case e.lacksInterval():
		return []string{value.String(), "-"}
	case math.IsNaN(e.low):
		return []string{value.String(), "up to " + high.String()}
	case math.IsNaN(e.high):
		return []string{value.String(), "from " + low.String()}
	}
	return []string{value.String(), low.String() + " to " + high.String()}
}

// lineTable is a table of the page whose rows are lines of the grid.
type lineTable struct {
	content.Table
	params []*model.Param // that tell the lines apart
	all    int            // rows, of which it keeps the first
}

func newTable(name, title string, params []*model.Param, columns ...string) *lineTable {
	var header []string
	for _, p := range params {
		header = append(header, p.Name)
	}
	return &lineTable{Table: content.Table{Name: name, Title: title, Rows: [][]string{slices.Concat(header, columns)}}, params: params}
}

func (t *lineTable) add(c *cell, cells ...string) {
	t.all++
	if t.all > content.MaxRows {
		return
	}
	var row []string
	for _, p := range t.params {
		row = append(row, p.Label(c.low, c.values, c.high))
	}
	t.Rows = append(t.Rows, append(row, cells...))
}

func (r *run) addTable(t *lineTable) {
	if t.all > content.MaxRows {
		r.Notes = append(r.Notes, "The table "+chart.Plain(t.Name)+" shows the first "+chart.Int(content.MaxRows)+" of "+chart.Int(t.all)+" rows.")
	}
	if t.all > 0 {
		r.Tables = append(r.Tables, t.Table)
	}
}
