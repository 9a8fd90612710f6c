package main

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
)

// smallestDependency is the population from which a dependent territory is a
// place of its own.
const smallestDependency = 500_000

// A place is a node of the network: a country, or a region of a divided one.
type place struct {
	site
	id         string
	country    string // three letters; equals id unless the place is a region
	code       string // the country's two letters
	population int64
	gdp        int64 // millions of US dollars

	coastal bool     // countries only
	ports   []string // countries only; most important first
	region  *region  // regions only
}

// buildPlaces returns the places in the order of their ids.
func buildPlaces(src sources, fixes corrections) ([]*place, error) {
	countries, err := joinCountries(src, fixes)
	if err != nil {
		return nil, err
	}
	var places []*place
	for _, country := range countries {
		if src.regions[country.id] == nil {
			places = append(places, country)
			continue
		}
		regions, err := divide(country, src, fixes)
		if err != nil {
			return nil, err
		}
		places = append(places, regions...)
	}
	slices.SortFunc(places, func(a, b *place) int { return cmp.Compare(a.id, b.id) })
	return places, nil
}

// joinCountries matches the atlas with the Factbook, by name unless corrected.
func joinCountries(src sources, fixes corrections) ([]*place, error) {
	var countries []*place
	var errs []error
	joined := map[string]bool{}
	for _, o := range src.atlas.countries {
		files := strings.Fields(fixes.get(fixFactbook, o.id, ""))
		var entries []entry
		for _, e := range src.factbook {
			if slices.Contains(files, e.file) || len(files) == 0 && (e.shortName == o.name || e.longName == o.name) {
				entries = append(entries, e)
				joined[e.file] = true
			}
		}
		if slices.ContainsFunc(entries, entry.eligible) {
			country, err := newCountry(o, entries, fixes)
			countries, errs = append(countries, country), append(errs, err)
		}
	}
	for _, e := range src.factbook {
		if e.eligible() && !joined[e.file] {
			errs = append(errs, fmt.Errorf("the Factbook's %s.json (%s) matches no country in the atlas", e.file, e.shortName))
		}
	}
	return countries, errors.Join(errs...)
}

// eligible reports whether the entry describes a place. The European Union,
// which has no short name, does not.
func (e entry) eligible() bool {
	return e.shortName != "" && e.gdp > 0 && (!e.dependent || e.population >= smallestDependency)
}

// newCountry adds up a country's entries. The last one gives its position.
func newCountry(o outline, entries []entry, fixes corrections) (*place, error) {
	last := entries[len(entries)-1]
	p := &place{
		site:    site{fixes.get(fixName, o.id, o.name), last.centre},
		id:      o.id,
		country: o.id,
		code:    fixes.get(fixCode, o.id, last.code),
		coastal: last.coastal,
		ports:   last.ports,
	}
	for _, e := range entries {
		p.population += e.population
		p.gdp += e.gdp
	}
	if err := p.correctPosition(fixes); err != nil {
		return nil, err
	}
	if p.code == "" || p.population == 0 || p.at == (point{}) {
		return nil, fmt.Errorf("%s lacks a country code, a population or a position", p.id)
	}
	return p, nil
}

// divide returns a country's regions, each at its largest city. They share the
// national population and GDP in proportion to the population of their cities.
func divide(country *place, src sources, fixes corrections) ([]*place, error) {
	var places []*place
	var total int64
	for _, r := range src.regions[country.id] {
		p := &place{country: country.id, code: country.code, region: &r}
		p.id = fixes.get(fixID, country.code+"."+r.adminCode, r.id)
		p.name = fixes.get(fixName, p.id, r.name) + " (" + country.name + ")"
		cities := p.cities(src)
		if len(cities) == 0 {
			return nil, fmt.Errorf("%s has no cities", p.id)
		}
		p.at = cities[0].at
		if err := p.correctPosition(fixes); err != nil {
			return nil, err
		}
		for _, c := range cities {
			p.population += c.population
		}
		total += p.population
		places = append(places, p)
	}
	for _, p := range places {
		share := float64(p.population) / float64(total)
		p.population = int64(math.Round(share * float64(country.population)))
		p.gdp = int64(math.Round(share * float64(country.gdp)))
	}
	return places, nil
}

// correctPosition moves the place if the corrections say so.
func (p *place) correctPosition(fixes corrections) (err error) {
	if text := fixes.get(fixPosition, p.id, ""); text != "" {
		if p.at, err = parsePoint(text); err != nil {
			return fmt.Errorf("position of %s: %w", p.id, err)
		}
	}
	return nil
}

// cities returns the place's cities, largest first.
func (p *place) cities(src sources) []city {
	return slices.DeleteFunc(slices.Clone(src.cities[p.code]), func(c city) bool {
		return p.region != nil && c.adminCode != p.region.adminCode
	})
}
