package lease

import "time"

// estimate is the work that is left.
type estimate struct {
	known    float64 // nanoseconds, at the points that have been measured
	unknown  int     // slots, at the others
	measured int
}

// cost returns the nanoseconds that a slot of p is expected to take.
func (t *Table) cost(p *point) float64 {
	if p.measured > 0 {
		return float64(p.busy+1) / float64(p.measured)
	}
	return t.meanCost()
}

func (t *Table) meanCost() float64 { return float64(t.Busy) / float64(max(t.measured, 1)) }

// reweigh takes a point out of the estimate. The function that it returns puts
// it back, after a change.
func (t *Table) reweigh(p *point) func() {
	t.weigh(p, -1)
	return func() { t.weigh(p, +1) }
}

func (t *Table) weigh(p *point, sign int) {
	if p.measured > 0 {
		t.known += float64(sign*p.open) * t.cost(p)
	} else {
		t.unknown += sign * p.open
	}
}

// Left returns how long the present cores should take for the open slots, or 0
// before any measurement.
func (t *Table) Left() time.Duration {
	work := max(t.known, 0) + float64(t.unknown)*t.meanCost()
	return time.Duration(min(work/float64(max(t.Cores, 1)), 1<<62))
}
