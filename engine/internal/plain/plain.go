// Package plain is the paper's Algorithms 1 and 2 with nothing clever: it
// lists every offer before every switch. It is the reference that the engine
// is tested and verified against.
package plain

import (
	"cmp"
	"errors"

	"github.com/hyperc/hyperc/engine/internal/exact"
)

// Switch is one change of supplier.
type Switch struct {
	Cascade         int
	P               exact.Ratio
	Agent, From, To int32
}

// Market is the state of all agents.
type Market struct {
	Supplier []int32
	Distance []int64
	P        exact.Ratio

	in       *exact.Instance
	global   bool
	shortest [][]int64 // −1 where no path exists
}

// New returns the state at p_T = ∞, in which all supply themselves.
func New(in *exact.Instance, global bool) *Market {
	m := &Market{in: in, global: global, P: exact.Infinity, Distance: make([]int64, in.N), shortest: floydWarshall(in)}
	for i := range int32(in.N) {
		m.Supplier = append(m.Supplier, i)
	}
	return m
}

// Purchase returns an agent's supplier, and the length of its path from there.
func (m *Market) Purchase(agent int) (supplier int32, distance int64) {
	return m.Supplier[agent], m.Distance[agent]
}

func floydWarshall(in *exact.Instance) [][]int64 {
	d := make([][]int64, in.N)
	shorten := func(i, j int, length int64) {
		if d[i][j] < 0 || length < d[i][j] {
			d[i][j] = length
		}
	}
	for i := range d {
		for range d {
			d[i] = append(d[i], -1)
		}
		d[i][i] = 0
		for e := in.First[i]; e < in.First[i+1]; e++ {
			shorten(i, int(in.Head[e]), in.Length(e))
		}
	}
	for k := range d {
		for i := range d {
			for j := range d {
				if d[i][k] >= 0 && d[k][j] >= 0 {
					shorten(i, j, d[i][k]+d[k][j])
				}
			}
		}
	}
	return d
}

// offer is a supplier that an agent could switch to, beside its present price.
type offer struct {
	agent, supplier          int32
	price, distance, present int64
}

func (m *Market) offers() []offer {
	production := make([]int64, m.in.N)
	for i, k := range m.Supplier {
		production[k] += m.in.Demand(int32(i))
	}
	var all []offer
	for i := range int32(m.in.N) {
		own := m.Supplier[i]
		add := func(k int32, distance int64) {
			if k != own && distance >= 0 {
				all = append(all, offer{i, k, m.in.Price(k, production[k]+m.in.Demand(i)), distance, m.in.Price(own, production[own])})
			}
		}
		if m.global {
			for k, distance := range m.shortest[i] {
				add(int32(k), distance)
			}
			continue
		}
		add(i, 0)
		for e := m.in.First[i]; e < m.in.First[i+1]; e++ {
			j := m.in.Head[e]
			add(m.Supplier[j], m.Distance[j]+m.in.Length(e))
		}
	}
	return all
}

// sign returns the sign of price + (p + ε)·distance, for ε of the given sign.
func (m *Market) sign(price, distance int64, epsilon int) int {
	return cmp.Or(m.P.Sign(price, distance), epsilon*cmp.Compare(distance, 0))
}

// ErrEndless reports a cascade that runs in circles.
var ErrEndless = errors.New("the cascade does not end")

// settle makes gainful switches, the cheapest first, until none is left.
func (m *Market) settle(epsilon, cascade int, log []Switch) ([]Switch, error) {
	for range 1000 * m.in.N {
		var best *offer
		for _, o := range m.offers() {
			if m.sign(o.price-o.present, o.distance-m.Distance[o.agent], epsilon) >= 0 {
				continue
			}
			if best == nil || cmp.Or(
				m.sign(o.price-best.price, o.distance-best.distance, cmp.Or(epsilon, 1)),
				cmp.Compare(o.agent, best.agent),
				cmp.Compare(o.supplier, best.supplier),
			) < 0 {
				best = &o
			}
		}
		if best == nil {
			return log, nil
		}
		log = append(log, Switch{cascade, m.P, best.agent, m.Supplier[best.agent], best.supplier})
		m.Supplier[best.agent], m.Distance[best.agent] = best.supplier, best.distance
		m.shortenRoutes()
	}
	return log, ErrEndless
}

// shortenRoutes lets agents reach their present supplier through a neighbour
// that has it too, wherever that is shorter.
func (m *Market) shortenRoutes() {
	for again := true; again; {
		again = false
		for i := range int32(m.in.N) {
			for e := m.in.First[i]; e < m.in.First[i+1]; e++ {
				j := m.in.Head[e]
				if d := m.Distance[j] + m.in.Length(e); m.Supplier[j] == m.Supplier[i] && d < m.Distance[i] {
					m.Distance[i], again = d, true
				}
			}
		}
	}
}

// Sweep moves p_T from threshold to threshold until it reaches to.
func (m *Market) Sweep(to exact.Ratio) (log []Switch, err error) {
	direction := to.Cmp(m.P)
	for cascade := 0; m.P.Cmp(to) != 0; {
		before := len(log)
		if log, err = m.settle(direction, cascade, log); err != nil {
			return log, err
		}
		if len(log) > before {
			cascade++
		}
		next := to
		for _, o := range m.offers() {
			d := int64(direction)
			threshold := exact.Ratio{Num: d * (o.price - o.present), Den: d * (m.Distance[o.agent] - o.distance)}
			if threshold.Num > 0 && threshold.Den > 0 && threshold.Cmp(next) == -direction {
				next = threshold
			}
		}
		m.P = next
	}
	return log, nil
}

// Jump sets p_T at once and settles.
func (m *Market) Jump(to exact.Ratio) ([]Switch, error) {
	m.P = to
	return m.settle(0, 0, nil)
}

// Restore gives each agent a supplier, at the shortest distance, and settles
// at p. An agent with no path to its supplier first switches to itself.
func (m *Market) Restore(suppliers []int32, p exact.Ratio) ([]Switch, error) {
	var log []Switch
	m.P = p
	for i, k := range suppliers {
		if m.shortest[i][k] < 0 {
			log = append(log, Switch{0, p, int32(i), k, int32(i)})
			k = int32(i)
		}
		m.Supplier[i], m.Distance[i] = k, m.shortest[i][k]
	}
	return m.settle(0, 0, log)
}
