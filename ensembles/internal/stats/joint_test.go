package stats

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestJointIntervalsHoldTogether(t *testing.T) {
	const rounds, intervals, count = 400, 50, 20
	r, xs := rand.New(rand.NewPCG(1, 1)), make([]float64, count)
	for name, c := range map[string]struct {
		joint       *Joint
		least, most int
	}{"joint": {NewJoint(intervals), 5, 35}, "each by itself": {NewJoint(1), 340, rounds}} {
		meansMissed, sharesMissed := 0, 0
		for range rounds {
			var mean, share int
			for range intervals {
				hits := 0
				for i := range xs {
					if xs[i] = r.NormFloat64(); xs[i] > 0 {
						hits++
					}
				}
				s := Describe(xs)
				if low, high := c.joint.OfMean(s.Mean, s.SEM, count); !(low < 0 && high > 0) {
					mean = 1
				}
				if low, high := c.joint.OfShare(hits, count); !(low < 0.5 && high > 0.5) {
					share = 1
				}
			}
			meansMissed, sharesMissed = meansMissed+mean, sharesMissed+share
		}
		if min(meansMissed, sharesMissed) < c.least || max(meansMissed, sharesMissed) > c.most {
			t.Errorf("%s, some mean is missed in %d and some share in %d of %d rounds", name, meansMissed, sharesMissed, rounds)
		}
	}
}

func TestAFewEqualDifferencesHaveNoJointInterval(t *testing.T) {
	joint := NewJoint(1000)
	if low, _ := joint.OfMean(1, 0, 15); !math.IsNaN(low) {
		t.Errorf("15 values give an interval from %v", low)
	} else if low, _ = joint.OfMean(1, 0, 16); low != 1 {
		t.Errorf("16 values give an interval from %v", low)
	}
}
