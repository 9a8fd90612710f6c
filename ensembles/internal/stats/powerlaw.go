package stats

import (
	"math"
	"slices"

	"github.com/hyperc/hyperc/engine/portable"
)

// Measure is a mean Y at X, with its standard error.
type Measure struct{ X, Y, Error float64 }

// PowerLaw is the fit Y = Prefactor·X^Exponent.
type PowerLaw struct {
	Exponent, Error, Prefactor float64
	ChiSquare                  float64 // per degree of freedom, or NaN
	propagated                 float64 // the Error before it is widened, or NaN for measures without errors
}

// FitPowerLaw fits a line to the logarithms of two or more positive measures,
// by least squares.
//
// If all have an error, they are weighted by it, and the exponent's error is
// the propagated one, widened by √ChiSquare if that is above 1. Otherwise they
// weigh the same and the error comes from the residuals, which takes three.
func FitPowerLaw(measures []Measure) PowerLaw {
	weighted := !slices.ContainsFunc(measures, func(m Measure) bool { return !(m.Error > 0) })
	type term struct{ x, y, weight float64 }
	terms := make([]term, len(measures))
	for i, m := range measures {
		terms[i] = term{portable.Log(m.X), portable.Log(m.Y), 1}
		if weighted {
			terms[i].weight = m.Y * m.Y / (m.Error * m.Error)
		}
	}
	sum := func(f func(x, y float64) float64) (total float64) {
		for _, t := range terms {
			total += float64(t.weight * f(t.x, t.y))
		}
		return total
	}
	weights := sum(func(_, _ float64) float64 { return 1 })
	x0, y0 := sum(func(x, _ float64) float64 { return x })/weights, sum(func(_, y float64) float64 { return y })/weights
	spread := sum(func(x, _ float64) float64 { return (x - x0) * (x - x0) })
	slope := sum(func(x, y float64) float64 { return (x - x0) * (y - y0) }) / spread
	scatter := math.NaN()
	if len(measures) > 2 {
		scatter = sum(func(x, y float64) float64 {
			residual := y - y0 - float64(slope*(x-x0))
			return residual * residual
		}) / float64(len(measures)-2)
	}
	fit := PowerLaw{slope, math.Sqrt(scatter / spread), portable.Exp(y0 - float64(slope*x0)), math.NaN(), math.NaN()}
	if weighted {
		if fit.ChiSquare, fit.propagated = scatter, math.Sqrt(1/spread); !(scatter > 1) {
			fit.Error = fit.propagated
		}
	}
	return fit
}

// ExponentInterval returns an interval of the exponent, from the fits to Resamples resamples. One that is missing has
// the exponent NaN, as for Interval.
//
// The central 95% of their exponents are too narrow where a quantity has heavy tails. So the interval also reaches as many
// of its own errors to either side as a share of the resamples stay within theirs (the symmetric bootstrap-t).
func (fit PowerLaw) ExponentInterval(resampled []PowerLaw, share float64) (low, high float64) {
	var exponents, distances []float64
	for _, other := range resampled {
		exponents = append(exponents, other.Exponent)
		if distance := math.Abs(other.Exponent-fit.Exponent) / other.propagated; !math.IsNaN(distance) {
			distances = append(distances, distance)
		}
	}
	low, high = Interval(exponents)
	if reach := float64(Describe(distances).Quantile(share) * fit.propagated); !math.IsNaN(reach) {
		return min(low, fit.Exponent-reach), max(high, fit.Exponent+reach)
	}
	return low, high
}
