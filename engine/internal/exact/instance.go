// Package exact turns a model into integers, in which solvers decide every
// comparison without rounding.
//
// Prices and lengths each get a unit of 1/(N·10^m), with m as large as about
// 14 digits of the largest value allow. That unit holds short decimals and
// multiples of 1/N exactly, so their ties survive. Where discounts are multiples
// of some other amount, such as a/12 for demands that are scaled from a sum of
// 12, the unit of prices divides that amount too. Other values are rounded once,
// here.
package exact

import (
	"errors"
	"math/big"

	"github.com/hyperc/hyperc/engine/network"
	"github.com/hyperc/hyperc/engine/price"
)

// Instance is a model in integers. Its zero value is ready for Load.
type Instance struct {
	N int
	Links
	Prices

	exactUnit      big.Rat // the p_T of Ratio{1, 1}
	unit, unitTail float64 // the same, as a sum
	units          units   // what exactUnit was made from
}

type units struct {
	price, length scale
	divisor       int64
}

// Model is an engine.Model.
type Model struct {
	Network     *network.Graph
	B, Demand   []float64
	Price       price.Form
	ScaleDemand bool
}

// Load converts a model, reusing the instance's memory.
func (in *Instance) Load(m Model) error {
	if m.Network == nil || m.Network.N < 1 {
		return errors.New("the network has no nodes")
	}
	in.N = m.Network.N
	if err := in.loadPrices(m); err != nil {
		return err
	}
	return in.LoadNetwork(m.Network)
}

// LoadNetwork replaces the network by another on the same nodes. Ratios and
// distances from before are in another unit.
func (in *Instance) LoadNetwork(g *network.Graph) error {
	if g == nil || g.N != in.N {
		return errors.New("the new network must have the same nodes")
	}
	if err := in.Links.Load(g); err != nil {
		return err
	}
	if u := (units{in.priceScale, in.lengthScale, in.divisor}); u != in.units {
		in.units = u
		in.exactUnit.Quo(u.length.rat(), u.price.rat())
		in.exactUnit.Quo(&in.exactUnit, big.NewRat(u.divisor, 1))
		in.unit, _ = in.exactUnit.Float64()
		tail := new(big.Rat).SetFloat64(in.unit)
		in.unitTail, _ = tail.Sub(&in.exactUnit, tail).Float64()
	}
	return nil
}
