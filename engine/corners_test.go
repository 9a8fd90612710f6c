package engine

import (
	"slices"
	"testing"

	"github.com/hyperc/hyperc/engine/internal/plain"
	"github.com/hyperc/hyperc/engine/network"
	"github.com/hyperc/hyperc/engine/price"
)

// Node 0 buys from node 1, and still supplies node 2. Then node 3 joins with so large a demand that the
// price of node 0 falls below any that was expected of it. No neighbour tells node 0 of its own offer.
func TestASupplierReturnsToItselfOnceALargeBuyerHasJoined(t *testing.T) {
	const n = 40
	model := Model{
		Network: &network.Graph{N: n, Edges: [][2]int32{{0, 1}, {0, 2}, {2, 3}}, Lengths: []float64{0.1, 1, 0.01}},
		B:       slices.Repeat([]float64{10}, n), Demand: slices.Repeat([]float64{1}, n), Price: price.Linear{A: 0.01},
	}
	model.B[0], model.B[1], model.Demand[3] = 1, 0, 100
	suppliers, same := []int{1, 1, 0}, []int32{1, 1, 0}
	for i := len(suppliers); i < n; i++ {
		suppliers, same = append(suppliers, i), append(same, int32(i))
	}
	r := race{Market: new(Market)}
	if err := r.reset(model, Local, plainLocal); err != nil {
		t.Fatal(err)
	}
	err := r.check(func() (*Leg, error) { return r.Restore(suppliers, 1) }, func() ([]plain.Switch, error) { return r.twin.Restore(same, r.in.Ratio(1)) })
	if err != nil || r.Supplier(0) != 0 || r.Size(0) != 3 {
		t.Errorf("node 0 buys from %d and supplies %d agents: %v", r.Supplier(0), r.Size(0), err)
	}
}
