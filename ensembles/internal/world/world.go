// Package world is the built-in world transport network: countries and the
// regions of Canada, China, Russia and the USA, joined by land borders and by
// sea routes between their harbours.
//
// The program in generate rebuilds the embedded data, data/NOTICE credits its
// sources and docs/background/world.md describes it. All distances are stored as
// whole kilometres, so the network is the same on every CPU, bit for bit.
package world

// A Place is a node of the network: a country, or a region of a large country.
type Place struct {
	// ID is a short unique code such as DEU or USA-CA. Name is unique too.
	ID, Name string
	// Lon and Lat are the position in degrees. Demand is 1.15 times the share
	// of world population plus the share of world GDP, scaled to a total of 1.
	Lon, Lat, Demand float64
}

// Places returns the nodes in the order of their IDs. Callers must not modify
// the slice.
func Places() []Place { return network().places }

// Edges returns the pairs of linked places, as indices into [Places], and their
// lengths in kilometres. The order is ascending, whatever tS is.
//
// Neighbours are linked by land. Any two places with harbours are linked by the
// ways to both harbours plus tS times the sea route; tS must be positive. A
// pair with both links appears once, with the shorter.
func Edges(tS float64) (edges [][2]int32, lengths []float64) {
	links := network().links
	edges, lengths = make([][2]int32, len(links)), make([]float64, len(links))
	for i, l := range links {
		edges[i], lengths[i] = l.ends, l.length(tS)
	}
	return edges, lengths
}

// Coastlines returns coarse outlines of the land as a backdrop for maps. Each
// is a list of longitudes and latitudes that ends on its first point and does
// not cross ±180°. Antarctica is left out. Callers must not modify the slices.
func Coastlines() [][][2]float64 { return coastlines() }

// A link holds the ways between two places, in kilometres.
type link struct {
	ends       [2]int32
	land       float64 // zero without a common border
	sea        float64 // zero unless both places have harbours
	toHarbours float64 // from both places to their harbours
}

// length returns the shorter of the link's ways.
func (l link) length(tS float64) float64 {
	if l.sea == 0 {
		return l.land
	}
	bySea := l.toHarbours + float64(tS*l.sea) // the conversion forbids a fused multiply-add
	if l.land == 0 {
		return bySea
	}
	return min(l.land, bySea)
}
