package main

import (
	"encoding/json"
	"fmt"
	"io/fs"
	"slices"
)

// An atlas is a world map whose countries share the arcs of common borders.
type atlas struct {
	arcs      [][]point
	land      []polygon // without the Antarctic
	countries []outline
}

// An outline is a country in the atlas.
type outline struct {
	id, name string
	arcs     []int
}

// topology is the part of a TopoJSON file that the atlas needs.
type topology struct {
	Transform struct{ Scale, Translate point }
	Arcs      [][]point
	Objects   struct {
		Land, Countries struct{ Geometries []shape }
	}
}

// A shape is a TopoJSON polygon or multipolygon.
type shape struct {
	Type       string
	Arcs       json.RawMessage
	Properties struct{ Name, A3 string }
}

// readAtlas reads a quantized TopoJSON world map.
func readAtlas(modules fs.FS, name string) (atlas, error) {
	topo, err := readJSON[topology](modules, name)
	if err != nil {
		return atlas{}, err
	}
	a := atlas{arcs: topo.decodeArcs()}
	for _, s := range topo.Objects.Land.Geometries {
		parts, err := decodeParts[[][]int](s.Type, s.Arcs)
		if err != nil {
			return a, fmt.Errorf("%s: land: %w", name, err)
		}
		for _, part := range parts {
			if p := a.stitch(part); !p.antarctic() {
				a.land = append(a.land, p)
			}
		}
	}
	for _, s := range topo.Objects.Countries.Geometries {
		parts, err := decodeParts[[][]int](s.Type, s.Arcs)
		if err != nil {
			return a, fmt.Errorf("%s: %s: %w", name, s.Properties.Name, err)
		}
		country := outline{id: s.Properties.A3, name: s.Properties.Name}
		for _, ref := range slices.Concat(slices.Concat(parts...)...) {
			country.arcs = append(country.arcs, max(ref, ^ref))
		}
		a.countries = append(a.countries, country)
	}
	return a, nil
}

// decodeArcs turns the quantized steps of each arc into positions.
func (t topology) decodeArcs() [][]point {
	scale, origin := t.Transform.Scale, t.Transform.Translate
	arcs := make([][]point, len(t.Arcs))
	for i, steps := range t.Arcs {
		var x, y float64
		for _, step := range steps {
			x, y = x+step[0], y+step[1]
			arcs[i] = append(arcs[i], point{origin[0] + float64(x*scale[0]), origin[1] + float64(y*scale[1])})
		}
	}
	return arcs
}

// stitch joins arcs into rings. A negative reference ^i is arc i reversed.
func (a atlas) stitch(rings [][]int) polygon {
	p := make(polygon, len(rings))
	for i, refs := range rings {
		for _, ref := range refs {
			arc := slices.Clone(a.arcs[max(ref, ^ref)])
			if ref < 0 {
				slices.Reverse(arc)
			}
			if len(p[i]) > 0 {
				arc = arc[1:]
			}
			p[i] = append(p[i], arc...)
		}
	}
	return p
}

// decodeParts decodes a TopoJSON or GeoJSON geometry as a list of polygons.
func decodeParts[Part [][]int | polygon](kind string, raw json.RawMessage) ([]Part, error) {
	parts := make([]Part, 1)
	var err error
	switch kind {
	case "Polygon":
		err = json.Unmarshal(raw, &parts[0])
	case "MultiPolygon":
		err = json.Unmarshal(raw, &parts)
	default:
		err = fmt.Errorf("geometry %q is not a polygon", kind)
	}
	return parts, err
}
