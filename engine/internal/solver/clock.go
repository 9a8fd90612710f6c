package solver

import (
	"math"

	"github.com/hyperc/hyperc/engine/internal/exact"
	"github.com/hyperc/hyperc/engine/internal/queue"
)

// clock is p_T and its direction. It turns values of p_T into ticks, which keep
// 24 bits of the mantissa and grow as the sweep goes on, in either direction.
type clock struct {
	// In the search for the next threshold, p.Float may run ahead of p.Exact, but
	// never past that threshold. p.Sign must not be used then.
	p         exact.Transport
	epsilon   int64   // −1 going down, +1 going up and 0 in a jump
	direction float64 // epsilon as a float
	endPT     float64 // a little beyond the p_T at which this sweep ends
	end       float64 // endPT times the direction
	driftRate float64 // drift over p_T

	tickFlip   uint64 // all ones going down
	tickOrigin uint64
}

// tickShift is how many bits of a float64 a tick drops.
const tickShift = 28

func (c *clock) setPT(p exact.Ratio) {
	c.p.Exact = p
	c.runAhead(p.Float())
}

func (c *clock) runAhead(p float64) { c.p.Float, c.driftRate = p, drift/(p+0x1p-100) }

// setCourse says in which direction p_T is to move, and how far.
func (c *clock) setCourse(epsilon int64, limit exact.Ratio) {
	c.epsilon, c.direction = epsilon, float64(epsilon)
	c.endPT = limit.Float() * (1 + c.direction*0x1p-40)
	c.end = c.endPT * c.direction
	if epsilon < 0 {
		c.tickFlip, c.tickOrigin = ^uint64(0), ^math.Float64bits(0x1p127)
	} else {
		c.tickFlip, c.tickOrigin = 0, math.Float64bits(0x1p-127)
	}
}

// tieEpsilon is the ε that orders equal costs. A jump prefers the shorter path.
func (c *clock) tieEpsilon() int64 { return c.epsilon | 1 }

// sooner reports whether the sweep reaches p before q.
func (c *clock) sooner(p, q exact.Ratio) bool { return q.Cmp(p) == int(c.epsilon) }

// threshold returns the p_T at which an offer turns gainful that is so much
// dearer and further than its rival, if the sweep goes that way.
func (c *clock) threshold(dearer, further int64) (p exact.Ratio, exists bool) {
	p = exact.Ratio{Num: c.epsilon * dearer, Den: -c.epsilon * further}
	return p, p.Num > 0 && p.Den > 0
}

// tickOf returns the last tick that is not after p.
func (c *clock) tickOf(p float64) queue.Tick {
	least, most := int64(math.Float64bits(0x1p-100)), int64(math.Float64bits(0x1p100))
	bits := uint64(min(max(int64(math.Float64bits(p)), least), most))
	return queue.Tick((bits ^ c.tickFlip - c.tickOrigin) >> tickShift)
}

// tickBefore is like tickOf for a p that may be a few roundings late.
func (c *clock) tickBefore(p float64) queue.Tick { return c.tickOf(p - p*c.direction*0x1p-45) }

// tickAfter is like tickOf for a p that may be a few roundings early.
func (c *clock) tickAfter(p float64) queue.Tick { return c.tickOf(p + p*c.direction*0x1p-45) }

// timeOf returns the p_T at which a tick begins.
func (c *clock) timeOf(t queue.Tick) float64 {
	return math.Float64frombits((uint64(t)<<tickShift + c.tickOrigin) ^ c.tickFlip)
}

// ratioOf returns the time of a tick as a ratio, if its terms fit.
func ratioOf(p float64) (r exact.Ratio, fits bool) {
	const mantissaBits = 53 - tickShift
	fraction, exponent := math.Frexp(p)
	if shift := mantissaBits - exponent; shift >= 0 {
		return exact.Ratio{Num: int64(fraction * (1 << mantissaBits)), Den: 1 << min(shift, 62)}, shift <= 62
	}
	return exact.Ratio{Num: int64(min(p, 0x1p52)), Den: 1}, p < 0x1p52
}
