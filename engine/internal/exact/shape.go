package exact

import (
	"math"

	"github.com/hyperc/hyperc/engine/price"
)

// Shape is what is known of a price form beyond that it falls.
type Shape struct {
	// Linear says that supplier k asks Base[k] − Step·production.
	Linear bool
	// Concave says that each discount is a multiple of one linear, exponential or
	// power-law curve through the origin. It is left unset for a curved price with
	// equal demand, where it is of no use.
	Concave bool
	// PowerLaw says that the curve is a power law.
	PowerLaw bool

	curve   price.Form // the form without its factors
	factors []float64  // by supplier, or empty
	common  bool       // the curve is known to be the same for all suppliers
	noisy   bool       // rounding can make it rise
}

func shapeOf(form price.Form) Shape {
	s := Shape{curve: form, common: true, noisy: true}
	if perNode, ok := form.(price.PerNode); ok {
		s.curve, s.factors = perNode.Form, perNode.Factors
	}
	switch f := s.curve.(type) {
	case price.Linear:
		s.Linear, s.Concave, s.noisy = len(s.factors) == 0, true, false
	case price.Exponential:
		s.Concave = f.Scale > 0
	case price.Power:
		s.Concave, s.PowerLaw = f.Scale > 0 && f.Exponent > 0, true
	case price.Stepwise:
		s.noisy = false
	default:
		s.common = false
	}
	return s
}

// isFlat reports whether a form is one of the known ones at a = 0.
func isFlat(form price.Form) bool {
	switch f := form.(type) {
	case price.Linear:
		return f.A == 0
	case price.Exponential:
		return f.A == 0 && f.Scale > 0
	case price.Power:
		return f.A == 0 && f.Scale > 0
	case price.Stepwise:
		return f.A == 0 && f.Steps > 0
	case price.PerNode:
		return isFlat(f.Form)
	}
	return false
}

// SameSlope reports whether two suppliers of a Concave form have the same discounts.
func (s *Shape) SameSlope(k, l int32) bool {
	return s.SameSlopes() || s.factors[k] == s.factors[l]
}

// SameSlopes reports whether all suppliers of a Concave form are known to have the same discounts.
func (s *Shape) SameSlopes() bool { return len(s.factors) == 0 }

// GreatestDiscount returns what the greatest demand alone gets off the price that
// falls most. No buyer lowers a Concave price by more, but for rounding.
func (p *Prices) GreatestDiscount() int64 {
	var steepest int32
	for k, factor := range p.factors {
		if math.Abs(factor) > math.Abs(p.factors[steepest]) {
			steepest = int32(k)
		}
	}
	return p.Price(steepest, 0) - p.Price(steepest, p.GreatestDemand)
}

// Stairs returns the height in price and the width in production of the steps, each
// rounded up, if all suppliers have the same stepwise price. Otherwise both are 0.
func (p *Prices) Stairs() (height, width int64) {
	f, stepwise := p.form.(price.Stepwise)
	if !stepwise {
		return 0, 0
	}
	steps := float64(f.Steps)
	return p.priceScale.round(f.A/steps) + 1, int64(min(p.perDemand/steps, largest)) + 1
}

// quantum returns an amount of which all discounts are whole multiples, factors
// aside, and which is a short decimal over denominator if a is one. Both are 0 if
// there is none, or if it is a/N, which the usual unit of prices holds.
func (s *Shape) quantum(d *demands) (amount, denominator float64) {
	switch f := s.curve.(type) {
	case price.Linear:
		if d.perUnit > 0 {
			return f.A / d.perUnit, d.denominator
		}
	case price.Stepwise:
		return f.A / float64(f.Steps), float64(f.Steps)
	}
	return 0, 0
}
