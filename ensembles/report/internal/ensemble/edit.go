package ensemble

import (
	"slices"

	"github.com/hyperc/hyperc/ensembles/internal/model"
	"github.com/hyperc/hyperc/ensembles/internal/study"
	"github.com/hyperc/hyperc/ensembles/report/internal/chart"
)

// This file says what an edit does to the gap, which the other sentences give for one leg only.

func isEdit(l study.Leg) bool { return l.Direction == study.Edit }

func isUndo(l study.Leg) bool { return l.Direction == study.Undo }

// sweepAfterEdit returns the first gradual leg after the edit, or −1.
func (c *cell) sweepAfterEdit() int {
	edit := slices.IndexFunc(c.legs, isEdit)
	if after := slices.IndexFunc(c.legs[edit+1:], study.Leg.Gradual); edit >= 0 && after >= 0 {
		return edit + 1 + after
	}
	return -1
}

// isEditedOnFirstSweep is for a cell that has an edit.
func (c *cell) isEditedOnFirstSweep() bool {
	edit := slices.IndexFunc(c.legs, isEdit)
	before := keeping(c.legs[:edit], study.Leg.Gradual)
	return len(before) == 0 || len(before) == 1 && (!c.values.Has(model.EditSweep) || c.values.Is(model.EditSweep, string(before[0].Direction)))
}

// displaces reports whether an edit has displaced an agent in some realization.
func (c *cell) displaces() bool {
	return slices.ContainsFunc(c.displaced, func(e estimate) bool { return e.value > 0 })
}

// isSplit reports whether a part of the first sweep comes before the main leg.
func (c *cell) isSplit() bool { return slices.ContainsFunc(c.legs[:c.mainLeg], study.Leg.Gradual) }

// greatest gives the greatest of some cells' estimates, with a verb before it.
func (r *run) greatest(cells []*cell, of func(*cell) estimate) chart.Text {
	least, c := extremes(cells, func(c *cell) float64 { return of(c).value })
	if least == c {
		return "is " + of(c).text(cells)
	}
	return "reaches " + of(c).text([]*cell{c}) + c.whereAny(r.varied...)
}

// answerEdit gives the gaps before the edit and in it.
func (r *run) answerEdit(cells []*cell) {
	gapAt := func(legsBefore int) func(*cell) estimate {
		return func(c *cell) estimate { return c.gaps[slices.IndexFunc(c.legs, isEdit)-legsBefore] }
	}
	var before chart.Text
	if split := keeping(cells, (*cell).isSplit); len(split) > 0 {
		before = "The edit splits the first sweep. The results below are for the part after it, so they miss a gap that came earlier. " +
			"Before the edit, the mean largest gap " + r.greatest(split, gapAt(1)) + "."
	}
	if edited := keeping(cells, func(c *cell) bool { return slices.ContainsFunc(c.legs, isEdit) }); len(edited) > 0 {
		r.Answers = append(r.Answers, chart.Join(" ", before, "The mean gap of the edit itself "+r.greatest(edited, gapAt(0))+"."))
	}
	if r.study.HasShock() {
		r.Answers = append(r.Answers, "The "+r.displacement(cells))
	}
}

// displacement says how many agents the edit of a study with a shock displaces, after the word "the".
func (r *run) displacement(cells []*cell) chart.Text {
	on := func(is func(study.Leg) bool) chart.Text {
		return r.greatest(cells, func(c *cell) estimate { return c.displaced[slices.IndexFunc(c.legs, is)].within(0, 1) })
	}
	text := "mean share of agents whom the edit displaces to another supplier " + on(isEdit) + "."
	if r.study.EditUndo {
		text += " The share that stays displaced once it is taken back " + on(isUndo) + "."
	}
	return text
}
