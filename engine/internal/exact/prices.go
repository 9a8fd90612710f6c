package exact

import (
	"fmt"
	"math"

	"github.com/hyperc/hyperc/engine/price"
)

// Prices holds demands and prices in integers.
type Prices struct {
	Base    []int64 // b_k
	Demands []int64 // empty if all are equal, and then each is 1
	Total   int64   // the sum of the demands

	GreatestDemand int64
	Step           int64 // if Linear, the fall in price for each unit of production, and else 0
	Shape

	// Err is set once the form has given a value outside its range.
	Err error

	priceScale scale
	form       price.Form
	perDemand  float64 // integer production per unit of the model's demand
	quoteLimit int64   // the greatest production at which the form may be asked
	table      []int64 // the discount by production, if that is all it depends on
}

// mostNoise is how far rounding can make a falling price rise.
const mostNoise = 2

// Noise returns how far the prices can rise with production by rounding alone.
func (p *Prices) Noise() int64 {
	if p.noisy {
		return mostNoise
	}
	return 0
}

// Demand returns the demand of agent i.
func (p *Prices) Demand(i int32) int64 {
	if len(p.Demands) == 0 {
		return 1
	}
	return p.Demands[i]
}

// ProductionOf returns the mean demand of so many agents, or the total if that is less.
func (p *Prices) ProductionOf(agents float64) int64 {
	return min(int64(agents*float64(p.Total)/float64(len(p.Base))), p.Total)
}

// Price returns what supplier k asks at the given production.
func (p *Prices) Price(k int32, production int64) int64 {
	switch {
	case p.Linear:
		return p.Base[k] - p.Step*production
	case len(p.table) > 0:
		return p.Base[k] - p.table[production]
	}
	return p.Base[k] - p.discount(int(k), production)
}

// Quote returns what supplier k asks once demand is added to its production. The
// sum may exceed the total. A concave price then keeps its shape, and any other
// stays level.
func (p *Prices) Quote(k int32, production, demand int64) int64 {
	return p.Price(k, min(production+demand, p.quoteLimit))
}

// Money returns a price in the model's units.
func (p *Prices) Money(price int64) float64 { return p.MeanMoney(float64(price)) }

// MeanMoney is like Money, for a price that need not be whole.
func (p *Prices) MeanMoney(price float64) float64 { return price / p.priceScale.factor }

// Rising returns the error for a price of supplier k that rises before the
// given production.
func (p *Prices) Rising(k int, production int64) error {
	return fmt.Errorf("the price of supplier %d rises with production, or is not a number, at or below %v: "+
		"agents might then split their demand, which the model excludes", k, float64(production)/p.perDemand)
}

func (p *Prices) discount(k int, production int64) int64 {
	d := math.RoundToEven(p.form.Discount(k, float64(production)/p.perDemand) * p.priceScale.factor)
	if !(math.Abs(d) <= 2*(largest+mostNoise)) {
		p.Err = p.Rising(k, production)
		return 0
	}
	return int64(d)
}
