package stats

import (
	"cmp"
	"math"
	"slices"

	"github.com/hyperc/hyperc/engine/portable"
)

// LimitSizes is the fewest sizes that test a fit of three numbers.
const LimitSizes = 4

const (
	// The exponents that are tried. Without the bound on the slow side, even a constant could
	// be a fall to 0 that is too slow to be seen.
	slowestExponent, fastestExponent, exponentStep = -0.1, -3.0, 0.002
	// allowance is the share of the extrapolated distance by which the limit's interval is widened,
	// because the law holds only for large sizes.
	allowance = 0.25
	// exactFactor is how many standard errors of the residuals an interval of exact measures reaches.
	// With it the lattice's intervals hold the continuum about as often as they claim.
	exactFactor = 3.0
	// The 95% quantiles of χ² with one and two degrees of freedom.
	chiSquare1, chiSquare2 = 3.841459, 5.991465
)

// Limit is the fit Y = Value + Prefactor·X^Exponent, with 95% intervals. What the measures do
// not determine is NaN.
type Limit struct {
	Value, Low, High                    float64
	Exponent, ExponentLow, ExponentHigh float64
	Prefactor                           float64
	ChiSquare                           float64 // per degree of freedom
	// Trend says that a constant fits clearly worse. Without it there is no exponent.
	Trend bool
	// slowFallFits says that there is a Trend, and that a power without a limit fits too, with an exponent
	// from slowestExponent to 0.
	slowFallFits bool
}

// UnknownLimit is what too few measures tell.
var UnknownLimit = Limit{math.NaN(), math.NaN(), math.NaN(), math.NaN(), math.NaN(), math.NaN(), math.NaN(), math.NaN(), false, false}

// profile is the best fit at one exponent.
type profile struct {
	exponent, limit, prefactor float64
	chiSquare                  float64
	// The limit, its variance and χ² if the limit had no bounds.
	free, variance, freeChiSquare float64
}

// FitLimit fits LimitSizes measures or more, by increasing X, with a limit from least to most.
//
// The intervals hold what fits within the 95% quantile of the best χ², which is scaled up by
// ChiSquare if that is above 1. If some measure has no error, the errors are taken to fall as
// X^(−1/2), and their size comes from the residuals: with Student's factor if an error is unknown,
// and with exactFactor if it is 0.
func FitLimit(measures []Measure, least, most float64) Limit {
	weighted := !slices.ContainsFunc(measures, func(m Measure) bool { return !(m.Error > 0) })
	weights, largest := make([]float64, len(measures)), 0.0
	for i, m := range measures {
		if weights[i], largest = m.X/measures[0].X, max(largest, math.Abs(m.Y)); weighted {
			weights[i] = 1 / (m.Error * m.Error)
		}
	}
	profiles, mean, flatChiSquare := scanExponents(measures, weights, least, most)
	best := slices.MinFunc(profiles, func(a, b profile) int { return cmp.Compare(a.chiSquare, b.chiSquare) })
	freedom, fit := len(measures)-3, UnknownLimit
	fit.Low, fit.High = most, least
	scale := best.chiSquare / float64(freedom)
	if weighted {
		fit.ChiSquare, scale = scale, max(scale, 1)
	} else {
		factor := exactFactor
		if slices.ContainsFunc(measures, func(m Measure) bool { return math.IsNaN(m.Error) }) {
			factor = student(freedom)
		}
		scale = max(scale, 1e-20*largest*largest) * factor * factor / chiSquare1
	}
	threshold := best.chiSquare + float64(scale*chiSquare1)
	fitting := slices.DeleteFunc(slices.Clone(profiles), func(p profile) bool { return p.chiSquare > threshold })
	for _, p := range fitting {
		reach := math.Sqrt(p.variance * max(threshold-p.freeChiSquare, 0))
		fit.Low, fit.High = min(fit.Low, p.free-reach), max(fit.High, p.free+reach)
	}
	fit.Value, fit.Trend = mean, flatChiSquare > best.chiSquare+float64(scale*chiSquare2)
	if fit.Trend {
		fit.Value, fit.slowFallFits = best.limit, slowFallChiSquare(measures, weights) <= threshold
		if fast := fitting[len(fitting)-1]; fast != profiles[len(profiles)-1] {
			fit.ExponentLow = fast.exponent - exponentStep
		}
		if slow := fitting[0]; slow != profiles[0] {
			fit.ExponentHigh = slow.exponent + exponentStep
		}
		if best != profiles[0] && best != profiles[len(profiles)-1] {
			fit.Exponent, fit.Prefactor = best.exponent, best.prefactor*portable.Pow(measures[0].X, -best.exponent)
		}
	}
	margin := float64(allowance * math.Abs(measures[len(measures)-1].Y-fit.Value))
	fit.Low, fit.High = max(min(fit.Low, fit.Value)-margin, least), min(max(fit.High, fit.Value)+margin, most)
	if fit.Trend && best == profiles[0] { // the limit would follow the bound, and not the measures
		fit.Value = math.NaN()
	}
	return fit
}

