// Package theory holds closed forms for the limit of large N, with
// linear prices and equal demand.
package theory

import "math"

// Complete returns C_1 on the complete graph with the ramp of costs, on the
// sweep down or up.
func Complete(a, pT float64, up bool) float64 {
	switch {
	case a < 1:
		return min(max((1-pT)/(1-a), 0), 1)
	case pT < 1 || up && pT < a:
		return 1
	}
	return 0
}

// Borel returns the share of cascades that have so many switches, on the complete graph
// with uniform b and a < 1. Each switch lowers the price by a/N, and so tempts a
// Poisson number of further agents, with mean a.
func Borel(a float64, size int) float64 {
	s := float64(size)
	return math.Exp(-a*s) * math.Pow(a*s, s-1) / math.Gamma(s+1)
}

// LatticeJumps returns where the lattice with a single source jumps on the way
// down and up. It does so only for a > 2.
func LatticeJumps(a float64) (down, up float64) {
	return math.Sqrt(8 * a), 4*a - math.Sqrt(8*a*(a-1))
}

// Lattice returns C_1 on that lattice. The cluster reaches a distance d at
// which p_T·d = 1 + a·C_1. It is a diamond up to d = 1/2, and is cut by the
// square's sides from there.
func Lattice(a, pT float64, up bool) float64 {
	small := pT >= 2+a
	if a > 2 {
		jumpDown, jumpUp := LatticeJumps(a)
		small = !up && pT >= jumpDown || pT > jumpUp
	}
	switch {
	case small:
		d := 2 / (pT + math.Sqrt(max(pT*pT-8*a, 0)))
		return 2 * d * d
	case pT <= 1+a:
		return 1
	}
	rest := 2 * (pT - 1 - a) / (pT + math.Sqrt(max(pT*pT-8*a*(pT-1-a), 0))) // 1 − d
	return 1 - 2*rest*rest
}

// LatticeGap returns the largest gap of that lattice on the sweep down.
func LatticeGap(a float64) float64 {
	if a <= 2 {
		return 0
	}
	down, _ := LatticeJumps(a)
	return Lattice(a, math.Nextafter(down, 0), false) - 1/a
}
