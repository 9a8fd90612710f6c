package portable

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestAgreesWithPackageMath(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	check := func(name string, x, got, want, tolerance float64) {
		if !(math.Abs(got-want) <= tolerance) {
			t.Fatalf("%s(%v) = %v, want %v", name, x, got, want)
		}
	}
	for range 20000 {
		x := (r.Float64() - 0.5) * math.Pow(10, 6*r.Float64()-3)
		y := math.Exp(x)
		check("Exp", x, Exp(x), y, y*1e-15)
		check("Log", y, Log(y), math.Log(y), math.Abs(x)*1e-15)
		check("Pow", y, Pow(y, 0.3), math.Pow(y, 0.3), math.Pow(y, 0.3)*1e-13)
		turns := 2*r.Float64() - 1
		cos, sin := Turn(turns)
		check("cos", turns, cos, math.Cos(2*math.Pi*turns), 2e-15)
		check("sin", turns, sin, math.Sin(2*math.Pi*turns), 2e-15)
	}
	if Exp(0) != 1 || Log(1) != 0 || Exp(-1e9) != 0 || !math.IsInf(Exp(1e9), 1) {
		t.Error("a limit is wrong")
	}
}

func TestNormalMoments(t *testing.T) {
	const n = 100000
	var moments [5]float64
	for src, i := rand.NewPCG(2, 2), 0; i < n; i++ {
		x := Normal(src)
		for k := range moments {
			moments[k] += math.Pow(x, float64(k)) / n
		}
	}
	variances := [5]float64{1, 1, 2, 15, 96}
	for k, want := range [5]float64{1, 0, 1, 0, 3} {
		if math.Abs(moments[k]-want) > 4*math.Sqrt(variances[k]/n) {
			t.Errorf("moment %d is %v, want %v", k, moments[k], want)
		}
	}
}
