package exact

import (
	"errors"
	"fmt"
	"math"

	"github.com/hyperc/hyperc/engine/internal/reuse"
	"github.com/hyperc/hyperc/engine/price"
)

// Prices holds demands and prices in integers.
type Prices struct {
	Base    []int64 // b_k
	Demands []int64 // empty if all are equal, and then each is 1
	Total   int64   // the sum of the demands

	GreatestDemand int64

	// If Linear, supplier k asks Base[k] − Step·production.
	Linear bool
	Step   int64

	// Err is set once the form has given a value outside its range.
	Err error

	priceScale scale
	form       price.Form
	perDemand  float64 // integer production per unit of the model's demand
	table      []int64 // the discount by production, if that is all it depends on
}

// mostNoise is how far rounding can make a falling price rise.
const mostNoise = 2

// Noise returns how far the prices can rise with production by rounding alone.
func (p *Prices) Noise() int64 {
	if p.Linear || len(p.table) > 0 {
		return 0
	}
	return mostNoise
}

// Demand returns the demand of agent i.
func (p *Prices) Demand(i int32) int64 {
	if len(p.Demands) == 0 {
		return 1
	}
	return p.Demands[i]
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

// Quote returns what supplier k asks once demand is added to its production, up
// to the total.
func (p *Prices) Quote(k int32, production, demand int64) int64 {
	return p.Price(k, min(production+demand, p.Total))
}

// Money returns a price in the model's units.
func (p *Prices) Money(price int64) float64 { return float64(price) / p.priceScale.factor }

// Rising returns the error for a price of supplier k that rises before the
// given production.
func (p *Prices) Rising(k int, production int64) error {
	return fmt.Errorf("the price of supplier %d rises with production, or is not a number, at or below %v: "+
		"agents might then split their demand, which the model excludes", k, float64(production)/p.perDemand)
}

func (p *Prices) discount(k int, production int64) int64 {
	d := math.RoundToEven(p.form.Discount(k, float64(production)/p.perDemand) * p.priceScale.factor)
	if !(math.Abs(d) <= largest+mostNoise) {
		p.Err = p.Rising(k, production)
		return 0
	}
	return int64(d)
}

func (p *Prices) load(n int, b, demand []float64, form price.Form) error {
	if len(b) != n {
		return fmt.Errorf("%d values of b for %d nodes", len(b), n)
	}
	if form == nil {
		return errors.New("the model has no price form")
	}
	if f, ok := form.(price.PerNode); ok && len(f.Factors) != n {
		return fmt.Errorf("%d price factors for %d nodes", len(f.Factors), n)
	}
	total, equal, err := sumDemand(n, demand)
	if err != nil {
		return err
	}
	linear, isLinear := form.(price.Linear)
	*p = Prices{Base: p.Base, Demands: p.Demands[:0], table: p.table[:0], Total: int64(n), GreatestDemand: 1, Linear: isLinear, form: form}
	forms := n // how many different discounts there may be
	switch form.(type) {
	case price.Linear, price.Exponential, price.Power, price.Stepwise:
		forms = 1
	}
	if err := p.loadBase(b, forms, total); err != nil {
		return err
	}
	p.perDemand = float64(n) / total
	if isLinear {
		return p.loadLinear(linear.A, demand, total, equal)
	}
	if !equal {
		s := finest(n, total, largest)
		p.weigh(demand, s, 1)
		p.perDemand = s.factor
	}
	return p.checkFalling(forms)
}

func sumDemand(n int, demand []float64) (total float64, equal bool, err error) {
	if len(demand) == 0 {
		return 1, true, nil
	}
	if len(demand) != n {
		return 0, false, fmt.Errorf("%d demands for %d nodes", len(demand), n)
	}
	equal = true
	for i, d := range demand {
		if d < 0 || !sized(d) {
			return 0, false, fmt.Errorf("node %d has demand %v; it must lie between 0 and 1e100", i, d)
		}
		total, equal = total+d, equal && d == demand[0]
	}
	switch {
	case total < 1e-100:
		return 0, false, errors.New("the total demand is zero")
	case equal && demand[0] == 1/float64(n):
		total = 1
	case equal:
		total = demand[0] * float64(n)
	}
	return total, equal, nil
}

// loadBase chooses the unit of prices, to hold both b and the discounts.
func (p *Prices) loadBase(b []float64, forms int, total float64) error {
	most := 0.0
	for i, x := range b {
		if !sized(x) {
			return fmt.Errorf("node %d has b = %v; it must lie between -1e100 and 1e100", i, x)
		}
		if math.Abs(x) > most {
			most = math.Abs(x)
		}
	}
	for k := range forms {
		first, last := p.form.Discount(k, 0), p.form.Discount(k, total)
		if !sized(first) || !sized(last) {
			return fmt.Errorf("the discount of supplier %d runs from %v to %v; it must lie between -1e100 and 1e100", k, first, last)
		}
		most = max(most, math.Abs(first), math.Abs(last))
	}
	if most < 1e-100 {
		most = 1
	}
	p.priceScale = finest(len(b), most, largest)
	p.Base = reuse.Dirty(p.Base, len(b))
	for i, x := range b {
		p.Base[i] = p.priceScale.round(x)
	}
	return nil
}

// loadLinear rounds each a·D_i, and no sum of them, so that prices stay exactly
// linear and every switch lowers a potential.
func (p *Prices) loadLinear(a float64, demand []float64, total float64, equal bool) error {
	if a < 0 {
		return p.Rising(0, p.Total)
	}
	step := a * total / float64(len(p.Base))
	if !p.priceScale.holds(step) {
		return fmt.Errorf("a = %v is too small beside b: a·demand = %v is lost in the 14 digits that prices keep", a, step)
	}
	p.Step = p.priceScale.round(step)
	if !equal && a > 0 { // at a = 0 demand has no effect
		p.weigh(demand, p.priceScale, a)
		p.Step = 1
	}
	return nil
}

func (p *Prices) weigh(demand []float64, s scale, factor float64) {
	p.Demands, p.Total = reuse.Dirty(p.Demands, len(demand)), 0
	for i, d := range demand {
		p.Demands[i] = s.round(factor * d)
		p.Total += p.Demands[i]
		p.GreatestDemand = max(p.GreatestDemand, p.Demands[i])
	}
}

// checkFalling tries every production if one table holds them all, and
// otherwise a sample. Solvers check the productions that they reach.
func (p *Prices) checkFalling(forms int) error {
	tabled := forms == 1 && len(p.Demands) == 0
	samples := int64(max(2, 4096/forms))
	if tabled {
		samples = p.Total
	}
	for k := range forms {
		last := int64(math.MinInt64)
		for j := int64(0); j <= samples; j++ {
			production := j
			if !tabled {
				production = p.Total * j / samples
			}
			d := p.discount(k, production)
			if d+mostNoise < last || p.Err != nil {
				return p.Rising(k, production)
			}
			if last = max(last, d); tabled {
				p.table = append(p.table, last)
			}
		}
	}
	return nil
}
