package main

import (
	"math"
	"slices"
)

// coastlines returns the outer rings of the land, cut at ±180° and rounded to
// a tenth of a degree.
func coastlines(land []polygon) []ring {
	var outlines []ring
	for _, p := range land {
		whole := p[0].unwrapped()
		for _, shift := range []float64{-360, 0, 360} {
			part := slices.Clone(whole)
			for i := range part {
				part[i][0] += shift
			}
			if part = part.clipped(180).clipped(-180).rounded(); len(part) > 3 {
				outlines = append(outlines, part)
			}
		}
	}
	return outlines
}

// clipped returns the part of the ring on Greenwich's side of a meridian.
func (r ring) clipped(meridian float64) ring {
	inside := func(p point) bool { return p.lon()/meridian < 1 }
	var out ring
	for i := 1; i < len(r); i++ {
		a, b := r[i-1], r[i]
		if inside(a) {
			out = append(out, a)
		}
		if inside(a) != inside(b) {
			out = append(out, between(a, b, (meridian-a.lon())/(b.lon()-a.lon())))
		}
	}
	if len(out) == 0 {
		return nil
	}
	return append(out, out[0])
}

// rounded returns the ring in tenths of a degree, without repeated points.
func (r ring) rounded() ring {
	out := make(ring, len(r))
	for i, p := range r {
		out[i] = point{math.Round(p.lon()*10) / 10, math.Round(p.lat()*10) / 10}
	}
	return slices.Compact(out)
}
