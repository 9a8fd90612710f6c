package ensemble

import (
	"slices"

	"github.com/hyperc/hyperc/ensembles/internal/study"
	"github.com/hyperc/hyperc/ensembles/internal/tabulate"
	"github.com/hyperc/hyperc/ensembles/report/internal/chart"
)

// measure is a quantity of the table effects on some legs, by which the report ranks the scenarios.
type measure struct {
	name     string // ends the name of its map
	quantity string
	on       func(c *cell, leg int) bool
	// A scenario is said to verb the object. amount names its effect in a sentence, and label on an axis.
	verb, object, amount, label chart.Text
	// isShare says that the baseline has none of it, so that each difference is itself a share.
	isShare bool
}

// intervals returns how many each effect rests on. A share of agents has one for its mean, and one for how often it is above 0.
func (m measure) intervals() int {
	if m.isShare && m.quantity != tabulate.WinnerChanged {
		return 2
	}
	return 1
}

// lasting names the measure of what stays displaced after an undoing.
const lasting = "lasting"

func onLegs(is func(study.Leg) bool) func(*cell, int) bool {
	return func(c *cell, leg int) bool { return is(c.legs[leg]) }
}

func isJump(l study.Leg) bool { return l.Direction == study.Jump }

func onMainLeg(c *cell, leg int) bool { return leg == c.mainLeg }

// measures returns those of the run, the most telling first.
func (r *run) measures() []measure {
	s := r.study
	difference := func(name, column string, object, label chart.Text, on func(*cell, int) bool) measure {
		return measure{name, column, on, "change", object, "difference", "difference in " + label, false}
	}
	winner := func(when chart.Text, on func(*cell, int) bool) measure {
		return measure{
			"winner", tabulate.WinnerChanged, on, "change", "the winner" + when,
			"share of realizations with another winner", "share with another winner", true,
		}
	}
	displaced := func(name string, is func(study.Leg) bool, verb, object, share, label chart.Text) measure {
		if slices.ContainsFunc(r.cells, (*cell).displaces) {
			return difference(name, "displaced", "the "+share, "the "+label, onLegs(is))
		}
		return measure{name, "displaced", onLegs(is), verb, object, share, label, true}
	}
	if !s.HasShock() {
		return []measure{
			winner("", func(c *cell, leg int) bool { return onMainLeg(c, leg) || isJump(c.legs[leg]) }),
			difference("gap", gap.column, "the largest gap", "the largest gap", onMainLeg),
			difference("threshold", threshold.column, "the "+threshold.label, threshold.label, onMainLeg),
			difference("loop", loopArea.column, "the area of the hysteresis loop", "loop area", func(c *cell, leg int) bool {
				return c.legs[leg].Direction == study.Up && leg == c.mainLeg+1
			}),
			difference("jump", "max_c1", "the largest cluster after a jump", "*C*_{1} after a jump", onLegs(isJump)),
		}
	}
	return []measure{
		displaced(lasting, isUndo, "leave", "agents with another supplier after the changes are taken back",
			"share of agents who stay displaced", "share that stays displaced"),
		displaced("displaced", isEdit, "displace", "agents to another supplier when the changes strike",
			"share of agents displaced", "share displaced"),
		winner(" after the shock", func(c *cell, leg int) bool {
			return isUndo(c.legs[leg]) || isEdit(c.legs[leg]) && !s.EditUndo
		}),
		difference("gap", gap.column, "the largest gap of the sweep that follows", "the later sweep's gap", func(c *cell, leg int) bool {
			return leg == c.sweepAfterEdit()
		}),
	}
}