// slowFallChiSquare returns the least χ² of Y = c·X^exponent, over the exponents that are too slow for scanExponents.
func slowFallChiSquare(measures []Measure, weights []float64) float64 {
	least, powers := math.Inf(1), make([]float64, len(measures))
	for exponent := slowestExponent; exponent < 0; exponent += exponentStep {
		var products, squares, chiSquare float64
		for i, m := range measures {
			powers[i] = portable.Pow(m.X/measures[0].X, exponent)
			products += float64(weights[i] * powers[i] * m.Y)
			squares += float64(weights[i] * powers[i] * powers[i])
		}
		for i, m := range measures {
			residual := m.Y - float64(products/squares*powers[i])
			chiSquare += float64(weights[i] * residual * residual)
		}
		least = min(least, chiSquare)
	}
	return least
}

// scanExponents fits at each exponent, from the slowest. It also returns the weighted mean and its χ².
func scanExponents(measures []Measure, weights []float64, least, most float64) (profiles []profile, mean, chiSquare float64) {
	sum := func(term func(i int) float64) (total float64) {
		for i, weight := range weights {
			total += float64(weight * term(i))
		}
		return total
	}
	square := func(x float64) float64 { return x * x }
	powers, factors := make([]float64, len(measures)), make([]float64, len(measures))
	for i, m := range measures {
		powers[i], factors[i] = portable.Pow(m.X/measures[0].X, slowestExponent), portable.Pow(m.X/measures[0].X, -exponentStep)
	}
	all := sum(func(int) float64 { return 1 })
	mean = measures[0].Y + sum(func(i int) float64 { return measures[i].Y - measures[0].Y })/all
	const first, last = slowestExponent / exponentStep, fastestExponent / exponentStep
	for step := int(first); step >= last; step-- {
		centre := sum(func(i int) float64 { return powers[i] }) / all
		spread := sum(func(i int) float64 { return square(powers[i] - centre) })
		slope := sum(func(i int) float64 { return (powers[i] - centre) * (measures[i].Y - mean) }) / spread
		p := profile{exponent: float64(step) / (1 / exponentStep), free: mean - float64(slope*centre), variance: 1/all + centre*centre/spread}
		p.freeChiSquare = sum(func(i int) float64 { return square(measures[i].Y - p.free - float64(slope*powers[i])) })
		p.limit = min(max(p.free, least), most)
		p.chiSquare = p.freeChiSquare + square(p.limit-p.free)/p.variance
		p.prefactor = sum(func(i int) float64 { return powers[i] * (measures[i].Y - p.limit) }) / sum(func(i int) float64 { return square(powers[i]) })
		profiles = append(profiles, p)
		for i := range powers {
			powers[i] *= factors[i]
		}
	}
	return profiles, mean, sum(func(i int) float64 { return square(measures[i].Y - mean) })
}
