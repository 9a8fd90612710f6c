package single

import (
	"math"
	"slices"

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

// answer says where the largest gap lies, who wins, and how wide the loop is.
func (t *trace) answer() {
	if !slices.ContainsFunc(t.legs, study.Leg.Gradual) {
		return
	}
	sweep := "On the sweep " + chart.Text(t.legs[t.gapLeg].Direction)
	if before, size := t.largest.largestGap(t.gapLeg); size == 0 {
		t.Answers = append(t.Answers, sweep+", the largest cluster keeps its size.")
	} else {
		after := t.largest.changes[t.gapLeg][before]
		t.Answers = append(t.Answers, sweep+", the largest gap is at "+content.PT+" = "+chart.Number(after.X, 4)+
			", where *C*_{1} goes from "+chart.Number(t.largest.after(t.gapLeg, before), 4)+" to "+chart.Number(after.Y, 4)+".")
	}
	if t.winner >= 0 {
		t.Answers = append(t.Answers, "At the lowest "+content.PT+" of that sweep, the largest cluster buys from "+t.label(t.winner)+".")
	}
	switch l := t.firstLoop; {
	case l == nil:
	case !content.IsLoop(l.area, t.axis.Max):
		t.Answers = append(t.Answers, content.NoLoop)
	case math.IsNaN(l.width):
		t.Answers = append(t.Answers, "The hysteresis loop has an area of "+chart.Number(l.area, 3)+".")
	default:
		t.Answers = append(t.Answers, "The hysteresis loop has a width in "+content.PT+" of "+chart.Number(l.width, 3)+
			" and an area of "+chart.Number(l.area, 3)+".")
	}
}
