package delaunay

import (
	"math"
	"math/big"
)

type point struct{ x, y float64 }

// Each predicate first evaluates its determinant in floating point, and trusts
// the sign only beyond a bound on the rounding error that holds with or without
// fused multiply-adds. Otherwise it computes in exact fractions.
const (
	orientError   = 0x1p-50
	inCircleError = 0x1p-48
	underflow     = 0x1p-900
)

// orient is positive if a, b, c turn left, negative if right, and zero on a line.
func orient(a, b, c point) float64 {
	left, right := (a.x-c.x)*(b.y-c.y), (a.y-c.y)*(b.x-c.x)
	if det := left - right; math.Abs(det) > orientError*(math.Abs(left)+math.Abs(right))+underflow {
		return det
	}
	return float64(cross(minus(a, c), minus(b, c)).Sign())
}

// inCircle reports whether d lies strictly inside the circle through a, b and
// c, which turn left.
func inCircle(a, b, c, d point) bool {
	ax, ay, bx, by, cx, cy := a.x-d.x, a.y-d.y, b.x-d.x, b.y-d.y, c.x-d.x, c.y-d.y
	aa, bb, cc := ax*ax+ay*ay, bx*bx+by*by, cx*cx+cy*cy
	det := aa*(bx*cy-by*cx) + bb*(cx*ay-cy*ax) + cc*(ax*by-ay*bx)
	// Each cross product's terms add up to at most the mean of two squares.
	if math.Abs(det) > inCircleError*(aa*bb+bb*cc+cc*aa)+underflow {
		return det > 0
	}
	v := [3]vector{minus(a, d), minus(b, d), minus(c, d)}
	sum := new(big.Rat)
	for i, p := range v {
		term := new(big.Rat).Mul(p.x, p.x)
		term.Add(term, new(big.Rat).Mul(p.y, p.y))
		sum.Add(sum, term.Mul(term, cross(v[(i+1)%3], v[(i+2)%3])))
	}
	return sum.Sign() > 0
}

type vector struct{ x, y *big.Rat }

func minus(p, q point) vector {
	difference := func(a, b float64) *big.Rat {
		r := new(big.Rat).SetFloat64(a)
		return r.Sub(r, new(big.Rat).SetFloat64(b))
	}
	return vector{difference(p.x, q.x), difference(p.y, q.y)}
}

func cross(u, v vector) *big.Rat {
	r := new(big.Rat).Mul(u.x, v.y)
	return r.Sub(r, new(big.Rat).Mul(u.y, v.x))
}
