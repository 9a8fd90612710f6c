package ensemble

import (
	"math"
	"slices"

	"github.com/hyperc/hyperc/ensembles/report/internal/chart"
	"github.com/hyperc/hyperc/ensembles/report/internal/content"
)

func (c *cell) hasLoop() bool { return content.IsLoop(loopArea.of(c).value, c.highestThreshold) }

func (r *run) isEdited(c *cell) bool { return content.EditsModel(r.study, c.high) }

// answerLoop says how the sweeps down and up differ. It speaks of hysteresis only where there are economies
// of scale, and both sweeps have the same network.
func (r *run) answerLoop(cells []*cell) {
	cells = keeping(cells, func(c *cell) bool { return loopArea.knownIn([]*cell{c}) })
	if len(cells) == 0 {
		return
	} else if !slices.ContainsFunc(cells, (*cell).hasLoop) {
		r.Answers = append(r.Answers, content.NoLoop)
		return
	}
	unedited := keeping(cells, func(c *cell) bool { return !r.isEdited(c) })
	controls := keeping(unedited, (*cell).lacksEconomies)
	looped := keeping(unedited, func(c *cell) bool { return c.hasLoop() && !c.lacksEconomies() })
	var loop, control, edit chart.Text
	if len(looped) > 0 {
		loop = r.widestLoop(looped, len(cells) == 1)
	}
	switch {
	case slices.ContainsFunc(controls, (*cell).hasLoop):
		control = r.greatestArea("At *a* = 0", controls) + " That is not due to economies of scale."
	case len(looped) == 0 && len(unedited) > 0:
		control = "Where no edge changes, there is no hysteresis."
	case len(controls) > 0:
		control = "At *a* = 0 there is no loop."
	}
	if edited := keeping(cells, r.isEdited); slices.ContainsFunc(edited, (*cell).hasLoop) {
		edit = r.greatestArea("Where edges change", edited) + " " + content.EditedLoop(r.study)
	}
	r.Answers = append(r.Answers, chart.Join(" ", loop, control, edit))
}

func (r *run) greatestArea(where chart.Text, cells []*cell) chart.Text {
	_, largest := extremes(cells, func(c *cell) float64 { return loopArea.of(c).value })
	return where + ", the mean area between the sweeps down and up reaches " + loopArea.in(largest) + largest.whereAny(r.varied...) + "."
}

// widestLoop names the widest loop. It names the largest instead if a loop has no width, since a sweep has
// no gap, or if no width is above 0, as where a sweep turns before its jump.
func (r *run) widestLoop(looped []*cell, alone bool) chart.Text {
	subject := func(most chart.Text, c *cell) chart.Text {
		if alone {
			return "The hysteresis loop"
		}
		return "The " + most + " hysteresis loop is that" + c.where(r.varied...) + ". It"
	}
	rivals := func(q quantity, best *cell) int {
		return len(keeping(looped, func(c *cell) bool { return c != best && q.of(c).overlaps(q.of(best)) }))
	}
	_, widest := extremes(looped, func(c *cell) float64 { return loopWidth.of(c).value })
	width := loopWidth.of(widest)
	if width.value <= 0 || slices.ContainsFunc(looped, func(c *cell) bool { return math.IsNaN(loopWidth.of(c).value) }) {
		_, largest := extremes(looped, func(c *cell) float64 { return loopArea.of(c).value })
		text := subject("largest", largest) + " has an area of " + loopArea.in(largest) + "."
		if rivals(loopArea, largest) > 0 {
			text += " That interval overlaps another, so another loop may be larger."
		}
		return text
	}
	sentence := subject("widest", widest) + " has a width in " + content.PT + " of " + loopWidth.in(widest) +
		" and an area of " + loopArea.in(widest) + "."
	if width.low <= 0 {
		sentence += " That width is not clearly above 0."
	}
	if count := rivals(loopWidth, widest); count > 0 {
		sentence += " Its interval of the width overlaps that of " + chart.Int(count) + " more, so another may be wider."
	}
	return sentence
}
