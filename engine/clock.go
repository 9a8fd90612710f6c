package engine

import (
	"math"

	"github.com/hyperc/hyperc/engine/internal/exact"
)

// blur bounds the error of price + p·distance in floating point wherever its
// sign is in doubt. Prices and their differences stay below 2⁵¹.
const blur = 16

// clock is p_T and its direction.
type clock struct {
	p exact.Ratio
	// now is p as a float during a cascade. In the search for the next
	// threshold it moves on, but never past that threshold.
	now float64
	// epsilon is −1 going down, +1 going up and 0 in a jump.
	epsilon   int64
	heading   float64 // epsilon as a float
	last      float64 // the end of the sweep, times the heading
	driftRate float64
	flip      uint64 // all ones going down
	origin    uint64
}

func (c *clock) set(p exact.Ratio) {
	c.p = p
	c.pass(p.Float())
}

func (c *clock) pass(now float64) { c.now, c.driftRate = now, drift/(now+0x1p-100) }

func (c *clock) head(epsilon int64) {
	c.epsilon, c.heading = epsilon, float64(epsilon)
	c.flip, c.origin = 0, math.Float64bits(0x1p-127)
	c.last = math.Inf(1)
	if epsilon < 0 {
		c.last = 0
		c.flip, c.origin = ^uint64(0), ^math.Float64bits(0x1p127)
	}
}

// A tick is p_T in 32 bits, 24 of them for the mantissa. Ticks grow as the
// sweep goes on, in either direction.
type tick = uint32

const (
	never    tick = math.MaxUint32
	tickBits      = 28 // the bits of a float64 that a tick drops
)

// tickOf returns the last tick that is not after p.
func (c *clock) tickOf(p float64) tick {
	b := min(max(int64(math.Float64bits(p)), int64(math.Float64bits(0x1p-100))), int64(math.Float64bits(0x1p100)))
	return tick((uint64(b) ^ c.flip - c.origin) >> tickBits)
}

// tickBefore is like tickOf for a p that may be a few roundings late.
func (c *clock) tickBefore(p float64) tick { return c.tickOf(p - p*c.heading*0x1p-45) }

// tickAfter is like tickOf for a p that may be a few roundings early.
func (c *clock) tickAfter(p float64) tick { return c.tickOf(p + p*c.heading*0x1p-45) }

func (c *clock) timeOf(t tick) float64 {
	return math.Float64frombits((uint64(t)<<tickBits + c.origin) ^ c.flip)
}

// sign returns a number with the sign of price + (p + ε)·distance, for an
// infinitesimal ε with the sign of epsilon. Floats decide the clear cases.
func (c *clock) sign(price, distance, epsilon int64) int64 {
	if x := float64(price) + c.now*float64(distance); x > blur {
		return 1
	} else if x < -blur {
		return -1
	}
	if s := c.p.Sign(price, distance); s != 0 {
		return int64(s)
	}
	return epsilon * distance
}
