package field

import (
	"sync"

	"github.com/hyperc/hyperc/engine/portable"
)

// This transform is our own, because those of numeric libraries round
// differently on processors with fused multiply-adds.

// row is the input and output of one transform.
type row [Modes]complex128

type fftTables struct {
	place    [Modes]uint16 // where frequency ω goes in the input: its base-4 digits reversed
	twiddles [][3]complex128
}

var tables = sync.OnceValue(func() *fftTables {
	t := new(fftTables)
	for w := range Modes {
		for digits := 1; digits < Modes; digits *= 4 {
			t.place[w] = t.place[w]*4 + uint16(w/digits%4)
		}
	}
	for quarter := 4; quarter < Modes; quarter *= 4 {
		for j := range quarter {
			var w [3]complex128
			for k := range w {
				w[k] = complex(portable.Turn(float64(j*(k+1)) / float64(4*quarter)))
			}
			t.twiddles = append(t.twiddles, w)
		}
	}
	return t
})

func times(a, b complex128) complex128 {
	return complex(float64(real(a)*real(b))-float64(imag(a)*imag(b)), float64(real(a)*imag(b))+float64(imag(a)*real(b)))
}

func timesI(a complex128) complex128 { return complex(-imag(a), real(a)) }

// synthesize turns amplitudes, each at its place, into the values
// Σ amplitude(ω)·exp(2πi·ωj/Modes) for each j.
func (t *fftTables) synthesize(r *row) {
	const mask = Modes - 1
	for i := 0; i < Modes-3; i += 4 {
		s, d, u, v := r[i]+r[i+2], r[i]-r[i+2], r[i+1]+r[i+3], timesI(r[i+1]-r[i+3])
		r[i], r[i+1], r[i+2], r[i+3] = s+u, d+v, s-u, d-v
	}
	twiddles := t.twiddles
	for quarter := 4; quarter < Modes; twiddles, quarter = twiddles[quarter:], quarter*4 {
		for first := 0; first < Modes; first += 4 * quarter {
			for j := range twiddles[:quarter] {
				w, i := &twiddles[j], first+j
				p0, p1, p2, p3 := &r[i&mask], &r[(i+quarter)&mask], &r[(i+2*quarter)&mask], &r[(i+3*quarter)&mask]
				b, c, e := times(*p1, w[0]), times(*p2, w[1]), times(*p3, w[2])
				s, d, u, v := *p0+c, *p0-c, b+e, timesI(b-e)
				*p0, *p1, *p2, *p3 = s+u, d+v, s-u, d-v
			}
		}
	}
}
