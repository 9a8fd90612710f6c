package engine

import (
	"cmp"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hyperc/hyperc/engine/internal/exact"
	"github.com/hyperc/hyperc/engine/internal/plain"
	"github.com/hyperc/hyperc/engine/network"
	"github.com/hyperc/hyperc/engine/price"
	"github.com/hyperc/hyperc/engine/testdata/effort"
)

// allPairs is the paper's Algorithm 1 on tables of all distances and prices. It
// remembers each agent's best gainful offer, which lets it reach N = 1,000.
type allPairs struct {
	in                *exact.Instance
	p                 exact.Ratio
	distance, price   [][]int64 // by agent and supplier; the distance is −1 if there is no path
	production        []int64
	supplier, best    []int32 // best is −1 if no offer is gainful
	log               []plain.Switch
	cascade, switches int
}

func newAllPairs(in *exact.Instance) reference {
	m := &allPairs{in: in, p: exact.Infinity, best: make([]int32, in.N)}
	var paths exact.Paths
	for i := range int32(in.N) {
		row := slices.Repeat([]int64{-1}, in.N)
		paths.From(&in.Adjacency, i, func(k int32, d int64) bool { row[k] = d; return true })
		m.distance, m.price, m.supplier = append(m.distance, row), append(m.price, make([]int64, in.N)), append(m.supplier, i)
	}
	return m
}

func (m *allPairs) Purchase(i int) (supplier int32, distance int64) {
	return m.supplier[i], m.distance[i][m.supplier[i]]
}

// reprice fills in what supplier k asks of each agent.
func (m *allPairs) reprice(k int32) {
	for i, own := range m.supplier {
		if own == k {
			m.price[i][k] = m.in.Price(k, m.production[k])
		} else {
			m.price[i][k] = m.in.Price(k, m.production[k]+m.in.Demand(int32(i)))
		}
	}
}

func (m *allPairs) begin() {
	m.log, m.cascade, m.production = nil, 0, make([]int64, m.in.N)
	for i, k := range m.supplier {
		m.production[k] += m.in.Demand(int32(i))
	}
	for k := range int32(m.in.N) {
		m.reprice(k)
	}
}

// order compares the cost of supplier k to agent i with that of l to j.
func (m *allPairs) order(i int, k int32, j int, l int32, epsilon int) int {
	further := m.distance[i][k] - m.distance[j][l]
	return cmp.Or(m.p.Sign(m.price[i][k]-m.price[j][l], further), epsilon*cmp.Compare(further, 0))
}

func (m *allPairs) consider(i int, k int32, epsilon int) {
	if best := m.best[i]; m.distance[i][k] >= 0 && m.order(i, k, i, m.supplier[i], epsilon) < 0 &&
		(best < 0 || cmp.Or(m.order(i, k, i, best, epsilon|1), cmp.Compare(k, best)) < 0) {
		m.best[i] = k
	}
}

// near calls visit for the offers to agent i that may be gainful at *p.
func (m *allPairs) near(i int, p *float64, visit func(k int32)) {
	own, prices, distances := m.supplier[i], m.price[i], m.distance[i]
	for k, d := range distances {
		if float64(prices[k]-prices[own])+*p*float64(d-distances[own]) < 1000 && d >= 0 {
			visit(int32(k))
		}
	}
}

func (m *allPairs) rescan(i, epsilon int) {
	p := m.p.Float()
	m.best[i] = -1
	m.near(i, &p, func(k int32) { m.consider(i, k, epsilon) })
}

func (m *allPairs) move(agent int, k int32) (old int32) {
	old = m.supplier[agent]
	m.log = append(m.log, plain.Switch{Cascade: m.cascade, P: m.p, Agent: int32(agent), From: old, To: k})
	m.supplier[agent], m.switches = k, m.switches+1
	m.production[old] -= m.in.Demand(int32(agent))
	m.production[k] += m.in.Demand(int32(agent))
	m.reprice(old)
	m.reprice(k)
	return old
}

