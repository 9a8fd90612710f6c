package main

import (
	"math"
	"slices"
)

const (
	// borderStep is the longest piece of a national border, in kilometres,
	// that is assigned to a region as a whole.
	borderStep = 5
	// shortestRegionBorder is the length in kilometres below which a region's
	// border abroad is taken for a mismatch between the two maps.
	shortestRegionBorder = 20
	// sameCorner is the grid, in degrees, on which the outlines of regions are
	// compared, since neighbours do not repeat each other's points exactly.
	sameCorner = 0.01
)

// A border is a pair of neighbouring places, the lower id first.
type border struct{ a, b *place }

func newBorder(a, b *place) border {
	if a.id > b.id {
		a, b = b, a
	}
	return border{a, b}
}

// findBorders returns the land borders in the order of the places.
func findBorders(places []*place, world atlas, fixes corrections) []border {
	abroad, home := nationalBorders(places, world, fixes), regionalBorders(places)
	var borders []border
	for i, a := range places {
		for _, b := range places[i+1:] {
			pair := border{a, b}
			length, touch := abroad[pair]
			if a.region != nil || b.region != nil {
				touch = home[pair] || length >= shortestRegionBorder
			}
			if touch && !fixes.has(fixNoBorder, a.id, b.id) || !touch && fixes.has(fixBorder, a.id, b.id) {
				borders = append(borders, pair)
			}
		}
	}
	return borders
}

// nationalBorders returns the length of each border between places of
// different countries, from the arcs that the countries share in the atlas.
func nationalBorders(places []*place, world atlas, fixes corrections) map[border]float64 {
	parts := map[string][]*place{}
	for _, p := range places {
		parts[p.country] = append(parts[p.country], p)
	}
	sides := make([][]string, len(world.arcs))
	for _, o := range world.countries {
		country := fixes.get(fixMerge, o.id, o.id)
		for _, arc := range o.arcs {
			if parts[country] != nil && !slices.Contains(sides[arc], country) {
				sides[arc] = append(sides[arc], country)
			}
		}
	}
	lengths := map[border]float64{}
	for i, arc := range world.arcs {
		if len(sides[i]) != 2 {
			continue
		}
		for j := 1; j < len(arc); j++ {
			length := geodesic(arc[j-1], arc[j])
			pieces := math.Ceil(length / borderStep)
			for k := 0.5; k < pieces; k++ {
				at := between(arc[j-1], arc[j], k/pieces)
				pair := newBorder(nearestPart(parts[sides[i][0]], at), nearestPart(parts[sides[i][1]], at))
				lengths[pair] += length / pieces
			}
		}
	}
	return lengths
}

// nearestPart returns the place of one country whose outline is nearest to a
// point on that country's border.
func nearestPart(parts []*place, at point) *place {
	nearest := parts[0]
	if len(parts) == 1 {
		return nearest
	}
	least, cosLat := math.Inf(1), math.Cos(at.lat()*radians)
	for _, p := range parts {
		for _, r := range p.region.rings {
			for i := 1; i < len(r); i++ {
				if offset := squaredOffset(at, r[i-1], r[i], cosLat); offset < least {
					least, nearest = offset, p
				}
			}
		}
	}
	return nearest
}

// regionalBorders returns the pairs of regions whose outlines share at least
// two points. Regions that meet at one corner are not neighbours.
func regionalBorders(places []*place) map[border]bool {
	owners := map[point][]*place{}
	shared := map[border]int{}
	borders := map[border]bool{}
	for _, p := range places {
		if p.region == nil {
			continue
		}
		for _, corner := range slices.Concat(p.region.rings...) {
			corner = point{math.Round(corner.lon() / sameCorner), math.Round(corner.lat() / sameCorner)}
			if slices.Contains(owners[corner], p) {
				continue
			}
			for _, other := range owners[corner] {
				pair := newBorder(p, other)
				shared[pair]++
				borders[pair] = shared[pair] >= 2
			}
			owners[corner] = append(owners[corner], p)
		}
	}
	return borders
}
