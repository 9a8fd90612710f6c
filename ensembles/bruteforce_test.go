package ensembles

import (
	"cmp"
	"fmt"
	"maps"
	"math/big"
	"slices"
	"strings"
)

// fraction is an exact number that is never changed once it is made.
type fraction = *big.Rat

func exactly(decimal string) fraction {
	x, _ := new(big.Rat).SetString(decimal)
	return x
}

func plus(x, y fraction) fraction  { return new(big.Rat).Add(x, y) }
func minus(x, y fraction) fraction { return new(big.Rat).Sub(x, y) }
func times(x, y fraction) fraction { return new(big.Rat).Mul(x, y) }

// town is a small model in fractions, with the nodes n0, n1, ….
type town struct {
	b, demand []fraction
	lengths   map[[2]int]fraction // with the lower end first
}

// change is a row of scenarios.
type change struct {
	kind        string
	node, other int
	value       string
}

// changed follows the manual: an added edge outlasts all else.
func (w town) changed(changes []change) town {
	w.b, w.lengths = slices.Clone(w.b), maps.Clone(w.lengths)
	for _, adding := range []bool{false, true} {
		for _, c := range changes {
			switch edge := [2]int{min(c.node, c.other), max(c.node, c.other)}; {
			case adding != (c.kind == "add_edge"):
			case c.kind == "add_edge":
				w.lengths[edge] = exactly(c.value)
			case c.kind == "remove_edge":
				delete(w.lengths, edge)
			case c.kind == "scale_length" && w.lengths[edge] != nil:
				w.lengths[edge] = times(w.lengths[edge], exactly(c.value))
			case c.kind == "isolate_node":
				maps.DeleteFunc(w.lengths, func(e [2]int, _ fraction) bool { return e[0] == c.node || e[1] == c.node })
			case c.kind == "shift_b":
				w.b[c.node] = plus(w.b[c.node], exactly(c.value))
			}
		}
	}
	return w
}

func (w town) edges() [][2]int {
	return slices.SortedFunc(maps.Keys(w.lengths), func(a, b [2]int) int { return slices.Compare(a[:], b[:]) })
}

// files returns the tables of edges and of nodes.
func (w town) files() (edges, nodes string) {
	var e, n strings.Builder
	for _, edge := range w.edges() {
		fmt.Fprintf(&e, "n%d,n%d,%s\n", edge[0], edge[1], w.lengths[edge].FloatString(4))
	}
	for i := range w.b {
		fmt.Fprintf(&n, "n%d,%s,%s\n", i, w.b[i].FloatString(4), w.demand[i].FloatString(0))
	}
	return "source,target,length\n" + e.String(), "id,b,demand\n" + n.String()
}

// distances has nil where there is no path.
func (w town) distances() [][]fraction {
	d := make([][]fraction, len(w.b))
	for i := range d {
		d[i] = make([]fraction, len(w.b))
		d[i][i] = new(big.Rat)
	}
	for e, length := range w.lengths {
		d[e[0]][e[1]], d[e[1]][e[0]] = length, length
	}
	for k := range d {
		for i := range d {
			for j := range d {
				if d[i][k] != nil && d[k][j] != nil && (d[i][j] == nil || plus(d[i][k], d[k][j]).Cmp(d[i][j]) < 0) {
					d[i][j] = plus(d[i][k], d[k][j])
				}
			}
		}
	}
	return d
}

// switchEvent is one switch of a realization.
type switchEvent struct {
	leg             int
	pT              float64
	agent, from, to int
}

// bruteForce follows the rules of the model's page with a linear price, and looks at every offer before every switch.
type bruteForce struct {
	town
	a, pT     fraction
	distance  [][]fraction
	suppliers []int
	leg       int
	events    []switchEvent
}

// offer is a supplier for an agent, and by how much it is dearer and further than the present one.
type offer struct {
	agent, supplier                  int
	price, distance, dearer, further fraction
}

func (m *bruteForce) offers() (all []offer) {
	total, produced := new(big.Rat), make([]big.Rat, len(m.b))
	for i, k := range m.suppliers {
		total.Add(total, m.demand[i])
		produced[k].Add(&produced[k], m.demand[i])
	}
	slope := new(big.Rat).Quo(m.a, total)
	for i, own := range m.suppliers {
		paid := minus(m.b[own], times(slope, &produced[own]))
		for k, distance := range m.distance[i] {
			if k != own && distance != nil {
				price := minus(m.b[k], times(slope, plus(&produced[k], m.demand[i])))
				all = append(all, offer{i, k, price, distance, minus(price, paid), minus(distance, m.distance[i][own])})
			}
		}
	}
	return all
}

func (m *bruteForce) move(agent, to int) {
	pT, _ := m.pT.Float64()
	m.events, m.suppliers[agent] = append(m.events, switchEvent{m.leg, pT, agent, m.suppliers[agent], to}), to
}

// settle compares costs at p_T + epsilon.
func (m *bruteForce) settle(epsilon int) {
	sign := func(price, distance fraction, epsilon int) int {
		return cmp.Or(plus(price, times(m.pT, distance)).Sign(), epsilon*distance.Sign())
	}
	for {
		gainful := slices.DeleteFunc(m.offers(), func(o offer) bool { return sign(o.dearer, o.further, epsilon) >= 0 })
		if len(gainful) == 0 {
			return
		}
		best := slices.MinFunc(gainful, func(x, y offer) int {
			return sign(minus(x.price, y.price), minus(x.distance, y.distance), cmp.Or(epsilon, 1))
		})
		m.move(best.agent, best.supplier)
	}
}

func (m *bruteForce) sweep(to fraction) {
	for direction := to.Cmp(m.pT); m.pT.Cmp(to) != 0; {
		m.settle(direction)
		next := to
		for _, o := range m.offers() {
			if o.further.Sign() == -direction {
				if threshold := new(big.Rat).Quo(o.dearer, new(big.Rat).Neg(o.further)); next.Cmp(threshold) == direction {
					next = threshold
				}
			}
		}
		m.pT = next
	}
	m.leg++
}

// strike changes the model of a settled state.
func (m *bruteForce) strike(w town) {
	m.town, m.distance = w, w.distances()
	for i, k := range m.suppliers {
		if m.distance[i][k] == nil {
			m.move(i, i)
		}
	}
	m.settle(0)
	m.leg++
}
