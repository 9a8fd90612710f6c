package exact

import (
	"math"
	"math/big"
	"slices"
)

// largest bounds a scaled value. Up to it, the few roundings between a short
// decimal and its scaled value add up to less than a half, so the nearest
// integer is the true one.
const largest = 4e14

// scale is the factor n·10^m that takes values of a model to integers.
type scale struct {
	n      float64
	m      int
	factor float64
}

// finest returns the finest scale n·10^m that takes value to at most limit.
func finest(n, value, limit float64) scale {
	_, exponent := math.Frexp(limit / value / n)
	s := scale{n: n, m: exponent*30103/100000 + 1}
	for ; ; s.m-- {
		if s.factor = n * math.Pow10(s.m); s.factor*value <= limit {
			return s
		}
	}
}

func (s scale) round(x float64) int64 { return int64(math.RoundToEven(x * s.factor)) }

// holds reports whether x keeps three digits or more.
func (s scale) holds(x float64) bool {
	return math.Abs(float64(s.round(x))/s.factor-x) <= math.Abs(x)/1000
}

// keeps reports whether all these values lose nothing in the scale.
func (s scale) keeps(values ...float64) bool {
	return !slices.ContainsFunc(values, func(x float64) bool { return !whole(float64(x * s.factor)) })
}

// whole reports whether x is a whole number but for four roundings.
func whole(x float64) bool { return math.Abs(x-math.RoundToEven(x)) <= math.Abs(x)*0x1p-51 }

func (s scale) rat() *big.Rat {
	power := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(max(s.m, -s.m))), nil)
	r := new(big.Rat).SetInt(power)
	if s.m < 0 {
		r.Inv(r)
	}
	return r.Mul(r, new(big.Rat).SetFloat64(s.n))
}

// sized reports whether x is a number that can be scaled: neither NaN nor
// beyond 10¹⁰⁰.
func sized(x float64) bool { return math.Abs(x) <= 1e100 }
