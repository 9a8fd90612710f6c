package single

import (
	"github.com/hyperc/hyperc/ensembles/internal/study"
	"github.com/hyperc/hyperc/ensembles/report/internal/tables"
)

// alone stands for the supplier of an agent that trades with nobody.
const alone = -1

// purchases is who buys from whom.
type purchases struct{ suppliers, sizes []int }

// firstPurchases returns the state that a trace, and each of its jumps, starts from.
func (t *trace) firstPurchases() purchases {
	m := purchases{make([]int, t.agents), make([]int, t.agents)}
	for i := range m.suppliers {
		m.suppliers[i] = i
		if t.study.StartState != nil {
			m.suppliers[i] = t.study.StartState[i]
		}
		m.sizes[m.suppliers[i]]++
	}
	return m
}

// supplier returns where an agent buys, or alone.
func (m purchases) supplier(agent int) int {
	if k := m.suppliers[agent]; k != agent || m.sizes[k] > 1 {
		return k
	}
	return alone
}

// visitor is shown the purchases at each of its stops, which are in order.
type visitor struct {
	stops []stop
	see   func(stop, purchases)
}

// replayEvents goes through the table of events once, for all visitors.
func (t *trace) replayEvents(visitors ...visitor) error {
	m, leg := t.firstPurchases(), 0
	show := func(done int) {
		for i := range visitors {
			for v := &visitors[i]; len(v.stops) > 0 && v.stops[0].leg == leg && v.stops[0].done <= done; v.stops = v.stops[1:] {
				v.see(v.stops[0], m)
			}
		}
	}
	reach := func(next int) {
		for leg < next {
			show(len(t.switches[leg]))
			leg++
			if leg < len(t.legs) && t.legs[leg].Direction == study.Jump {
				m = t.firstPurchases()
			}
		}
	}
	err := t.folder.Each("events", func(row tables.Row) {
		next, ok := t.leg(row)
		if agent, to := t.node(row, "agent"), t.node(row, "new_supplier"); ok && agent >= 0 && to >= 0 {
			reach(next)
			show(row.Int("cascade"))
			m.sizes[m.suppliers[agent]]--
			m.suppliers[agent] = to
			m.sizes[to]++
		}
	})
	reach(len(t.legs))
	return err
}
