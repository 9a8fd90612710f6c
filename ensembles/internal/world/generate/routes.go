package main

import (
	"errors"
	"fmt"
	"math"
)

// furthestInland is the greatest distance in kilometres from a harbour to the
// ocean mesh. A harbour beyond it is misplaced or needs a channel.
const furthestInland = 75

// A move is a step to another cell, in rows and columns.
type move struct{ north, east int }

// moves are those of a king and a knight, which together follow a straight
// line more closely than a king's alone.
var moves = [...]move{
	{0, 1}, {1, 0}, {0, -1}, {-1, 0}, {1, 1}, {1, -1}, {-1, 1}, {-1, -1},
	{1, 2}, {1, -2}, {-1, 2}, {-1, -2}, {2, 1}, {2, -1}, {-2, 1}, {-2, -1},
}

// passable reports whether a move from a cell of water stays in water. A
// diagonal may touch one corner of land, but not slip between two.
func (o ocean) passable(row, column int, m move) bool {
	if !o.water(row+m.north, column+m.east) {
		return false
	}
	halfNorth, halfEast := m.north/2, m.east/2
	if halfNorth != 0 || halfEast != 0 {
		return o.water(row+halfNorth, column+halfEast) && o.water(row+m.north-halfNorth, column+m.east-halfEast)
	}
	return o.water(row+m.north, column) || o.water(row, column+m.east)
}

// A chart is the ocean as a graph.
type chart struct {
	open    []uint16                  // for each cell, a bit for each passable move
	lengths [rows][len(moves)]float64 // kilometres
}

func newChart(o ocean) *chart {
	c := &chart{open: make([]uint16, len(o))}
	for row := range rows {
		for i, m := range moves {
			c.lengths[row][i] = geodesic(centre(row, 0), centre(row+m.north, m.east))
			for column := range columns {
				if o.water(row, column) && o.passable(row, column, m) {
					c.open[cellAt(row, column)] |= 1 << i
				}
			}
		}
	}
	return c
}

// distances returns the shortest distance from a cell to each cell, infinite
// where there is no route.
//
// It is Dijkstra's algorithm with buckets in place of a heap. A bucket is
// narrower than the shortest move, so the order within it does not matter.
func (c *chart) distances(from cell) []float64 {
	const bucketWidth = 8 // kilometres; a cell at the northern limit is 8.8 wide
	distance := make([]float64, len(c.open))
	for i := range distance {
		distance[i] = math.Inf(1)
	}
	distance[from] = 0
	settled := make([]bool, len(c.open))
	buckets := [][]cell{{from}}
	for b := 0; b < len(buckets); b++ {
		for _, here := range buckets[b] {
			if settled[here] {
				continue
			}
			settled[here] = true
			row, column := int(here)/columns, int(here)%columns
			for i, m := range moves {
				if c.open[here]&(1<<i) == 0 {
					continue
				}
				next := cellAt(row+m.north, column+m.east)
				if d := distance[here] + c.lengths[row][i]; d < distance[next] {
					distance[next] = d
					bucket := int(d / bucketWidth)
					for len(buckets) <= bucket {
						buckets = append(buckets, nil)
					}
					buckets[bucket] = append(buckets[bucket], next)
				}
			}
		}
	}
	return distance
}

// A berth is where a harbour meets the mesh.
type berth struct {
	cell     cell
	approach float64 // kilometres from the harbour
}

// nearestBerth returns the nearest cell that has a finite distance from the
// open sea. Its approach is infinite if there is none close by.
func nearestBerth(at point, fromOpenSea []float64) berth {
	const reach = 10 // cells; more than furthestInland at any latitude
	best := berth{approach: math.Inf(1)}
	row, column := gridPosition(at)
	for r := max(0, row-reach); r <= min(rows-1, row+reach); r++ {
		for c := column - reach; c <= column+reach; c++ {
			if d := geodesic(at, centre(r, c)); d < best.approach && !math.IsInf(fromOpenSea[cellAt(r, c)], 1) {
				best = berth{cellAt(r, c), d}
			}
		}
	}
	return best
}

// seaRoutes returns for each harbour the kilometres to all earlier harbours.
func seaRoutes(o ocean, harbours []harbour) ([][]float64, error) {
	c := newChart(o)
	fromOpenSea := c.distances(cellAt(gridPosition(openSea)))
	berths := make([]berth, len(harbours))
	var errs []error
	for i, h := range harbours {
		if berths[i] = nearestBerth(h.at, fromOpenSea); berths[i].approach > furthestInland {
			errs = append(errs, fmt.Errorf("harbour of %s: %s is over %d km from the open sea", h.place.id, h.name, furthestInland))
		}
	}
	if len(errs) > 0 {
		return nil, errors.Join(errs...)
	}
	routes := make([][]float64, len(harbours))
	for i, from := range berths {
		distance := c.distances(from.cell)
		for _, to := range berths[:i] {
			routes[i] = append(routes[i], from.approach+distance[to.cell]+to.approach)
		}
	}
	return routes, nil
}
