package single

import (
	"math"
	"slices"

	"github.com/hyperc/hyperc/ensembles/internal/model"
	"github.com/hyperc/hyperc/ensembles/internal/study"
	"github.com/hyperc/hyperc/ensembles/report/internal/chart"
	"github.com/hyperc/hyperc/ensembles/report/internal/content"
)

// findGapLeg returns the leg with the largest gap before the sweep first turns round, or 0
// if there is no sweep.
func (t *trace) findGapLeg() (found int) {
	sweeps, widest := content.Sweeps(t.legs), -1.0
	for _, leg := range sweeps {
		if t.legs[leg].Direction != t.legs[sweeps[0]].Direction {
			break
		}
		if _, size := t.largest.largestGap(leg); size > widest {
			found, widest = leg, size
		}
	}
	return found
}

// findLowestLeg returns the leg on which the first sweep has its lowest p_T. An edit splits that sweep.
func (t *trace) findLowestLeg() int {
	first := slices.IndexFunc(t.legs, study.Leg.Gradual)
	if first < 0 || t.legs[first].Direction == study.Up {
		return max(first, 0)
	}
	if turn := slices.IndexFunc(t.legs, func(l study.Leg) bool { return l.Direction == study.Up }); turn >= 0 {
		return turn - 1
	}
	return len(t.legs) - 1
}

// answer says what was computed, where the largest gap lies, who wins, and how wide the loop is.
func (t *trace) answer(drawn model.Values) {
	t.Answers = append(t.Answers, content.Setting(t.study, drawn))
	if !slices.ContainsFunc(t.legs, study.Leg.Gradual) {
		return
	}
	t.answerGap()
	t.answerEdit()
	t.answerWinner()
	t.answerLoop(drawn)
	if _, size := t.largest.largestGap(t.gapLeg); size > 0 && drawn.Of(model.A) == 0 {
		t.Caveats = append(t.Caveats, "At *a* = 0 there are no economies of scale, so the gap is not due to them.")
	}
}

func (t *trace) answerGap() {
	sweep := "On the sweep " + chart.Text(t.legs[t.gapLeg].Direction)
	edit := slices.IndexFunc(t.legs, func(l study.Leg) bool { return l.Direction == study.Edit })
	var when chart.Text
	if turn := slices.IndexFunc(t.legs[t.gapLeg:], t.turns); edit >= 0 && (turn < 0 || edit < t.gapLeg+turn) {
		sweep, when = sweep+", apart from the edit", " after the edit"
		if t.gapLeg < edit {
			when = " before the edit"
		}
	}
	if before, size := t.largest.largestGap(t.gapLeg); size == 0 {
		t.Answers = append(t.Answers, sweep+", the largest cluster keeps its size.")
	} else {
		after := t.largest.changes[t.gapLeg][before]
		t.Answers = append(t.Answers, sweep+", the largest gap is"+when+" at "+content.PT+" = "+chart.Number(after.X, 4)+
			", where *C*_{1} goes from "+chart.Number(t.largest.after(t.gapLeg, before), 4)+" to "+chart.Number(after.Y, 4)+".")
	}
}

// turns reports whether a leg is a sweep against the direction of the first.
func (t *trace) turns(l study.Leg) bool {
	return l.Gradual() && l.Direction != t.legs[t.gapLeg].Direction
}

// answerEdit says what the edit does, and what is left of that once it is taken back.
func (t *trace) answerEdit() {
	for leg, l := range t.legs {
		subject := map[study.Direction]chart.Text{study.Edit: "The edit", study.Undo: "Its undoing"}[l.Direction]
		if subject == "" {
			continue
		}
		before, after := t.largest.after(leg, 0), t.largest.atEnd(leg)
		text := subject + " takes *C*_{1} from " + chart.Number(before, 4) + " to " + chart.Number(after, 4) + "."
		if before == after {
			text = subject + " leaves *C*_{1} at " + chart.Number(after, 4) + "."
		}
		if share, known := t.displaced[leg]; known {
			text += " That leaves " + chart.Int(int(math.Round(share*float64(t.agents)))) + " of the " + chart.Int(t.agents) +
				" agents with another supplier than before the edit."
		}
		t.Answers = append(t.Answers, text)
	}
}

func (t *trace) answerWinner() {
	leg := t.findLowestLeg()
	size, where := t.largest.atEnd(leg), "At the end of the sweep down"
	if t.legs[leg].Direction == study.Up {
		size, where = t.largest.after(leg, 0), "At the start of the sweep up"
	}
	if math.Round(size*float64(t.agents)) < 2 {
		t.Answers = append(t.Answers, chart.Text(where)+", no cluster has more than one agent.")
	} else if t.winner >= 0 {
		t.Answers = append(t.Answers, chart.Text(where)+", the largest cluster has *C*_{1} = "+chart.Number(size, 4)+
			" and buys from "+t.label(t.winner)+".")
	}
}

func (t *trace) answerLoop(drawn model.Values) {
	l := t.firstLoop
	if l == nil {
		return
	}
	switch area := chart.Number(l.area, 3); {
	case !content.IsLoop(l.area, t.axis.Max):
		t.Answers = append(t.Answers, content.NoLoop)
	case content.EditsModel(t.study, drawn):
		t.Answers = append(t.Answers, "The area between the sweeps down and up is "+area+". "+content.EditedLoop(t.study))
	case drawn.Of(model.A) == 0:
		t.Answers = append(t.Answers, "The area between the sweeps down and up is "+area+". At *a* = 0 that is not due to economies of scale.")
	case math.IsNaN(l.width):
		t.Answers = append(t.Answers, "The hysteresis loop has an area of "+area+".")
	default:
		t.Answers = append(t.Answers, "The hysteresis loop has a width in "+content.PT+" of "+chart.Number(l.width, 3)+" and an area of "+area+".")
	}
}
