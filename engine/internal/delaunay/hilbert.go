package delaunay

import (
	"math/bits"
	"slices"

	"github.com/hyperc/hyperc/engine/internal/reuse"
)

// hilbertOrder sorts points by their cell on a Hilbert curve, in linear time.
type hilbertOrder struct{ cell, start, index []int32 }

// sort returns the points' indices along the curve, and within a cell in
// increasing order. There are about as many cells as points.
func (h *hilbertOrder) sort(x, y []float64) []int32 {
	n := len(x)
	h.cell, h.index = reuse.Dirty(h.cell, n), reuse.Dirty(h.index, n)
	if n == 0 {
		return h.index
	}
	levels := (bits.Len(uint(n)) + 1) / 2
	h.start = reuse.Zeroed(h.start, 1<<(2*levels)+1)
	column, row := grid(x, levels), grid(y, levels)
	for i := range n {
		h.cell[i] = hilbert(column(x[i]), row(y[i]), levels)
		h.start[h.cell[i]+1]++
	}
	for c := 1; c < len(h.start); c++ {
		h.start[c] += h.start[c-1]
	}
	for i, c := range h.cell {
		h.index[h.start[c]] = int32(i)
		h.start[c]++
	}
	return h.index
}

// grid divides the range of values into 1<<levels parts.
func grid(values []float64, levels int) func(float64) int32 {
	low, high := slices.Min(values), slices.Max(values)
	return func(v float64) int32 {
		if low == high {
			return 0
		}
		return min(int32((v-low)/(high-low)*float64(int32(1)<<levels)), 1<<levels-1)
	}
}

// hilbert returns the place of cell (x, y) on the curve.
func hilbert(x, y int32, levels int) (place int32) {
	for level := levels - 1; level >= 0; level-- {
		right, up := x>>level&1, y>>level&1
		place = place<<2 | (3*right ^ up)
		// The lower quadrants are transposed, and the lower right mirrored too.
		lower := up - 1
		swap, mirror := (x^y)&lower, -right&lower
		x, y = x^swap^mirror, y^swap^mirror
	}
	return place
}
