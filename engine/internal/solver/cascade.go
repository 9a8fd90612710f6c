package solver

import (
	"errors"
	"math"

	"github.com/hyperc/hyperc/engine/internal/queue"
)

// MaxSwitches is how many switches for each agent a cascade may take, where no
// potential guarantees its end.
const MaxSwitches = 200

// ErrEndless reports a cascade that has taken more.
var ErrEndless = errors.New("the cascade does not end")

// settle makes gainful switches, the cheapest first, until none is left.
func (s *Solver) settle() error {
	if err := s.takeBids(math.Inf(1)); err != nil {
		return err
	}
	s.rule.endCascade()
	if s.switches > 0 {
		s.Listener.EndCascade(s.switches)
		s.switches = 0
	}
	return s.Instance.Err
}

// takeBids acts on the first bid for as long as it costs less than about limit.
func (s *Solver) takeBids(limit float64) error {
	in := &s.Instance
	for !s.bids.Empty() && in.Err == nil {
		k, price, b := s.bids.First()
		if s.bids.Stale(b) {
			s.bids.Drop()
			continue
		} else if float64(price)+s.p.Float*float64(b.Distance) >= limit {
			break
		}
		s.rule.take(k, price, b)
		if s.switches == MaxSwitches*in.N+10000 && !in.Linear && len(in.Demands) > 0 {
			return ErrEndless
		}
	}
	return nil
}

// gainful reports whether an agent gains by buying at this price and distance.
func (s *Solver) gainful(agent int32, price, distance int64) bool {
	a := &s.State.Agents[agent]
	return s.p.Sign(price-s.State.Clusters[a.Supplier].Price, distance-a.Distance, s.epsilon) < 0
}

// move switches an agent to supplier k, who then asks price. It leaves the queues alone.
func (s *Solver) move(agent, k int32, price, distance int64) {
	if s.switches == 0 {
		s.Listener.BeginCascade()
	}
	s.switches++
	in, to, old := &s.Instance, &s.State.Clusters[k], s.State.Agents[agent].Supplier
	if price > to.Price+in.Noise() && to.Size > 0 {
		in.Err = in.Rising(int(k), to.Production+in.Demand(agent))
	}
	s.State.Move(agent, k, price, distance)
	s.Listener.Switched(agent, old, k)
}

// accept makes the switch of the first bid, drops the bid, and returns the old
// supplier. The caller must go on with fireTriggers and reviewWoken.
func (s *Solver) accept(agent, k int32, price, distance int64) (old int32) {
	old = s.State.Agents[agent].Supplier
	s.move(agent, k, price, distance)
	s.bids.Drop()
	s.bids.Reprice(old)
	return old
}

// fireTriggers adds to the woken all whose limit the switch of an agent from old to k has reached.
func (s *Solver) fireTriggers(agent, old, k int32) {
	from, to, demand := &s.State.Clusters[old], &s.State.Clusters[k], s.Instance.Demand(agent)
	s.woken = s.triggers.Fire(s.woken, to, queue.Growing, to.Production-demand)
	s.woken = s.triggers.Fire(s.woken, from, queue.Shrinking, from.Production+demand)
}

// outgrown reports whether supplier k has grown beyond its ceiling.
func (s *Solver) outgrown(k int32) bool { return s.State.Clusters[k].Production > s.ceilings.of(k) }

func (s *Solver) reviewWoken() {
	for _, w := range s.woken {
		s.rule.review(w)
	}
	s.woken = s.woken[:0]
}
