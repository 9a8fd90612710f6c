package engine

import "fmt"

// cascadeState is the working memory of a cascade.
type cascadeState struct {
	// While all switches go to one supplier, no other offer gets cheaper. So an
	// agent that has taken the best offer from it, or is about to, needs no
	// review until that run ends. By then most are deep inside the cluster.
	running   int32
	postponed []int32

	rerouted []int32
	due      []dueWatch
}

// settle makes gainful switches, the cheapest first, until none is left.
func (m *Market) settle() error {
	// Without a potential, switches might run in circles.
	budget := 200*m.in.N + 10000
	for len(m.ready.heap) > 0 && m.in.Err == nil {
		k, price, b := m.dequeue()
		switch {
		case m.watch[b.watch].version != b.version:
			m.reprice(k, false)
		case !m.stands(k, &b) || !m.gainful(b.agent, price, b.distance):
			m.reprice(k, false)
			m.review(b.watch)
		default:
			m.move(b.agent, k, price, b.distance)
			if budget--; budget == 0 && !m.in.Linear && len(m.in.Demands) > 0 {
				return fmt.Errorf("the cascade at p_T = %v has not ended after 200 switches an agent: "+
					"with unequal demand and these prices, agents can switch in circles", m.PT())
			}
		}
	}
	m.endRun()
	m.endCascade()
	return m.in.Err
}

// stands reports whether the neighbour that made a bid still makes it.
func (m *Market) stands(k int32, b *bid) bool {
	return b.via < 0 || m.watch[b.via].supplier == k && m.watch[b.via].distance+m.offered.Length(b.link) == b.distance
}

// move switches an agent to supplier k and wakes all whom that may concern.
func (m *Market) move(agent, k int32, price, distance int64) {
	old := m.watch[agent].supplier
	from, to := &m.clusters[old], &m.clusters[k]
	fromBefore, toBefore := from.production, to.production
	m.transfer(agent, k, price, distance)
	m.postponeAgent(agent)

	m.drain(to, growing, toBefore)
	m.enrol(agent, k)
	m.drain(from, shrinking, fromBefore)
	if from.size == 0 && m.opt.Solver == Local {
		m.discard(from)
	}
	for _, w := range m.notes.woken {
		m.review(w)
	}
	m.notes.woken = m.notes.woken[:0]
	if m.opt.Solver == Local {
		m.announce(agent)
	}
}

// transfer does the bookkeeping of a switch to supplier k, who then asks price.
func (m *Market) transfer(agent, k int32, price, distance int64) {
	m.countSwitch()
	state, demand := &m.watch[agent], m.in.Demand(agent)
	old := state.supplier
	from, to := &m.clusters[old], &m.clusters[k]
	state.supplier, state.distance = k, distance

	m.sizes.grow(to.size)
	if price > to.price+m.in.Noise() && to.size > 0 {
		m.in.Err = m.in.Rising(int(k), to.production+demand)
	}
	to.price, to.production, to.size = price, to.production+demand, to.size+1
	m.reprice(k, true)

	m.sizes.shrink(from.size)
	from.price, from.production, from.size = m.in.Price(old, from.production-demand), from.production-demand, from.size-1
	m.reprice(old, true)

	if m.opt.Observer != nil {
		m.opt.Observer.Switch(int(agent), int(old), int(k))
	}
}

// postponeAgent postpones the review of an agent that has just switched.
func (m *Market) postponeAgent(agent int32) {
	if k := m.watch[agent].supplier; k != m.running {
		m.endRun()
		m.running = k
	}
	m.postpone(agent)
	if len(m.extras) > 0 {
		for w := m.extras[agent]; w < m.extras[agent+1]; w++ {
			m.postpone(w)
		}
	}
}

func (m *Market) postpone(w int32) {
	watch := &m.watch[w]
	watch.version++
	watch.knownSupplier = -1
	if watch.alarm != postponed {
		watch.alarm = postponed
		m.postponed = append(m.postponed, w)
	}
}

func (m *Market) endRun() {
	for _, w := range m.postponed {
		if m.watch[w].alarm == postponed {
			m.review(w)
		}
	}
	m.postponed = m.postponed[:0]
}
