package main

import (
	"math"
	"slices"
)

// The ocean mesh is a grid of longitude and latitude that wraps at ±180°. Its
// northern limit passes the North Cape but closes the Northeast and Northwest
// Passages, which ice keeps from regular use.
const (
	cellSize   = 0.25 // degrees
	southLimit = -60.0
	northLimit = 71.75
	columns    = int(360 / cellSize)
	rows       = int((northLimit - southLimit) / cellSize)
)

// openSea is a point in the Atlantic. Water that it cannot reach is a lake.
var openSea = point{-30, 0}

// A cell is an index into the mesh, row by row from the south-west.
type cell int32

// cellAt returns the cell in a row and a column, which may lie off the map.
func cellAt(row, column int) cell {
	return cell(row*columns + (column%columns+columns)%columns)
}

// gridPosition returns the row and column that hold a point.
func gridPosition(p point) (row, column int) {
	return int(math.Floor((p.lat() - southLimit) / cellSize)), int(math.Floor((p.lon() + 180) / cellSize))
}

// centre returns the middle of the cell in a row and a column.
func centre(row, column int) point {
	return point{(float64(column)+0.5)*cellSize - 180, (float64(row)+0.5)*cellSize + southLimit}
}

// An ocean says for each cell whether it is land.
type ocean []bool

// newOcean marks the cells whose centre is on land, then opens the channels.
func newOcean(land []polygon, channels [][]point) ocean {
	o := make(ocean, rows*columns)
	for _, p := range land {
		o.fill(p[0].unwrapped()) // holes are lakes, which no route uses
	}
	for _, course := range channels {
		o.dig(course)
	}
	return o
}

// water reports whether a row and a column name a cell of water.
func (o ocean) water(row, column int) bool {
	return row >= 0 && row < rows && !o[cellAt(row, column)]
}

// fill marks the inside of a ring as land.
func (o ocean) fill(r ring) {
	for row := range rows {
		lat := centre(row, 0).lat()
		var crossings []float64
		for i := 1; i < len(r); i++ {
			if a, b := r[i-1], r[i]; (a.lat() > lat) != (b.lat() > lat) {
				crossings = append(crossings, between(a, b, (lat-a.lat())/(b.lat()-a.lat())).lon())
			}
		}
		slices.Sort(crossings)
		for span := range slices.Chunk(crossings, 2) {
			_, column := gridPosition(point{span[0] + cellSize/2, lat})
			for ; centre(row, column).lon() < span[1]; column++ {
				o[cellAt(row, column)] = true
			}
		}
	}
}

// dig turns the cells along a course into water that joins side by side.
func (o ocean) dig(course []point) {
	const samples = 1000 // per leg, so that no cell is skipped
	for i := 1; i < len(course); i++ {
		lastRow, _ := gridPosition(course[i-1])
		for k := range samples + 1 {
			row, column := gridPosition(between(course[i-1], course[i], float64(k)/samples))
			o[cellAt(lastRow, column)], o[cellAt(row, column)] = false, false
			lastRow = row
		}
	}
}
