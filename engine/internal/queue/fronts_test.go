package queue

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestFrontsEqualASlice(t *testing.T) {
	type offer struct {
		key   int64
		watch int32
	}
	var q Fronts
	var watches Watches
	for seed := range uint64(30) {
		r := rand.New(rand.NewPCG(seed, 1))
		n, keys := 1+r.Int32N(300), int64(1)<<(1+r.IntN(40))
		watches.Reset(int(n))
		q.Reset(&watches)
		live, groups := map[int32][]offer{}, map[int32]Group{} // by open front
		var seen []int32
		mostOpen := 0
		for range 5000 {
			w := r.Int32N(n)
			switch action := r.IntN(10); {
			case action < 5 || len(seen) == 0:
				group, key := Group{r.Int32N(3), r.Int32N(3) - 1, r.Int64N(2) - 1}, r.Int64N(keys)-keys/2
				front, least := q.Add(group, key, w)
				former, open := groups[front]
				if !q.Has(front) || q.Has(w) || q.Group(front) != group || open && former != group {
					t.Fatalf("seed %d: an offer of %v went to front %d of %v", seed, group, front, former)
				}
				if beaten := slices.ContainsFunc(live[front], func(o offer) bool { return o.key <= key }); least && beaten || !least && !open {
					t.Fatalf("seed %d: least is %t for key %d among %v", seed, least, key, live[front])
				}
				live[front], groups[front], seen = append(live[front], offer{key, w}), group, append(seen, front)
				mostOpen = max(mostOpen, len(groups))
			case action == 5:
				watches[w].Version++
				for front := range live {
					live[front] = slices.DeleteFunc(live[front], func(o offer) bool { return o.watch == w })
				}
			default:
				front := seen[r.IntN(len(seen))] // which may be closed
				_, open := groups[front]
				if open {
					watches[front].Alarm = 1
				}
				before := watches[front].Version
				key, w, exists := q.First(front)
				if !exists && len(live[front]) == 0 {
					if open && (watches[front].Version == before || watches[front].Alarm != Never) {
						t.Fatalf("seed %d: a closed front keeps its alarm or its triggers", seed)
					}
					delete(groups, front)
					continue
				}
				slices.SortFunc(live[front], func(a, b offer) int { return cmp.Compare(a.key, b.key) })
				at := slices.Index(live[front], offer{key, w})
				if !exists || at < 0 || key != live[front][0].key {
					t.Fatalf("seed %d: the first offer is %v, want the least of %v", seed, offer{key, w}, live[front])
				}
				q.Drop(front)
				live[front] = slices.Delete(live[front], at, at+1)
			}
		}
		if len(watches) != int(n)+mostOpen {
			t.Errorf("seed %d: %d watches were added for %d fronts at a time", seed, len(watches)-int(n), mostOpen)
		}
	}
}

func TestOffersOfOneGroupShareAFront(t *testing.T) {
	var q Fronts
	var watches Watches
	watches.Reset(10)
	q.Reset(&watches)
	first, _ := q.Add(Group{1, 2, 1}, 5, 0)
	for key, want := range []bool{true, false, false} {
		if front, least := q.Add(Group{1, 2, 1}, int64(key), 1); front != first || least != want {
			t.Errorf("key %d went to front %d with least = %t, want %d and %t", key, front, least, first, want)
		}
	}
}
