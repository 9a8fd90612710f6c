package ensemble

import (
	"slices"

	"github.com/hyperc/hyperc/ensembles/internal/model"
	"github.com/hyperc/hyperc/ensembles/report/internal/chart"
)

// This file compares results with those at a = 0, the control of every claim about economies of scale.

// lacksEconomies reports whether a is 0 in all of a cell's realizations.
func (c *cell) lacksEconomies() bool { return c.high.Of(model.A) == 0 }

// answerControl says how much of the gap is there without economies of scale.
func (r *run) answerControl(cells []*cell) {
	controls := keeping(cells, (*cell).lacksEconomies)
	switch {
	case len(controls) == len(cells):
		r.Answers = append(r.Answers, "At *a* = 0 there are no economies of scale, so none of the gap is due to them.")
		return
	case len(controls) == 0:
		remedy := chart.Text("add 0 to the values of *a*")
		if r.study.Axis(model.A).Draw != nil {
			remedy = "run the study with *a* = 0 in another folder"
		} else if r.study.Design.Sets(model.A) {
			remedy = "add rows with *a* = 0 to points"
		}
		r.Caveats = append(r.Caveats, "The results have no *a* = 0, so they do not show how much of the gap is due to economies of scale. "+
			"Many networks have a gap without them, as where edges are equally long and agents tie; "+remedy+" to see it.")
		return
	case len(r.gapLimits) > 0: // the verdicts compare the limits
		return
	case slices.ContainsFunc(cells, (*cell).isSplit): // the largest gap may have come before the edit
		return
	}
	others := without(r.varied, model.A)
	least, greatest := extremes(controls, func(c *cell) float64 { return gap.of(c).value })
	sentence := "Without economies of scale, at *a* = 0, the mean gap is "
	if gap.of(least).value < gap.of(greatest).value {
		sentence += string("between " + gap.in(least) + least.whereAny(others...) + " and " + gap.in(greatest) + greatest.whereAny(others...))
	} else {
		sentence += string(gap.in(least))
	}
	r.Answers = append(r.Answers, chart.Join(" ", chart.Text(sentence)+".", r.compareWithControls(cells, others)))
}

// compareWithControls counts the cells whose interval of the gap lies above that of the same cell at a = 0.
func (r *run) compareWithControls(cells []*cell, others []*model.Param) chart.Text {
	above, compared := 0, 0
	for _, line := range group(cells, others...) {
		i := slices.IndexFunc(line, (*cell).lacksEconomies)
		if i < 0 || !hasScatter(line) {
			continue
		}
		compared += len(line) - 1
		above += len(keeping(line, func(c *cell) bool { return gap.of(c).low > gap.of(line[i]).high }))
	}
	switch {
	case compared == 0:
		return ""
	case compared == 1 && above == 1:
		return "With them it is clearly larger."
	case compared == 1:
		return "With them it is not clearly larger."
	}
	return "With them it is clearly larger at " + chart.Int(above) + " of " + chart.Int(compared) + " points."
}
