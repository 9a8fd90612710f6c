package ensemble

import (
	"slices"

	"github.com/hyperc/hyperc/ensembles/internal/study"
	"github.com/hyperc/hyperc/ensembles/report/internal/chart"
)

// This file says what an edit does to the gap, which the other sentences give for one leg only.

func isEdit(l study.Leg) bool { return l.Direction == study.Edit }

// isSplit reports whether a part of the first sweep comes before the main leg.
func (c *cell) isSplit() bool { return slices.ContainsFunc(c.legs[:c.mainLeg], study.Leg.Gradual) }

// answerEdit gives the gaps before the edit and in it.
func (r *run) answerEdit(cells []*cell) {
	greatest := func(cells []*cell, legsBefore int) chart.Text {
		of := func(c *cell) estimate { return c.gaps[slices.IndexFunc(c.legs, isEdit)-legsBefore] }
		least, c := extremes(cells, func(c *cell) float64 { return of(c).value })
		if of(least) == of(c) {
			return "is " + of(c).text(cells)
		}
		return "reaches " + of(c).text([]*cell{c}) + c.whereAny(r.varied...)
	}
	var before chart.Text
	if split := keeping(cells, (*cell).isSplit); len(split) > 0 {
		before = "The edit splits the first sweep. The results below are for the part after it, so they miss a jump that came earlier. " +
			"Before the edit, the mean largest gap " + greatest(split, 1) + "."
	}
	if edited := keeping(cells, func(c *cell) bool { return slices.ContainsFunc(c.legs, isEdit) }); len(edited) > 0 {
		r.Answers = append(r.Answers, chart.Join(" ", before, "The mean gap of the edit itself "+greatest(edited, 0)+"."))
	}
}
