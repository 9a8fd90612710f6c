package engine

import "slices"

// Leg holds the statistics of one sweep or jump. Only settled states count,
// the first included. Sizes count agents. A Leg is valid until the next Reset
// or Isolate; Clone keeps it for longer.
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

	Details // those that Options.Observe asks for

	sizes []int   // the memory of Curve's Sizes
	path  []level // every value of the largest cluster's size
}

// Clone returns a copy that shares no memory with the market.
func (l *Leg) Clone() *Leg {
	c := *l
	c.Peak, c.Curve, c.sizes, c.path = slices.Clone(l.Peak), slices.Clone(l.Curve), nil, slices.Clone(l.path)
	c.Totals = slices.Clone(l.Totals)
	for i := range c.Curve {
		c.Curve[i].Sizes = slices.Clone(c.Curve[i].Sizes)
	}
	return &c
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

// LoopArea returns the integral over p_T of the absolute difference between
// the largest cluster's sizes on a sweep down and on a later sweep up, over the
// range that both cover. For a sweep down in several legs, their areas add up.
func LoopArea(down, up *Leg) float64 {
	area, pT, end := 0.0, max(down.To, up.From), min(down.From, up.To)
	if pT >= end {
		return 0
	}
	d, u := len(down.path)-1, 0 // the levels that hold just above pT
	for d > 0 || u+1 < len(up.path) {
		difference := down.path[d].size - up.path[u].size
		var next float64
		if d > 0 && (u+1 == len(up.path) || down.path[d].pT < up.path[u+1].pT) {
			next, d = down.path[d].pT, d-1
		} else {
			next, u = up.path[u+1].pT, u+1
		}
		next = max(pT, min(next, end))
		area, pT = area+float64(float64(max(difference, -difference))*(next-pT)), next
	}
	if difference := down.path[0].size - up.path[u].size; difference != 0 {
		area += float64(float64(max(difference, -difference)) * (end - pT))
	}
	return area
}
