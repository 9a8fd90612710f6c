package stats

import "math"

// Crossing finds where values first rise through a level: from below it at one place to
// it or above at the next. Between the two it interpolates linearly.
type Crossing struct {
	Level float64

	begun, startsAbove, found bool
	x, y                      float64 // the last value, until x is the crossing
}

// Add takes in the value y at x, which must be greater than the last. A y that is NaN is
// unknown, and so is the crossing unless it has come before.
func (c *Crossing) Add(x, y float64) {
	switch {
	case c.found:
	case math.IsNaN(y):
		c.found, c.x = true, y
	case !c.begun:
		c.begun, c.startsAbove, c.x, c.y = true, y >= c.Level, x, y
	case c.y < c.Level && y >= c.Level:
		c.found = true
		c.x += (x - c.x) * (c.Level - c.y) / (y - c.y)
	default:
		c.x, c.y = x, y
	}
}

// At returns the crossing. If there is none, it returns −∞ for values that start at the
// level or above, and else +∞.
func (c *Crossing) At() float64 {
	switch {
	case c.found:
		return c.x
	case c.startsAbove:
		return math.Inf(-1)
	}
	return math.Inf(1)
}
