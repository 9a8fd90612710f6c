// Package exact turns a model into integers, in which solvers decide every
// comparison without rounding.
//
// Prices and lengths each get a unit of 1/(N·10^m), with m as large as about
// 14 digits of the largest value allow. That unit holds short decimals and
// multiples of 1/N exactly, so their ties survive. Other values are rounded
// once, here.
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

// Load converts a model, reusing the instance's memory. Without demand, each
// agent has 1/N.
func (in *Instance) Load(g *network.Graph, b, demand []float64, form price.Form) error {
	if g == nil || g.N < 1 {
		return errors.New("the network has no nodes")
	}
	in.N = g.N
	if err := in.Prices.load(g.N, b, demand, form); err != nil {
		return err
	}
	return in.LoadNetwork(g)
}

// LoadNetwork replaces the network by another on the same nodes. Ratios and
// distances from before are in another unit.
func (in *Instance) LoadNetwork(g *network.Graph) error {
	if g == nil || g.N != in.N {
		return errors.New("the new network must have the same nodes")
	}
	if err := in.Links.load(g); err != nil {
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
