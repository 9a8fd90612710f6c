package solver

import "github.com/hyperc/hyperc/engine/internal/queue"

func (g *globalRule) take(k int32, price int64, b queue.Bid) {
	switch {
	case b.Hold:
		g.bids.Drop()
		g.hold(b.Watch, b.Agent, k, b.Distance)
	case g.gainful(b.Agent, price, b.Distance):
		g.switchTo(b.Agent, k, price, b.Distance)
	default:
		g.bids.Drop()
		g.review(b.Watch)
	}
}

// switchTo exchanges an agent's supplier and its runner-up k. Its neighbours need
// not hear of that, since it passes on the same offers as before.
func (g *globalRule) switchTo(agent, k int32, price, distance int64) {
	own, r := &g.State.Agents[agent], g.runnersUp.find(agent, k)
	r.supplier, r.distance = own.Supplier, own.Distance
	old := g.accept(agent, k, price, distance)
	g.renew(g.switching + agent) // so that no trigger wakes it a second time
	g.woken = append(g.woken, g.switching+agent)
	g.fireTriggers(agent, old, k)
	if g.outgrown(k) {
		g.turnLarge(k)
	}
	g.buyers.tighten(old, g.State.Clusters[old].Production)
	if g.buyers.admit(k, g.Instance.Demand(agent)) {
		g.woken = g.triggers.FireAll(g.woken, &g.State.Clusters[k], queue.Shrinking)
	}
	g.reviewWoken()
}

// openFor begins a look at a single offer to watch w. It reports whether the
// offer is still of any use, and if not, lets it sleep.
func (g *globalRule) openFor(w, agent, k int32, distance int64) (useful bool) {
	g.open(w, agent)
	if !g.receive(k, distance) {
		return false
	}
	g.readPrices(0)
	if g.outranked(g.held) {
		g.sleep(0, g.watches[w].Alarm)
		return false
	}
	return true
}

// hold makes an offer to watch w a runner-up, if it is still of any use.
func (g *globalRule) hold(w, agent, k int32, distance int64) {
	if !g.openFor(w, agent, k, distance) {
		return
	}
	g.runnersUp.put(agent, k, distance)
	g.ceilings.addMember(agent, k)
	// The offer now falls to the switching watch.
	g.watch, g.held = g.switching+agent, g.held+1
	g.examineHeld(g.held - 1)
	g.bidAndSleep(0, g.watches[g.watch].Alarm)
	g.announce(agent, k, distance)
}

// announce passes on a new runner-up of a node to its neighbours.
func (g *globalRule) announce(node, k int32, distance int64) {
	links, agents, identity := &g.Instance.Adjacency, g.State.Agents, g.identity(k)
	for link := links.First[node]; link < links.First[node+1]; link++ {
		j, further := links.Head[link], distance+links.Length(link)
		if j == k || agents[j].Supplier == k {
			continue
		}
		if w := g.hubs.receiver(link, j); g.hear(w, identity, further) && g.openFor(w, j, k, further) {
			g.urgent = append(g.urgent, g.held)
			g.bidAndSleep(0, g.watches[w].Alarm)
		}
	}
}
