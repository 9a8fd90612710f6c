package solver

import (
	"math"

	"github.com/hyperc/hyperc/engine/internal/queue"
)

// unlimited is the loss or gain of a candidate that needs no trigger.
const unlimited = math.MaxInt64

// sleep arranges that the open watch wakes before any of its comparisons can
// cease to hold, with an alarm at a tick from earliest to latest.
func (g *globalRule) sleep(earliest, latest queue.Tick) {
	horizon := g.end
	for x := range g.comparisons {
		if c := &g.comparisons[x]; g.closing(&c.gap) {
			discounts := g.discount(g.candidates[c.offer.candidate].supplier) + g.discount(g.candidates[c.rival.candidate].supplier)
			horizon = min(horizon, g.horizon(&c.gap, discounts))
		}
	}
	until := g.setAlarm(g.watch, horizon, earliest, latest)
	if g.flat() {
		return
	}
	for x := range g.comparisons {
		c := &g.comparisons[x]
		c.slack = c.spare(until)
		g.limitLoss(c)
	}
	for x := range g.comparisons {
		g.limitGain(&g.comparisons[x])
	}
	for _, candidate := range g.candidates {
		c := &g.State.Clusters[candidate.supplier]
		if candidate.loss != unlimited {
			g.triggers.Add(c, queue.Shrinking, c.Production-candidate.loss-1, g.watch)
		}
		if candidate.gain != unlimited {
			g.triggers.Add(c, queue.Growing, c.Production+candidate.gain+1, g.watch)
		}
	}
}

// fixed reports whether candidate x cannot get cheaper while it is outranked:
// it is the node's own production, which has no customers and is not passed on.
func (g *globalRule) fixed(x int) bool {
	return x >= g.held && g.candidates[x].supplier == g.agent && g.State.Clusters[g.agent].Size == 0
}

// limitLoss lets the rival of a comparison use up to half of the slack.
func (g *globalRule) limitLoss(c *comparison) {
	rival, share := &g.candidates[c.rival.candidate], c.slack/2
	if g.fixed(c.offer.candidate) {
		share = c.slack
	}
	production := g.State.Clusters[rival.supplier].Production
	most := production
	if c.rival.candidate == 0 && g.watch == g.agent {
		most -= g.Instance.Demand(g.agent) // if the agent leaves, this watch is reviewed
	}
	most = min(most, rival.loss)
	if g.harmless(most, share) {
		c.spent = float64(most * g.Instance.Step)
		return
	}
	var loss int64
	loss, c.spent = g.allowance(rival.supplier, production+c.rival.demand, c.rival.price, -1, most, share)
	if loss < most {
		rival.loss = loss
	}
}

// limitGain lets the offer of a comparison use what its rival leaves of the slack.
func (g *globalRule) limitGain(c *comparison) {
	offer := &g.candidates[c.offer.candidate]
	cluster := &g.State.Clusters[offer.supplier]
	most, room := min(g.headroom(cluster), offer.gain), c.slack-c.spent
	if g.fixed(c.offer.candidate) || g.harmless(most, room) {
		return
	}
	if gain, _ := g.allowance(offer.supplier, cluster.Production+c.offer.demand, c.offer.price, +1, most, room); gain < most {
		offer.gain = gain
	}
}
