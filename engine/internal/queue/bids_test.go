package queue

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hyperc/hyperc/engine/internal/exact"
	"github.com/hyperc/hyperc/engine/internal/state"
	"github.com/hyperc/hyperc/engine/network"
	"github.com/hyperc/hyperc/engine/price"
)

func TestBidsEqualASortedSlice(t *testing.T) {
	type entry struct {
		supplier int32
		Bid
	}
	forms := []price.Form{
		price.Linear{A: 1}, price.Power{A: 1, Scale: 0.1, Exponent: 0.5}, price.Stepwise{A: 1, Steps: 20},
		price.Func(func(_ int, s float64) float64 { return -s * s }),
	}
	var q Bids
	for seed := range uint64(80) {
		const n, suppliers = 60, 4
		r := rand.New(rand.NewPCG(seed, 1))
		model := exact.Model{Network: &network.Graph{N: n}, B: make([]float64, n), Price: forms[seed%4], ScaleDemand: true}
		for range n * min(seed%5, 1) {
			model.Demand = append(model.Demand, float64(1+r.IntN(1<<r.IntN(6))))
		}
		var in exact.Instance
		if err := in.Load(model); err != nil {
			t.Fatal(err)
		}
		clusters, epsilon := make([]state.Cluster, suppliers), 1-2*r.Int64N(2)
		p := exact.Ratio{Num: in.Price(0, 0) - in.Price(0, in.Total), Den: 20 << r.IntN(8)}
		q.Reset(&in.Prices, &state.State{Clusters: clusters}, nil)
		q.SetPT(exact.Transport{Exact: p, Float: p.Float()}, epsilon)
		quote := func(e entry) int64 { return in.Quote(e.supplier, clusters[e.supplier].Production, e.Demand) }
		order := func(a, b entry) int {
			return cmp.Or(p.Sign(quote(a)-quote(b), a.Distance-b.Distance), int(epsilon)*cmp.Compare(a.Distance, b.Distance),
				cmp.Compare(a.Agent, b.Agent), cmp.Compare(a.supplier, b.supplier))
		}
		var want []entry
		for step := 0; step < 300 || len(want) > 0; step++ {
			k, agent := r.Int32N(suppliers), r.Int32N(n)
			switch action := r.IntN(5); {
			case action < 3 && step < 300:
				e := entry{k, Bid{Distance: r.Int64N(6), Demand: in.Demand(agent), Agent: agent}}
				q.Push(k, quote(e), e.Bid)
				want = append(want, e)
			case action == 3:
				clusters[k].Production = r.Int64N(in.Total / 2)
				q.Reprice(k)
			case len(want) > 0:
				slices.SortFunc(want, order)
				if k, asked, b := q.First(); (entry{k, b}) != want[0] || asked != quote(want[0]) {
					t.Fatalf("seed %d: the first bid is %v for %d at %d, want %v at %d", seed, b, k, asked, want[0], quote(want[0]))
				}
				clusters[want[0].supplier].Production = r.Int64N(in.Total / 2)
				q.Drop()
				want = want[1:]
			}
			if q.Empty() != (len(want) == 0) {
				t.Fatalf("seed %d: empty is %t with %d bids", seed, q.Empty(), len(want))
			}
		}
	}
}

func TestCrowdedQueuesDropOnlyStaleEntries(t *testing.T) {
	const n = 5000
	var in exact.Instance
	if err := in.Load(exact.Model{Network: &network.Graph{N: n}, B: make([]float64, n), Price: price.Linear{A: 1}}); err != nil {
		t.Fatal(err)
	}
	var s state.State
	var watches Watches
	var bids Bids
	var alarms Alarms
	s.Isolate(&in.Prices)
	watches.Reset(n)
	bids.Reset(&in.Prices, &s, &watches)
	bids.SetPT(exact.Transport{Exact: exact.Ratio{Num: 1, Den: 1}, Float: 1}, 1)
	alarms.Reset(&watches)
	r, last := rand.New(rand.NewPCG(1, 1)), make([]Alarm, n)
	for i := range int32(40 * n) {
		w, tick := i%n, 1<<24+r.Uint32N(1<<24)
		watches[w].Version++
		bids.Push(0, in.Price(0, 2), Bid{Distance: int64(tick), Demand: 1, Agent: w, Watch: w, Version: watches[w].Version})
		alarms.Set(w, tick)
		last[w] = Alarm(tick)<<32 | Alarm(w)
	}
	if size := max(cap(bids.suppliers[1].heap), chunkSize*len(alarms.chunks)); size > 5*n {
		t.Errorf("room for %d entries, of which %d are live", size, n)
	}
	slices.Sort(last)
	for _, want := range last {
		_, _, b := bids.First()
		for ; bids.Stale(b); _, _, b = bids.First() {
			bids.Drop()
		}
		if a := alarms.First(); a != want || b.Agent != want.Watch() {
			t.Fatalf("alarm %x and bid %v, want %x", a, b, want)
		}
		bids.Drop()
		alarms.Drop()
	}
}
