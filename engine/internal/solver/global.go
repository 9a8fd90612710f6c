package solver

import (
	"github.com/hyperc/hyperc/engine/internal/exact"
	"github.com/hyperc/hyperc/engine/internal/queue"
)

// globalRule finds every agent's best offer among all suppliers. Each node passes
// on the offers of its own supplier and of its runners-up. The package comment
// shows why that is enough.
//
// The watches on a node's links decide which offers it holds as runners-up. One
// more, its switching watch, decides whether its agent switches to one of those.
type globalRule struct {
	*Solver
	runnersUp runnerUpLists
	buyers    buyerBounds
	probes    []probe
	farOff    probe // see outranked
	due       []int32
	switching int32 // agent i has the switching watch switching + i

	smallCeiling int64
	// soon is the outlook's. It never moves back, so that the review of a due watch sees all that made it due.
	soon float64

	// The rest is about the one watch that is being looked at.

	watch, agent int32
	// candidates holds the agent's own supplier, then its runners-up, and from
	// index held on the offers that reach it.
	candidates  []candidate
	held        int
	comparisons []comparison // why the candidates can sleep
	urgent      []int        // the candidates that cannot
	bounded     bool         // a comparison rests on the bound on the own supplier's buyers
}

func (g *globalRule) reset() int32 {
	g.switching = int32(g.Instance.N + len(g.hubs.extra))
	g.runnersUp.reset(g.Instance.N)
	g.buyers.reset(&g.Instance, &g.State)
	g.probes, g.due, g.soon = probes(g.probes, &g.Instance.Prices), g.due[:0], g.p.Float
	g.farOff = probe{margin: g.Instance.GreatestDiscount() + roundingMargin}
	watches := int(g.switching) + g.Instance.N
	g.smallCeiling = g.Instance.ProductionOf(max(smallAgents, smallShare*float64(g.Instance.N)))
	g.bounds.reset(&g.Instance, g.Instance.GreatestDemand)
	g.resetWatches(watches, g.chooseCeiling)
	g.scales.safeSlack = 1.5 * float64(g.smallCeiling) / g.scales.perPrice
	return int32(watches)
}

func (g *globalRule) firstReview(w int32) { g.review(w) }

func (g *globalRule) introduce(k int32) {
	if g.State.Agents[k].Supplier == k || g.runnersUp.find(k, k) != nil {
		g.announce(k, k, 0)
	}
}

func (g *globalRule) endCascade() {}

// examine opens watch w, and finds for each of its offers a reason to sleep, or marks it
// as urgent. It passes over those that are not close now or soon, and returns the latest
// alarm that they allow. With tidy, an agent's first watch begins by releasing the
// runners-up that nobody needs, and examine reports whether there were any.
func (g *globalRule) examine(w int32, tidy bool) (latest queue.Tick, released bool) {
	if w >= g.switching {
		g.open(w, w-g.switching)
		g.readPrices(0)
		for x := 1; x < g.held; x++ {
			g.examineHeld(x)
		}
		return queue.Never, false
	}
	agent, first, end := g.covered(w)
	g.open(w, agent)
	g.readPrices(0)
	released = w == agent && tidy && g.releaseOutranked()
	o := g.outlookOf(agent, g.soon)
	if w == agent && o.isClose(g.bounds.lowest(agent), 0) && g.receive(agent, 0) {
		g.candidates[g.held].fixed = g.State.Clusters[agent].Size == 0
	}
	g.receiveClose(&o, first, end)
	g.readPrices(g.held)
	for x, end := g.held, len(g.candidates); x < end; x++ {
		if !g.outranked(x) {
			g.urgent = append(g.urgent, x)
		}
	}
	return g.turnsClose(&o), released
}

// examineHeld marks runner-up x as urgent if the agent gains by switching to it.
func (g *globalRule) examineHeld(x int) {
	if !g.unattractive(x) {
		g.urgent = append(g.urgent, x)
	}
}

func (g *globalRule) review(w int32) {
	latest, released := g.examine(w, true)
	g.renew(w)
	g.bidAndSleep(0, latest)
	if released {
		// The agent's other watches have ignored the offers that it held.
		g.review(g.switching + w)
		for other, end := g.hubs.further(w); other < end; other++ {
			g.review(other)
		}
	}
}

// releaseOutranked removes the runners-up that nobody needs any longer, and
// reports whether there were any.
func (g *globalRule) releaseOutranked() (released bool) {
	for x := g.held - 1; x > 0; x-- {
		if g.outranked(x) {
			g.runnersUp.remove(g.agent, g.candidates[x].supplier)
			g.held--
			g.candidates[x] = g.candidates[g.held]
			released = true
		}
		g.candidates, g.comparisons = g.candidates[:g.held], g.comparisons[:0]
	}
	g.bounded = false
	return released
}

// bidAndSleep bids for the urgent candidates of the open watch, and lets the
// others sleep, with an alarm at a tick from earliest to latest.
func (g *globalRule) bidAndSleep(earliest, latest queue.Tick) {
	for _, x := range g.urgent {
		c := &g.candidates[x]
		b := queue.Bid{
			Distance: c.distance, Demand: g.Instance.GreatestDemand, Agent: g.agent,
			Watch: g.watch, Version: g.watches[g.watch].Version, Hold: true,
		}
		if x < g.held {
			b.Demand, b.Hold = g.Instance.Demand(g.agent), false
		}
		g.bids.Push(c.supplier, g.quote(c, b.Demand), b)
	}
	g.sleep(earliest, latest)
}

// ring moves the exact p_T up to the alarm, because the choice among the reasons
// to sleep needs exact comparisons. Nothing happens on the way.
func (g *globalRule) ring(alarm queue.Alarm, before exact.Ratio) (threshold exact.Ratio, due bool) {
	w, time := alarm.Watch(), g.timeOf(alarm.Tick())
	p, fits := ratioOf(time)
	if fits && g.sooner(g.p.Exact, p) && g.sooner(p, before) {
		g.setPT(p)
	}
	if soon := g.soonAfter(time); (soon-g.soon)*g.direction > 0 {
		g.soon = soon
	}
	latest, _ := g.examine(w, false)
	threshold, exists := g.p.Exact, true
	if len(g.urgent) == 0 {
		threshold, exists = g.firstThreshold()
	}
	if len(g.urgent) > 0 || exists && g.beforeNextAlarm(threshold) && g.tickAfter(threshold.Float()) < latest {
		g.due = append(g.due, w)
		return threshold, true
	}
	g.renew(w)
	switch {
	case fits:
		g.sleep(alarm.Tick()+1, latest)
	case exists: // p_T has not moved, so an alarm short of the threshold would only ring again
		g.sleep(min(g.tickBefore(threshold.Float()), latest), latest)
	default:
		g.sleep(latest, latest)
	}
	return threshold, false
}

func (g *globalRule) reviewDue() {
	for _, w := range g.due {
		g.review(w)
	}
	g.due = g.due[:0]
}
