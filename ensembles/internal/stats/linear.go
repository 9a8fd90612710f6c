package stats

import "math"

// Linear holds the running moments of values x + t·y, for every t at once. It follows
// Welford, so constant values have a deviation of exactly 0.
type Linear struct {
	count      float64
	x, y       float64 // the means
	xx, xy, yy float64 // the sums of products of deviations
}

// Add takes a value in.
func (l *Linear) Add(x, y float64) {
	dx, dy := x-l.x, y-l.y
	l.count++
	l.x += dx / l.count
	l.y += dy / l.count
	l.xx += float64(dx * (x - l.x))
	l.xy += float64(dx * (y - l.y))
	l.yy += float64(dy * (y - l.y))
}

// At returns the mean and the standard deviation at t. The second is NaN for one value.
func (l Linear) At(t float64) (mean, std float64) {
	squares := l.xx + float64(t*(l.xy+l.xy+float64(t*l.yy)))
	return l.x + float64(t*l.y), math.Sqrt(max(squares, 0) / (l.count - 1))
}
