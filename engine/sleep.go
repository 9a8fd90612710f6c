package engine

import "math"

// These constants affect speed only.
const (
	// drift is how many times its discount a price is expected to move while
	// p_T changes by its own size.
	drift = 2
	// mostReserved is the greatest share of a slack kept for moves of price.
	mostReserved = 0.5
	// coldShare is the greatest share of a slack given up to need no notes.
	coldShare = 0.125
	// fewSteps is a reserve, in agents, too small to be worth another wake.
	fewSteps = 3
	// A cascade that has lasted rushAfter switches is expected to go on for
	// rushFactor times as many as it has made since.
	rushAfter, rushFactor = 16, 4
	// The ceiling is a share of all agents, but no fewer than some.
	ceilingShare, lowestCeiling = 0.005, 6
)

// sleep arranges that watch w wakes before any of these offers can be gainful.
//
// A slack falls in three ways only: p_T moves, the agent's cluster shrinks, or
// the offering cluster grows. An alarm, at a tick from earliest to latest,
// bounds the first. What slack is left until then is split between the other
// two, and a note on each cluster wakes the watch when its share is spent.
// Waking early is always safe.
func (m *Market) sleep(w, agent int32, offers []offer, earliest, latest tick) {
	watch, own := &m.watch[w], m.watch[agent].supplier
	alarm, then := never, m.now
	if first := m.horizon(own, offers); first < m.last {
		then = first * m.heading
		alarm = m.tickBefore(then)
	} else if m.epsilon < 0 {
		then = 0
	}
	if alarm < earliest || alarm > latest {
		alarm = max(earliest, min(latest, alarm))
		then = m.timeOf(alarm)
	}
	if alarm != watch.alarm {
		if watch.alarm = alarm; alarm != never {
			m.alarms.push(alarm, w)
		}
	}
	for x := range offers {
		o := &offers[x]
		o.slack = max(min(o.slack, o.dearer+then*o.further)-blur, 0)
	}
	m.guard(w, agent, offers, own, m.clusters[own].price)
}

// guard leaves notes that wake watch w before moves of price can use up the
// slack that these offers have against supplier k, who asks the agent price.
func (m *Market) guard(w, agent int32, offers []offer, k int32, price int64) {
	if len(offers) == 0 || m.in.Linear && m.in.Step == 0 {
		return
	}
	share := math.Inf(1)
	for x := range offers {
		if o := &offers[x]; m.private(agent, o) {
			share = min(share, o.slack)
		} else {
			share = min(share, o.slack/2)
		}
	}

	demand, c := m.in.Demand(agent), &m.clusters[k]
	others := c.production
	if k == m.watch[agent].supplier {
		others -= demand
	}
	loss, spent := m.allowance(k, others+demand, price, -1, others, share)
	if loss < others {
		m.note(c, shrinking, c.production-loss-1, w)
	}
	for x := range offers {
		o := &offers[x]
		if m.private(agent, o) {
			continue
		}
		c := &m.clusters[o.supplier]
		most := m.ceiling - c.production
		if c.roll == big {
			most = m.in.Total - c.production
		}
		if gain, _ := m.allowance(o.supplier, c.production+demand, o.price, +1, most, o.slack-spent); gain < most {
			m.note(c, growing, c.production+gain+1, w)
		}
	}
}

// private reports whether o is an agent's own production, which nobody else is
// offered, so that its price cannot change.
func (m *Market) private(agent int32, o *offer) bool {
	return o.supplier == agent && m.clusters[agent].size == 0 && m.opt.Solver == Local
}

// horizon returns the p_T, times the heading, at which to look again at these
// offers to a customer of own. It reserves as much of each slack as the two
// prices are likely to use up on the way. Once that is only a few agents' worth,
// the horizon is the threshold itself.
func (m *Market) horizon(own int32, offers []offer) (first float64) {
	first = m.last
	rush := float64(rushFactor*(m.cascadeLength-rushAfter)) * m.step
	for x := range offers {
		o := &offers[x]
		speed := -m.heading * o.further
		if speed <= 0 {
			continue
		}
		perSpeed := 1 / speed
		share := min((m.discount(own)+m.discount(o.supplier))*perSpeed*m.driftRate, mostReserved)
		reserve := share * o.slack
		if m.cold < coldShare*o.slack {
			reserve = max(reserve, m.cold)
		} else if reserve < fewSteps*m.step {
			reserve = 0
		}
		if rush > 0 {
			reserve = max(reserve, min(rush, o.slack))
		}
		first = min(first, (o.dearer-reserve)*perSpeed)
	}
	return first
}

// discount returns how far the price of supplier k is below its base.
func (m *Market) discount(k int32) float64 {
	c := &m.clusters[k]
	if m.in.Linear {
		return float64(m.in.Step * c.production)
	}
	return math.Abs(float64(m.in.Base[k] - c.price))
}

// allowance returns a change of production, of up to most in the given
// direction, that moves the price of supplier k by no more than room from what
// it is at the given production, and a bound on that move.
func (m *Market) allowance(k int32, production, price, direction, most int64, room float64) (change int64, moved float64) {
	if m.in.Linear {
		change = int64(min(room*m.perStep, float64(most)))
		return change, float64(change * m.in.Step)
	}
	return m.curvedAllowance(k, production, price, direction, most, room)
}

// curvedAllowance guesses from the slope so far, and bisects once it has a change
// that is too small and one that is too large, as on both sides of a step.
func (m *Market) curvedAllowance(k int32, production, price, direction, most int64, room float64) (safe int64, moved float64) {
	noise := m.in.Noise()
	if room < float64(noise) {
		return 0, 0
	}
	for guess, unsafe := room*m.perStep, most+1; unsafe-safe > 1+safe/16; {
		change := max(int64(min(guess, float64(unsafe-1))), safe+1)
		move := float64(direction*(price-m.in.Price(k, min(production+direction*change, m.in.Total))) + noise)
		if move > room {
			unsafe = change
		} else if safe, moved = change, move; move > room/2 {
			break
		}
		if safe > 0 && unsafe <= most {
			guess = float64(safe+unsafe) / 2
		} else {
			guess = 0.9 * float64(change) * (room + 1) / (move + 0x1p-60)
		}
	}
	return safe, moved
}

// prepare sets the scales on which watches sleep.
func (m *Market) prepare() {
	in := &m.in
	slope := float64(in.Step)
	if !in.Linear {
		slope = 0
		probes := int32(min(in.N, 16))
		for k := range probes {
			slope += float64(in.Price(k, 0)-in.Price(k, in.Total)+1) / float64(in.Total) / float64(probes)
		}
	}
	mean := float64(in.Total) / float64(in.N)
	m.step, m.perStep = slope*mean, (1-0x1p-40)/slope
	m.ceiling = min(int64(mean*max(lowestCeiling, ceilingShare*float64(in.N))), in.Total)
	m.cold = 1.5 * float64(m.ceiling) / m.perStep
}
