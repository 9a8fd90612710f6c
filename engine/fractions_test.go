package engine

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/hyperc/hyperc/engine/internal/plain"
	"github.com/hyperc/hyperc/engine/network"
	"github.com/hyperc/hyperc/engine/price"
)

// fractions is the paper's Algorithm 1 in big fractions. It reads each number of
// a model as the decimal that a user would type, and shares no code with the engine.
type fractions struct {
	model     Model
	b, demand []*big.Rat
	distance  [][]*big.Rat // nil where there is no path
	supplier  []int
	p         *big.Rat
	events    []event
	cascade   int
}

func decimal(x float64) *big.Rat {
	r, _ := new(big.Rat).SetString(strconv.FormatFloat(min(x, 1e30), 'g', -1, 64))
	return r
}

func add(x, y *big.Rat) *big.Rat { return new(big.Rat).Add(x, y) }
func sub(x, y *big.Rat) *big.Rat { return new(big.Rat).Sub(x, y) }
func mul(x, y *big.Rat) *big.Rat { return new(big.Rat).Mul(x, y) }
func quo(x, y *big.Rat) *big.Rat { return new(big.Rat).Quo(x, y) }

func nearest(x *big.Rat) float64 {
	f, _ := x.Float64()
	return f
}

func newFractions(model Model) *fractions {
	f, total := &fractions{model: model, p: decimal(math.Inf(1))}, new(big.Rat)
	for i := range model.B {
		f.b, f.demand = append(f.b, decimal(model.B[i])), append(f.demand, decimal(model.Demand[i]))
		f.supplier, total = append(f.supplier, i), add(total, f.demand[i])
	}
	for i := range f.demand {
		if model.ScaleDemand {
			f.demand[i] = quo(f.demand[i], total)
		}
	}
	f.connect(model.Network)
	return f
}

func (f *fractions) connect(g *network.Graph) {
	f.distance = make([][]*big.Rat, g.N)
	for i := range f.distance {
		d := make([]*big.Rat, g.N)
		d[i], f.distance[i] = new(big.Rat), d
		for shorter := true; shorter; {
			shorter = false
			for e, edge := range g.Edges {
				for end, u := range edge {
					if v := edge[1-end]; d[u] != nil {
						if via := add(d[u], decimal(g.EdgeLength(e))); d[v] == nil || via.Cmp(d[v]) < 0 {
							d[v], shorter = via, true
						}
					}
				}
			}
		}
	}
}

func exactDiscount(form price.Form, k int, s *big.Rat) *big.Rat {
	switch form := form.(type) {
	case price.Linear:
		return mul(decimal(form.A), s)
	case price.PerNode:
		return mul(decimal(form.Factors[k]), exactDiscount(form.Form, k, s))
	case price.Stepwise:
		steps := big.NewRat(int64(form.Steps), 1)
		reached := mul(s, steps)
		return mul(quo(decimal(form.A), steps), new(big.Rat).SetInt(new(big.Int).Quo(reached.Num(), reached.Denom())))
	}
	return new(big.Rat).SetFloat64(form.Discount(k, nearest(s))) // it is irrational
}

// choice is a supplier that an agent could switch to.
type choice struct {
	agent, supplier                  int
	price, distance, dearer, further *big.Rat
}

func (f *fractions) choices() (all []choice) {
	production := make([]big.Rat, len(f.b))
	for i, k := range f.supplier {
		production[k].Add(&production[k], f.demand[i])
	}
	for i, own := range f.supplier {
		paid := sub(f.b[own], exactDiscount(f.model.Price, own, &production[own]))
		for k, distance := range f.distance[i] {
			if k != own && distance != nil {
				asked := sub(f.b[k], exactDiscount(f.model.Price, k, add(&production[k], f.demand[i])))
				all = append(all, choice{i, k, asked, distance, sub(asked, paid), sub(distance, f.distance[i][own])})
			}
		}
	}
	return all
}

func (f *fractions) sign(price, distance *big.Rat, epsilon int) int {
	return cmp.Or(add(price, mul(f.p, distance)).Sign(), epsilon*distance.Sign())
}

func (f *fractions) move(agent, k int) {
	f.events = append(f.events, event{"", f.cascade, nearest(f.p), agent, f.supplier[agent], k})
	f.supplier[agent] = k
}

// settle makes a cascade, and returns the choices that are left.
func (f *fractions) settle(epsilon int) ([]choice, error) {
	for switches := range 30 * len(f.b) {
		var best *choice
		choices := f.choices() // by agent, then by supplier
		for x, c := range choices {
			if f.sign(c.dearer, c.further, epsilon) < 0 &&
				(best == nil || f.sign(sub(c.price, best.price), sub(c.distance, best.distance), cmp.Or(epsilon, 1)) < 0) {
				best = &choices[x]
			}
		}
		if best == nil {
			f.cascade += min(switches, 1)
			return choices, nil
		}
		f.move(best.agent, best.supplier)
	}
	return nil, plain.ErrEndless
}

func (f *fractions) sweep(to *big.Rat) error {
	for direction := to.Cmp(f.p); f.p.Cmp(to) != 0; {
		choices, err := f.settle(direction)
		if err != nil {
			return err
		}
		f.p = to
		for _, c := range choices {
			if c.further.Sign() == -direction {
				if threshold := quo(c.dearer, new(big.Rat).Neg(c.further)); f.p.Cmp(threshold) == direction {
					f.p = threshold
				}
			}
		}
	}
	return nil
}

