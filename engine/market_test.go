package engine

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/hyperc/hyperc/engine/network"
	"github.com/hyperc/hyperc/engine/price"
)

func TestBadModelsAreRefusedByName(t *testing.T) {
	for want, spoil := range map[string]func(*Model){
		"no nodes":           func(m *Model) { m.Network = nil },
		"values of b":        func(m *Model) { m.B = m.B[:2] },
		"b = NaN":            func(m *Model) { m.B[1] = math.NaN() },
		"demand -1":          func(m *Model) { m.Demand = []float64{1, -1, 1} },
		"total demand":       func(m *Model) { m.Demand = []float64{0, 0, 0} },
		"length 0":           func(m *Model) { m.Network.Lengths[0] = 0 },
		"more digits":        func(m *Model) { m.Network.Lengths[0] = 1e-20 },
		"not two nodes":      func(m *Model) { m.Network.Edges[0][1] = 3 },
		"too small beside b": func(m *Model) { m.Price = price.Linear{A: 1e-18} },
		"rises":              func(m *Model) { m.Price = price.Linear{A: -1} },
		"split their demand": func(m *Model) { m.Price = price.Func(func(_ int, s float64) float64 { return s * (s - 1) }) },
		"price factors":      func(m *Model) { m.Price = price.PerNode{Form: price.Linear{A: 1}} },
	} {
		model := Model{
			Network: &network.Graph{N: 3, Edges: [][2]int32{{0, 1}, {1, 2}}, Lengths: []float64{1, 2}},
			B:       []float64{0, 1, 2}, Price: price.Linear{A: 1},
		}
		spoil(&model)
		if err := new(Market).Reset(model, Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error %v, want one that says %q", err, want)
		}
	}
}

func TestSweepsGoOneWay(t *testing.T) {
	var m Market
	if err := m.Reset(randomModel(rand.New(rand.NewPCG(1, 1))), Options{}); err != nil {
		t.Fatal(err)
	}
	must(m.Down(1))
	for i, move := range []func(float64) (*Leg, error){m.Down, m.Up, m.Jump} {
		if _, err := move([]float64{2, 0.5, math.NaN()}[i]); err == nil {
			t.Errorf("move %d was accepted", i)
		}
	}
}

func TestWarmMarketHardlyAllocates(t *testing.T) {
	var m Market
	var g network.Graph
	random := rand.New(rand.NewPCG(1, 1))
	g.SmallWorld(3000, 8, 0.01, random)
	model := Model{Network: &g, B: make([]float64, g.N), Price: price.Linear{A: 1}}
	for i := range model.B {
		model.B[i] = random.Float64()
	}
	allocations := testing.AllocsPerRun(2, func() {
		if err := m.Reset(model, Options{Ranks: 5}); err != nil {
			t.Fatal(err)
		}
		must(m.Down(0))
	})
	if allocations > 20 {
		t.Errorf("%v allocations a realization", allocations)
	}
}

func TestAClonedLegOutlivesItsMarket(t *testing.T) {
	var market Market
	loop := func(a float64) (down, up *Leg) {
		model := Model{Network: new(network.Graph), B: []float64{0.25, 0.5, 0.75, 1}, Price: price.Linear{A: a}}
		model.Network.Complete(4)
		errReset := market.Reset(model, Options{Ranks: 2, Samples: []float64{0.5, 1, 2, 4}})
		down, errDown := market.Down(0)
		up, errUp := market.Up(math.Inf(1))
		if err := errors.Join(errReset, errDown, errUp); err != nil {
			t.Fatal(err)
		}
		return down, up
	}
	describe := func(down, up *Leg) string { return fmt.Sprint(down.Peak, down.Curve, up.Curve, LoopArea(down, up)) }
	down, up := loop(3)
	want, keptDown, keptUp := describe(down, up), down.Clone(), up.Clone()
	if describe(loop(0)) == want || describe(keptDown, keptUp) != want {
		t.Errorf("the clones hold %s, want %s", describe(keptDown, keptUp), want)
	}
}