// settle makes a cascade, at whose start only the given agents can gain.
func (m *allPairs) settle(epsilon int, tempted []int) error {
	for i := range m.best {
		m.best[i] = -1
	}
	for _, i := range tempted {
		m.rescan(i, epsilon)
	}
	for m.switches < 30*m.in.N {
		first := -1
		for i, k := range m.best {
			if k >= 0 && (first < 0 || m.order(i, k, first, m.best[first], epsilon|1) < 0) {
				first = i
			}
		}
		if first < 0 {
			m.cascade, m.switches = m.cascade+min(m.switches, 1), 0
			return nil
		}
		k := m.best[first]
		old := m.move(first, k)
		for i, own := range m.supplier {
			if own == old || m.best[i] == old || own == k && m.best[i] >= 0 {
				m.rescan(i, epsilon)
			} else {
				m.consider(i, k, epsilon)
			}
		}
	}
	return plain.ErrEndless
}

func (m *allPairs) everyone() (agents []int) {
	for i := range m.supplier {
		agents = append(agents, i)
	}
	return agents
}

func (m *allPairs) Sweep(to exact.Ratio) ([]plain.Switch, error) {
	m.begin()
	for direction, tempted := to.Cmp(m.p), m.everyone(); m.p.Cmp(to) != 0; {
		if err := m.settle(direction, tempted); err != nil {
			return nil, err
		}
		m.p, tempted = to, nil
		p, d := to.Float(), int64(direction)
		for i, own := range m.supplier {
			m.near(i, &p, func(k int32) {
				t := exact.Ratio{Num: d * (m.price[i][k] - m.price[i][own]), Den: d * (m.distance[i][own] - m.distance[i][k])}
				if t.Num <= 0 || t.Den <= 0 || t.Cmp(m.p) == direction {
					return
				}
				if t.Cmp(m.p) != 0 {
					m.p, p, tempted = t, t.Float(), tempted[:0]
				}
				tempted = append(tempted, i)
			})
		}
	}
	return m.log, nil
}

func (m *allPairs) Jump(to exact.Ratio) ([]plain.Switch, error) { return m.Restore(m.supplier, to) }

func (m *allPairs) Restore(suppliers []int32, p exact.Ratio) ([]plain.Switch, error) {
	copy(m.supplier, suppliers)
	m.begin()
	m.p = p
	for i, k := range m.supplier {
		if m.distance[i][k] < 0 {
			m.move(i, int32(i))
		}
	}
	err := m.settle(0, m.everyone())
	return m.log, err
}

// heavyModel draws a model with heavy-tailed demand, in which ties abound.
func heavyModel(r *rand.Rand, n int, form price.Form) Model {
	g := randomGraph(r, n)
	if n > 3 && r.IntN(3) == 0 {
		g = new(network.Graph)
		g.Planar(n, r)
	}
	return Model{Network: g, B: draw(r, n, 0), Demand: heavyTailed(r, n), ScaleDemand: true, Price: form}
}

func TestGlobalEqualsAllPairs(t *testing.T) {
	property(t, func(r *race, random *rand.Rand) error {
		n := 2 + random.IntN(pick(random, 12, 40, 40, 120))
		if err := r.reset(heavyModel(random, n, anyFalling(random, n)), Global, newAllPairs); err != nil {
			return err
		}
		if random.IntN(2) == 0 {
			return r.loop()
		}
		return r.wander(random)
	})
}

// Prices that differ in their last digits only have thresholds so low that the time of an alarm is no exact.Ratio.
func TestGlobalEqualsAllPairsAtTinyThresholds(t *testing.T) {
	property(t, func(r *race, random *rand.Rand) error {
		model := heavyModel(random, 2+random.IntN(20), price.Linear{A: pick(random, 1e-13, 1e-12)})
		for i := range model.B {
			model.B[i] = 1 + 1e-11*model.B[i]
		}
		if err := r.reset(model, Global, newAllPairs); err != nil {
			return err
		}
		return r.loop()
	})
}

