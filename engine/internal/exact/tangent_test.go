package exact

import (
	"math/rand/v2"
	"testing"

	"github.com/hyperc/hyperc/engine/network"
	"github.com/hyperc/hyperc/engine/price"
)

func TestTangentsBoundThePrices(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 300 {
		a, scale := 10*r.Float64(), []float64{0.001, 0.05, 3}[r.IntN(3)]
		curve := []price.Form{price.Linear{A: a}, price.Exponential{A: a, Scale: scale}, price.Power{A: a, Scale: scale, Exponent: 3 * r.Float64()}}[r.IntN(3)]
		var in Instance
		if err := in.Load(Model{
			Network: &network.Graph{N: 2}, B: []float64{0, 1}, Demand: []float64{r.Float64(), 1}, ScaleDemand: true,
			Price: price.PerNode{Form: curve, Factors: []float64{2 * r.Float64(), 1}},
		}); err != nil || !in.Concave {
			t.Fatalf("%v is not concave, or: %v", curve, err)
		}
		for range 100 {
			production := r.Int64N(in.Total) >> r.IntN(12)
			change, asked := r.Int64N(production+1)>>r.IntN(30), in.Price(0, production)
			tangent, x := in.Tangent(0, production, asked), float64(change)
			if fall := asked - in.Price(0, production+change); float64(fall-mostNoise) > x*tangent.Slope {
				t.Fatalf("%v falls by %d from %d over %d, beyond %v", curve, fall, production, change, tangent)
			}
			rise := in.Price(0, production-change) - asked
			if float64(rise-mostNoise)*(1-x*tangent.Bend) > x*tangent.Slope && x*tangent.Bend < 1 {
				t.Fatalf("%v rises by %d from %d over %d, beyond %v", curve, rise, production, change, tangent)
			}
			// The bound is of use only if it is tight over a short way.
			if x*tangent.Bend < 0.1 && x*tangent.Slope > 1.2*float64(rise+10) {
				t.Fatalf("%v rises by only %d from %d over %d, with %v", curve, rise, production, change, tangent)
			}
		}
	}
}
