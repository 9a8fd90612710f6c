package ensemble

import (
	"cmp"
	"math"
	"slices"

	"github.com/hyperc/hyperc/ensembles/internal/model"
	"github.com/hyperc/hyperc/ensembles/report/internal/chart"
	"github.com/hyperc/hyperc/ensembles/report/internal/content"
)

// maxCited is how many results a sentence gives one by one. Of more it gives the extremes.
const maxCited = 3

// answerSetting says what the results are of.
func (r *run) answerSetting() {
	var values []model.Values
	for _, c := range r.cells {
		values = append(values, c.low, c.high)
	}
	r.Answers = append(r.Answers, content.Setting(r.study, values...))
}

// answer puts the main results into sentences.
func (r *run) answer(cells []*cell) {
	r.answerEdit(cells)
	if r.observesOnlyWinner() {
		r.answerWinner(cells)
	}
	if len(r.gapLimits) > 0 {
		r.answerGapLimits(cells)
	}
	if len(r.foundCrossingLimits()) > 0 {
		r.answerCrossingLimits()
	} else if len(r.crossings) > 0 {
		r.answerBoundary(cells)
	}
	if len(r.gapLimits) == 0 {
		if !slices.ContainsFunc(r.crossings, crossing.exists) && len(r.fits) == 0 {
			r.answerGap(cells)
		}
		r.answerExponent()
	}
	r.answerControl(cells)
	r.answerLoop(cells)
	if r.study.Observe.Winner && !r.observesOnlyWinner() {
		r.answerWinner(cells)
	}
	if len(r.gapLimits) > 0 {
		r.adviseOnLimits()
		r.qualifyLimits()
	} else {
		r.adviseOnSizes(cells)
	}
	r.qualifyBoundary()
	r.qualifyIntervals(cells)
}

func (r *run) qualifyIntervals(cells []*cell) {
	if !r.study.Random() {
		r.Caveats = append(r.Caveats, "Nothing in this study is random, so its means are exact. Any interval is for the error of a grid or a fit.")
		return
	}
	if !hasScatter(cells) {
		r.Caveats = append(r.Caveats, "A value without an interval rests on a point or bin with a single realization.")
	}
	if slices.ContainsFunc(cells, func(c *cell) bool { return c.count > 1 && c.count < 30 }) {
		r.Caveats = append(r.Caveats, "Intervals from fewer than 30 realizations may be too narrow.")
	}
}

// text returns an estimate from some cells, with its interval in brackets.
func (e estimate) text(cells []*cell) chart.Text {
	value, low, high := chart.Range(e.value, e.low, e.high)
	var interval chart.Text
	switch {
	case e.lacksInterval() && !hasScatter(cells):
		return value
	case e.low == e.high:
		interval = "no scatter"
	case e.lacksInterval():
		interval = "no interval"
	case math.IsNaN(e.low):
		interval = "95% interval up to " + high + ", open below"
	case math.IsNaN(e.high):
		interval = "95% interval from " + low + ", open above"
	default:
		interval = "95% interval " + low + " to " + high
	}
	return value + " (" + interval + ")"
}

// in returns the mean of a quantity in a cell as text.
func (q quantity) in(c *cell) chart.Text { return q.of(c).text([]*cell{c}) }

// where is like describe, for the middle of a sentence: " for a = 1", " without a", or nothing.
func (c *cell) where(params ...*model.Param) chart.Text {
	if values := c.describe(params...); values != "" {
		return " for " + values
	} else if len(params) > 0 {
		return " without " + symbols(params)
	}
	return ""
}

// whereAny is like where, but says nothing of parameters that the cell lacks.
func (c *cell) whereAny(params ...*model.Param) chart.Text {
	return c.where(keeping(params, c.values.Has)...)
}

// isBinOf reports whether the cell holds a range of p.
func (c *cell) isBinOf(p *model.Param) bool { return c.low.Of(p) < c.high.Of(p) }

// extremes returns the first items of least and of greatest value.
func extremes[T any](items []T, value func(T) float64) (least, greatest T) {
	compare := func(a, b T) int { return cmp.Compare(value(a), value(b)) }
	return slices.MinFunc(items, compare), slices.MaxFunc(items, compare)
}

// overlaps reports whether two intervals meet. An open end reaches any value, and an estimate without an interval none.
func (e estimate) overlaps(other estimate) bool {
	return !e.lacksInterval() && !other.lacksInterval() && !(e.high < other.low || other.high < e.low)
}

const openOrder chart.Text = "Intervals overlap, so the true order may differ."

// doubtOrder returns a sentence if the least or the greatest of some estimates is not clear of all others.
func doubtOrder[T any](items []T, of func(T) estimate) chart.Text {
	var sorted []estimate
	for _, item := range items {
		sorted = append(sorted, of(item))
	}
	slices.SortFunc(sorted, func(a, b estimate) int { return cmp.Compare(a.value, b.value) })
	last := len(sorted) - 1
	if slices.ContainsFunc(sorted[1:], sorted[0].overlaps) || slices.ContainsFunc(sorted[:last], sorted[last].overlaps) {
		return openOrder
	}
	return ""
}

// listed joins a phrase for each item into a list.
func listed[T any](items []T, phrase func(T) chart.Text) (list chart.Text) {
	for i, item := range items {
		separator := chart.Text(", ")
		if i == len(items)-1 {
			separator = ", and "
		}
		list = chart.Join(separator, list, phrase(item))
	}
	return list
}

func (r *run) answerGap(cells []*cell) {
	least, greatest := extremes(cells, func(c *cell) float64 { return gap.of(c).value })
	sentence := "The mean largest gap " + onSweep(cells)
	var doubt chart.Text
	switch {
	case gap.of(least).value < gap.of(greatest).value:
		doubt = doubtOrder(cells, gap.of)
		sentence += " is least" + least.where(r.varied...) + ", at " + gap.in(least) +
			". It is greatest" + greatest.where(r.varied...) + ", at " + gap.in(greatest)
	case len(cells) == 1 && threshold.knownIn(cells):
		sentence += " is " + gap.in(least) + ", at a mean " + content.PT + " of " + threshold.in(least)
	default:
		sentence += " is " + gap.in(least)
	}
	r.Answers = append(r.Answers, chart.Join(" ", sentence+".", doubt))
}

// answerWinner gives the winner's ranks where its cost matters most and least.
func (r *run) answerWinner(cells []*cell) {
	cheapest, dearest := extremes(cells, func(c *cell) float64 { return winnersRanks[0].of(c).value })
	for _, c := range slices.Compact([]*cell{cheapest, dearest}) {
		known := slices.DeleteFunc(slices.Clone(winnersRanks), func(q quantity) bool { return !q.knownIn([]*cell{c}) })
		ranks := listed(known, func(q quantity) chart.Text { return "a mean " + q.label + " of " + q.in(c) })
		r.Answers = append(r.Answers, "The winner"+c.where(r.varied...)+" has "+ranks+".")
	}
}
