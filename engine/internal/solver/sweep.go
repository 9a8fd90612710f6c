package solver

import "github.com/hyperc/hyperc/engine/internal/exact"

// Sweep moves p_T gradually to limit, through every threshold before it. epsilon
// is −1 on the way down and +1 on the way up.
func (s *Solver) Sweep(limit exact.Ratio, epsilon int64) error {
	s.setCourse(epsilon, limit)
	if s.sooner(s.p.Exact, limit) {
		s.start()
		for more := true; more; more = s.advance(limit) {
			if err := s.settle(); err != nil {
				return err
			}
		}
	}
	s.setPT(limit)
	return s.Instance.Err
}

// Jump sets p_T at once, and settles there.
func (s *Solver) Jump(p exact.Ratio) error {
	s.setPT(p)
	s.setCourse(0, p)
	if s.State.Isolated() {
		return s.jumpFromIsolation()
	}
	s.start()
	return s.settle()
}

// advance moves p_T to the next threshold before limit, and places its bids. It
// reports whether there is one.
func (s *Solver) advance(limit exact.Ratio) bool {
	next, until := limit, s.tickAfter(limit.Float())
	for alarm := s.alarms.First(); alarm.Tick() <= until; alarm = s.alarms.First() {
		s.alarms.Drop()
		threshold, due := s.rule.ring(alarm, next)
		if due && s.sooner(threshold, next) {
			next, until = threshold, s.tickAfter(threshold.Float())
		}
	}
	if next == limit {
		return false
	}
	s.setPT(next)
	s.bids.SetPT(s.p, s.tieEpsilon())
	s.rule.reviewDue()
	return true
}

// beforeNextAlarm reports whether a threshold may come before the next alarm.
func (s *Solver) beforeNextAlarm(threshold exact.Ratio) bool {
	return s.tickBefore(threshold.Float()) <= s.alarms.First().Tick()
}

// start reviews every offer.
func (s *Solver) start() {
	for w := range s.rule.reset() {
		s.rule.firstReview(w)
	}
}