// jump sends those home who are cut off, and settles at p.
func (f *fractions) jump(p *big.Rat) error {
	f.p = p
	for i, k := range f.supplier {
		if f.distance[i][k] == nil {
			f.move(i, i)
		}
	}
	_, err := f.settle(0)
	return err
}

// shortGraph draws a network whose lengths are short decimals.
func shortGraph(r *rand.Rand, n int) *network.Graph {
	g := randomGraph(r, n)
	lengths := pick(r, []float64{1}, []float64{1}, []float64{0.1, 0.2, 0.3}, []float64{1, 1, 2, 7})
	g.Lengths = g.Lengths[:0]
	for range g.Edges {
		g.Lengths = append(g.Lengths, pick(r, lengths...))
	}
	return g
}

// shortModel draws a model in whole numbers and short decimals. It reports
// whether all its prices are rational.
func shortModel(r *rand.Rand) (model Model, rational bool) {
	n := 2 + r.IntN(pick(r, 4, 6, 9))
	model = Model{Network: shortGraph(r, n), ScaleDemand: r.IntN(4) > 0}
	var slopes []float64
	bs, alpha := pick(r, []float64{0}, []float64{0, 1}, []float64{0, 0.1, 0.2, 0.3, 0.5}), pick(r, 0.7, 1.1, 2)
	divisor := pick(r, 1., 10, 100)
	for range n {
		demand := min(math.Floor(math.Pow(1-r.Float64(), -1/alpha))+pick(r, -1., 0, 0, 1), 999)
		model.B, model.Demand = append(model.B, pick(r, bs...)), append(model.Demand, demand)
		slopes = append(slopes, pick(r, 0.5, 1, 1, 1.5, 2))
	}
	model.Demand[0]++
	for i := range model.Demand {
		model.Demand[i] /= divisor
	}
	a := pick(r, 0.1, 0.3, 1, 1, 3)
	stepwise := price.Stepwise{A: a, Steps: pick(r, 1, 2, 3, 7, 10)}
	forms := []price.Form{
		price.Power{A: a, Scale: 0.3, Exponent: 0.32}, price.Exponential{A: a, Scale: 0.7},
		price.Linear{A: a}, price.Linear{A: a}, price.PerNode{Form: price.Linear{A: a}, Factors: slopes},
		stepwise, price.PerNode{Form: stepwise, Factors: slopes},
	}
	x := r.IntN(len(forms))
	model.Price, model.ScaleDemand = forms[x], model.ScaleDemand || x < 2 // far out, the curves are level to 14 digits
	return model, x >= 2
}

func TestGlobalEqualsBigFractions(t *testing.T) {
	property(t, func(r *race, random *rand.Rand) error {
		model, rational := shortModel(random)
		if err := r.Reset(model, Options{Solver: Global, Observer: &r.log}); err != nil {
			return err
		}
		f, n, loop := newFractions(model), len(model.B), random.IntN(2) == 0
		for step := range pick(random, 2, 2, 4) {
			r.log, f.events, f.cascade = eventLog{market: r.Market}, nil, 0
			pT, kind := pick(random, 0, 0.05, 0.1, 0.25, 0.5, 1, 2.5, math.Inf(1)), random.IntN(7)
			if loop && step < 2 {
				pT, kind = []float64{0, math.Inf(1)}[step], -1
			}
			var err, want error
			switch {
			case kind == 0:
				_, err = r.Jump(pT)
				want = f.jump(decimal(pT))
			case kind == 1:
				for i := range f.supplier {
					f.supplier[i] = random.IntN(min(n, 3))
				}
				_, err = r.Restore(f.supplier, pT)
				want = f.jump(decimal(pT))
			case kind == 2:
				g := shortGraph(random, n)
				f.connect(g)
				_, err = r.Rewire(g)
				want = f.jump(f.p)
			case kind == 3:
				model.Network, model.B = shortGraph(random, n), slices.Clone(model.B)
				node := random.IntN(n)
				f.b[node] = add(f.b[node], decimal(pick(random, -1, -0.1, 0.2, 30)))
				model.B[node] = nearest(f.b[node])
				f.connect(model.Network)
				_, err = r.Change(model)
				want = f.jump(f.p)
			case pT < r.PT():
				_, err = r.Down(pT)
				want = f.sweep(decimal(pT))
			default:
				_, err = r.Up(pT)
				want = f.sweep(decimal(pT))
			}
			if err != nil || want != nil {
				return bothEndless(err, want)
			}
			for i, e := range r.log.events[:min(len(r.log.events), len(f.events))] {
				if want := f.events[i].pT; want == 1e30 && math.IsInf(e.pT, 1) || !rational && math.Abs(e.pT-want) < 1e-11 {
					f.events[i].pT = e.pT
				}
			}
			if err := compareEvents(r.log.events, f.events); err != nil {
				return fmt.Errorf("%w, in move %d of %+v on %+v", err, step, model, *model.Network)
			}
		}
		return nil
	})
}

// bothEndless returns plain.ErrEndless only if the engine has failed too.
func bothEndless(engine, reference error) error {
	if engine == nil {
		return errors.New("only the reference runs in circles")
	}
	return cmp.Or(reference, engine)
}
