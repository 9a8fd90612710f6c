package main

import (
	"encoding/json"
	"fmt"
	"io/fs"
	"slices"
	"strings"
)

// dividedCountries are the countries whose regions are places.
var dividedCountries = []string{"CAN", "CHN", "RUS", "USA"}

// A region is a state, province or federal subject.
type region struct {
	id, name  string
	adminCode string // the region's code in the list of cities
	rings     []ring
}

// A feature is a region as the datamaps package stores it.
type feature struct {
	ID         string
	Properties struct {
		Name         string
		GeoNamesName string `json:"gn_name"`
		GeoNamesCode string `json:"gn_a1_code"`
		HASC         string `json:"code_hasc"`
	}
	Geometry struct {
		Type        string
		Coordinates json.RawMessage
	}
}

// readRegions returns the regions of each divided country.
func readRegions(modules fs.FS) (map[string][]region, error) {
	regions := map[string][]region{}
	for _, country := range dividedCountries {
		name := "datamaps/src/js/data/" + strings.ToLower(country) + ".json"
		file, err := readJSON[struct{ Features []feature }](modules, name)
		if err != nil {
			return nil, err
		}
		for _, f := range file.Features {
			r := f.identify(country)
			if r.adminCode == "" {
				continue // minor islands that belong to no region
			}
			parts, err := decodeParts[polygon](f.Geometry.Type, f.Geometry.Coordinates)
			if err != nil {
				return nil, fmt.Errorf("%s: %s: %w", name, r.name, err)
			}
			r.rings = slices.Concat(parts...)
			regions[country] = append(regions[country], r)
		}
	}
	return regions, nil
}

// identify returns the feature's codes and name, which each country's file
// keeps in other fields.
func (f feature) identify(country string) region {
	if country == "USA" {
		return region{id: "USA-" + f.ID, name: f.Properties.Name, adminCode: f.ID}
	}
	_, letters, _ := strings.Cut(f.Properties.HASC, ".")
	_, adminCode, _ := strings.Cut(f.Properties.GeoNamesCode, ".")
	r := region{id: country + "-" + letters, name: f.Properties.Name, adminCode: adminCode}
	if country == "RUS" {
		r.name = strings.ReplaceAll(f.Properties.GeoNamesName, "'", "")
	}
	return r
}
