// Package portable provides elementary functions and random variates that
// give the same bits on every processor.
//
// Package math does not: it uses assembly on some targets, and the compiler
// fuses x*y+z into one rounding on others. Here every product that feeds a sum
// is rounded by an explicit conversion, which the language forbids fusing.
// Results are within a few units in the last place of the true value, times
// the size of the exponent in the case of Pow.
package portable

import (
	"math"
	"math/rand/v2"
)

// ln 2 in two parts. The first has 32 bits, so its small multiples are exact.
const (
	ln2Head = 0x1.62e42feep-1
	ln2Tail = math.Ln2 - ln2Head
)

// horner evaluates a polynomial given from its highest coefficient down.
func horner(x float64, coefficients []float64) float64 {
	sum := 0.0
	for _, c := range coefficients {
		sum = float64(sum*x) + c
	}
	return sum
}

var expSeries = []float64{
	1. / 6227020800, 1. / 479001600, 1. / 39916800, 1. / 3628800, 1. / 362880,
	1. / 40320, 1. / 5040, 1. / 720, 1. / 120, 1. / 24, 1. / 6, 1. / 2, 1, 1,
}

// Exp returns e**x.
func Exp(x float64) float64 {
	x = max(-800, min(x, 800))
	k := math.RoundToEven(x * math.Log2E)
	y := horner(x-float64(k*ln2Head)-float64(k*ln2Tail), expSeries)
	if math.Abs(k) < 1000 {
		return y * math.Float64frombits(uint64(int64(k)+1023)<<52)
	}
	return math.Ldexp(y, int(k))
}

var atanhSeries = []float64{1. / 21, 1. / 19, 1. / 17, 1. / 15, 1. / 13, 1. / 11, 1. / 9, 1. / 7, 1. / 5, 1. / 3, 1}

// Log returns the natural logarithm of a positive, finite x.
func Log(x float64) float64 {
	m, e := math.Frexp(x)
	if m < math.Sqrt2/2 {
		m, e = m+m, e-1
	}
	s, k := (m-1)/(m+1), float64(e)
	return float64((s+s)*horner(s*s, atanhSeries)) + float64(k*ln2Tail) + float64(k*ln2Head)
}

// Pow returns x**y for a positive, finite x.
func Pow(x, y float64) float64 { return Exp(float64(y * Log(x))) }

var (
	sinSeries = []float64{1. / 355687428096000, -1. / 1307674368000, 1. / 6227020800, -1. / 39916800, 1. / 362880, -1. / 5040, 1. / 120, -1. / 6, 1}
	cosSeries = []float64{1. / 20922789888000, -1. / 87178291200, 1. / 479001600, -1. / 3628800, 1. / 40320, -1. / 720, 1. / 24, -1. / 2, 1}
)

// Turn returns the cosine and sine of 2πt.
func Turn(t float64) (cos, sin float64) {
	quarters := math.RoundToEven(4 * t)
	x := (float64(4*t) - quarters) * (math.Pi / 2)
	cos, sin = horner(x*x, cosSeries), x*horner(x*x, sinSeries)
	switch int64(quarters) & 3 {
	case 1:
		return -sin, cos
	case 2:
		return -cos, -sin
	case 3:
		return sin, -cos
	}
	return cos, sin
}

// Uniform draws from [0, 1), in steps of 2⁻⁵³.
func Uniform(src rand.Source) float64 { return float64(float64(src.Uint64()>>11) * 0x1p-53) }

// Normal draws from the standard normal distribution, by the Box–Muller method.
func Normal(src rand.Source) float64 {
	radius := math.Sqrt(-2 * Log(1-Uniform(src)))
	cos, _ := Turn(Uniform(src))
	return float64(radius * cos)
}
