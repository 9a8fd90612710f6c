package trace

import (
	"fmt"
	"math"
	"slices"

	"github.com/hyperc/hyperc/engine"
	"github.com/hyperc/hyperc/ensembles/internal/record"
	"github.com/hyperc/hyperc/ensembles/internal/study"
	"github.com/hyperc/hyperc/ensembles/internal/table"
	"github.com/hyperc/hyperc/ensembles/internal/tabulate"
)

// eventWriter writes all that can be written as it happens.
type eventWriter struct {
	cursor
	out                      *tabulate.Output
	events, cascades, states *tabulate.Table
	options                  Options
	result                   *Result
	curves                   []record.Curve

	pending  []float64 // the states still ahead on this leg, in its order
	switches int
	grown    []int // the suppliers that have gained in this cascade
	peaks    []int // the greatest settled size of each supplier
}

func newEventWriter(out *tabulate.Output, at cursor, opt Options, result *Result) *eventWriter {
	w := &eventWriter{cursor: at, out: out, options: opt, result: result, curves: record.Curves(at.study.Observe)}
	sizes := ""
	for rank := range at.study.Ranks {
		sizes += fmt.Sprint(" c", rank+1)
	}
	columns := tabulate.Columns(table.Float, sizes)
	for _, curve := range w.curves {
		columns = append(columns, tabulate.NumberColumn(curve.Name, curve.Unit))
	}
	w.events = out.Table("events", cascadeColumns, at.nodes.Columns("agent old_supplier new_supplier"))
	w.cascades = out.Table("cascades", cascadeColumns, tabulate.Columns(table.Int, "switches"), columns)
	if len(opt.States) > 0 {
		w.states = out.Table("states", tabulate.LegColumns, tabulate.Columns(table.Float, "p_t"),
			at.nodes.Columns("agent supplier"), tabulate.Columns(table.Float, "distance cost"), at.nodes.Columns("via"))
	}
	return w
}

func (w *eventWriter) BeginLeg(leg int, model engine.Model, market *engine.Market) {
	w.cursor.BeginLeg(leg, model, market)
	if leg == 0 {
		w.peaks = make([]int, model.Network.N)
		w.writeNetwork()
	}
	l := w.legs[leg]
	w.pending = slices.DeleteFunc(slices.Clone(w.options.States), func(pT float64) bool { return !l.Covers(pT) })
	if l.Direction == study.Down {
		slices.Reverse(w.pending)
	}
}

// Begin writes the states that the sweep has reached. The state at a threshold
// is the one before its cascade.
func (w *eventWriter) Begin() {
	direction, now := w.legs[w.leg].Direction, w.market.PT()
	for len(w.pending) > 0 && (direction == study.Down && now <= w.pending[0] || direction == study.Up && now >= w.pending[0]) {
		w.writeState()
	}
}

func (w *eventWriter) Switch(agent, from, to int) {
	w.nodes.Add(w.row(w.events), agent, from, to).End()
	w.switches, w.grown = w.switches+1, append(w.grown, to)
}

func (w *eventWriter) Settled() {
	w.row(w.cascades).Ints(w.switches)
	for rank := range w.study.Ranks {
		w.cascades.Floats(w.share(w.market.Largest(rank + 1)))
	}
	totals := w.market.Totals()
	for _, curve := range w.curves {
		fixed, rate := curve.Of(totals, w.model.Network.N)
		w.cascades.Number(fixed+float64(w.market.PT()*rate), curve.Unit)
	}
	w.cascades.End()
	for _, k := range w.grown {
		w.peaks[k] = max(w.peaks[k], w.market.Size(k))
	}
	w.cascade, w.switches, w.grown = w.cascade+1, 0, w.grown[:0]
}

func (w *eventWriter) EndLeg() {
	end := w.legs[w.leg].To
	if !math.IsInf(end, 1) && !slices.Contains(w.pending, end) {
		w.certify(end)
	}
	for len(w.pending) > 0 {
		w.writeState()
	}
	if !w.legs[w.leg].Gradual() {
		for k, peak := range w.peaks {
			w.peaks[k] = max(peak, w.market.Size(k))
		}
	}
}

func (w *eventWriter) writeState() {
	pT, m := w.pending[0], w.market
	for i := range w.model.Network.N {
		k, distance := m.Supplier(i), m.Distance(i)
		w.nodes.Add(tabulate.AddLeg(w.states, w.legs, w.leg).Floats(pT), i, k).Floats(distance, m.Price(k)+float64(pT*distance))
		w.nodes.Add(w.states, m.Via(i)).End()
	}
	w.certify(pT)
	w.pending = w.pending[1:]
}

func (w *eventWriter) certify(pT float64) {
	if !w.options.Certify || w.result.Unstable != nil {
		return
	}
	suppliers := make([]int, w.model.Network.N)
	for i := range suppliers {
		suppliers[i] = w.market.Supplier(i)
	}
	if err := engine.Certify(w.model, suppliers, pT); err != nil {
		w.result.Unstable = fmt.Errorf("the state at p_t = %v on leg %d (%s) is no equilibrium: %w", pT, w.leg, w.legs[w.leg].Direction, err)
		return
	}
	w.result.Certified++
}
