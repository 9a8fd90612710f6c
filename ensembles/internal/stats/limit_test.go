package stats

import (
	"math"
	"math/rand/v2"
	"testing"
)

// measured returns a law at five sizes that double, with normal errors of a relative size.
func measured(law func(n float64) float64, relativeError float64, random *rand.Rand) (measures []Measure) {
	for n := 100.0; n < 2000; n *= 2 {
		measures = append(measures, Measure{n, law(n) * (1 + relativeError*random.NormFloat64()), relativeError * law(n)})
	}
	return measures
}

func TestAnExactLawIsRecovered(t *testing.T) {
	fit := FitLimit(measured(func(n float64) float64 { return 0.3 + 2*math.Pow(n, -0.5) }, 0, rand.New(rand.NewPCG(1, 1))), 0, 1)
	if !agree(fit.Value, 0.3) || !agree(fit.Exponent, -0.5) || !agree(fit.Prefactor, 2) || !math.IsNaN(fit.ChiSquare) {
		t.Errorf("%+v", fit)
	}
	if margin := allowance * 2 / 40; math.Abs(fit.Low-(0.3-margin)) > 1e-6 || math.Abs(fit.High-(0.3+margin)) > 1e-6 {
		t.Errorf("the interval of %+v is not widened by %v", fit, margin)
	}
}

func TestVerdictsOnKnownLaws(t *testing.T) {
	const trials = 200
	nan := math.NaN()
	for name, c := range map[string]struct {
		law           func(n float64) float64
		relativeError float64
		limit         float64 // or NaN, if the law is no falling power
		gap, crossing Verdict
	}{
		"1/N":             {func(n float64) float64 { return 20 / n }, 0.03, 0, Vanishes, Vanishes},
		"a corrected 1/N": {func(n float64) float64 { return 20/n + 500/(n*n) }, 0.001, 0, Vanishes, Vanishes},
		"a small limit":   {func(n float64) float64 { return 0.1 + 3/math.Sqrt(n) }, 0.005, 0.1, Stays, Converges},
		"a rise":          {func(n float64) float64 { return 0.9 - 4/math.Sqrt(n) }, 0.003, 0.9, Stays, Converges},
		"a constant":      {func(float64) float64 { return 0.4 }, 0.01, 0.4, Stays, NoTrend},
		"a slow fall":     {func(n float64) float64 { return 0.5 * math.Pow(n, -0.15) }, 0.02, 0, Undecided, Undecided},
		"a slower fall":   {func(n float64) float64 { return 0.5 * math.Pow(n, -0.06) }, 0.01, 0, Undecided, Undecided},
		"a logarithm":     {func(n float64) float64 { return 0.05 * math.Log(n) }, 0.01, nan, Stays, Undecided},
		"noise":           {func(float64) float64 { return 0.4 }, 0.3, 0.4, Undecided, NoTrend},
	} {
		random, covered, gaps, crossings := rand.New(rand.NewPCG(1, 2)), 0, 0, 0
		for range trials {
			measures := measured(c.law, c.relativeError, random)
			gap, crossing := FitLimit(measures, 0, 1), FitLimit(measures, 0, math.Inf(1))
			if gap.OfGap(measures) == c.gap {
				gaps++
			}
			if !(c.limit < gap.Low || c.limit > gap.High) {
				covered++
			}
			if crossing.OfCrossing(measures) == c.crossing {
				crossings++
			}
		}
		if covered < trials*93/100 || min(gaps, crossings) < trials*80/100 {
			t.Errorf("%s: of %d, %d cover the limit, %d gaps are %q and %d crossings %q", name, trials, covered, gaps, c.gap, crossings, c.crossing)
		}
	}
}
