package engine

// offer is a supplier that an agent could switch to.
type offer struct {
	price    int64 // with the agent's demand included
	distance int64
	supplier int32
	via      int32 // the neighbour that makes the offer, or −1 if it always stands
	link     int32 // between the agent and via

	// The offer costs dearer + p·further more than the agent pays now. That is
	// its slack, and it is gainful once the slack is negative.
	dearer, further, slack float64
}

// reviewer is the working memory of reviews.
type reviewer struct {
	buffer  [span + 1]offer
	step    float64 // the mean fall in price for one more agent
	perStep float64 // production per fall in price, at most
}

// gather returns the agent of watch w and the offers that the watch covers,
// without some that a nearer one from the same supplier makes irrelevant.
func (m *Market) gather(w int32) (agent int32, offers []offer) {
	a, watch := m.offered, m.watch
	var e int32
	if int(w) < m.in.N {
		agent, e = w, a.First[w]
	} else {
		x := m.extra[int(w)-m.in.N]
		agent, e = x.agent, x.firstLink
	}
	present, n, last := watch[agent].supplier, 0, int32(-1)
	if w == agent && present != agent {
		o := &m.buffer[0]
		o.supplier, o.distance, o.via = agent, 0, -1
		n, last = 1, agent
	}
	heads := a.Head[e:min(e+span, a.First[agent+1])]
	if m.opt.Solver == Global {
		for x, k := range heads {
			if k != present {
				o := &m.buffer[n]
				o.supplier, o.distance, o.via = k, a.Length(e+int32(x)), -1
				n++
			}
		}
		heads = nil
	}
	for x, j := range heads {
		k := watch[j].supplier
		if k == present {
			continue
		}
		link := e + int32(x)
		distance := watch[j].distance + a.Length(link)
		if k != last {
			n, last = n+1, k
		} else if distance >= m.buffer[n-1].distance {
			continue
		}
		o := &m.buffer[n-1]
		o.supplier, o.distance, o.via, o.link = k, distance, j, link
	}
	m.appraise(agent, m.buffer[:n])
	return agent, m.buffer[:n]
}

// appraise fills in the prices and slacks of an agent's offers.
func (m *Market) appraise(agent int32, offers []offer) {
	state := &m.watch[agent]
	present, demand := m.clusters[state.supplier].price, m.in.Demand(agent)
	for x := range offers {
		o := &offers[x]
		if c := &m.clusters[o.supplier]; m.in.Linear {
			o.price = c.price - m.in.Step*demand
		} else {
			o.price = m.in.Price(o.supplier, c.production+demand)
		}
		o.dearer, o.further = float64(o.price-present), float64(o.distance-state.distance)
		o.slack = o.dearer + m.now*o.further
	}
}

// gainful reports whether the agent gains by buying at this price and distance.
func (m *Market) gainful(agent int32, price, distance int64) bool {
	state := &m.watch[agent]
	return m.sign(price-m.clusters[state.supplier].price, distance-state.distance, m.epsilon) < 0
}

// review looks at the offers of watch w afresh.
func (m *Market) review(w int32) {
	agent, offers := m.gather(w)
	m.renew(w, offers)
	var best *offer
	for x := range offers {
		if o := &offers[x]; o.slack <= blur && (best == nil || o.slack < best.slack) && m.gainful(agent, o.price, o.distance) {
			best = o
		}
	}
	if best == nil {
		m.sleep(w, agent, offers, postponed+1, never)
	} else {
		m.lead(w, agent, offers, *best)
	}
}

// lead makes the best of some offers ready, with any that may tie. The others
// sleep for as long as it is cheaper, however gainful they become. They need no
// alarm, since this cascade will take the best one or review them.
func (m *Market) lead(w, agent int32, offers []offer, best offer) {
	behind := offers[:0]
	for _, o := range offers {
		slack := float64(o.price-best.price) + m.now*float64(o.distance-best.distance)
		if slack <= blur && m.gainful(agent, o.price, o.distance) {
			m.enqueue(w, agent, &o)
		} else if o.supplier != best.supplier {
			o.slack = max(slack-blur, 0)
			behind = append(behind, o)
		}
	}
	m.watch[w].alarm = never
	m.guard(w, agent, behind, best.supplier, best.price)
}

// renew voids the notes of watch w, which is about to deal with these offers.
func (m *Market) renew(w int32, offers []offer) {
	watch := &m.watch[w]
	watch.version++
	watch.knownSupplier = -1
	if n := len(offers); n > 0 {
		watch.knownSupplier, watch.knownDistance = m.identity(offers[n-1].supplier), offers[n-1].distance
	}
}

// reviewAll starts all watches afresh.
func (m *Market) reviewAll() {
	m.notes.reset(m.in.Total, len(m.watch))
	m.callRoll()
	m.alarms.reset()
	for w := range m.watch {
		m.watch[w].alarm = never
		m.review(int32(w))
	}
}

// announce offers an agent's supplier to its neighbours. One that has this
// supplier already takes the new route if it is shorter, and announces in turn.
func (m *Market) announce(agent int32) {
	a, watch := m.offered, m.watch
	k := watch[agent].supplier
	identity := m.identity(k)
	m.rerouted = m.rerouted[:0]
	for next := 0; ; next++ {
		first, from := a.First[agent], watch[agent].distance
		for x, j := range a.Head[first:a.First[agent+1]] {
			link := first + int32(x)
			distance := from + a.Length(link)
			if watch[j].supplier == k {
				if distance < watch[j].distance {
					watch[j].distance = distance
					m.rerouted = append(m.rerouted, j)
				}
				continue
			}
			w := j
			if len(m.across) > 0 {
				w = m.across[link]
			}
			if watch[w].knownSupplier == identity && watch[w].knownDistance <= distance {
				continue
			}
			watch[w].knownSupplier, watch[w].knownDistance = identity, distance
			o := &m.buffer[0]
			o.supplier, o.distance, o.via, o.link = k, distance, agent, link
			if m.appraise(j, m.buffer[:1]); o.slack <= blur && m.gainful(j, o.price, distance) {
				m.enqueue(w, j, o)
			} else {
				m.sleep(w, j, m.buffer[:1], postponed, watch[w].alarm)
			}
		}
		if next == len(m.rerouted) {
			return
		}
		agent = m.rerouted[next]
	}
}
