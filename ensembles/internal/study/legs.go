package study

import (
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/hyperc/hyperc/ensembles/internal/model"
	"github.com/hyperc/hyperc/ensembles/internal/record"
)

// Direction is the kind of a leg, as the tables name it.
type Direction string

// The directions.
const (
	Down  Direction = "down"
	Up    Direction = "up"
	Jump  Direction = "jump"  // from self-supply or the saved state
	Start Direction = "start" // the saved state settles
	Edit  Direction = "edit"  // edges change, and the state settles
)

// Leg is one part of a realization's way through p_T.
type Leg struct {
	Direction Direction
	From, To  float64
}

// Gradual reports whether the leg passes through thresholds one by one.
func (l Leg) Gradual() bool { return l.Direction == Down || l.Direction == Up }

// Covers reports whether pT lies on the leg.
func (l Leg) Covers(pT float64) bool { return pT >= min(l.From, l.To) && pT <= max(l.From, l.To) }

// ladder is the default samples of p_T: 48 a decade from 1e-20 to 1e20, each
// rounded to three digits.
var ladder = sync.OnceValue(func() []float64 {
	const steps = 48 * 40
	samples := make([]float64, steps+1)
	for i := range samples {
		samples[i] = round(Draw{true, 1e-20, 1e20}.At(float64(i)/steps), 3)
	}
	return samples
})

// legs returns the protocol of a point.
func (s *Study) legs(v model.Values) ([]Leg, error) {
	if v.Is(model.Sweep, "jump") {
		return s.jumps(v)
	}
	var legs []Leg
	at, direction := math.Inf(1), Down
	if s.Start != "" {
		at, legs = s.StartPT, []Leg{{Start, s.StartPT, s.StartPT}}
	}
	if v.Is(model.Sweep, "up") {
		if direction = Up; s.Start == "" {
			return nil, s.errorf("sweep", "up needs start, a saved state; both goes down and then up")
		}
	}
	first := len(legs)
	for _, turn := range s.Turns {
		if turn == at || turn > at != (direction == Up) {
			return nil, s.errorf("turns", "the sweep goes %s from p_T = %v and never reaches %v", direction, at, turn)
		}
		legs, at = append(legs, Leg{direction, at, turn}), turn
		if direction == Down {
			direction = Up
		} else {
			direction = Down
		}
	}
	if direction == Down {
		legs, at = append(legs, Leg{Down, at, 0}), 0
	}
	if direction == Up || v.Is(model.Sweep, "both") {
		legs = append(legs, Leg{Up, at, math.Inf(1)})
	}
	if edit, l := v.Of(model.EditPT), legs[first]; v.Has(model.EditPT) {
		if !l.Covers(edit) {
			return nil, s.errorf("edit_p_t", "%v is not on the first sweep, from %v to %v", edit, l.From, l.To)
		}
		parts := []Leg{{l.Direction, l.From, edit}, {Edit, edit, edit}, {l.Direction, edit, l.To}}
		parts = slices.DeleteFunc(parts, func(l Leg) bool { return l.Gradual() && l.From == l.To })
		legs = slices.Replace(legs, first, first+1, parts...)
	}
	const ranksPerCurve = 3 // an observed curve takes the room of so many
	ranks, counted := s.Ranks, ""
	if curves := len(record.Curves(s.Observe)); curves > 0 {
		ranks += ranksPerCurve * curves
		counted = fmt.Sprintf("; each of the %d curves of observe counts as %d ranks", curves, ranksPerCurve)
	}
	if len(legs)*len(s.Samples)*ranks > maxCurve {
		return nil, s.errorf("p_t", "%d values × %d ranks × %d legs are more than the limit of %d%s",
			len(s.Samples), ranks, len(legs), maxCurve, counted)
	}
	return legs, nil
}

func (s *Study) jumps(v model.Values) ([]Leg, error) {
	switch {
	case len(s.PT) == 0:
		return nil, s.errorf("sweep", "jump needs p_t, the values to jump to, such as --p-t logspace:1:1000:13")
	case len(s.PT) > maxLegs:
		return nil, s.errorf("p_t", "a jump takes at most %d values, not %d", maxLegs, len(s.PT))
	case len(s.Turns) > 0:
		return nil, s.errorf("turns", "needs a gradual sweep, not jump")
	case v.Has(model.EditPT):
		return nil, s.errorf("edit_p_t", "needs a gradual sweep, not jump")
	}
	var legs []Leg
	for _, pT := range slices.Backward(s.PT) {
		legs = append(legs, Leg{Jump, pT, pT})
	}
	return legs, nil
}
