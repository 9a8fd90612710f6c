package queue

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestAlarmsEqualASortedSlice(t *testing.T) {
	var q Alarms
	var watches Watches
	for seed := range uint64(40) {
		r := rand.New(rand.NewPCG(seed, 1))
		n, spread := 1+r.Int32N(300), Tick(1)<<(1+r.IntN(31))
		watches.Reset(int(n))
		q.Reset(&watches)
		var want []Alarm
		for range 3000 {
			w, tick := r.Int32N(n), r.Uint32N(spread)
			switch r.IntN(8) {
			case 0:
				first := q.First()
				if len(want) == 0 && first.Tick() == Never {
					continue
				} else if len(want) == 0 || first != want[0] {
					t.Fatalf("seed %d: the first alarm is %x, want that of %x", seed, first, want)
				}
				q.Drop()
				want = want[1:]
				continue
			case 1:
				tick = Never
			}
			q.Set(w, tick)
			want = slices.DeleteFunc(want, func(a Alarm) bool { return a.Watch() == w })
			if a := Alarm(tick)<<32 | Alarm(w); tick != Never {
				at, _ := slices.BinarySearch(want, a)
				want = slices.Insert(want, at, a)
			}
		}
	}
}
