// Package field draws the paper's smooth random landscape of initial production costs.
package field

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"

	"github.com/hyperc/hyperc/engine/portable"
)

// Modes is the number of frequencies, and of grid points, along each axis.
const Modes = 1024

const (
	// coarse bounds the frequencies that get a draw of their own. They hold
	// all but 0.03% of the variance.
	coarse = 32
	// poolBits sizes the pool of draws from which the other modes pick.
	poolBits = 11
	half     = Modes/2 + 1
)

// Field is a periodic random function on the unit square: the real part of a
// sum over the frequencies ω_x, ω_y from 0 to 1023, except (0, 0), with normal
// amplitudes of variance (ω_x² + ω_y²)⁻² and uniform phases.
//
// To save a million normal draws, each mode with a frequency of 32 or more picks
// independently from a fresh pool of 512 draws, in four quarter-turns each and
// scaled to unit variance. The spectrum is unchanged.
//
// The zero value is ready for Draw, which reuses its 8 MB.
type Field struct {
	// grid holds two rows of values in each line, as real and imaginary parts.
	grid *[Modes / 2][2 * half]complex128
	pool [1 << poolBits]complex128
}

func variate(src rand.Source) complex128 {
	amplitude := portable.Normal(src)
	return scaled(complex(portable.Turn(portable.Uniform(src))), amplitude)
}

func scaled(z complex128, factor float64) complex128 {
	return complex(float64(real(z)*factor), float64(imag(z)*factor))
}

func (f *Field) fillPool(src rand.Source) {
	const draws = len(f.pool) / 4
	power := 0.0
	for i := range draws {
		f.pool[i] = variate(src)
		power += real(times(f.pool[i], cmplx.Conj(f.pool[i])))
	}
	for i := range draws {
		z := scaled(f.pool[i], math.Sqrt(float64(draws)/power))
		f.pool[i], f.pool[draws+i], f.pool[2*draws+i], f.pool[3*draws+i] = z, timesI(z), -z, -timesI(z)
	}
}

// drawModes fills r with the amplitudes of one ω_x, by ω_y.
func (f *Field) drawModes(r *row, wx int, src rand.Source) {
	for wy := 0; wy < Modes; wy += 4 {
		bits := src.Uint64()
		for y := wy; y < wy+4; y, bits = y+1, bits>>poolBits {
			r[y%Modes] = scaled(f.pool[bits%uint64(len(f.pool))], 1/float64(wx*wx+y*y))
		}
	}
	if wx < coarse {
		for wy := range coarse {
			r[wy] = scaled(variate(src), 1/float64(wx*wx+wy*wy))
		}
	}
	if wx == 0 {
		r[0] = 0
	}
}

// Draw replaces f by a new random field.
func (f *Field) Draw(src rand.Source) {
	if f.grid == nil {
		f.grid = new([Modes / 2][2 * half]complex128)
	}
	f.fillPool(src)
	t := tables()
	var r, modes, mirror row
	// On the grid, the real part of mode −ω is that of the conjugate at ω, so
	// half of the ω_x suffice.
	for wx := range half {
		f.drawModes(&modes, wx, src)
		if clear(mirror[:]); wx != 0 && wx != Modes/2 {
			f.drawModes(&mirror, Modes-wx, src)
		}
		for wy, place := range &t.place {
			r[place%Modes] = modes[wy] + cmplx.Conj(mirror[-wy&(Modes-1)])
		}
		t.synthesize(&r)
		for line := range f.grid {
			f.grid[line][2*wx], f.grid[line][2*wx+1] = r[2*line], r[2*line+1]
		}
	}
	// Two real rows share one complex transform.
	for i := range f.grid {
		line := &f.grid[i]
		for wx := 1; wx < Modes/2; wx++ {
			even, odd := scaled(line[2*wx], 0.5), scaled(line[2*wx+1], 0.5)
			r[t.place[wx]%Modes] = even + timesI(odd)
			r[t.place[Modes-wx]%Modes] = cmplx.Conj(even) + timesI(cmplx.Conj(odd))
		}
		for _, wx := range [...]int{0, Modes / 2} {
			r[t.place[wx]] = complex(real(line[2*wx]), real(line[2*wx+1]))
		}
		t.synthesize(&r)
		copy(line[:], r[:])
	}
}

func (f *Field) node(i, j int) float64 {
	z := f.grid[j&(Modes-1)/2][i&(Modes-1)]
	if j&1 == 0 {
		return real(z)
	}
	return imag(z)
}

// At returns the field at (x, y), interpolated bilinearly between grid points.
func (f *Field) At(x, y float64) float64 {
	x, y = float64(x*Modes), float64(y*Modes)
	i, j := int(math.Floor(x)), int(math.Floor(y))
	u, v := x-float64(i), y-float64(j)
	mix := func(a, b, t float64) float64 { return a + float64(t*(b-a)) }
	return mix(mix(f.node(i, j), f.node(i+1, j), u), mix(f.node(i, j+1), f.node(i+1, j+1), u), v)
}

// Sample sets b[i] to the field at (x[i], y[i]), shifted and scaled so that b
// spans [0, 1]. If all values are equal they become 0.
func (f *Field) Sample(b, x, y []float64) {
	for i := range b {
		b[i] = f.At(x[i], y[i])
	}
	low, high := slices.Min(b), slices.Max(b)
	for i := range b {
		if b[i] -= low; high > low {
			b[i] /= high - low
		}
	}
}
