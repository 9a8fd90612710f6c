package world

import (
	_ "embed"
	"strconv"
	"strings"
	"sync"
)

var (
	//go:embed data/places.tsv
	placesTable string
	//go:embed data/borders.tsv
	bordersTable string
	//go:embed data/harbours.tsv
	harboursTable string
	//go:embed data/sea.tsv
	seaTable string
	//go:embed data/coastlines.tsv
	coastlinesTable string
)

// populationWeight is the weight of population in demand, relative to GDP.
const populationWeight = 1.15

// A dataSet is the network before the cost of sea travel is chosen.
type dataSet struct {
	places []Place
	links  []link
}

// The tables are parsed on first use.
var (
	network = sync.OnceValue(func() dataSet {
		places := parsePlaces()
		return dataSet{places, parseLinks(places)}
	})
	coastlines = sync.OnceValue(parseCoastlines)
)

func parsePlaces() []Place {
	table := rows(placesTable)
	var population, gdp float64
	for _, row := range table {
		population += number(row[4])
		gdp += number(row[5])
	}
	places := make([]Place, len(table))
	for i, row := range table {
		// The conversion forbids a fused multiply-add.
		weight := float64(populationWeight*(number(row[4])/population)) + number(row[5])/gdp
		places[i] = Place{
			ID: row[0], Name: row[1], Lon: number(row[2]), Lat: number(row[3]),
			Demand: weight / (populationWeight + 1),
		}
	}
	return places
}

// parseLinks merges borders and sea routes into one link a pair, in ascending
// order. It relies on the tables being in the order of the places.
func parseLinks(places []Place) []link {
	index := make(map[string]int32, len(places))
	for i, p := range places {
		index[p.ID] = int32(i)
	}
	land := map[[2]int32]float64{}
	for _, row := range rows(bordersTable) {
		land[[2]int32{index[row[0]], index[row[1]]}] = number(row[2])
	}
	type harbour struct {
		rank      int
		fromPlace float64
	}
	harbours := make([]*harbour, len(places))
	for rank, row := range rows(harboursTable) {
		harbours[index[row[0]]] = &harbour{rank, number(row[4])}
	}
	sea := rows(seaTable)

	var links []link
	for i := range int32(len(places)) {
		for j := i + 1; j < int32(len(places)); j++ {
			l := link{ends: [2]int32{i, j}}
			l.land = land[l.ends]
			if a, b := harbours[i], harbours[j]; a != nil && b != nil {
				l.sea, l.toHarbours = number(sea[b.rank][1+a.rank]), a.fromPlace+b.fromPlace
			}
			if l.land > 0 || l.sea > 0 {
				links = append(links, l)
			}
		}
	}
	return links
}

func parseCoastlines() [][][2]float64 {
	table := rows(coastlinesTable)
	outlines := make([][][2]float64, len(table))
	for i, row := range table {
		for j := 0; j < len(row); j += 2 {
			outlines[i] = append(outlines[i], [2]float64{number(row[j]), number(row[j+1])})
		}
	}
	return outlines
}

// rows splits a table into cells, without its header.
func rows(table string) [][]string {
	var cells [][]string
	for line := range strings.Lines(table) {
		cells = append(cells, strings.Split(strings.TrimSuffix(line, "\n"), "\t"))
	}
	return cells[1:]
}

// number reads a cell. The tables are part of the program, so a bad one is a bug.
func number(cell string) float64 {
	value, err := strconv.ParseFloat(cell, 64)
	if err != nil {
		panic("world: embedded data: " + err.Error())
	}
	return value
}
