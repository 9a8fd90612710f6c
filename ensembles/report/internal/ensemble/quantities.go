package ensemble

import (
	"math"
	"slices"

	"github.com/hyperc/hyperc/ensembles/report/internal/chart"
	"github.com/hyperc/hyperc/ensembles/report/internal/content"
)

// quantity is a statistic that figures show across cells.
type quantity struct {
	column string
	label  chart.Text
	scale  content.Scale
}

var (
	gap       = quantity{"max_gap", "largest gap Δ*C*_{1}", content.Fraction}
	threshold = quantity{"p_t_max_gap", content.PT + " of the largest gap", content.Positive}
	loopArea  = quantity{"loop_area", "loop area", content.Positive}
	loopWidth = quantity{"loop_width", "loop width", content.Signed}
	afterGap  = quantity{"c1_after_gap", "*C*_{1} after the gap", content.Fraction}

	winnersRanks = []quantity{
		{"winner_b_rank", "rank by *b*", content.Count},
		{"winner_degree_rank", "rank by degree", content.Count},
		{"winner_closeness_rank", "rank by closeness", content.Count},
	}
)

// of returns the mean in a cell, with an interval that keeps to the values that it can have.
func (q quantity) of(c *cell) estimate { return c.mean(q.column).within(q.scale.Limits()) }

func (e estimate) within(least, most float64) estimate {
	return estimate{e.value, max(e.low, least), min(e.high, most)}
}

func (q quantity) knownIn(cells []*cell) bool {
	return slices.ContainsFunc(cells, func(c *cell) bool { return !math.IsNaN(q.of(c).value) })
}

// axis returns an axis for the cells' means.
func (q quantity) axis(cells []*cell, withBars bool) chart.Axis {
	var means, ends []float64
	for _, c := range cells {
		e := q.of(c)
		means, ends = append(means, e.value), append(ends, e.value)
		if withBars {
			ends = append(ends, e.high)
		}
		if withBars && q.scale == content.Signed {
			ends = append(ends, e.low)
		}
	}
	if q.scale != content.Fraction && chart.NeedsLog(means) {
		return chart.Span(q.label, true, ends...)
	}
	return q.scale.Axis(q.label, ends)
}

// topic is the quantities that share a figure.
type topic struct {
	name       string // begins the figure's
	meaning    chart.Text
	quantities []quantity
}

var (
	gapTopic       = topic{"gap", "Largest change of *C*_{1} in one cascade", []quantity{gap}}
	thresholdTopic = topic{"threshold", "Transaction cost at the largest gap", []quantity{threshold}}
	loopTopic      = topic{"loop", "Area between *C*_{1} on the way down and up", []quantity{loopArea}}
)

func (t topic) caption(cells []*cell) chart.Text {
	if t.quantities[0] == loopArea && slices.ContainsFunc(cells[0].legs, isEdit) {
		return t.meaning + ", which an edit of the network makes differ even without hysteresis"
	} else if t.quantities[0] == loopArea {
		return t.meaning
	}
	return t.meaning + " " + onSweep(cells)
}

// observedTopics returns a topic for each value of observe.
func (r *run) observedTopics() (topics []topic) {
	builtIn := map[string]topic{
		"jump": {"jump", "The two largest clusters around the largest gap, and the second gap,", []quantity{
			{"c1_before_gap", "*C*_{1} before the gap", content.Positive}, afterGap,
			{"c2_before_gap", "*C*_{2} before the gap", content.Positive}, {"second_gap", "second gap", content.Positive},
		}},
		"clusters": {"susceptibility", "Peak of the susceptibility", []quantity{
			{"max_susceptibility", "greatest susceptibility", content.Positive},
			{"p_t_max_susceptibility", content.PT + " of the peak", content.Positive},
		}},
		"economy": {"s1-gap", "Largest change in one cascade of the greatest production, as a share of all demand,", []quantity{
			{"max_s1_gap", "largest gap Δ*S*_{1}", content.Fraction},
		}},
		"winner": {"winner", "Rank, from 1 for the cheapest or most central, of the node that supplies the largest cluster", winnersRanks},
	}
	for _, g := range r.study.ObservedGroups {
		t, found := builtIn[g.Name]
		if name := chart.Plain(g.Name); !found {
			t = topic{"observed-" + g.Name, "The statistic " + name, []quantity{{g.Name, name, content.Signed}}}
		}
		topics = append(topics, t)
	}
	return topics
}
