package stats

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"
)

func agree(a, b float64) bool {
	return math.IsNaN(a) && math.IsNaN(b) || math.Abs(a-b) <= 1e-9*math.Abs(b)
}

func TestDescribeAgreesWithGonum(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for n := 2; n < 200; n += 7 {
		xs := make([]float64, n)
		for i := range xs {
			xs[i] = 1e3 + random.ExpFloat64()
		}
		mean, std := stat.MeanStdDev(xs, nil)
		if s := Describe(xs); !agree(s.Mean, mean) || !agree(s.Std, std) || !agree(s.SEM, stat.StdErr(std, float64(n))) {
			t.Errorf("n = %d: %+v, want mean %v and std %v", n, s, mean, std)
		}
	}
}

func TestDescribeByHand(t *testing.T) {
	nan := math.NaN()
	const t2 = 4.302653 / 1.7320508075688772 // Student's t for three values, over √3
	for _, c := range []struct{ xs, want []float64 }{
		{nil, []float64{nan, nan, nan, nan, nan, nan}},
		{[]float64{0.3}, []float64{0.3, nan, nan, nan, 0.3, 0.3}},
		{slices.Repeat([]float64{0.1}, 7), []float64{0.1, 0, 0.1, 0.1, 0.1, 0.1}},
		{[]float64{3, 1, 2}, []float64{2, 1, 2 - t2, 2 + t2, 1.5, 2.9}},
	} {
		s := Describe(c.xs)
		if got := []float64{s.Mean, s.Std, s.Low, s.High, s.Quantile(0.25), s.Quantile(0.95)}; !slices.EqualFunc(got, c.want, agree) {
			t.Errorf("%v: %v, want %v", c.xs, got, c.want)
		}
	}
}

func TestIntervalsCoverSkewedAndBimodalMeans(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for name, c := range map[string]struct {
		mean float64
		draw func() float64
	}{
		"normal":      {0, random.NormFloat64},
		"exponential": {1, random.ExpFloat64},
		"bimodal": {0.87, func() float64 {
			if random.Float64() < 0.2 {
				return 0.55 + 0.1*random.NormFloat64()
			}
			return 0.95 + 0.01*random.NormFloat64()
		}},
	} {
		const trials = 4000
		covered, xs := 0, make([]float64, 50)
		for range trials {
			for i := range xs {
				xs[i] = c.draw()
			}
			if s := Describe(xs); s.Low <= c.mean && c.mean <= s.High {
				covered++
			}
		}
		if share := float64(covered) / trials; share < 0.94 || share > 0.985 {
			t.Errorf("%s: coverage %v", name, share)
		}
	}
}

func TestSumsAreExactBeyond64Bits(t *testing.T) {
	const count, large = 300_000, 19_999_000
	random := rand.New(rand.NewPCG(3, 3))
	var sums, changes Sums
	sum, squares := new(big.Int), new(big.Int)
	for range count {
		x := large + random.IntN(3)
		sums.Replace(0, large+900)
		changes.Replace(large+900, x)
		sum.Add(sum, big.NewInt(int64(x)))
		squares.Add(squares, big.NewInt(int64(x)*int64(x)))
	}
	sums.Add(changes)
	spread := new(big.Int).Sub(squares.Mul(squares, big.NewInt(count)), new(big.Int).Mul(sum, sum))
	variance, _ := new(big.Rat).SetFrac(spread, big.NewInt(count*(count-1))).Float64()
	if mean, std := sums.Moments(count, 2); !agree(mean, float64(sum.Int64())/count/2) || !agree(std, math.Sqrt(variance)/2) {
		t.Errorf("mean %v, std %v; want std %v", mean, std, math.Sqrt(variance)/2)
	}
}

