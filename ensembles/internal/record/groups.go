package record

import (
	"math"

	"github.com/hyperc/hyperc/engine"
	"github.com/hyperc/hyperc/ensembles/parts"
)

// Group is a built-in value of the key observe. Records hold its statistics in this
// order, so a released group must not change.
type Group struct {
	Name, Help string
	Statistics []parts.Statistic
	Curves     []Curve
	// Choice returns the group's field in the engine's options.
	Choice func(*engine.Observe) *bool
}

// Curve is a quantity of a whole state, which tables give along p_T.
type Curve struct {
	Name string
	Unit parts.Unit
	// Of returns the quantity as fixed + p_T × rate.
	Of func(t engine.Totals, agents int) (fixed, rate float64)
}

// Groups lists the groups.
var Groups = []Group{
	{
		Name: "jump", Help: "the clusters just before and after the largest gap, and the second gap",
		Choice: func(o *engine.Observe) *bool { return &o.Jump },
		Statistics: []parts.Statistic{
			atGap("c1_before_gap", func(d *engine.Details) int { return d.LargestBefore }),
			atGap("c2_before_gap", func(d *engine.Details) int { return d.SecondBefore }),
			atGap("c1_after_gap", func(d *engine.Details) int { return d.LargestAfter }),
			{Name: "second_gap", Unit: parts.PerAgent, Of: func(o parts.Outcome) float64 { return float64(o.SecondGap) }},
			{Name: "p_t_second_gap", Of: func(o parts.Outcome) float64 { return o.SecondGapPT }},
		},
	},
	{
		Name: "clusters", Help: "the number of clusters and the susceptibility",
		Choice: func(o *engine.Observe) *bool { return &o.Clusters },
		Statistics: []parts.Statistic{
			{Name: "max_susceptibility", Unit: parts.PerAgent, Of: func(o parts.Outcome) float64 { return float64(o.MaxSquares) }},
			{Name: "p_t_max_susceptibility", Of: func(o parts.Outcome) float64 { return o.MaxSquaresPT }},
		},
		Curves: []Curve{
			{"clusters", parts.Count, func(t engine.Totals, _ int) (_, _ float64) { return float64(t.Clusters), 0 }},
			{"susceptibility", parts.Real, func(t engine.Totals, n int) (_, _ float64) { return float64(t.Squares) / float64(n), 0 }},
		},
	},
	{
		Name: "economy", Help: "shares of demand, and the mean cost and distance",
		Choice:     func(o *engine.Observe) *bool { return &o.Economy },
		Statistics: []parts.Statistic{{Name: "max_s1_gap", Of: func(o parts.Outcome) float64 { return o.MaxShareGap }}},
		Curves: []Curve{
			{"s1", parts.Real, func(t engine.Totals, _ int) (_, _ float64) { return t.LargestShare, 0 }},
			{"trade_share", parts.Real, func(t engine.Totals, _ int) (_, _ float64) { return t.TradeShare, 0 }},
			{"mean_cost", parts.Real, func(t engine.Totals, _ int) (_, _ float64) { return t.MeanPrice, t.MeanDistance }},
			{"mean_distance", parts.Real, func(t engine.Totals, _ int) (_, _ float64) { return t.MeanDistance, 0 }},
		},
	},
	{
		Name: "winner", Help: "the winner's rank by degree and by closeness",
		Choice: func(o *engine.Observe) *bool { return &o.Winner },
		Statistics: []parts.Statistic{
			{Name: "winner_degree_rank", Unit: parts.Count, Of: func(o parts.Outcome) float64 { return float64(o.WinnerDegreeRank) }},
			{Name: "winner_closeness_rank", Unit: parts.Count, Of: closenessRank},
		},
	},
}

// atGap returns a size that is null on a leg without a gap.
func atGap(name string, size func(*engine.Details) int) parts.Statistic {
	return parts.Statistic{Name: name, Unit: parts.PerAgent, Of: func(o parts.Outcome) float64 {
		if o.MaxGap == 0 {
			return math.NaN()
		}
		return float64(size(&o.Details))
	}}
}

func closenessRank(o parts.Outcome) float64 {
	if o.WinnerClosenessRank == 0 {
		return math.NaN()
	}
	return float64(o.WinnerClosenessRank)
}

// Curves returns those of the chosen groups.
func Curves(observe engine.Observe) (curves []Curve) {
	for _, g := range Groups {
		if *g.Choice(&observe) {
			curves = append(curves, g.Curves...)
		}
	}
	return curves
}
