package engine

import (
	"math"
	"math/bits"
	"slices"
	"sort"

	"github.com/hyperc/hyperc/engine/internal/state"
)

// recorder listens to the solver. It gathers a Leg without storing its switches,
// and passes them on to the Observer.
type recorder struct {
	market  *Market
	options Options
	details detailRecorder

	legs     []*Leg // for reuse
	legsUsed int

	leg       *Leg
	direction float64 // −1 going down, +1 going up and 0 in a jump
	sample    int     // the next to be passed
}

func (r *recorder) beginLeg(from, to float64, epsilon int64) {
	if r.legsUsed == len(r.legs) {
		r.legs = append(r.legs, new(Leg))
	}
	l := r.legs[r.legsUsed]
	*l = Leg{
		From: from, To: to, MaxGapPT: math.NaN(), Peak: r.appendSizes(l.Peak[:0]), Curve: l.Curve[:0],
		sizes: l.sizes[:0], path: append(l.path[:0], level{from, r.market.solver.State.Sizes()[0]}),
		Details: Details{Totals: l.Totals[:0]},
	}
	r.details.beginLeg(l)
	r.leg, r.legsUsed, r.direction = l, r.legsUsed+1, float64(epsilon)
	sample, exactly := slices.BinarySearch(r.options.Samples, from)
	r.sample = sample
	if epsilon < 0 && !exactly {
		r.sample--
	}
	if epsilon > 0 {
		r.findWinner()
	}
}

// restartPeaks leaves the present state as the only one that counts for the leg's peaks.
func (r *recorder) restartPeaks() {
	r.leg.Peak = r.appendSizes(r.leg.Peak[:0])
	r.details.restartPeaks(r.leg)
}

func (r *recorder) appendSizes(sizes []int) []int {
	for rank := range r.options.Ranks {
		sizes = append(sizes, r.market.Largest(rank+1))
	}
	return sizes
}

// roughTolerance bounds the relative error of roughPT.
const roughTolerance = 0x1p-45

// roughPT returns the present p_T much faster than Market.PT.
func (r *recorder) roughPT() float64 { return r.market.solver.Instance.RoughPT(r.market.solver.PT()) }

// BeginCascade implements solver.Listener.
func (r *recorder) BeginCascade() {
	if samples := r.options.Samples; r.direction != 0 && uint(r.sample) < uint(len(samples)) {
		if pT := r.roughPT(); (pT-samples[r.sample])*r.direction > -pT*roughTolerance {
			r.passSamples(pT)
		}
	}
	r.details.beginCascade()
	if r.options.Observer != nil {
		r.options.Observer.Begin()
	}
}

// passSamples records the present sizes for the samples up to the present p_T,
// which is given roughly.
func (r *recorder) passSamples(pT float64) {
	samples, l, first := r.options.Samples, r.leg, r.sample
	reached := func(i int) bool {
		if math.Abs(pT-samples[i]) <= pT*roughTolerance {
			pT = r.market.PT()
		}
		return (pT-samples[i])*r.direction >= 0
	}
	if r.direction > 0 {
		r.sample += sort.Search(len(samples)-first, func(i int) bool { return !reached(first + i) })
	} else {
		r.sample -= sort.Search(first+1, func(i int) bool { return !reached(first - i) })
	}
	if r.sample == first {
		return
	}
	r.details.sample(l, first)
	n := len(l.sizes)
	l.sizes = r.appendSizes(l.sizes)
	if n > 0 && slices.Equal(l.sizes[n-r.options.Ranks:n], l.sizes[n:]) {
		l.sizes = l.sizes[:n]
	} else {
		l.Curve = append(l.Curve, Step{Sample: first})
	}
}

// Switched implements solver.Listener.
func (r *recorder) Switched(agent, from, to int32) {
	r.details.switched(agent, from, to)
	if r.options.Observer != nil {
		r.options.Observer.Switch(int(agent), int(from), int(to))
	}
}

// Rerouted implements solver.Listener.
func (r *recorder) Rerouted(agent int32) {
	if r.details.Economy {
		r.details.economy.Rerouted(agent)
	}
}

// EndCascade implements solver.Listener.
func (r *recorder) EndCascade(switches int) {
	l, sizes := r.leg, r.market.solver.State.Sizes()
	l.CascadeSizes[bits.Len(uint(switches))-1]++
	l.Switches += switches
	l.Cascades++
	for rank, size := range sizes[:min(len(l.Peak), len(sizes))] {
		l.Peak[rank] = max(l.Peak[rank], int(size))
	}
	r.details.endCascade(l)
	if change := int(sizes[0] - l.path[len(l.path)-1].size); change != 0 {
		l.path = append(l.path, level{r.roughPT(), sizes[0]})
		if gap := max(change, -change); gap > l.MaxGap {
			l.MaxGap, l.MaxGapPT = gap, r.market.PT()
		}
	}
	if r.options.Observer != nil {
		r.options.Observer.Settled()
	}
}

func (r *recorder) endLeg() *Leg {
	l := r.leg
	if r.direction == 0 {
		l.Curve, l.sizes = append(l.Curve, Step{Sample: -1}), r.appendSizes(l.sizes)
		r.details.sample(l, -1)
	} else {
		r.passSamples(l.To)
	}
	for i := range l.Curve {
		l.Curve[i].Sizes = l.sizes[i*r.options.Ranks:][:r.options.Ranks]
	}
	if r.direction <= 0 {
		r.findWinner()
	}
	r.details.endLeg(l)
	return l
}

func (r *recorder) findWinner() {
	l, s := r.leg, &r.market.solver
	largest := s.State.Sizes()[0]
	l.Winner = slices.IndexFunc(s.State.Clusters, func(c state.Cluster) bool { return c.Size == largest })
	l.WinnerRank = 1
	winning := s.Instance.Base[l.Winner]
	for _, b := range s.Instance.Base {
		l.WinnerRank += int(uint64(b-winning) >> 63) // 1 if b is lower, without a branch
	}
}
