package field

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/dsp/fourier"
)

func TestGridIsTheSumOfItsModes(t *testing.T) {
	var f Field
	f.Draw(rand.NewPCG(1, 2))

	src, points := rand.NewPCG(1, 2), [][2]int{{0, 0}, {3, 1021}, {700, 258}}
	f.fillPool(src)
	want := make([]float64, len(points))
	add := func(wx int) {
		var modes row
		f.drawModes(&modes, wx, src)
		for i, p := range points {
			for wy, c := range modes {
				want[i] += real(c * cmplx.Rect(1, 2*math.Pi*float64(wx*p[0]+wy*p[1])/Modes))
			}
		}
	}
	for wx := range half {
		if add(wx); wx != 0 && wx != Modes/2 {
			add(Modes - wx)
		}
	}
	for i, p := range points {
		if got := f.At(float64(p[0])/Modes, float64(p[1])/Modes); math.Abs(got-want[i]) > 1e-11 {
			t.Errorf("at %v: %v, want %v", p, got, want[i])
		}
	}
}

// gonum's transform recovers the modes. Their power times |ω|⁴ must be flat.
func TestSpectrumFallsWithTheFourthPower(t *testing.T) {
	var f Field
	f.Draw(rand.NewPCG(3, 4))
	fft := fourier.NewCmplxFFT(Modes)
	rows := make([][]complex128, Modes)
	for j := range rows {
		rows[j] = make([]complex128, Modes)
		for i := range Modes {
			rows[j][i] = complex(f.node(i, j), 0)
		}
		fft.Coefficients(rows[j], rows[j])
	}
	var power, count [8]float64 // by octave of |ω|
	for wx := range 256 {
		column := make([]complex128, Modes)
		for j := range rows {
			column[j] = rows[j][wx]
		}
		for wy, c := range fft.Coefficients(nil, column)[:256] {
			if w := math.Hypot(float64(wx), float64(wy)); w >= 4 && w < 256 {
				power[int(math.Log2(w))] += math.Pow(2*cmplx.Abs(c)/(Modes*Modes)*w*w, 2)
				count[int(math.Log2(w))]++
			}
		}
	}
	for octave := 2; octave < len(power); octave++ {
		if mean := power[octave] / count[octave]; math.Abs(mean-1) > 4*math.Sqrt(2/count[octave]) {
			t.Errorf("octave %d: mean scaled power %v, want 1", octave, mean)
		}
	}
}

func TestSampleSpansTheUnitInterval(t *testing.T) {
	var f Field
	f.Draw(rand.NewPCG(5, 6))
	b := make([]float64, 4)
	f.Sample(b, []float64{0, 1, 0.3, 0.9999}, []float64{0, 1, 0.6, 0.5})
	if slices.Min(b) != 0 || slices.Max(b) != 1 || b[0] != b[1] {
		t.Errorf("b = %v, want a periodic field from 0 to 1", b)
	}
}

func BenchmarkDraw(b *testing.B) {
	var f Field
	for src := rand.NewPCG(1, 1); b.Loop(); {
		f.Draw(src)
	}
}
