package ensemble

import (
	"encoding/binary"
	"math"
	"slices"

	"github.com/hyperc/hyperc/ensembles/internal/model"
	"github.com/hyperc/hyperc/ensembles/internal/record"
	"github.com/hyperc/hyperc/ensembles/internal/study"
	"github.com/hyperc/hyperc/ensembles/report/internal/chart"
	"github.com/hyperc/hyperc/ensembles/report/internal/content"
	"github.com/hyperc/hyperc/ensembles/report/internal/tables"
)

// cell is a point or, if parameters are drawn, one bin of it.
type cell struct {
	values, low, high model.Values
	count             int
	refined           bool // refine has added it
	legs              []study.Leg
	legsRead          int
	// mainLeg is the leg that figures show: the first sweep, or the one after an edit on that, or −1.
	mainLeg int

	// estimates holds the mean of each column on the main leg or, for those of a loop, on the
	// first sweep that returns.
	estimates  []estimate
	deviations []float64 // likewise
	columns    []record.Column

	gaps             []estimate // the mean largest gap of each leg
	displaced        []estimate // likewise, or unknown
	highestThreshold float64    // the greatest mean p_T of a largest gap, on any leg
}

// estimate is a value with its 95% confidence interval.
type estimate struct{ value, low, high float64 }

var unknown = estimate{math.NaN(), math.NaN(), math.NaN()}

func (e estimate) lacksInterval() bool { return math.IsNaN(e.low) && math.IsNaN(e.high) }

// readEstimate reads a value, and the interval whose columns begin with stem.
func readEstimate(row tables.Row, value, stem string) estimate {
	return estimate{row.Float(value), row.Float(stem + "_ci_low"), row.Float(stem + "_ci_high")}
}

// mean returns the mean of a statistic.
func (c *cell) mean(column string) estimate {
	if i := record.Named(c.columns, column); i >= 0 {
		return c.estimates[i]
	}
	return unknown
}

// deviation returns the standard deviation of a statistic that the study has.
func (c *cell) deviation(column string) float64 { return c.deviations[record.Named(c.columns, column)] }

func (r *run) readSummary() error {
	protocols, rows := r.protocols(), 0
	err := r.folder.Each("summary", func(row tables.Row) {
		if row.Int("count") < 1 {
			return
		}
		c := r.find(row)
		if c == nil {
			c = r.newCell(row, protocols)
		}
		if leg := row.Int("leg"); leg == c.legsRead && leg < len(c.legs) {
			c.readLeg(row)
			rows++
			if rows <= content.MaxRows {
				r.summarize(row, c, leg)
			}
		}
	})
	if rows > content.MaxRows {
		r.Notes = append(r.Notes, "The summary shows the first "+chart.Int(content.MaxRows)+" of its "+chart.Int(rows)+" rows.")
	}
	// Tables that were edited, or are of another study, may lack legs.
	r.cells = slices.DeleteFunc(r.cells, func(c *cell) bool { return len(c.legs) == 0 || c.legsRead < len(c.legs) })
	return err
}

func (c *cell) readLeg(row tables.Row) {
	closesLoop := math.IsNaN(c.mean(loopArea.column).value) && row.Float(loopArea.column+"_mean") >= 0
	for i, column := range c.columns {
		ofLoop := column.Name == loopArea.column || column.Name == loopWidth.column
		if ofLoop && closesLoop || !ofLoop && c.legsRead == c.mainLeg {
			c.estimates[i], c.deviations[i] = readEstimate(row, column.Name+"_mean", column.Name), row.Float(column.Name+"_std")
		}
	}
	if pT := row.Float(threshold.column + "_mean"); pT > c.highestThreshold {
		c.highestThreshold = pT
	}
	c.gaps = append(c.gaps, readEstimate(row, gap.column+"_mean", gap.column))
	c.displaced = append(c.displaced, readEstimate(row, "displaced_mean", "displaced"))
	c.legsRead++
}

// protocols returns the legs by their study.ProtocolKey.
func (r *run) protocols() map[string][]study.Leg {
	legs := map[string][]study.Leg{}
	for _, p := range r.study.Points {
		legs[study.ProtocolKey(p.Values)] = p.Legs
	}
	return legs
}

func (r *run) newCell(row tables.Row, protocols map[string][]study.Leg) *cell {
	c := &cell{values: r.values(row, r.study.Columns), count: row.Int("count"), columns: r.columns}
	c.low, c.high = r.binEnds(row, c.values)
	c.refined = r.study.IsRefined(c.values)
	c.estimates, c.deviations = slices.Repeat([]estimate{unknown}, len(r.columns)), make([]float64, len(r.columns))
	c.legs = protocols[study.ProtocolKey(c.values)]
	c.mainLeg = slices.IndexFunc(c.legs, study.Leg.Gradual)
	if after := c.sweepAfterEdit(); after >= 0 && c.isEditedOnFirstSweep() {
		c.mainLeg = after
	}
	r.cells, r.byKey[key(c.values, r.varied...)] = append(r.cells, c), c
	return c
}

func (r *run) drawn() []*model.Param {
	return slices.DeleteFunc(slices.Clone(r.varied), func(p *model.Param) bool { return r.study.Axis(p).Draw == nil })
}

// find returns the cell that a row belongs to, or nil.
func (r *run) find(row tables.Row) *cell { return r.byKey[key(r.values(row, r.varied), r.varied...)] }

// eachOnMainLeg visits the rows of a table that are of a cell's main leg.
func (r *run) eachOnMainLeg(table string, visit func(*cell, tables.Row)) error {
	return r.folder.Each(table, func(row tables.Row) {
		if c := r.find(row); c != nil && row.Int("leg") == c.mainLeg {
			visit(c, row)
		}
	})
}

// eachLine is like eachOnMainLeg, for a table whose rows are lines of cells along a parameter.
func (r *run) eachLine(table string, cells []*cell, along *model.Param, visit func(line []*cell, row tables.Row)) error {
	others, lines := without(r.varied, along), map[string][]*cell{}
	for _, line := range group(having(cells, along), others...) {
		lines[key(line[0].values, others...)] = sortedBy(line, along)
	}
	return r.folder.Each(table, func(row tables.Row) {
		if line := lines[key(r.values(row, others), others...)]; len(line) > 1 && row.Int("leg") == line[0].mainLeg {
			visit(line, row)
		}
	})
}

func (r *run) values(row tables.Row, params []*model.Param) model.Values {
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
