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
	Edit  Direction = "edit"  // the model changes, and the state settles
	Undo  Direction = "undo"  // those changes are taken back, and it settles again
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

// ProtocolKey returns a text that is equal for the points of a study that have the same legs.
func ProtocolKey(v model.Values) string {
	return fmt.Sprint(v.Of(model.Sweep), v.Of(model.EditPT), v.Of(model.EditSweep))
}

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
	if v.Has(model.EditPT) {
		var err error
		if legs, err = s.withEdit(legs, v); err != nil {
			return nil, err
		}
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

// withEdit splits the sweep on which the edit strikes.
func (s *Study) withEdit(legs []Leg, v model.Values) ([]Leg, error) {
	pT, at := v.Of(model.EditPT), slices.IndexFunc(legs, Leg.Gradual)
	if v.Has(model.EditSweep) {
		direction := Direction(model.EditSweep.Text(v.Of(model.EditSweep)))
		if at = slices.IndexFunc(legs, func(l Leg) bool { return l.Direction == direction && l.Covers(pT) }); at < 0 {
			return nil, s.errorf("edit_sweep", "with this sweep and these turns, no sweep %s passes edit_p_t = %v", direction, pT)
		}
	}
	l := legs[at]
	if !l.Covers(pT) {
		return nil, s.errorf("edit_p_t", "%v is not on the first sweep, from %v to %v; edit_sweep chooses another", pT, l.From, l.To)
	}
	parts := []Leg{{l.Direction, l.From, pT}, {Edit, pT, pT}}
	if s.EditUndo {
		parts = append(parts, Leg{Undo, pT, pT})
	}
	parts = append(parts, Leg{l.Direction, pT, l.To})
	return slices.Replace(legs, at, at+1, slices.DeleteFunc(parts, func(l Leg) bool { return l.Gradual() && l.From == l.To })...), nil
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
