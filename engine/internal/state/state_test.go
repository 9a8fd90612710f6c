package state

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hyperc/hyperc/engine/internal/exact"
	"github.com/hyperc/hyperc/engine/network"
	"github.com/hyperc/hyperc/engine/price"
)

func TestStateEqualsARecount(t *testing.T) {
	var s State
	for seed := range uint64(100) {
		r := rand.New(rand.NewPCG(seed, 1))
		n := 2 + r.IntN(20)
		model := exact.Model{Network: &network.Graph{N: n}, Price: price.Power{A: 1, Scale: 0.1, Exponent: 0.5}}
		suppliers := make([]int, n)
		for i := range n {
			model.B, model.Demand, suppliers[i] = append(model.B, r.Float64()), append(model.Demand, r.Float64()), i
		}
		var in exact.Instance
		if err := in.Load(model); err != nil {
			t.Fatal(err)
		}
		s.Isolate(&in.Prices)
		for step := range 100 {
			i, k := r.IntN(n), r.IntN(min(n, 5))
			switch {
			case step%25 == 24:
				r.Shuffle(n, func(i, j int) { suppliers[i], suppliers[j] = suppliers[j], suppliers[i] })
				s.Assign(suppliers)
			case k != suppliers[i]:
				s.Move(int32(i), int32(k), in.Price(int32(k), s.Clusters[k].Production+in.Demand(int32(i))), int64(step))
				suppliers[i] = k
				if s.Agents[i].Distance != int64(step) {
					t.Fatalf("seed %d: agent %d has lost its distance", seed, i)
				}
			}
			clusters, sizes := make([]Cluster, n), make([]int32, n)
			for i, k := range suppliers {
				if int(s.Agents[i].Supplier) != k {
					t.Fatalf("seed %d: agent %d buys from %d, want %d", seed, i, s.Agents[i].Supplier, k)
				}
				clusters[k].Size++
				clusters[k].Production += in.Demand(int32(i))
			}
			for k := range clusters {
				clusters[k].Price, sizes[k] = in.Price(int32(k), clusters[k].Production), clusters[k].Size
			}
			slices.Sort(sizes)
			slices.Reverse(sizes)
			if !slices.Equal(s.Clusters, clusters) || !slices.Equal(s.Sizes(), sizes) {
				t.Fatalf("seed %d: clusters %v of sizes %v, want %v and %v", seed, s.Clusters, s.Sizes(), clusters, sizes)
			}
		}
	}
}
