package content

import (
	"math"
	"slices"

	"github.com/hyperc/hyperc/ensembles/internal/study"
	"github.com/hyperc/hyperc/ensembles/report/internal/chart"
)

// MaxSweeps is how many gradual legs a figure shows, one for each colour.
const MaxSweeps = 6

// Sweeps returns the indices of the gradual legs.
func Sweeps(legs []study.Leg) (sweeps []int) {
	for i, l := range legs {
		if l.Gradual() {
			sweeps = append(sweeps, i)
		}
	}
	return sweeps
}

// DrawnLegs returns the legs that figures show: all jumps, or the first sweeps and
// what lies between them.
func DrawnLegs(legs []study.Leg) []study.Leg {
	if sweeps := Sweeps(legs); len(sweeps) > MaxSweeps {
		return legs[:sweeps[MaxSweeps]]
	}
	return legs
}

// LegName returns a leg's direction, and where it ends unless that is 0 or ∞.
func LegName(l study.Leg) chart.Text {
	name := chart.Text(l.Direction)
	switch {
	case l.Gradual() && (l.To == 0 || math.IsInf(l.To, 1)):
		return name
	case l.Gradual() || l.Direction == study.Jump:
		return name + " to " + chart.Number(l.To, 3)
	}
	return name + " at " + chart.Number(l.To, 3)
}

// LegKey returns how a leg looks: a sweep down is a solid line, a sweep up a
// dashed one, and a state that settles at one p_T a marker.
func LegKey(legs []study.Leg, leg int) chart.Key {
	l := legs[leg]
	if l.Direction == study.Jump {
		return chart.Key{Label: "after a jump", Style: chart.Style{Color: chart.Distinct[2], Marker: chart.Circle}}
	} else if !l.Gradual() {
		marker := map[study.Direction]chart.Marker{study.Start: chart.HollowSquare, study.Edit: chart.HollowTriangle, study.Undo: chart.Ring}[l.Direction]
		return chart.Key{Label: LegName(l), Style: chart.Style{Color: chart.Black, Marker: marker}}
	}
	sweeps := Sweeps(legs)
	key := chart.Key{Label: LegName(l), Style: chart.Style{Color: chart.Distinct[slices.Index(sweeps, leg)%MaxSweeps], Width: 1.1}}
	if len(sweeps) > 2 {
		key.Label = "leg " + chart.Int(leg) + ": " + key.Label
	}
	if l.Direction == study.Up {
		key.Dashes = chart.Dashed
	}
	return key
}

// AddKey adds a key to a figure's legend, unless that has its label already.
func AddKey(f *chart.Figure, key chart.Key) {
	if key.Label != "" && !slices.ContainsFunc(f.Legend, func(k chart.Key) bool { return k.Label == key.Label }) {
		f.Legend = append(f.Legend, key)
	}
}

// IsLoop reports whether an area between two sweeps is more than the rounding of thresholds
// of about this size.
func IsLoop(area, threshold float64) bool { return area > 1e-12*threshold }

// NoLoop is the sentence for sweeps with no area between them.
const NoLoop chart.Text = "There is no hysteresis: the largest cluster has the same size on the way down and up."

// EditedLoop returns the sentence for an area between sweeps that an edit disturbs.
func EditedLoop(s *study.Study) chart.Text {
	if s.EditUndo {
		return "An edit can disturb a sweep even if it is taken back, so that area need not be due to hysteresis alone."
	}
	return "The edit changes the network between the sweeps, so that area is no measure of hysteresis."
}
