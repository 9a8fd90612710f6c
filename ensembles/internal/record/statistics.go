package record

import (
	"math"
	"slices"
	"strconv"

	"github.com/hyperc/hyperc/engine"
)

// Outcome is what the statistics of a leg are taken from.
type Outcome struct {
	*engine.Leg
	Down *engine.Leg // on a sweep up, the sweep down just before it, or else nil
}

// Unit says how a stored value becomes a cell.
type Unit uint8

// The units.
const (
	Real     Unit = iota
	Count         // a whole number
	PerAgent      // stored in agents, shown as a fraction of N
	Node          // an index, shown as an id and never averaged
)

type statistic struct {
	name string
	unit Unit
	of   func(Outcome) float64 // NaN for null
}

// statistics is in the order in which records hold them. Add new ones at the
// end: older records then read as null there.
var statistics = []statistic{
	{"max_gap", PerAgent, func(o Outcome) float64 { return float64(o.MaxGap) }},
	{"p_t_max_gap", Real, func(o Outcome) float64 { return o.MaxGapPT }},
	{"switches", Count, func(o Outcome) float64 { return float64(o.Switches) }},
	{"cascades", Count, func(o Outcome) float64 { return float64(o.Cascades) }},
	{"winner", Node, func(o Outcome) float64 { return float64(o.Winner) }},
	{"winner_b_rank", Count, func(o Outcome) float64 { return float64(o.WinnerRank) }},
	{"loop_area", PerAgent, onLoop(engine.LoopArea)},
	{"loop_width", Real, onLoop(func(down, up *engine.Leg) float64 { return up.MaxGapPT - down.MaxGapPT })},
}

func onLoop(f func(down, up *engine.Leg) float64) func(Outcome) float64 {
	return func(o Outcome) float64 {
		if o.Down == nil {
			return math.NaN()
		}
		return f(o.Down, o.Leg)
	}
}

// Column is a statistic in the tables.
type Column struct {
	Name  string
	Unit  Unit
	index int // in Leg.values
}

// Columns returns the statistics in the order of the tables.
func Columns(ranks int) []Column {
	var columns, peaks []Column
	for i, s := range statistics {
		columns = append(columns, Column{s.name, s.unit, ranks + i})
	}
	for rank := range ranks {
		peaks = append(peaks, Column{"max_c" + strconv.Itoa(rank+1), PerAgent, rank})
	}
	return slices.Insert(columns, 2, peaks...)
}

// Numeric returns the Columns that can be averaged.
func Numeric(ranks int) []Column {
	return slices.DeleteFunc(Columns(ranks), func(c Column) bool { return c.Unit == Node })
}

// Named returns the place of a statistic among columns, or −1.
func Named(columns []Column, name string) int {
	return slices.IndexFunc(columns, func(c Column) bool { return c.Name == name })
}

// Value returns a statistic of a leg, or NaN for null.
func (r *Record) Value(leg int, c Column) float64 {
	x := r.Legs[leg].values[c.index]
	if c.Unit == PerAgent {
		x /= float64(r.agents)
	}
	return x
}
