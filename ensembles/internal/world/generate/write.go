package main

import (
	"fmt"
	"os"
	"path/filepath"
)

// A table is one file of the data set: a header, then tab-separated rows.
type table struct {
	name    string
	content []byte
}

// writeTables saves the tables in a folder, creating it if needed.
func writeTables(folder string, tables []table) error {
	if err := os.MkdirAll(folder, 0o755); err != nil {
		return err
	}
	for _, t := range tables {
		if err := os.WriteFile(filepath.Join(folder, t.name), t.content, 0o644); err != nil {
			return err
		}
	}
	return nil
}

func formatPlaces(places []*place) []byte {
	out := []byte("id\tname\tlon\tlat\tpopulation\tgdp_million_usd\n")
	for _, p := range places {
		out = fmt.Appendf(out, "%s\t%s\t%.2f\t%.2f\t%d\t%d\n", p.id, p.name, p.at.lon(), p.at.lat(), p.population, p.gdp)
	}
	return out
}

// formatBorders gives each border at least a kilometre, as lengths must be
// positive.
func formatBorders(borders []border) []byte {
	out := []byte("from\tto\tkm\n")
	for _, b := range borders {
		out = fmt.Appendf(out, "%s\t%s\t%.0f\n", b.a.id, b.b.id, max(1, geodesic(b.a.at, b.b.at)))
	}
	return out
}

func formatHarbours(harbours []harbour) []byte {
	out := []byte("place\tharbour\tlon\tlat\tkm_from_place\n")
	for _, h := range harbours {
		out = fmt.Appendf(out, "%s\t%s\t%.2f\t%.2f\t%.0f\n", h.place.id, h.name, h.at.lon(), h.at.lat(), geodesic(h.place.at, h.at))
	}
	return out
}

// formatRoutes writes the lower triangle of the matrix of sea routes, each at
// least a kilometre long.
func formatRoutes(harbours []harbour, routes [][]float64) []byte {
	out := []byte("place\tkm_to_each_earlier_harbour\n")
	for i, h := range harbours {
		out = append(out, h.place.id...)
		for _, km := range routes[i] {
			out = fmt.Appendf(out, "\t%.0f", max(1, km))
		}
		out = append(out, '\n')
	}
	return out
}

// formatOutlines writes one outline a row, as longitudes and latitudes in turn.
func formatOutlines(outlines []ring) []byte {
	out := []byte("lon\tlat\t...\n")
	for _, r := range outlines {
		for _, p := range r {
			out = fmt.Appendf(out, "%g\t%g\t", p.lon(), p.lat())
		}
		out[len(out)-1] = '\n'
	}
	return out
}
