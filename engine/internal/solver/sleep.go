package solver

import (
	"math"

	"github.com/hyperc/hyperc/engine/internal/exact"
	"github.com/hyperc/hyperc/engine/internal/queue"
)

// These constants affect speed only.
const (
	// A price is expected to move by drift times its discount while p_T changes
	// by its own size.
	drift = 2
	// mostReserved is the greatest share of a slack that is kept for moves of price.
	mostReserved = 0.5
	// safeShare is the greatest share of a slack that is given up to need no trigger.
	safeShare = 0.125
	// fewSteps is a reserve, in agents, that is too small to be worth another wake.
	fewSteps = 4
	// A cascade that has lasted longCascade switches is expected to go on for
	// longFactor times as many as it has made since.
	longCascade, longFactor = 16, 4
	// evenSize is added to the sizes of two clusters where a slack is divided between them.
	evenSize = 30
)

// sleepScales are the sizes by which watches sleep.
type sleepScales struct {
	meanDemand float64
	step       float64 // the mean fall in price for one more agent
	perPrice   float64 // the production that lowers a price by one unit; at most, if it is linear
	safeSlack  float64 // under the global rule, a slack that lets a small cluster reach its ceiling; else 0
}

func newSleepScales(in *exact.Instance) sleepScales {
	slope := float64(in.Step)
	if !in.Linear {
		samples := int32(min(in.N, 16))
		for k := range samples {
			slope += float64(in.Price(k, 0)-in.Price(k, in.Total)+1) / float64(in.Total) / float64(samples)
		}
	}
	mean := float64(in.Total) / float64(in.N)
	return sleepScales{meanDemand: mean, step: slope * mean, perPrice: (1 - 0x1p-40) / slope}
}

// gap says that an offer costs dearer + p_T·further more than its rival, which at
// present is slack.
type gap struct{ dearer, further, slack float64 }

func (s *Solver) gapOf(dearer, further int64) gap {
	d, f := float64(dearer), float64(further)
	return gap{d, f, d + s.p.Float*f}
}

// closing reports whether the sweep narrows a gap.
func (s *Solver) closing(g *gap) bool { return s.direction*g.further < 0 }

// horizon returns the p_T, times the direction, at which to look again at a
// closing gap between two suppliers. It reserves as much of the slack as their
// prices are likely to use up on the way. Once that is only a few agents' worth,
// the horizon is the threshold itself.
func (s *Solver) horizon(g *gap, prices mobility) float64 {
	perSpeed := 1 / (-s.direction * g.further)
	reserve := g.slack * min(prices.discount*perSpeed*s.driftRate, mostReserved)
	if safe := s.scales.safeSlack; reserve < safe && safe < safeShare*g.slack {
		reserve = safe
	} else if reserve < fewSteps*prices.step {
		reserve = 0
	}
	if s.switches > longCascade {
		reserve = max(reserve, min(float64(longFactor*(s.switches-longCascade))*s.scales.step, g.slack))
	}
	return (g.dearer - reserve) * perSpeed
}

// mobility says how readily a price moves.
type mobility struct {
	discount float64 // how far it is below its base
	step     float64 // its fall for one more agent
}

// mobilityOf returns the mobility of supplier k's price.
func (s *Solver) mobilityOf(k int32) mobility {
	in, c := &s.Instance, &s.State.Clusters[k]
	if in.Linear {
		return mobility{float64(in.Step * c.Production), s.scales.step}
	}
	m := mobility{math.Abs(float64(in.Base[k] - c.Price)), s.scales.step}
	if in.Concave {
		m.step = min(m.step, in.Tangent(k, c.Production, c.Price).Slope*s.scales.meanDemand)
	}
	return m
}

// with returns the mobility of the difference between two prices. It has the finer of their steps, since
// a price that has levelled off can take many of those within a small reserve.
func (m mobility) with(other mobility) mobility {
	return mobility{m.discount + other.discount, min(m.step, other.step)}
}

// setAlarm gives watch w an alarm before the horizon, but at a tick from earliest
// to latest. It returns the p_T up to which the watch then sleeps.
func (s *Solver) setAlarm(w int32, horizon float64, earliest, latest queue.Tick) (until float64) {
	alarm, until := queue.Never, s.endPT
	if horizon < s.end {
		until = horizon * s.direction
		alarm = s.tickBefore(until)
	}
	if alarm < earliest || alarm > latest {
		alarm = max(earliest, min(latest, alarm))
		until = s.timeOf(alarm)
	}
	s.alarms.Set(w, alarm)
	return until
}

