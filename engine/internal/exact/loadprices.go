package exact

import (
	"errors"
	"fmt"
	"math"

	"github.com/hyperc/hyperc/engine/internal/reuse"
	"github.com/hyperc/hyperc/engine/price"
)

func (p *Prices) loadPrices(m Model) error {
	n := m.Network.N
	if len(m.B) != n {
		return fmt.Errorf("%d values of b for %d nodes", len(m.B), n)
	}
	if m.Price == nil {
		return errors.New("the model has no price form")
	}
	if f, ok := m.Price.(price.PerNode); ok && len(f.Factors) != n {
		return fmt.Errorf("%d price factors for %d nodes", len(f.Factors), n)
	}
	d, err := checkDemands(n, m.Demand, m.ScaleDemand)
	if err != nil {
		return err
	}
	if isFlat(m.Price) {
		m.Price = price.Linear{} // the solver then knows that production does not matter
	}
	*p = Prices{Shape: shapeOf(m.Price), Base: p.Base, Demands: p.Demands[:0], table: p.table[:0], form: m.Price}
	if !d.equal {
		p.Demands = d.count(p.Demands, m.ScaleDemand)
	}
	if !d.equal && !p.Concave {
		d.cleanTotal()
	}
	if err := p.loadBase(m.B, &d); err != nil {
		return err
	}
	if linear, ok := m.Price.(price.Linear); ok {
		return p.loadLinear(linear.A, &d)
	}
	p.loadCurved(&d)
	return p.checkFalling()
}

// forms returns how many different discounts there may be.
func (p *Prices) forms() int {
	if p.common && len(p.factors) == 0 {
		return 1
	}
	return len(p.Base)
}

// loadBase chooses the unit of prices, to hold both b and the discounts.
func (p *Prices) loadBase(b []float64, d *demands) error {
	p.Base = reuse.Dirty(p.Base, len(b))
	most := 0.0
	for i, x := range b {
		if !sized(x) {
			return fmt.Errorf("node %d has b = %v; it must lie between -1e100 and 1e100", i, x)
		}
		if math.Abs(x) > most {
			most = math.Abs(x)
		}
	}
	for k := range p.forms() {
		first, last := p.form.Discount(k, 0), p.form.Discount(k, d.total)
		if !sized(first) || !sized(last) {
			return fmt.Errorf("the discount of supplier %d runs from %v to %v; it must lie between -1e100 and 1e100",
				k, first, last)
		}
		most = max(most, math.Abs(first), math.Abs(last))
	}
	if most < 1e-100 {
		most = 1
	}
	quantum, denominator := p.quantum(d)
	p.priceScale = choosePriceScale(b, most, quantum, denominator)
	for i, x := range b {
		p.Base[i] = p.priceScale.round(x)
	}
	return nil
}

// choosePriceScale returns a scale for values up to most that keeps the quantum of
// the discounts, and b too if the digits suffice for both.
func choosePriceScale(b []float64, most, quantum, denominator float64) scale {
	usual := finest(float64(len(b)), most, largest)
	if !(quantum*largest >= most) || usual.keeps(quantum) {
		return usual
	}
	for _, n := range [...]float64{float64(len(b)) * denominator, denominator} {
		if s := finest(n, most, largest); s.keeps(quantum) && s.keeps(b...) {
			return s
		}
	}
	return finest(1/quantum, most, largest)
}

// loadLinear makes each a·D_i a whole number, and rounds no sum of them, so that
// prices stay exactly linear and every switch lowers a potential.
func (p *Prices) loadLinear(a float64, d *demands) error {
	n := float64(len(p.Base))
	p.perDemand = n / d.total
	if a < 0 {
		return p.Rising(0, int64(n))
	}
	mean := a * d.total / n
	switch quantum, _ := p.quantum(d); {
	case quantum > 0 && p.priceScale.keeps(quantum):
		p.Step = p.priceScale.round(quantum)
	case !p.priceScale.holds(mean):
		return fmt.Errorf("a = %v is too small beside b: a·demand = %v is lost in the 14 digits that prices keep", a, mean)
	case d.equal || a == 0: // at a = 0 demand has no effect
		p.Step, p.Demands = p.priceScale.round(mean), p.Demands[:0]
	default:
		p.Step, p.Demands = 1, d.round(p.Demands, p.priceScale, a)
	}
	p.sumDemands()
	return nil
}

// loadCurved chooses the unit of production for any other form.
func (p *Prices) loadCurved(d *demands) {
	n := float64(len(p.Base))
	switch {
	case d.equal:
		p.perDemand = n / d.total
	case d.perUnit > 0:
		p.perDemand = d.perUnit
	default:
		s := finest(n, d.total, largest)
		p.Demands, p.perDemand = d.round(p.Demands, s, 1), s.factor
	}
	p.sumDemands()
	if !d.equal && !p.Concave {
		// The price may jump at the total, so a cluster of all agents must produce
		// just that, however their demands were rounded.
		p.perDemand = float64(p.Total) / d.total
	}
}

func (p *Prices) sumDemands() {
	p.Total, p.GreatestDemand = int64(len(p.Base)), 1
	if len(p.Demands) > 0 {
		p.Total = 0
	}
	for _, d := range p.Demands {
		p.Total, p.GreatestDemand = p.Total+d, max(p.GreatestDemand, d)
	}
	p.Concave = p.Linear || p.Concave && len(p.Demands) > 0
	p.quoteLimit = p.Total
	if p.Concave {
		p.quoteLimit *= 2
	}
}

// checkFalling tries every production if one table holds them all, and
// otherwise a sample. Solvers check the productions that they reach.
func (p *Prices) checkFalling() error {
	tabled := p.forms() == 1 && len(p.Demands) == 0
	samples := int64(max(2, 4096/p.forms()))
	if tabled {
		samples, p.noisy = p.Total, false
	}
	for k := range p.forms() {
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
			last = max(last, d)
			if tabled {
				p.table = append(p.table, last)
			}
		}
	}
	return nil
}
