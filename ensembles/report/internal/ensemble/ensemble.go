// Package ensemble chooses and draws the figures of a run, from the shape of its
// study.
package ensemble

import (
	"encoding/binary"
	"math"
	"slices"
	"strconv"

	"github.com/hyperc/hyperc/ensembles/internal/model"
	"github.com/hyperc/hyperc/ensembles/internal/study"
	"github.com/hyperc/hyperc/ensembles/report/internal/chart"
	"github.com/hyperc/hyperc/ensembles/report/internal/sheet"
)

// The bounds of a figure.
const maxPanels, maxSeries = 6, 6

// run is the results of a study, and what has been drawn of them.
type run struct {
	sheet.Findings
	study  *study.Study
	tables *sheet.Folder
	varied []*model.Param // scanned or drawn
	cells  []*cell        // those with a realization, in the tables' order
	byKey  map[string]*cell
}

// cell is a point or, if parameters are drawn, one bin of it.
type cell struct {
	values, low, high model.Values
	count             int
	legs              []study.Leg
	outcomes          []outcome // by leg
	lead              int       // its first sweep, or the one after its edit, or −1
}

// outcome is the statistics of a leg.
type outcome struct {
	gap, threshold, area estimate
	peaks                []float64 // by rank
}

// estimate is a mean with its 95% confidence interval.
type estimate struct{ mean, low, high float64 }

// Read returns the figures and the summary of a run's tables.
func Read(s *study.Study, tables *sheet.Folder) (*sheet.Findings, error) {
	r := &run{study: s, tables: tables, byKey: map[string]*cell{}}
	scanned := s.Scanned()
	for _, p := range s.Columns {
		if s.Axis(p).Draw != nil || slices.Contains(scanned, p) {
			r.varied = append(r.varied, p)
		}
	}
	if err := r.readSummary(); err != nil || len(r.cells) == 0 {
		return &r.Findings, err
	}
	if err := r.curves(); err != nil {
		return nil, err
	}
	// A jump has no threshold and no loop, so the other figures are of sweeps.
	swept := slices.DeleteFunc(slices.Clone(r.cells), func(c *cell) bool { return c.lead < 0 })
	if len(swept) == 0 {
		return &r.Findings, nil
	}
	if len(sheet.Sweeps(swept[0].legs)) > 2 {
		r.Notes = append(r.Notes, "Gaps, clusters and cascades are drawn for one sweep only, and the loop for the first that returns.")
	}
	r.scans(swept)
	r.heatMaps(swept)
	for _, draw := range []func([]*cell) error{r.scatters, r.scaling, r.histograms, r.cascades, r.wins} {
		if err := draw(swept); err != nil {
			return nil, err
		}
	}
	return &r.Findings, nil
}

func (r *run) readSummary() error {
	protocols, rows := r.protocols(), 0
	err := r.tables.Each("summary", func(row sheet.Row) {
		if row.Int("count") < 1 {
			return
		}
		c := r.find(row)
		if c == nil {
			c = r.newCell(row, protocols)
		}
		if leg := row.Int("leg"); leg == len(c.outcomes) && leg < len(c.legs) {
			c.outcomes = append(c.outcomes, r.newOutcome(row))
			if rows++; rows <= maxRows {
				r.summarize(row, c, leg)
			}
		}
	})
	if rows > maxRows {
		r.Notes = append(r.Notes, "The summary shows the first "+chart.Int(maxRows)+" of its "+chart.Int(rows)+" rows.")
	}
	// Tables that were edited, or are of another study, may lack legs.
	r.cells = slices.DeleteFunc(r.cells, func(c *cell) bool { return len(c.legs) == 0 || len(c.outcomes) < len(c.legs) })
	return err
}

// protocols returns the legs by the key of the two parameters that decide them.
func (r *run) protocols() map[string][]study.Leg {
	legs := map[string][]study.Leg{}
	for _, p := range r.study.Points {
		legs[key(p.Values, model.Sweep, model.EditPT)] = p.Legs
	}
	return legs
}

func (r *run) newCell(row sheet.Row, protocols map[string][]study.Leg) *cell {
	c := &cell{values: r.values(row, r.study.Columns), count: row.Int("count")}
	c.low, c.high = c.values, c.values
	for _, p := range r.drawn() {
		c.low, c.high = slices.Clone(c.low), slices.Clone(c.high)
		c.low.Set(p, row.Float(p.Name+"_low"))
		c.high.Set(p, row.Float(p.Name+"_high"))
	}
	c.legs = protocols[key(c.values, model.Sweep, model.EditPT)]
	c.lead = slices.IndexFunc(c.legs, study.Leg.Gradual)
	if edit := slices.IndexFunc(c.legs, isEdit); edit >= 0 && edit+1 < len(c.legs) {
		c.lead = edit + 1
	}
	r.cells, r.byKey[key(c.values, r.varied...)] = append(r.cells, c), c
	return c
}

func isEdit(l study.Leg) bool { return l.Direction == study.Edit }

func (r *run) newOutcome(row sheet.Row) outcome {
	read := func(name string) estimate {
		return estimate{row.Float(name + "_mean"), max(row.Float(name+"_ci_low"), 0), row.Float(name + "_ci_high")}
	}
	o := outcome{gap: read("max_gap"), threshold: read("p_t_max_gap"), area: read("loop_area")}
	o.gap.high = min(o.gap.high, 1)
	for rank := range min(int(r.study.Ranks), maxSeries) {
		o.peaks = append(o.peaks, row.Float("max_c"+strconv.Itoa(rank+1)+"_mean"))
	}
	return o
}

func (r *run) drawn() []*model.Param {
	return slices.DeleteFunc(slices.Clone(r.varied), func(p *model.Param) bool { return r.study.Axis(p).Draw == nil })
}

// find returns the cell that a row belongs to, or nil.
func (r *run) find(row sheet.Row) *cell { return r.byKey[key(r.values(row, r.varied), r.varied...)] }

func (r *run) values(row sheet.Row, params []*model.Param) model.Values {
	v := r.study.NewValues()
	for _, p := range params {
		if p.Type != model.Choice {
			v.Set(p, row.Float(p.Name))
		} else if option := p.Find(row.Text(p.Name)); option >= 0 {
			v.Set(p, option)
		}
	}
	return v
}

// key is equal for values that agree in the parameters.
func key(v model.Values, params ...*model.Param) string {
	var b []byte
	for _, p := range params {
		b = binary.BigEndian.AppendUint64(b, math.Float64bits(level(v, p)))
	}
	return string(b)
}

// level is like v.Of, but comparable: it is −∞ where p does not apply.
func level(v model.Values, p *model.Param) float64 {
	if !v.Has(p) {
		return math.Inf(-1)
	}
	return v.Of(p)
}
