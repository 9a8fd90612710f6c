package record

import (
	"math"
	"slices"
	"strconv"

	"github.com/hyperc/hyperc/engine"
	"github.com/hyperc/hyperc/ensembles/parts"
)

// standard is the statistics of every record, in the order in which it holds them.
// Those that a study observes follow, so this list must not grow.
var standard = []parts.Statistic{
	{Name: "max_gap", Unit: parts.PerAgent, Of: func(o parts.Outcome) float64 { return float64(o.MaxGap) }},
	{Name: "p_t_max_gap", Unit: parts.Real, Of: func(o parts.Outcome) float64 { return o.MaxGapPT }},
	{Name: "switches", Unit: parts.Count, Of: func(o parts.Outcome) float64 { return float64(o.Switches) }},
	{Name: "cascades", Unit: parts.Count, Of: func(o parts.Outcome) float64 { return float64(o.Cascades) }},
	{Name: "winner", Unit: parts.Node, Of: func(o parts.Outcome) float64 { return float64(o.Winner) }},
	{Name: "winner_b_rank", Unit: parts.Count, Of: func(o parts.Outcome) float64 { return float64(o.WinnerRank) }},
	{Name: "loop_area", Unit: parts.PerAgent, Of: loopArea},
	{Name: "loop_width", Unit: parts.Real, Of: loopWidth},
}

// Displaced follows the observed statistics in the records of a study with a shock. It counts the agents
// whose supplier is not the one that they had before the edit, and is null on other legs than edit and undo.
var Displaced = parts.Statistic{Name: "displaced", Unit: parts.PerAgent, Of: func(o parts.Outcome) (agents float64) {
	if o.SuppliersBeforeEdit == nil {
		return math.NaN()
	}
	for i, k := range o.SuppliersBeforeEdit {
		if o.Market.Supplier(i) != k {
			agents++
		}
	}
	return agents
}}

// Statistics returns all that a record holds if a study observes the given ones.
func Statistics(observed []parts.Statistic) []parts.Statistic {
	return slices.Concat(standard, observed)
}

// maxValue is the greatest size of a statistic. Sums of 10⁷ such stay finite.
const maxValue = 1e250

// Fits reports whether x is null or a value of the unit, among so many agents.
func Fits(x float64, unit parts.Unit, agents int) bool {
	switch {
	case math.IsNaN(x):
		return true
	case unit == parts.Count:
		return isWhole(x)
	case unit == parts.Node:
		return isWhole(x) && x < float64(agents)
	}
	return math.Abs(x) <= maxValue
}

func isWhole(x float64) bool { return x >= 0 && x < 1<<53 && x == math.Trunc(x) }

func loopArea(o parts.Outcome) (area float64) {
	if len(o.Down) == 0 {
		return math.NaN()
	}
	for _, down := range o.Down {
		for _, up := range sweepUp(o) {
			area += engine.LoopArea(down, up)
		}
	}
	return area
}

// The places of these two in standard.
const atLoopArea, atLoopWidth = 6, 7

// closeLoop sets the width to 0 among a leg's statistics if the sweeps agree. Each sweep names the first of several
// equal gaps, so their thresholds may differ even then. Doing this on reading serves the records of every release.
func closeLoop(statistics []float64) {
	if statistics[atLoopArea] == 0 {
		statistics[atLoopWidth] = 0
	}
}

func loopWidth(o parts.Outcome) float64 {
	if len(o.Down) == 0 {
		return math.NaN()
	}
	byGap := func(a, b *engine.Leg) int { return a.MaxGap - b.MaxGap } // the first wins a tie
	return slices.MaxFunc(sweepUp(o), byGap).MaxGapPT - slices.MaxFunc(o.Down, byGap).MaxGapPT
}

// sweepUp returns the legs of the sweep up that has just ended.
func sweepUp(o parts.Outcome) []*engine.Leg {
	if o.UpBeforeEdit != nil {
		return []*engine.Leg{o.UpBeforeEdit, o.Leg}
	}
	return []*engine.Leg{o.Leg}
}

// Column is a statistic in the tables.
type Column struct {
	Name  string
	Unit  parts.Unit
	index int // in Leg.values
}

// Columns returns the statistics in the order of the tables.
func Columns(ranks int, statistics []parts.Statistic) []Column {
	var columns, peaks []Column
	for i, s := range statistics {
		columns = append(columns, Column{s.Name, s.Unit, ranks + i})
	}
	for rank := range ranks {
		peaks = append(peaks, Column{"max_c" + strconv.Itoa(rank+1), parts.PerAgent, rank})
	}
	return slices.Insert(columns, 2, peaks...)
}

// Numeric returns the columns that can be averaged.
func Numeric(columns []Column) []Column {
	return slices.DeleteFunc(slices.Clone(columns), func(c Column) bool { return c.Unit == parts.Node })
}

// Named returns the place of a statistic among columns, or −1.
func Named(columns []Column, name string) int {
	return slices.IndexFunc(columns, func(c Column) bool { return c.Name == name })
}

// Value returns a statistic of a leg, or NaN for null.
func (r *Record) Value(leg int, c Column) float64 {
	x := r.Legs[leg].values[c.index]
	if c.Unit == parts.PerAgent {
		x /= float64(r.Agents)
	}
	return x
}