// spare returns how much of the slack is sure to be left, at present prices, from
// now until the given p_T. It may be negative.
func (g *gap) spare(until float64) float64 {
	return min(g.slack, g.dearer+until*g.further) - exact.FloatTolerance
}

// shareOf returns the share of a slack that the cluster of k may use up, beside that of
// another supplier. It goes by size, since the larger is likely to change more.
func (s *Solver) shareOf(k, other int32) float64 {
	size := s.State.Clusters[k].Size + evenSize
	return float64(size) / float64(size+s.State.Clusters[other].Size+evenSize)
}

// flat reports whether no price depends on production.
func (s *Solver) flat() bool { return s.Instance.Linear && s.Instance.Step == 0 }

// limitLoss arranges that watch w wakes before the price of supplier k can rise
// by more than room, and returns how far it then can. That price is given, and
// holds with demand added to the production. Of the production, kept will stay.
func (s *Solver) limitLoss(w, k int32, demand, kept, price int64, room float64) (rise float64, triggered bool) {
	c := &s.State.Clusters[k]
	most := c.Production - kept
	var loss int64
	if !s.Instance.Linear {
		loss, rise = s.allowance(k, c.Production+demand, price, -1, most, room)
	} else {
		loss = s.linearAllowance(most, room)
		rise = float64(loss * s.Instance.Step)
	}
	if loss < most {
		s.triggers.Add(c, queue.Shrinking, c.Production-loss-1, w)
	}
	return rise, loss < most
}

// limitGain is like limitLoss for a fall of the price, up to a production of ceiling.
func (s *Solver) limitGain(w, k int32, demand, ceiling, price int64, room float64) {
	c := &s.State.Clusters[k]
	most := ceiling - c.Production
	var gain int64
	if s.Instance.Linear {
		gain = s.linearAllowance(most, room)
	} else {
		gain, _ = s.allowance(k, c.Production+demand, price, +1, most, room)
	}
	if gain < most {
		s.triggers.Add(c, queue.Growing, c.Production+gain+1, w)
	}
}

// linearAllowance is like allowance for a linear price, and needs to know less.
func (s *Solver) linearAllowance(most int64, room float64) int64 {
	if float64(most*s.Instance.Step) <= room {
		return most
	}
	return max(int64(room*s.scales.perPrice), 0)
}

// allowance returns a change of production, of up to most in the given direction,
// that moves the price of supplier k by no more than room from what it is at the
// given production. It also returns a bound on that move.
func (s *Solver) allowance(k int32, production, price, direction, most int64, room float64) (int64, float64) {
	if room < 0 {
		room = 0
	}
	if s.Instance.Concave {
		return s.concaveAllowance(k, production, price, direction, most, room)
	}
	return s.curvedAllowance(k, production, price, direction, most, room)
}

// concaveAllowance needs no further price. A concave price falls by no more than along its
// tangent. It rises by no more than its bend allows, nor than along the chord from the origin.
func (s *Solver) concaveAllowance(k int32, production, price, direction, most int64, room float64) (int64, float64) {
	const rounding = 3 // of two prices, and of the slope over a change
	if room <= rounding {
		return 0, 0
	}
	tangent := s.Instance.Tangent(k, production, price)
	slope := tangent.Slope
	if direction < 0 {
		slope = min(slope+(room-rounding)*tangent.Bend, float64(s.Instance.Base[k]-price+rounding)/float64(production))
	}
	change := int64(min((room-rounding)/slope, float64(most)))
	if change == 0 { // the slope may be infinite
		return 0, 0
	}
	return change, min(float64(change)*slope+rounding, room)
}

// curvedAllowance guesses from the slope so far, and bisects once it has a change
// that is too small and one that is too large, as on both sides of a step.
func (s *Solver) curvedAllowance(k int32, production, price, direction, most int64, room float64) (int64, float64) {
	noise := s.Instance.Noise()
	if room < float64(noise) {
		return 0, 0
	}
	safe, unsafe, moved := int64(0), most+1, 0.0
	for guess := room * s.scales.perPrice; unsafe-safe > 1+safe/16; {
		change := max(int64(min(guess, float64(unsafe-1))), safe+1)
		move := float64(direction*(price-s.Instance.Quote(k, production, direction*change)) + noise)
		if move > room {
			unsafe = change
		} else {
			safe, moved = change, move
		}
		if moved > room/2 {
			break
		}
		if safe > 0 && unsafe <= most {
			guess = float64(safe+unsafe) / 2
		} else {
			guess = 0.9 * float64(change) * (room + 1) / (move + 0x1p-60)
		}
		if move > room {
			guess = min(guess, 0.9*float64(change)) // or it would creep, where room is a few units
		}
	}
	return safe, moved
}
