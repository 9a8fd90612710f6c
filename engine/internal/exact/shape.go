package exact

import "github.com/hyperc/hyperc/engine/price"

// Shape is what is known of a price form beyond that it falls.
type Shape struct {
	// Linear says that supplier k asks Base[k] − Step·production.
	Linear bool
	// Concave says that each discount is a multiple of one linear, exponential or
	// power-law curve through the origin. Peaked says that it is a power law.
	Concave, Peaked bool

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
		s.Concave, s.Peaked = f.Scale > 0 && f.Exponent > 0, true
	case price.Stepwise:
		s.noisy = false
	default:
		s.common = false
	}
	return s
}

// SameSlope reports whether two suppliers of a Concave form have the same discounts.
func (s *Shape) SameSlope(k, l int32) bool {
	return len(s.factors) == 0 || s.factors[k] == s.factors[l]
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