func TestPowerLawAgreesWithGonum(t *testing.T) {
	measures := []Measure{{100, 0.52, 0.02}, {400, 0.27, 0.02}, {1600, 0.12, 0.004}, {6400, 0.066, 0.003}}
	var x, y, weights []float64
	for _, m := range measures {
		x, y, weights = append(x, math.Log(m.X)), append(y, math.Log(m.Y)), append(weights, m.Y*m.Y/(m.Error*m.Error))
	}
	intercept, slope := stat.LinearRegression(x, y, weights, false)
	if fit := FitPowerLaw(measures); !agree(fit.Exponent, slope) || !agree(fit.Prefactor, math.Exp(intercept)) {
		t.Errorf("%+v, want exponent %v", fit, slope)
	}
	// With two sizes the error is that of a difference of logarithms.
	if fit := FitPowerLaw(measures[:2]); !agree(fit.Error, math.Hypot(0.02/0.52, 0.02/0.27)/math.Log(4)) {
		t.Errorf("two sizes: %+v", fit)
	}
	if fit := FitPowerLaw([]Measure{{4, 1, 0}, {16, 0.5, math.NaN()}, {64, 0.25, 0}}); !agree(fit.Exponent, -0.5) || fit.Error > 1e-12 {
		t.Errorf("exact values: %+v", fit)
	}
}

func TestLinearAgreesWithGonum(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	var moments, constant Linear
	var at3 []float64
	for range 50 {
		x := 1e3 + random.NormFloat64()
		y := random.Float64() - x/5
		moments.Add(x, y)
		constant.Add(0.1, 0.7)
		at3 = append(at3, x+3*y)
	}
	mean, std := moments.At(3)
	if wantMean, wantStd := stat.MeanStdDev(at3, nil); !agree(mean, wantMean) || !agree(std, wantStd) {
		t.Errorf("%v ± %v, want %v ± %v", mean, std, wantMean, wantStd)
	}
	if _, std := constant.At(3); std != 0 {
		t.Errorf("constants deviate by %v", std)
	}
}

// For normal values the errors are σ/√n of the mean, and σ/√(2n) of the deviation.
func TestBootstrapFindsTheErrorsOfNormalValues(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	for _, n := range []int{1000, 10 * mostDraws} {
		values := []float64{math.NaN()}
		for range n {
			values = append(values, 5+2*random.NormFloat64())
		}
		own, resampled := Bootstrap(values, [2]uint64{1, 2})
		if mean, std := stat.MeanStdDev(values[1:], nil); !agree(own.Mean, mean) || !agree(own.Std, std) {
			t.Errorf("%+v, want %v ± %v", own, mean, std)
		}
		var means, stds []float64
		for _, s := range resampled {
			means, stds = append(means, s.Mean), append(stds, s.Std)
		}
		low, high := Interval(means)
		ofMean, ofStd := 2/math.Sqrt(float64(n)), 2/math.Sqrt(float64(2*n))
		for _, ratio := range []float64{(high - low) / 3.92 / ofMean, own.MeanError / ofMean, stat.StdDev(stds, nil) / ofStd, own.StdError / ofStd} {
			if !(math.Abs(ratio-1) < 0.12) {
				t.Errorf("n = %d: an error is %v times the true one", n, ratio)
			}
		}
	}
}

func TestIntervalsWidenOrOpenWhereResamplesHaveNoEstimate(t *testing.T) {
	nan, inf := math.NaN(), math.Inf(1)
	for _, c := range []struct {
		replaced      int
		by, low, high float64
	}{{0, 0, 25, 975}, {24, inf, 25, 975}, {25, inf, 25, nan}, {10, nan, 15, 975}, {25, nan, nan, nan}} {
		var estimates []float64
		for i := range Resamples {
			if estimates = append(estimates, float64(Resamples-i)); i < c.replaced {
				estimates[i] = c.by
			}
		}
		if low, high := Interval(estimates); !agree(low, c.low) || !agree(high, c.high) {
			t.Errorf("%+v: from %v to %v", c, low, high)
		}
	}
}
