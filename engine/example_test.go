package engine_test

import (
	"fmt"
	"log"
	"math"

	"github.com/hyperc/hyperc/engine"
	"github.com/hyperc/hyperc/engine/network"
	"github.com/hyperc/hyperc/engine/price"
)

// On a complete graph with strong economies of scale, all agents join the
// cheapest supplier in one cascade, and stay until p_T is much higher.
func Example() {
	var g network.Graph
	g.Complete(100)
	b := make([]float64, g.N)
	for i := range b {
		b[i] = float64(i+1) / 100
	}
	var m engine.Market
	if err := m.Reset(engine.Model{Network: &g, B: b, Price: price.Linear{A: 2}}, engine.Options{}); err != nil {
		log.Fatal(err)
	}
	down, err := m.Down(0)
	if err != nil {
		log.Fatal(err)
	}
	up, err := m.Up(math.Inf(1))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(down.MaxGap, "agents join at", down.MaxGapPT, "and leave at", up.MaxGapPT)
	fmt.Printf("loop area %.4f\n", engine.LoopArea(down, up)/100)
	// Output:
	// 99 agents join at 1.01 and leave at 1.99
	// loop area 0.9702
}

// printer is an Observer that prints each switch.
type printer struct{ market *engine.Market }

func (p printer) Begin()                   { fmt.Println("at p_T =", p.market.PT()) }
func (printer) Switch(agent, from, to int) { fmt.Println(agent, "leaves", from, "for", to) }
func (printer) Settled()                   {}

// Any falling function can be the price, and demand can be unequal.
func ExampleObserver() {
	model := engine.Model{
		Network: &network.Graph{N: 3, Edges: [][2]int32{{0, 1}, {1, 2}}, Lengths: []float64{1, 2}},
		B:       []float64{0, 1, 2},
		Demand:  []float64{1, 3, 5},
		Price:   price.Func(func(_ int, s float64) float64 { return -math.Min(s, 4) }),
	}
	var m engine.Market
	if err := m.Reset(model, engine.Options{Solver: engine.Global, Observer: printer{&m}}); err != nil {
		log.Fatal(err)
	}
	if _, err := m.Down(0); err != nil {
		log.Fatal(err)
	}
	// Output:
	// at p_T = 2
	// 1 leaves 1 for 0
	// at p_T = 0.6666666666666666
	// 2 leaves 2 for 0
}

// A settled state can lose an edge and settle again.
func ExampleMarket_Rewire() {
	model := engine.Model{
		Network: &network.Graph{N: 3, Edges: [][2]int32{{0, 1}, {1, 2}}, Length: 1},
		B:       []float64{0, 1, 2},
		Price:   price.Linear{A: 1},
	}
	var m engine.Market
	if err := m.Reset(model, engine.Options{}); err != nil {
		log.Fatal(err)
	}
	if _, err := m.Jump(0.5); err != nil {
		log.Fatal(err)
	}
	fmt.Println(m.Supplier(0), m.Supplier(1), m.Supplier(2))

	model.Network = &network.Graph{N: 3, Edges: [][2]int32{{1, 2}}, Length: 1}
	if _, err := m.Rewire(model.Network); err != nil {
		log.Fatal(err)
	}
	fmt.Println(m.Supplier(0), m.Supplier(1), m.Supplier(2))
	fmt.Println(engine.Certify(model, []int{0, 1, 1}, 0.5))
	// Output:
	// 0 0 0
	// 0 1 1
	// <nil>
}
