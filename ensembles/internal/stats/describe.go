// Package stats holds the estimators behind the tables. Their results are the
// same on every processor: each product that feeds a sum is rounded by an
// explicit conversion, which the compiler may not fuse.
package stats

import (
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/hyperc/hyperc/engine/portable"
)

// Sample describes values. What their number does not allow is NaN.
type Sample struct {
	Mean, Std, SEM float64
	Low, High      float64 // the 95% confidence interval of the mean
	sorted         []float64
}

// Describe sorts xs, which must hold no NaN, and describes them.
func Describe(xs []float64) Sample {
	slices.Sort(xs)
	nan, n := math.NaN(), float64(len(xs))
	s := Sample{nan, nan, nan, nan, nan, xs}
	if len(xs) == 0 {
		return s
	}
	// Sums about the median keep their digits, and are 0 for constant values.
	centre, sum := xs[len(xs)/2], 0.0
	for _, x := range xs {
		sum += x - centre
	}
	if s.Mean = centre + sum/n; len(xs) == 1 {
		return s
	}
	var squares, cubes float64
	for _, x := range xs {
		d := x - s.Mean
		squares, cubes = squares+float64(d*d), cubes+float64(d*d*d)
	}
	s.Std = math.Sqrt(squares / (n - 1))
	s.SEM = s.Std / math.Sqrt(n)
	s.Low, s.High = s.Mean, s.Mean
	if s.Std > 0 {
		t, skew := student(len(xs)-1), cubes/n/(s.Std*s.Std*s.Std)
		s.Low -= float64(s.SEM * hall(t, skew, n))
		s.High -= float64(s.SEM * hall(-t, skew, n))
	}
	return s
}

// Count returns the number of values.
func (s Sample) Count() int { return len(s.sorted) }

// Student returns the mean's 95% interval without the correction for skew. Differences of pairs need that: most are
// 0 and a few large, of either sign, so the skew of a sample is mostly chance.
func (s Sample) Student() (low, high float64) {
	if !(s.SEM > 0) {
		return s.Low, s.High
	}
	reach := float64(student(len(s.sorted)-1) * s.SEM)
	return s.Mean - reach, s.Mean + reach
}

// hall returns the value of the t statistic that Hall's cubic transformation,
// which removes its skewness, takes to t. Student's interval alone covers the
// mean of a skewed sample too rarely.
func hall(t, skew, n float64) float64 {
	a := skew / (6 * math.Sqrt(n))
	if !(math.Abs(a) > 1e-6) {
		return t
	}
	x := 1 + float64(6*a*(t-a))
	root := math.Copysign(portable.Pow(max(math.Abs(x), 1e-300), 1.0/3), x)
	return (root - 1) / (2 * a)
}

var students = struct {
	sync.Mutex
	known map[int]float64
}{known: map[int]float64{}}

// student returns the 97.5% quantile of Student's t, to six decimals because
// the last digits differ between processors.
func student(freedom int) float64 {
	students.Lock()
	defer students.Unlock()
	if students.known[freedom] == 0 {
		students.known[freedom] = math.Round(distuv.StudentsT{Sigma: 1, Nu: float64(freedom)}.Quantile(0.975)*1e6) / 1e6
	}
	return students.known[freedom]
}

// Quantile interpolates linearly between the sorted values, as NumPy, R and
// DuckDB do by default.
func (s Sample) Quantile(q float64) float64 {
	if len(s.sorted) == 0 {
		return math.NaN()
	}
	position := float64(q * float64(len(s.sorted)-1))
	i := int(position)
	below, above := s.sorted[i], s.sorted[min(i+1, len(s.sorted)-1)]
	return below + float64((position-float64(i))*(above-below))
}
