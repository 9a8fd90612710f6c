package engine

import (
	"math"
	"math/bits"
	"slices"
	"sort"

	"github.com/hyperc/hyperc/engine/internal/exact"
)

// Leg holds the statistics of one sweep or jump. Only settled states count,
// the first included. Sizes count agents. A Leg is valid until the next Reset
// or Isolate.
type Leg struct {
	From, To float64 // p_T at its start and end

	Switches, Cascades int

	// CascadeSizes[j] counts the cascades of 2^j to 2^(j+1) − 1 switches.
	CascadeSizes [40]int

	MaxGap   int     // the largest change of the largest cluster in one cascade
	MaxGapPT float64 // its p_T, the first on a tie, or NaN if MaxGap is 0

	Peak []int // by rank, the greatest size that a cluster of that rank reaches

	// Winner supplies the largest cluster at the leg's lowest p_T; the lowest
	// index on a tie. WinnerRank is one more than the number of nodes with a
	// lower b.
	Winner, WinnerRank int

	// Curve holds the sizes at the Options.Samples that the leg passes, where
	// they differ from the sample before. The state at a threshold is the one
	// before its cascade. A jump has one step, its settled state, at Sample −1.
	Curve []Step

	sizes []int   // the memory of Curve's Sizes
	path  []level // every value of the largest cluster's size
}

// Step gives the largest clusters' sizes, by rank, from one sample on in the
// leg's direction.
type Step struct {
	Sample int
	Sizes  []int
}

// level is the size of the largest cluster from some p_T on.
type level struct {
	pT   float64
	size int32
}

// recorder gathers a Leg during a sweep, without storing its switches.
type recorder struct {
	legs     []*Leg
	legsUsed int

	leg           *Leg
	cascadeLength int
	gapAt         exact.Ratio
	sample        int // the next to be passed
}

func (m *Market) beginLeg(from, to float64) {
	if m.legsUsed == len(m.legs) {
		m.legs = append(m.legs, new(Leg))
	}
	l := m.legs[m.legsUsed]
	*l = Leg{From: from, To: to, MaxGapPT: math.NaN(), Peak: l.Peak[:0], Curve: l.Curve[:0], sizes: l.sizes[:0], path: append(l.path[:0], level{from, m.sizes.sorted[0]})}
	l.Peak = m.appendSizes(l.Peak)
	m.leg, m.legsUsed, m.cascadeLength = l, m.legsUsed+1, 0
	var exactly bool
	if m.sample, exactly = slices.BinarySearch(m.opt.Samples, from); m.epsilon < 0 && !exactly {
		m.sample--
	}
	if m.epsilon > 0 {
		m.findWinner()
	}
}

func (m *Market) appendSizes(sizes []int) []int {
	for rank := range m.opt.Ranks {
		sizes = append(sizes, m.Largest(rank+1))
	}
	return sizes
}

// countSwitch is called before each switch.
func (m *Market) countSwitch() {
	if m.cascadeLength++; m.cascadeLength > 1 {
		return
	}
	if samples := m.opt.Samples; m.epsilon != 0 && uint(m.sample) < uint(len(samples)) {
		pT := m.in.RoughPT(m.p)
		if (pT-samples[m.sample])*m.heading > -pT*0x1p-45 {
			m.passSamples(pT)
		}
	}
	if m.opt.Observer != nil {
		m.opt.Observer.Begin()
	}
}

// passSamples records the present sizes for the samples up to the present p_T,
// which is given roughly.
func (m *Market) passSamples(pT float64) {
	samples, l, first := m.opt.Samples, m.leg, m.sample
	reached := func(i int) bool {
		if math.Abs(pT-samples[i]) <= pT*0x1p-45 {
			pT = m.PT()
		}
		return (pT-samples[i])*m.heading >= 0
	}
	if m.epsilon > 0 {
		m.sample += sort.Search(len(samples)-first, func(i int) bool { return !reached(first + i) })
	} else {
		m.sample -= sort.Search(first+1, func(i int) bool { return !reached(first - i) })
	}
	if m.sample == first {
		return
	}
	n := len(l.sizes)
	l.sizes = m.appendSizes(l.sizes)
	if n > 0 && slices.Equal(l.sizes[n-m.opt.Ranks:n], l.sizes[n:]) {
		l.sizes = l.sizes[:n]
	} else {
		l.Curve = append(l.Curve, Step{Sample: first})
	}
}

func (m *Market) endCascade() {
	if m.cascadeLength == 0 {
		return
	}
	l, sorted := m.leg, m.sizes.sorted
	l.CascadeSizes[bits.Len(uint(m.cascadeLength))-1]++
	l.Switches, m.cascadeLength = l.Switches+m.cascadeLength, 0
	l.Cascades++
	for rank, size := range sorted[:min(len(l.Peak), len(sorted))] {
		l.Peak[rank] = max(l.Peak[rank], int(size))
	}
	if change := int(sorted[0] - l.path[len(l.path)-1].size); change != 0 {
		l.path = append(l.path, level{m.in.RoughPT(m.p), sorted[0]})
		if gap := max(change, -change); gap > l.MaxGap {
			l.MaxGap, l.MaxGapPT, m.gapAt = gap, m.given, m.p
		}
	}
	if m.opt.Observer != nil {
		m.opt.Observer.Settled()
	}
}

func (m *Market) endLeg() *Leg {
	l := m.leg
	if l.MaxGap > 0 && math.IsNaN(l.MaxGapPT) {
		l.MaxGapPT = m.in.PT(m.gapAt)
	}
	if m.epsilon == 0 {
		l.Curve, l.sizes = append(l.Curve, Step{Sample: -1}), m.appendSizes(l.sizes)
	} else {
		m.passSamples(l.To)
	}
	for i := range l.Curve {
		l.Curve[i].Sizes = l.sizes[i*m.opt.Ranks:][:m.opt.Ranks]
	}
	if m.epsilon <= 0 {
		m.findWinner()
	}
	return l
}

func (m *Market) findWinner() {
	l := m.leg
	l.Winner = slices.IndexFunc(m.clusters, func(c cluster) bool { return c.size == m.sizes.sorted[0] })
	l.WinnerRank = 1
	winning := m.in.Base[l.Winner]
	for _, b := range m.in.Base {
		l.WinnerRank += int(uint64(b-winning) >> 63)
	}
}

// LoopArea returns the integral over p_T of the absolute difference between
// the largest cluster's sizes on a sweep down and on the sweep up that follows
// it, over the range that both cover.
func LoopArea(down, up *Leg) float64 {
	area, pT, end := 0.0, up.From, min(down.From, up.To)
	d, u := len(down.path)-1, 0 // the levels that hold just above pT
	for d > 0 || u+1 < len(up.path) {
		difference := down.path[d].size - up.path[u].size
		var next float64
		if d > 0 && (u+1 == len(up.path) || down.path[d].pT < up.path[u+1].pT) {
			next, d = down.path[d].pT, d-1
		} else {
			next, u = up.path[u+1].pT, u+1
		}
		next = min(next, end)
		area, pT = area+float64(float64(max(difference, -difference))*(next-pT)), next
	}
	if difference := down.path[0].size - up.path[u].size; difference != 0 {
		area += float64(float64(max(difference, -difference)) * (end - pT))
	}
	return area
}
