package stats

import "math"

// Verdict says what becomes of a quantity as the size grows. Its values stand in the table limits.
type Verdict string

// The verdicts.
const (
	Vanishes  Verdict = "vanishes"
	Stays     Verdict = "stays"     // of a gap
	Converges Verdict = "converges" // of a crossing, to a value that is not 0
	NoTrend   Verdict = "no trend"  // of a crossing
	Undecided Verdict = "undecided"
)

const (
	// vanishingShare is how much of its first value a quantity that vanishes may keep at most.
	vanishingShare = 0.2
	// stayingShare is how much of its last value a gap that stays must keep at least.
	stayingShare = 0.1
	// settledShare is how far from its last value a limit may lie, even under the slowest
	// exponent, for the measures to count as hardly moving.
	settledShare = 0.25
)

// vanishes reports whether the measures fall clearly, to a limit that may be 0 and must be small.
func (l Limit) vanishes(measures []Measure) bool {
	return l.Trend && l.Low <= 0 && l.High >= 0 && l.High <= vanishingShare*measures[0].Y && l.High < measures[len(measures)-2].Y
}

// OfGap returns the verdict on a gap, and forgets a Value that the measures do not determine. A gap that
// clearly falls stays only if it hardly moves, or if no fall to 0 fits, however slow.
func (l *Limit) OfGap(measures []Measure) Verdict {
	last := measures[len(measures)-1].Y
	switch {
	case l.High == 0 || l.vanishes(measures):
		return Vanishes
	case l.slowFallFits && !IsSettled(last, l.Low, l.High):
		l.Low = 0
	case l.Low > stayingShare*last:
		return Stays
	}
	l.Value, l.Prefactor = math.NaN(), math.NaN()
	return Undecided
}

// IsSettled reports whether the interval of a limit lies close around its last value.
func IsSettled(last, low, high float64) bool {
	return max(high-last, last-low) <= settledShare*math.Abs(last)
}

// OfCrossing is like OfGap. A crossing has no bound above, so it converges only if the measures show that they
// level off, or hardly move. Four exact measures cannot, since their errors come from one residual, which
// may be small by chance. Where it may drift on, the far end of the interval is open.
func (l *Limit) OfCrossing(measures []Measure) Verdict {
	last := measures[len(measures)-1].Y
	hasErrors := len(measures) > LimitSizes || measures[0].Error != 0
	levelsOff := hasErrors && !math.IsNaN(l.ExponentHigh)
	switch {
	case l.vanishes(measures):
		return Vanishes
	case !l.Trend && (l.Low > 0 || l.High < 0):
		return NoTrend
	case !l.Trend:
		l.Value = math.NaN()
		return NoTrend
	case hasErrors && IsSettled(last, l.Low, l.High), levelsOff && (l.Low > 0 || l.High < 0):
		return Converges
	case !levelsOff && last > measures[0].Y:
		l.High = math.NaN()
	case !levelsOff && l.Low != 0:
		l.Low = math.NaN()
	}
	l.Value, l.Prefactor = math.NaN(), math.NaN()
	return Undecided
}
