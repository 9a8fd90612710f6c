package exact

import (
	"math"

	"github.com/hyperc/hyperc/engine/price"
)

// Tangent bounds a Concave price around one production. If the production grows by x, the
// price falls by at most x·Slope. If it shrinks by x, the price rises by at most
// x·Slope/(1 − x·Bend), while that is positive. Both hold but for the rounding of two prices.
type Tangent struct{ Slope, Bend float64 }

// Tangent returns the tangent of supplier k, who asks the given price at this production.
// It needs no further price, since each curve's slope follows from how far it has yet to fall.
func (p *Prices) Tangent(k int32, production, asked int64) Tangent {
	height := p.priceScale.factor * (1 + 0x1p-48)
	if len(p.factors) > 0 {
		height *= p.factors[k]
	}
	reached := float64(p.Base[k] - asked - mostNoise)
	switch f := p.curve.(type) {
	case price.Linear:
		return Tangent{Slope: f.A * height / p.perDemand}
	case price.Exponential:
		bend := 1 / (f.Scale * p.perDemand)
		return Tangent{(f.A*height - reached) * bend, bend}
	case price.Power:
		rate := 1 / (f.Scale*p.perDemand + float64(production))
		return Tangent{(f.A*height - reached) * f.Exponent * rate, (f.Exponent + 1) * rate}
	}
	return Tangent{Slope: math.Inf(1)}
}
