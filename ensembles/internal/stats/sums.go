package stats

import (
	"math"
	"math/bits"
)

// Sums holds the exact sum of whole numbers and of their squares, the latter
// in 128 bits. Either may be negative while it holds a difference.
type Sums struct {
	sum       int64
	high, low uint64
}

// Replace takes one number out and puts another in.
func (s *Sums) Replace(from, to int) {
	change := int64(to-from) * int64(to+from)
	s.Add(Sums{int64(to - from), uint64(change >> 63), uint64(change)})
}

// Add adds other sums.
func (s *Sums) Add(other Sums) {
	var carry uint64
	s.low, carry = bits.Add64(s.low, other.low, 0)
	s.sum, s.high = s.sum+other.sum, s.high+other.high+carry
}

// Moments returns the mean and the standard deviation of count numbers, each
// divided by scale. What their count does not allow is NaN.
func (s Sums) Moments(count, scale int) (mean, std float64) {
	n := float64(count)
	high, low := bits.Mul64(s.low, uint64(count))
	squareHigh, squareLow := bits.Mul64(uint64(s.sum), uint64(s.sum))
	low, borrow := bits.Sub64(low, squareLow, 0)
	high += s.high*uint64(count) - squareHigh - borrow
	variance := (float64(float64(high)*0x1p64) + float64(low)) / (n * (n - 1))
	return float64(s.sum) / (n * float64(scale)), math.Sqrt(variance) / float64(scale)
}
