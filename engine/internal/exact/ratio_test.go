package exact

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/hyperc/hyperc/engine/network"
	"github.com/hyperc/hyperc/engine/price"
)

func TestRatiosAgreeWithBigRat(t *testing.T) {
	var in Instance
	g := &network.Graph{N: 3, Edges: [][2]int32{{0, 1}}, Length: 0.7}
	if err := in.Load(Model{Network: g, B: []float64{0, 1, 2}, Price: price.Linear{A: 1}}); err != nil {
		t.Fatal(err)
	}
	random := rand.New(rand.NewPCG(1, 1))
	number := func() int64 { return 1 + random.Int64N(1<<random.IntN(63)) }
	for range 20000 {
		r := Ratio{number(), number()}
		x := big.NewRat(r.Num, r.Den)
		if want, _ := new(big.Rat).Mul(x, &in.exactUnit).Float64(); r != Infinity && in.PT(r) != want {
			t.Fatalf("PT(%v) = %v, want %v", r, in.PT(r), want)
		}
		a, b := number(), number()
		a, b = a-number(), b-number()
		if random.IntN(2) == 0 {
			a, b = r.Num+random.Int64N(3)-1, -r.Den
		}
		if want := x.Add(x.Mul(x, big.NewRat(b, 1)), big.NewRat(a, 1)).Sign(); r.Sign(a, b) != want {
			t.Fatalf("%v.Sign(%d, %d) = %d, want %d", r, a, b, r.Sign(a, b), want)
		}
	}
	for _, pT := range []float64{0.3, 1e-9, 0.1234567890123456, 7} {
		if got := in.PT(in.Ratio(pT)); got != pT {
			t.Errorf("%v comes back as %v", pT, got)
		}
	}
}

func TestDecimalsKeepTheirTies(t *testing.T) {
	for _, n := range []int{4, 300, 700, 999983} {
		var in Instance
		g := &network.Graph{N: n, Edges: [][2]int32{{0, 1}, {0, 2}, {0, 3}}, Lengths: []float64{0.1, 0.2, 0.3}}
		b := make([]float64, n)
		b[0], b[1], b[2], b[3] = 0.1, 0.2, 0.3, 3/float64(n)
		if err := in.Load(Model{Network: g, B: b, Price: price.Linear{A: 1}}); err != nil {
			t.Fatal(err)
		}
		if l, b := in.Lengths, in.Base; l[0]+l[1] != l[2] || b[0]+b[1] != b[2] || b[3] != 3*in.Step {
			t.Errorf("N = %d: lengths %v, prices %v, step %d", n, l[:3], b[:4], in.Step)
		}
	}
}