// Steps of a few units in the last digit, and a curve so steep that its slope overflows.
func TestGlobalEqualsAllPairsAtExtremePrices(t *testing.T) {
	property(t, func(r *race, random *rand.Rand) error {
		form := pick[price.Form](random, price.Stepwise{A: pick(random, 1e-11, 1e-10), Steps: 10000}, price.Exponential{A: 1, Scale: 1e-310})
		model := heavyModel(random, 2+random.IntN(20), form)
		for i := range model.Demand[1:] {
			model.Demand[i+1] *= pick(random, 0., 1, 1)
		}
		if err := r.reset(model, Global, newAllPairs); err != nil {
			return err
		}
		return r.loop()
	})
}

// With unequal slopes, a supplier that has joined another before its turn may yet be the best for a large buyer.
func TestGlobalEqualsAllPairsInAJumpFromIsolation(t *testing.T) {
	property(t, func(r *race, random *rand.Rand) error {
		n, pT := 3+random.IntN(20), pick(random, 0.01, 0.1, 1)
		form := price.PerNode{Form: price.Linear{A: pick(random, 1., 4)}, Factors: draw(random, n, 0)}
		if err := r.reset(heavyModel(random, n, form), Global, newAllPairs); err != nil {
			return err
		}
		return r.check(func() (*Leg, error) { return r.Jump(pT) }, func() ([]plain.Switch, error) { return r.twin.Jump(r.in.Ratio(pT)) })
	})
}

func TestGlobalEqualsAllPairsOnLargeNetworks(t *testing.T) {
	if testing.Short() {
		t.Skip("each takes seconds")
	}
	if *rounds == 0 {
		effort.OnlyLong(t)
	}
	t.Parallel()
	const n = 1024
	for seed := range max(instances(t)/500, 1) {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			t.Parallel()
			r, random := race{Market: new(Market)}, rand.New(rand.NewPCG(uint64(seed), 2))
			power := price.Power{A: 1, Scale: 0.1, Exponent: 0.32}
			forms := []price.Form{
				price.Linear{A: 1}, power, price.Stepwise{A: 1, Steps: 10}, price.Exponential{A: 1, Scale: 0.3},
				price.PerNode{Form: price.Linear{A: 1}, Factors: draw(random, n, 0.5)},
				price.PerNode{Form: power, Factors: draw(random, n, 0.5)},
			}
			err := r.reset(heavyModel(random, n, forms[seed%len(forms)]), Global, newAllPairs)
			if err == nil {
				err = r.loop()
			}
			if err == nil {
				err = r.wander(random)
			}
			if err != nil && (seed < len(forms) || !errors.Is(err, plain.ErrEndless)) {
				t.Error(err)
			}
		})
	}
}

// A large buyer joins a cluster, and then as much demand leaves it. The price is
// back where it was, but the cluster now has a buyer that a third supplier tempts.
func TestALargeNewcomerHearsOfRunnersUp(t *testing.T) {
	const first, junction, third, large, outside, small = 0, 1, 2, 3, 4, 5
	g := &network.Graph{
		N:       small + 20,
		Edges:   [][2]int32{{first, junction}, {third, junction}, {large, junction}},
		Lengths: []float64{1, 1, 1},
	}
	model := Model{Network: g, B: []float64{502, 5000, 451, 5000, 500}, Demand: []float64{1, 1, 0, 100, 1}, Price: price.Linear{A: 1}}
	suppliers := []int{first, first, first, large, outside}
	for i := int32(small); int(i) < g.N; i++ {
		g.Edges, g.Lengths = append(g.Edges, [2]int32{i, first}, [2]int32{i, outside}), append(g.Lengths, 1000, 500)
		model.B, model.Demand, suppliers = append(model.B, 5000), append(model.Demand, 5), append(suppliers, first)
	}
	var m Market
	log := eventLog{market: &m}
	if err := m.Reset(model, Options{Solver: Global, Observer: &log}); err != nil {
		t.Fatal(err)
	}
	must(m.Restore(suppliers, 1))
	f := newFractions(model)
	f.supplier = suppliers
	if err := f.jump(decimal(1)); err != nil {
		t.Fatal(err)
	}
	if err := compareEvents(log.events, f.events); err != nil {
		t.Error(err)
	}
	if log.events[0].to != first || m.Supplier(large) != third {
		t.Errorf("the large buyer goes to %d and ends with %d", log.events[0].to, m.Supplier(large))
	}
}
