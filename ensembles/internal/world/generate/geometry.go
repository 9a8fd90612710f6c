package main

import "math"

// earthRadius is the Earth's mean radius in kilometres.
const earthRadius = 6371.0088

// radians converts from degrees by multiplication.
const radians = math.Pi / 180

// A point is a longitude and a latitude in degrees.
type point [2]float64

func (p point) lon() float64 { return p[0] }
func (p point) lat() float64 { return p[1] }

// A ring is a closed line: its last point repeats its first.
type ring []point

// A polygon is an outer ring followed by its holes.
type polygon []ring

// geodesic returns the great-circle distance between two points in kilometres.
func geodesic(a, b point) float64 {
	north := math.Sin((b.lat() - a.lat()) * radians / 2)
	east := math.Sin((b.lon() - a.lon()) * radians / 2)
	h := north*north + math.Cos(a.lat()*radians)*math.Cos(b.lat()*radians)*east*east
	return 2 * earthRadius * math.Asin(math.Sqrt(min(h, 1)))
}

// between returns the point a fraction t of the way from a to b on the map.
func between(a, b point, t float64) point {
	return point{a.lon() + t*(b.lon()-a.lon()), a.lat() + t*(b.lat()-a.lat())}
}

// unwrapped returns the ring without jumps at ±180°, so that its longitudes
// may leave that range.
func (r ring) unwrapped() ring {
	out := make(ring, len(r))
	for i, p := range r {
		if i > 0 {
			p[0] += 360 * math.Round((out[i-1].lon()-p.lon())/360)
		}
		out[i] = p
	}
	return out
}

// antarctic reports whether the polygon lies in the Antarctic, which has no
// places or sea routes and whose coast cannot be unwrapped.
func (p polygon) antarctic() bool { return p[0][0].lat() < southLimit }

// squaredOffset returns the squared distance from p to the segment ab, in
// degrees of latitude on a flat map centred on p. It is for ranking segments.
func squaredOffset(p, a, b point, cosLat float64) float64 {
	x, y := (a.lon()-p.lon())*cosLat, a.lat()-p.lat()
	dx, dy := (b.lon()-a.lon())*cosLat, b.lat()-a.lat()
	if length := dx*dx + dy*dy; length > 0 {
		t := max(0, min(1, -(x*dx+y*dy)/length))
		x, y = x+t*dx, y+t*dy
	}
	return x*x + y*y
}
