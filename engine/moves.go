package engine

import (
	"errors"
	"fmt"

	"github.com/hyperc/hyperc/engine/internal/exact"
	"github.com/hyperc/hyperc/engine/internal/solver"
	"github.com/hyperc/hyperc/engine/network"
)

// Down lowers p_T gradually to the given value, through every threshold above
// it. Down(0) is the whole sweep, to p_T → 0+.
//
// At a threshold p, costs are compared at p − ε. Of the gainful switches, the
// one with the lowest new cost per unit goes first. Ties go to the longer path,
// then to the lower agent, then to the lower supplier.
func (m *Market) Down(to float64) (*Leg, error) { return m.sweep(to, -1) }

// Up raises p_T gradually to the given value, which may be +Inf, through every
// threshold below it. It is like Down, but compares at p + ε, so ties go to the
// shorter path.
func (m *Market) Up(to float64) (*Leg, error) { return m.sweep(to, +1) }

func (m *Market) sweep(to float64, epsilon int64) (*Leg, error) {
	from := m.PT()
	if !(to >= 0) || epsilon < 0 && to > from || epsilon > 0 && to < from {
		return nil, fmt.Errorf("this sweep cannot lead from p_T = %v to %v", from, to)
	}
	limit := m.solver.Instance.Ratio(to)
	m.recorder.beginLeg(from, to, epsilon)
	if err := m.solver.Sweep(limit, epsilon); err != nil {
		return nil, m.explain(err)
	}
	m.given, m.givenRatio = to, limit
	return m.recorder.endLeg(), nil
}

// Jump sets p_T at once and settles there, in one cascade at most. Ties go to
// the shorter path, then to the lower agent, then to the lower supplier.
func (m *Market) Jump(pT float64) (*Leg, error) { return m.jump(pT, m.solver.Jump) }

func (m *Market) jump(pT float64, settle func(exact.Ratio) error) (*Leg, error) {
	if !(pT >= 0) {
		return nil, fmt.Errorf("p_T must not be negative, but is %v", pT)
	}
	m.given, m.givenRatio = pT, m.solver.Instance.Ratio(pT)
	m.recorder.beginLeg(pT, pT, 0)
	if err := settle(m.givenRatio); err != nil {
		return nil, m.explain(err)
	}
	return m.recorder.endLeg(), nil
}

// Restore starts from a saved state: it gives each agent a supplier, at the
// shortest distance, and settles at pT like Jump. Agents with no path to their
// supplier first switch to their own production, in the order of their indices.
// The saved state need not be settled, so the leg's peaks are those of its end.
func (m *Market) Restore(suppliers []int, pT float64) (*Leg, error) {
	l, err := m.settleFrom(suppliers, pT)
	if err == nil {
		m.recorder.restartPeaks()
	}
	return l, err
}

func (m *Market) settleFrom(suppliers []int, pT float64) (*Leg, error) {
	n := m.solver.Instance.N
	if len(suppliers) != n {
		return nil, fmt.Errorf("%d suppliers for %d agents", len(suppliers), n)
	}
	for i, k := range suppliers {
		if k < 0 || k >= n {
			return nil, fmt.Errorf("the supplier %d of agent %d is not a node", k, i)
		}
	}
	m.solver.State.Assign(suppliers)
	m.recorder.details.recount()
	return m.jump(pT, m.solver.Reroute)
}

// Rewire replaces the network by another on the same nodes. Agents keep their
// suppliers as in Restore, and settle again at the present p_T.
func (m *Market) Rewire(g *network.Graph) (*Leg, error) {
	pT := m.PT()
	if err := m.solver.Instance.LoadNetwork(g); err != nil {
		return nil, err
	}
	m.solver.Connect(g, m.recorder.options.Solver == Global)
	return m.jump(pT, m.solver.Reroute)
}

// Change replaces the model by another with as many nodes, such as one with other
// values of b or lengths. Each supplier's price follows at once from its present
// production. Agents then keep their suppliers and settle again, as in Rewire.
func (m *Market) Change(model Model) (*Leg, error) {
	pT, in := m.PT(), &m.solver.Instance
	if model.Network == nil || model.Network.N != in.N {
		return nil, errors.New("the new model must have the same nodes")
	}
	suppliers := make([]int, in.N)
	for i := range suppliers {
		suppliers[i] = m.Supplier(i)
	}
	if err := in.Load(exact.Model(model)); err != nil {
		return nil, err
	}
	m.recorder.details.reset(m, model, m.recorder.options.Observe)
	m.solver.Connect(model.Network, m.recorder.options.Solver == Global)
	return m.settleFrom(suppliers, pT)
}

// explain puts an error of the solver in the user's terms.
func (m *Market) explain(err error) error {
	if errors.Is(err, solver.ErrEndless) {
		return fmt.Errorf("the cascade at p_T = %v has not ended after %d switches an agent: "+
			"with unequal demand and these prices, agents can switch in circles", m.PT(), solver.MaxSwitches)
	}
	return err
}
