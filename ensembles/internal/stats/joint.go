package stats

import (
	"math"
	"strconv"

	"gonum.org/v1/gonum/stat/distuv"
)

// Joint gives intervals of which a stated number hold together with a probability of 95%, however they depend on
// each other. It divides the 5% among them, after Bonferroni. Its last digits may differ between processors.
type Joint struct {
	tail     float64         // the probability beyond each end of an interval
	students map[int]float64 // the quantile, by the number of values
}

// NewJoint returns a Joint for so many intervals.
func NewJoint(intervals int) *Joint {
	return &Joint{0.025 / float64(max(intervals, 1)), map[int]float64{}}
}

// OfMean returns Student's interval for a mean of count values. Both ends are NaN if the values are so few
// that all would have one sign by chance more often than the interval may miss.
func (j *Joint) OfMean(mean, sem float64, count int) (low, high float64) {
	if math.Ldexp(1, -count) > j.tail {
		return math.NaN(), math.NaN()
	}
	if j.students[count] == 0 {
		j.students[count] = -distuv.StudentsT{Sigma: 1, Nu: float64(count - 1)}.Quantile(j.tail)
	}
	return mean - j.students[count]*sem, mean + j.students[count]*sem
}

// OfShare returns the exact interval of Clopper and Pearson for a probability, from so many hits among count trials.
func (j *Joint) OfShare(hits, count int) (low, high float64) {
	lowest := func(hits int) float64 {
		if hits <= 0 || hits > count {
			return 0
		}
		return distuv.Beta{Alpha: float64(hits), Beta: float64(count - hits + 1)}.Quantile(j.tail)
	}
	return lowest(hits), 1 - lowest(count-hits)
}

// ShareInterval is like OfShare for one interval. It has six digits, since the last differ between processors.
func ShareInterval(hits, count int) (low, high float64) {
	rounded := func(x float64) float64 {
		x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'e', 5, 64), 64)
		return x
	}
	low, high = NewJoint(1).OfShare(hits, count)
	return rounded(low), rounded(high)
}
