package stats

import "math"

// Moments holds the running mean and scatter of values. It follows Welford, so constant values
// have an error of exactly 0.
type Moments struct {
	Count         int
	mean, squares float64 // the second is of the deviations
}

// Add takes a value in.
func (m *Moments) Add(x float64) {
	deviation := x - m.mean
	m.Count++
	m.mean += deviation / float64(m.Count)
	m.squares += float64(deviation * (x - m.mean))
}

// Mean returns the mean, or NaN if there is no value.
func (m Moments) Mean() float64 {
	if m.Count == 0 {
		return math.NaN()
	}
	return m.mean
}

// SEM returns the standard error of the mean, or NaN if there are fewer than two values.
func (m Moments) SEM() float64 {
	return math.Sqrt(m.squares / float64(m.Count*(m.Count-1)))
}
