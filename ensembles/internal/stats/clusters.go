package stats

import (
	"math"
	"math/rand/v2"
	"slices"
)

// This file holds the estimators for values that come in clusters, as the repeats of one network do. The
// clusters are independent of each other, and the values within one are not, so errors count the clusters. A few
// clusters may agree by chance, but can never be more precise than independent values: no error is below the plain one.

// Clusters gives each of some values the index of its cluster. It is nil if all values are independent.
type Clusters []int32

// Describe is like the function Describe, but leaves out NaN. It reorders xs.
func (c Clusters) Describe(xs []float64) Sample {
	parts := c.moments(xs)
	s := Describe(slices.DeleteFunc(xs, math.IsNaN))
	if c != nil && len(parts) < len(s.sorted) {
		between := Describe(pseudoValues(parts, s.Mean))
		s.SEM, s.Low, s.High = max(s.SEM, between.SEM), min(s.Low, between.Low), max(s.High, between.High)
	}
	return s
}

// moments describes each cluster that has a value.
func (c Clusters) moments(xs []float64) []Moments {
	if len(c) == 0 {
		return nil
	}
	parts := make([]Moments, slices.Max(c)+1)
	for i, x := range xs {
		if !math.IsNaN(x) {
			parts[c[i]].Add(x)
		}
	}
	return slices.DeleteFunc(parts, func(m Moments) bool { return m.Count == 0 })
}

// pseudoValues returns an independent value for each cluster. Together they have the mean of all values, and its
// error. For clusters of one size they are their means.
func pseudoValues(parts []Moments, mean float64) (values []float64) {
	count := 0
	for _, m := range parts {
		count += m.Count
	}
	for _, m := range parts {
		values = append(values, mean+float64((m.mean-mean)*(float64(m.Count*len(parts))/float64(count))))
	}
	return values
}

// ClusteredSEM returns the standard error of the mean, if the values lie in clusters with these moments.
func (m Moments) ClusteredSEM(parts []Moments) float64 {
	parts = slices.DeleteFunc(parts, func(m Moments) bool { return m.Count == 0 })
	return max(m.SEM(), Describe(pseudoValues(parts, m.mean)).SEM)
}

// Bootstrap is like the function Bootstrap, and resamples whole clusters. They may be few, so the
// deviations of the resamples are widened as Student's interval is.
func (c Clusters) Bootstrap(values []float64, seed [2]uint64) (own Spread, resampled []Spread) {
	if c == nil {
		return Bootstrap(values, seed)
	}
	all := c.Describe(slices.Clone(values))
	if all.SEM <= all.Std/math.Sqrt(float64(all.Count())) { // the clusters add nothing to the plain error
		return Bootstrap(values, seed)
	}
	squares, parts := make([]float64, len(values)), make([]powerSums, slices.Max(c)+1)
	for i, x := range values {
		squares[i] = (x - all.Mean) * (x - all.Mean)
		parts[c[i]].add(x - all.Mean)
	}
	own = Spread{all.Mean, all.SEM, all.Std, c.Describe(squares).SEM / (2 * all.Std)}
	if parts = slices.DeleteFunc(parts, func(s powerSums) bool { return s.count == 0 }); len(parts) < 2 {
		return own, unknownResamples()
	}
	draws := min(len(parts), mostDraws)
	scale := math.Sqrt(float64(draws)/float64(len(parts)-1)) * student(len(parts)-1) / math.Sqrt(chiSquare1)
	source := rand.NewPCG(seed[0], seed[1])
	for range Resamples {
		var sums powerSums
		for range draws {
			sums.merge(parts[pick(source, len(parts))])
		}
		resampled = append(resampled, own.towards(sums.spread(all.Mean), scale))
	}
	return own, resampled
}
