package main

import (
	"math"
	"strings"
	"testing"
)

func box(west, south, east, north float64) polygon {
	return polygon{{{west, south}, {east, south}, {east, north}, {west, north}, {west, south}}}
}

func routeBetween(o ocean, from, to point) (float64, error) {
	routes, err := seaRoutes(o, []harbour{{site{"A", from}, &place{id: "AAA"}}, {site{"B", to}, &place{id: "BBB"}}})
	if err != nil {
		return 0, err
	}
	return routes[1][0], nil
}

func TestGeodesic(t *testing.T) {
	if got := geodesic(point{0, 0}, point{70, 90}); math.Abs(got-10007.6) > 0.1 {
		t.Errorf("equator to pole = %v km, want 10007.6", got)
	}
}

func TestOpenWaterRouteWrapsAndFollowsTheGeodesic(t *testing.T) {
	from, to := point{140, 35}, point{-118, 34}
	got, err := routeBetween(newOcean(nil, nil), from, to)
	if ratio := got / geodesic(from, to); err != nil || ratio < 1 || ratio > 1.03 {
		t.Errorf("route = %v times the geodesic, error %v", ratio, err)
	}
}

func TestAThinWallHoldsUntilAChannelCutsIt(t *testing.T) {
	wall := []polygon{box(0, -20, cellSize, 20)}
	from, to := point{-1, 0}, point{1, 0}
	if got, err := routeBetween(newOcean(wall, nil), from, to); err != nil || got < 4400 {
		t.Errorf("around the wall = %v km, error %v", got, err)
	}
	if got, err := routeBetween(newOcean(wall, [][]point{{from, to}}), from, to); err != nil || got > 280 {
		t.Errorf("through the channel = %v km, error %v", got, err)
	}
}

func TestInlandHarbourIsRefused(t *testing.T) {
	_, err := routeBetween(newOcean([]polygon{box(0, 0, 10, 10)}, nil), point{0, 5}, point{5, 5})
	if err == nil || !strings.Contains(err.Error(), "BBB") || strings.Contains(err.Error(), "AAA") {
		t.Errorf("error = %v, want one that names only BBB", err)
	}
}

func TestLandAcrossTheDateLine(t *testing.T) {
	island := []polygon{box(170, 0, -170, 10)}
	o := newOcean(island, nil)
	for lon, want := range map[float64]bool{175: false, -175: false, 165: true, -165: true, 0: true} {
		if got := o.water(gridPosition(point{lon, 5})); got != want {
			t.Errorf("water at %v° = %v, want %v", lon, got, want)
		}
	}
	if halves := coastlines(island); len(halves) != 2 {
		t.Errorf("outlines = %v, want one on each side", halves)
	}
}
