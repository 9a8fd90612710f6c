// Package price provides economies of scale: the ways in which a supplier's
// price per unit falls with its production.
package price

import (
	"math"

	"github.com/hyperc/hyperc/engine/portable"
)

// Form gives the discount of supplier k at production s. The supplier's price
// is its base cost b_k less the discount. The discount must be finite and must
// not fall as s grows: with a rising price an agent may do best to split its
// demand, which the model excludes.
type Form interface {
	Discount(k int, s float64) float64
}

// Linear is the paper's discount, A·s.
type Linear struct{ A float64 }

// Discount implements Form.
func (f Linear) Discount(_ int, s float64) float64 { return f.A * s }

// Exponential is the saturating discount A·(1 − exp(−s/Scale)).
type Exponential struct{ A, Scale float64 }

// Discount implements Form.
func (f Exponential) Discount(_ int, s float64) float64 {
	return f.A * (1 - float64(portable.Exp(-s/f.Scale)))
}

// Power is the learning curve A·(1 − (1 + s/Scale)^−Exponent).
type Power struct{ A, Scale, Exponent float64 }

// Discount implements Form.
func (f Power) Discount(_ int, s float64) float64 {
	return f.A * (1 - float64(portable.Pow(1+s/f.Scale, -f.Exponent)))
}

// Stepwise is a discount that grows by A/Steps each time s reaches a multiple
// of 1/Steps.
type Stepwise struct {
	A     float64
	Steps int
}

// Discount implements Form.
func (f Stepwise) Discount(_ int, s float64) float64 {
	const reach = 1 + 0x1p-50 // a production that is on a step but was rounded down counts
	steps := float64(f.Steps)
	return f.A * math.Floor(s*steps*reach) / steps
}

// PerNode multiplies the discount of supplier k by Factors[k]. Over Linear it
// gives each node a slope of its own.
type PerNode struct {
	Form    Form
	Factors []float64
}

// Discount implements Form.
func (f PerNode) Discount(k int, s float64) float64 { return f.Factors[k] * f.Form.Discount(k, s) }

// Func is any falling price: supplier k asks b_k + f(k, s) at production s.
type Func func(k int, s float64) float64

// Discount implements Form.
func (f Func) Discount(k int, s float64) float64 { return -f(k, s) }
