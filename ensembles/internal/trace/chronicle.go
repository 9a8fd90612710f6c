package trace

import (
	"fmt"
	"math"
	"slices"

	"github.com/hyperc/hyperc/engine"
	"github.com/hyperc/hyperc/ensembles/internal/study"
	"github.com/hyperc/hyperc/ensembles/internal/table"
	"github.com/hyperc/hyperc/ensembles/internal/tabulate"
)

// chronicle writes all that can be written as it happens.
type chronicle struct {
	cursor
	out                      *tabulate.Output
	events, cascades, states *tabulate.Table
	options                  Options
	result                   *Result

	pending  []float64 // the states still ahead on this leg, in its order
	switches int
	grown    []int // the suppliers that have gained in this cascade
	peaks    []int // the greatest settled size of each supplier
}

func newChronicle(out *tabulate.Output, at cursor, opt Options, result *Result) *chronicle {
	c := &chronicle{cursor: at, out: out, options: opt, result: result}
	sizes := ""
	for rank := range int(at.study.Ranks) {
		sizes += fmt.Sprint(" c", rank+1)
	}
	c.events = out.Table("events", cascadeColumns, at.nodes.Columns("agent old_supplier new_supplier"))
	c.cascades = out.Table("cascades", cascadeColumns, tabulate.Columns(table.Int, "switches"), tabulate.Columns(table.Float, sizes))
	if len(opt.States) > 0 {
		c.states = out.Table("states", tabulate.LegColumns, tabulate.Columns(table.Float, "p_t"),
			at.nodes.Columns("agent supplier"), tabulate.Columns(table.Float, "distance cost"), at.nodes.Columns("via"))
	}
	return c
}

func (c *chronicle) BeginLeg(leg int, model engine.Model, market *engine.Market) {
	c.cursor.BeginLeg(leg, model, market)
	if leg == 0 {
		c.peaks = make([]int, model.Network.N)
		c.writeNetwork()
	}
	l := c.legs[leg]
	c.pending = slices.DeleteFunc(slices.Clone(c.options.States), func(pT float64) bool { return !l.Covers(pT) })
	if l.Direction == study.Down {
		slices.Reverse(c.pending)
	}
}

// Begin writes the states that the sweep has reached. The state at a threshold
// is the one before its cascade.
func (c *chronicle) Begin() {
	direction, now := c.legs[c.leg].Direction, c.market.PT()
	for len(c.pending) > 0 && (direction == study.Down && now <= c.pending[0] || direction == study.Up && now >= c.pending[0]) {
		c.writeState()
	}
}

func (c *chronicle) Switch(agent, from, to int) {
	c.nodes.Add(c.row(c.events), agent, from, to).End()
	c.switches, c.grown = c.switches+1, append(c.grown, to)
}

func (c *chronicle) Settled() {
	c.row(c.cascades).Ints(c.switches)
	for rank := range int(c.study.Ranks) {
		c.cascades.Floats(c.share(c.market.Largest(rank + 1)))
	}
	c.cascades.End()
	for _, k := range c.grown {
		c.peaks[k] = max(c.peaks[k], c.market.Size(k))
	}
	c.cascade, c.switches, c.grown = c.cascade+1, 0, c.grown[:0]
}

func (c *chronicle) EndLeg() {
	end := c.legs[c.leg].To
	if !math.IsInf(end, 1) && !slices.Contains(c.pending, end) {
		c.certify(end)
	}
	for len(c.pending) > 0 {
		c.writeState()
	}
	if !c.legs[c.leg].Gradual() {
		for k, peak := range c.peaks {
			c.peaks[k] = max(peak, c.market.Size(k))
		}
	}
}

func (c *chronicle) writeState() {
	pT, m := c.pending[0], c.market
	for i := range c.model.Network.N {
		k, distance := m.Supplier(i), m.Distance(i)
		c.nodes.Add(tabulate.AddLeg(c.states, c.legs, c.leg).Floats(pT), i, k).Floats(distance, m.Price(k)+float64(pT*distance))
		c.nodes.Add(c.states, m.Via(i)).End()
	}
	c.certify(pT)
	c.pending = c.pending[1:]
}

func (c *chronicle) certify(pT float64) {
	if !c.options.Certify || c.result.Unstable != nil {
		return
	}
	suppliers := make([]int, c.model.Network.N)
	for i := range suppliers {
		suppliers[i] = c.market.Supplier(i)
	}
	if err := engine.Certify(c.model, suppliers, pT); err != nil {
		c.result.Unstable = fmt.Errorf("the state at p_t = %v on leg %d (%s) is no equilibrium: %w", pT, c.leg, c.legs[c.leg].Direction, err)
		return
	}
	c.result.Certified++
}
