package engine

import (
	"fmt"
	"math"

	"github.com/hyperc/hyperc/engine/internal/exact"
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
	limit := m.in.Ratio(to)
	m.head(epsilon)
	m.beginLeg(from, to)
	if limit.Cmp(m.p) == int(epsilon) {
		m.start()
		for more := true; more; more = m.advance(limit) {
			if err := m.settle(); err != nil {
				return nil, err
			}
		}
	}
	m.set(limit)
	m.given = to
	return m.endLeg(), m.in.Err
}

// Jump sets p_T at once and settles there, in one cascade at most. Ties go to
// the shorter path, then to the lower agent, then to the lower supplier.
func (m *Market) Jump(pT float64) (*Leg, error) {
	if err := m.beginJump(pT); err != nil {
		return nil, err
	}
	return m.endJump()
}

func (m *Market) beginJump(pT float64) error {
	if !(pT >= 0) {
		return fmt.Errorf("p_T must not be negative, but is %v", pT)
	}
	m.set(m.in.Ratio(pT))
	m.given = pT
	m.head(0)
	m.beginLeg(pT, pT)
	return nil
}

func (m *Market) endJump() (*Leg, error) {
	m.start()
	if err := m.settle(); err != nil {
		return nil, err
	}
	return m.endLeg(), nil
}

// start reviews every offer at the present p_T and heading.
func (m *Market) start() {
	m.ready.reset()
	m.postponed = m.postponed[:0]
	m.prepare()
	m.reviewAll()
}

// dueWatch is a watch whose first threshold may be the next of all.
type dueWatch struct {
	offer
	threshold    exact.Ratio
	watch, agent int32
	alone        bool // no other offer of the watch has this threshold
}

// advance moves p_T to the next threshold before limit, and makes its offers
// ready. It reports whether there is one.
func (m *Market) advance(limit exact.Ratio) bool {
	next, until := limit, m.tickAfter(limit.Float())
	m.due = m.due[:0]
	for a := m.alarms.peek(m.watch); a.tick() <= until; a = m.alarms.peek(m.watch) {
		m.alarms.pop()
		w := a.watch()
		m.watch[w].alarm = never
		if t := m.timeOf(a.tick()); len(m.due) == 0 && (t-m.now)*m.heading > 0 {
			m.pass(t)
		}
		agent, offers := m.gather(w)
		first, threshold, alone := m.earliest(agent, offers)
		if first == nil || m.tickBefore(threshold.Float()) > m.alarms.peek(m.watch).tick() {
			m.renew(w, offers)
			m.sleep(w, agent, offers, a.tick()+1, never)
			continue
		}
		m.due = append(m.due, dueWatch{*first, threshold, w, agent, alone})
		if next.Cmp(threshold) == int(m.epsilon) {
			next, until = threshold, m.tickAfter(threshold.Float())
		}
	}
	if next == limit {
		return false
	}
	m.set(next)
	m.given = math.NaN()
	m.running = m.due[0].supplier
	for x := range m.due {
		if d := &m.due[x]; d.alone && d.supplier == m.running && d.threshold.Cmp(next) == 0 {
			m.postpone(d.watch)
			m.enqueue(d.watch, d.agent, &d.offer)
		} else {
			m.review(d.watch)
		}
	}
	return true
}

// earliest returns the offer that would turn gainful first if no price changed.
func (m *Market) earliest(agent int32, offers []offer) (first *offer, threshold exact.Ratio, alone bool) {
	state := &m.watch[agent]
	present := m.clusters[state.supplier].price
	for x := range offers {
		o := &offers[x]
		t := exact.Ratio{Num: m.epsilon * (o.price - present), Den: m.epsilon * (state.distance - o.distance)}
		if t.Num <= 0 || t.Den <= 0 {
			continue
		}
		order := int(m.epsilon)
		if first != nil {
			order = threshold.Cmp(t)
		}
		if order == int(m.epsilon) {
			first, threshold, alone = o, t, true
		} else if order == 0 {
			alone = false
		}
	}
	return first, threshold, alone
}
