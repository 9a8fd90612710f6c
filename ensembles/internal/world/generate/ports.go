package main

import (
	"io/fs"
	"maps"
	"slices"
)

// readPorts returns the ports that have a position, by country code.
func readPorts(modules fs.FS) (map[string][]site, error) {
	type port struct {
		Name        string
		Coordinates []float64
	}
	byLocode, err := readJSON[map[string]port](modules, "sea-ports/lib/ports.json")
	if err != nil {
		return nil, err
	}
	ports := map[string][]site{}
	for _, locode := range slices.Sorted(maps.Keys(byLocode)) {
		if p := byLocode[locode]; len(p.Coordinates) == 2 {
			country := locode[:2]
			ports[country] = append(ports[country], site{p.Name, point(p.Coordinates)})
		}
	}
	return ports, nil
}
