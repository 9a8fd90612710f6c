package single

import (
	"github.com/hyperc/hyperc/ensembles/internal/study"
	"github.com/hyperc/hyperc/ensembles/report/internal/sheet"
)

// alone stands for the supplier of an agent that trades with nobody.
const alone = -1

// market is who buys from whom.
type market struct{ suppliers, sizes []int32 }

// newMarket returns the state that a trace, and each of its jumps, starts from.
func (t *trace) newMarket() market {
	m := market{make([]int32, t.agents), make([]int32, t.agents)}
	for i := range m.suppliers {
		if m.suppliers[i] = int32(i); t.study.StartState != nil {
			m.suppliers[i] = int32(t.study.StartState[i])
		}
		m.sizes[m.suppliers[i]]++
	}
	return m
}

// supplier returns where an agent buys, or alone.
func (m market) supplier(agent int) int {
	if k := int(m.suppliers[agent]); k != agent || m.sizes[k] > 1 {
		return k
	}
	return alone
}

// viewer is shown the market at each of its moments, which are in order.
type viewer struct {
	moments []moment
	see     func(moment, market)
}

// review goes through the table of events once, for all viewers.
func (t *trace) review(viewers ...viewer) error {
	m, leg := t.newMarket(), 0
	show := func(done int) {
		for i := range viewers {
			for v := &viewers[i]; len(v.moments) > 0 && v.moments[0].leg == leg && v.moments[0].done <= done; v.moments = v.moments[1:] {
				v.see(v.moments[0], m)
			}
		}
	}
	reach := func(next int) {
		for leg < next {
			show(len(t.switches[leg]))
			if leg++; leg < len(t.legs) && t.legs[leg].Direction == study.Jump {
				m = t.newMarket()
			}
		}
	}
	err := t.tables.Each("events", func(row sheet.Row) {
		next, ok := t.leg(row)
		if agent, to := t.node(row, "agent"), t.node(row, "new_supplier"); ok && agent >= 0 && to >= 0 {
			reach(next)
			show(row.Int("cascade"))
			m.sizes[m.suppliers[agent]]--
			m.suppliers[agent] = int32(to)
			m.sizes[to]++
		}
	})
	reach(len(t.legs))
	return err
}
