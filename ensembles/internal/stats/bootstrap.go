package stats

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
)

const (
	// Resamples is how often a bootstrap resamples.
	Resamples = 999
	// mostDraws bounds the size of a resample. The deviations of a larger sample's
	// resamples are scaled down to its size, as the central limit theorem allows.
	mostDraws = 2000
)

// Spread is the mean and the standard deviation of a sample, with their standard errors.
// What the number of values does not allow is NaN.
type Spread struct{ Mean, MeanError, Std, StdError float64 }

// powerSums holds the sums of the first four powers of deviations from a centre.
type powerSums struct{ count, first, second, third, fourth float64 }

func (s *powerSums) add(d float64) {
	if math.IsNaN(d) {
		return
	}
	square := float64(d * d)
	s.count++
	s.first += d
	s.second += square
	s.third += float64(square * d)
	s.fourth += float64(square * square)
}

func (s *powerSums) merge(t powerSums) {
	*s = powerSums{s.count + t.count, s.first + t.first, s.second + t.second, s.third + t.third, s.fourth + t.fourth}
}

func (s powerSums) spread(centre float64) Spread {
	n, shift := s.count, s.first/s.count
	second := s.second - float64(shift*s.first)
	if second <= 1e-12*s.second {
		second = 0 // all values are equal, but for rounding
	}
	fourth := s.fourth - float64(shift*(float64(4*s.third)-float64(shift*(float64(6*s.second)-float64(3*shift*s.first)))))
	variance := second / (n - 1)
	std := math.Sqrt(variance)
	varianceError := math.Sqrt(max(fourth/n-variance*variance*(n-3)/(n-1), 0) / n)
	return Spread{centre + shift, std / math.Sqrt(n), std, varianceError / (2 * std)}
}

// Bootstrap describes the values that are not NaN, and then Resamples resamples of them,
// which are all NaN for fewer than two. Samples of one length get the same indices from the
// same seed, so paired values stay paired.
func Bootstrap(values []float64, seed [2]uint64) (own Spread, resampled []Spread) {
	var centre float64
	var all powerSums
	for _, x := range values {
		if all.count == 0 {
			centre = x
		}
		all.add(x - centre)
	}
	own = all.spread(centre)
	if all.count < 2 {
		return own, unknownResamples()
	}
	source, draws := rand.NewPCG(seed[0], seed[1]), min(len(values), mostDraws)
	scale := math.Sqrt(float64(draws) / float64(len(values)))
	resampled = make([]Spread, Resamples)
	for i := range resampled {
		var sums powerSums
		for range draws {
			sums.add(values[pick(source, len(values))] - centre)
		}
		resampled[i] = sums.spread(centre)
		if draws < len(values) {
			resampled[i] = own.towards(resampled[i], scale)
		}
	}
	return own, resampled
}

func unknownResamples() []Spread {
	nan := math.NaN()
	return slices.Repeat([]Spread{{nan, nan, nan, nan}}, Resamples)
}

// pick draws an index below count.
func pick(source *rand.PCG, count int) uint64 {
	index, _ := bits.Mul64(source.Uint64(), uint64(count))
	return index
}

// towards returns the Spread at a share of the way to another, with the errors of s.
func (s Spread) towards(other Spread, share float64) Spread {
	s.Mean += float64(share * (other.Mean - s.Mean))
	s.Std += float64(share * (other.Std - s.Std))
	return s
}

// Interval returns the central 95% of the values that an estimate has in the resamples.
// A value that is NaN might lie on either side, and counts against both. An end that is
// open, or that rests on too few values, is NaN. Interval reorders the values.
func Interval(estimates []float64) (low, high float64) {
	const tail = (Resamples + 1) / 40
	estimates = slices.DeleteFunc(estimates, math.IsNaN)
	rank := tail - (Resamples - len(estimates))
	if rank < 1 {
		return math.NaN(), math.NaN()
	}
	slices.Sort(estimates)
	closed := func(x float64) float64 {
		if math.IsInf(x, 0) {
			return math.NaN()
		}
		return x
	}
	return closed(estimates[rank-1]), closed(estimates[len(estimates)-rank])
}

// Deviation returns the standard error of an estimate, from how far the central 68% of its values in
// the resamples reach. A side that is open does not count, and if both are it is NaN. Deviation
// reorders the values, which must hold no NaN.
func Deviation(estimates []float64) float64 {
	const tail = (Resamples + 1) * 16 / 100
	slices.Sort(estimates)
	middle := estimates[len(estimates)/2]
	below, above := middle-estimates[tail-1], estimates[len(estimates)-tail]-middle
	if !math.IsInf(below+above, 0) {
		return (below + above) / 2
	} else if nearer := min(below, above); !math.IsInf(nearer, 0) {
		return nearer
	}
	return math.NaN()
}
