package engine

import (
	"fmt"

	"github.com/hyperc/hyperc/engine/network"
)

// Restore starts from a saved state: it gives each agent a supplier, at the
// shortest distance, and settles at pT like Jump. An agent with no path to its
// supplier first switches to its own production.
func (m *Market) Restore(suppliers []int, pT float64) (*Leg, error) {
	if len(suppliers) != m.in.N {
		return nil, fmt.Errorf("%d suppliers for %d agents", len(suppliers), m.in.N)
	}
	clear(m.clusters)
	for i, k := range suppliers {
		if k < 0 || k >= m.in.N {
			return nil, fmt.Errorf("the supplier %d of agent %d is not a node", k, i)
		}
		m.watch[i].supplier = int32(k)
		m.clusters[k].size++
		m.clusters[k].production += m.in.Demand(int32(i))
	}
	for k := range m.clusters {
		m.clusters[k].price = m.in.Price(int32(k), m.clusters[k].production)
	}
	m.sizes.reset(m.clusters)
	return m.reroute(pT)
}

// Rewire replaces the network by another on the same nodes. Agents keep their
// suppliers as in Restore, and settle again at the present p_T.
func (m *Market) Rewire(g *network.Graph) (*Leg, error) {
	pT := m.PT()
	if err := m.in.LoadNetwork(g); err != nil {
		return nil, err
	}
	m.connect(g)
	return m.reroute(pT)
}

// reroute finds each agent's shortest path to its supplier, and settles.
func (m *Market) reroute(pT float64) (*Leg, error) {
	if err := m.beginJump(pT); err != nil {
		return nil, err
	}
	const cutOff = -1
	agents := m.watch[:m.in.N]
	for i := range agents {
		agents[i].distance = cutOff
	}
	for k := range int32(m.in.N) {
		if missing := m.clusters[k].size; missing > 0 {
			m.paths.From(&m.in.Adjacency, k, func(i int32, distance int64) bool {
				if agents[i].supplier == k {
					agents[i].distance = distance
					missing--
				}
				return missing > 0
			})
		}
	}
	for i := range int32(m.in.N) {
		if agents[i].distance == cutOff {
			m.transfer(i, i, m.in.Price(i, m.clusters[i].production+m.in.Demand(i)), 0)
		}
	}
	return m.endJump()
}
