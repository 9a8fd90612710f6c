package queue

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hyperc/hyperc/engine/internal/state"
)

func TestTriggersEqualASlice(t *testing.T) {
	type entry struct {
		cluster *state.Cluster
		side    Side
		limit   int64
		watch   int32
	}
	var q Triggers
	for seed := range uint64(12) {
		r := rand.New(rand.NewPCG(seed, 1))
		total, grain := []int64{20, 5000, 1 << 45}[seed%3], []int{0, 0, 16}[seed%3]
		s := state.State{Clusters: make([]state.Cluster, 6)}
		watches := make(Watches, 40)
		q.Reset(&s, &watches, total)
		var live []entry
		for range 40000 { // enough for stale triggers to be collected
			// The last cluster never changes, so its stale triggers pile up.
			k, side, w := r.IntN(len(s.Clusters)), r.Int32N(2), r.Int32N(int32(len(watches)))
			c := &s.Clusters[k]
			sign := int64(1 - 2*side)
			target := min(max(c.Production+sign*(1+r.Int64N(total)>>r.IntN(20)), 0), total)
			var woken []int32
			reached := func(entry) bool { return false }
			switch action := r.IntN(100); {
			case target == c.Production:
			case action < 10:
				watches[w].Version++
				live = slices.DeleteFunc(live, func(e entry) bool { return e.watch == w })
			case action < 80 || k == len(s.Clusters)-1:
				q.Add(c, side, target, w)
				live = append(live, entry{c, side, target, w})
			case action == 80:
				woken, reached = q.Release(nil, c), func(entry) bool { return true }
			case action == 81:
				woken, reached = q.FireAll(nil, c, side), func(e entry) bool { return e.side == side }
			default:
				before := c.Production
				c.Production = target
				woken = q.Fire(nil, c, side, before)
				reached = func(e entry) bool { return e.side == side && sign*(target>>grain-e.limit>>grain) >= 0 }
			}
			var want []int32
			for _, e := range live {
				if e.cluster == c && reached(e) {
					want = append(want, e.watch)
				}
			}
			slices.Sort(want)
			slices.Sort(woken)
			if want = slices.Compact(want); !slices.Equal(woken, want) {
				t.Fatalf("seed %d: woken %v, want %v", seed, woken, want)
			}
			live = slices.DeleteFunc(live, func(e entry) bool { return slices.Contains(woken, e.watch) })
		}
		if len(q.pool) > 1<<13 {
			t.Errorf("seed %d: %d triggers are kept for %d live ones", seed, len(q.pool), len(live))
		}
	}
}
