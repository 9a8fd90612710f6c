package engine

import (
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"
)

// history is an Observer that keeps every settled state, counted from scratch.
type history struct {
	market *Market
	states []settled
	moves  int
}

type settled struct {
	pT     float64
	sizes  []int
	winner int
	moves  int
}

const ranks = 3

func (h *history) Begin()               {}
func (h *history) Switch(int, int, int) { h.moves++ }
func (h *history) Settled() {
	sizes := make([]int, h.market.solver.Instance.N+ranks)
	for i := range h.market.solver.Instance.N {
		sizes[h.market.Supplier(i)]++
	}
	winner := slices.Index(sizes, slices.Max(sizes))
	slices.Sort(sizes)
	slices.Reverse(sizes)
	h.states = append(h.states, settled{h.market.PT(), sizes[:ranks], winner, h.moves})
}

// at returns the sizes at pT, before any cascade there.
func at(states []settled, pT float64, down bool) []int {
	last := states[0]
	for _, s := range states[1:] {
		if down && s.pT > pT || !down && s.pT < pT {
			last = s
		}
	}
	return last.sizes
}

func expectedLeg(h *history, b, samples []float64, to float64) Leg {
	states := h.states
	l := Leg{From: states[0].pT, To: to, Switches: h.moves, Cascades: len(states) - 1, Peak: make([]int, ranks), Winner: states[0].winner}
	down := to < l.From
	if down {
		l.Winner = states[len(states)-1].winner
	}
	l.WinnerRank = 1 + len(slices.DeleteFunc(slices.Clone(b), func(x float64) bool { return x >= b[l.Winner] }))
	for i, s := range states {
		if i > 0 {
			l.CascadeSizes[int(math.Log2(float64(s.moves-states[i-1].moves)))]++
		}
		for rank, size := range s.sizes {
			l.Peak[rank] = max(l.Peak[rank], size)
		}
		if gap := int(math.Abs(float64(s.sizes[0] - states[max(i-1, 0)].sizes[0]))); gap > l.MaxGap {
			l.MaxGap, l.MaxGapPT = gap, s.pT
		}
	}
	for i := range samples {
		if down {
			i = len(samples) - 1 - i
		}
		sizes := at(states, samples[i], down)
		if samples[i] >= min(l.From, to) && samples[i] <= max(l.From, to) &&
			(len(l.Curve) == 0 || !slices.Equal(sizes, l.Curve[len(l.Curve)-1].Sizes)) {
			l.Curve = append(l.Curve, Step{i, sizes})
		}
	}
	return l
}

func TestLegsEqualARecount(t *testing.T) {
	samples := []float64{0, 0.01, 0.1, 0.125, 0.2, 0.25, 0.5, 1, 1.25, 2, 2.5, 5, 10, 1e6}
	property(t, func(r *race, random *rand.Rand) error {
		model, h := randomModel(random), history{market: r.Market}
		if err := r.Reset(model, Options{Ranks: ranks, Samples: samples, Observer: &h}); err != nil {
			return err
		}
		var legs [2]*Leg
		var states [2][]settled
		for i, to := range []float64{pick(random, 0, 0, 0.25), pick(random, math.Inf(1), 2.5)} {
			h = history{market: r.Market}
			h.Settled()
			legs[i] = must([]func(float64) (*Leg, error){r.Down, r.Up}[i](to))
			got, want := *legs[i], expectedLeg(&h, model.B, samples, to)
			if got.MaxGap == 0 && math.IsNaN(got.MaxGapPT) {
				got.MaxGapPT = 0
			}
			if got.sizes, got.path, states[i] = nil, nil, h.states; !reflect.DeepEqual(got, want) {
				return fmt.Errorf("leg %+v, want %+v", got, want)
			}
		}

		cuts := []float64{min(legs[1].To, 1e9)}
		for _, s := range slices.Concat(states[0][1:], states[1]) {
			cuts = append(cuts, min(s.pT, cuts[0]))
		}
		slices.Sort(cuts)
		area := 0.0
		for i := range cuts[1:] {
			middle := (cuts[i] + cuts[i+1]) / 2
			area += (cuts[i+1] - cuts[i]) * math.Abs(float64(at(states[0], middle, true)[0]-at(states[1], middle, false)[0]))
		}
		if got := LoopArea(legs[0], legs[1]); math.Abs(got-area) > 1e-9*(1+area) {
			return fmt.Errorf("loop area %v, want %v", got, area)
		}
		return nil
	})
}
