package main

import (
	"errors"
	"fmt"
	"strings"
)

// A harbour is the port through which a place reaches the sea.
type harbour struct {
	site
	place *place
}

// findHarbours returns the harbours in the order of their places. A region has
// one only if the corrections name it.
func findHarbours(places []*place, src sources, fixes corrections) ([]harbour, error) {
	var harbours []harbour
	var errs []error
	for _, p := range places {
		choice := fixes.get(fixHarbour, p.id, "")
		if choice == "none" || choice == "" && !p.coastal {
			continue
		}
		port, err := locateHarbour(p, choice, src)
		if err != nil {
			errs = append(errs, fmt.Errorf("harbour of %s: %w", p.id, err))
		}
		harbours = append(harbours, harbour{port, p})
	}
	return harbours, errors.Join(errs...)
}

// locateHarbour finds the chosen port, given as "name" or "name @lon,lat", or
// without a choice the first of the place's ports whose position is known.
// Cities come before the list of ports, whose positions are less reliable.
func locateHarbour(p *place, choice string, src sources) (site, error) {
	if name, position, ok := strings.Cut(choice, " @"); ok {
		at, err := parsePoint(position)
		return site{name, at}, err
	}
	names := p.ports
	if choice != "" {
		names = []string{choice}
	}
	var known []site
	for _, c := range p.cities(src) {
		known = append(known, c.site)
	}
	known = append(known, src.ports[p.code]...)
	for _, name := range names {
		for _, s := range known {
			if plainName.Replace(strings.ToLower(s.name)) == plainName.Replace(strings.ToLower(name)) {
				return site{name, s.at}, nil
			}
		}
	}
	return site{}, fmt.Errorf("no position for any of %q", names)
}

// plainName drops the accents and punctuation in which the sources differ.
var plainName = strings.NewReplacer(
	"á", "a", "ã", "a", "â", "a", "ā", "a", "é", "e", "è", "e", "ë", "e", "ė", "e", "í", "i", "ī", "i",
	"ó", "o", "ö", "o", "ú", "u", "ū", "u", "ç", "c", "ń", "n", "ţ", "t",
	" ", "", "-", "", "'", "", "’", "", "‘", "", ".", "",
)
