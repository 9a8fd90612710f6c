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
	// Down is, on a sweep up, the sweep down just before it: one leg, or two if an
	// edit has split it. Otherwise it is empty.
	Down []*engine.Leg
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
	{"loop_area", PerAgent, loopArea},
	{"loop_width", Real, loopWidth},
}

func loopArea(o Outcome) (area float64) {
	if len(o.Down) == 0 {
		return math.NaN()
	}
	for _, down := range o.Down {
		area += engine.LoopArea(down, o.Leg)
	}
	return area
}

func loopWidth(o Outcome) float64 {
	if len(o.Down) == 0 {
		return math.NaN()
	}
	widest := slices.MaxFunc(o.Down, func(a, b *engine.Leg) int { return a.MaxGap - b.MaxGap }) // the first on a tie
	return o.MaxGapPT - widest.MaxGapPT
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
