package tabulate

import (
	"cmp"
	"math"

	"github.com/hyperc/hyperc/ensembles/internal/stats"
	"github.com/hyperc/hyperc/ensembles/internal/study"
	"github.com/hyperc/hyperc/ensembles/internal/table"
)

// pointSize is how much of everything one point has at most.
type pointSize struct {
	study              *study.Study
	realizations, legs int64
	agents             int64
	repeatedNetworks   int64 // of its group, if it repeats any
	bins               int64 // that have a realization
	samples            int64 // of p_T, at which a leg's curve may change
}

// Memory returns about how many bytes Write keeps at most, beside the records' index.
func Memory(s *study.Study) int64 {
	const (
		rowBytes      = 1400 // of all tables together, with the batches that are being read and written
		gridCellBytes = 600  // with its bin, and its share of a line
		movingSample  = 500  // samples of p_T at which a leg's curve may change, on the usual ladder
	)
	var rows, most, cells int64
	tables := Of(s)
	for point := range s.Points {
		p := &s.Points[point]
		if p.Refined { // it is like the others of its line
			continue
		}
		_, count := s.Counts(point)
		allBins := int64(math.Pow(float64(s.Bins), float64(len(p.Drawn))))
		size := pointSize{
			study: s, realizations: int64(count), legs: int64(len(p.Legs)), agents: int64(s.Shape(point).Agents),
			bins: min(allBins, int64(count)), samples: int64(cmp.Or(len(s.PT), movingSample)),
		}
		if s.RepeatsNetworks(point) {
			size.repeatedNetworks = int64(p.Group.Networks())
		}
		var held int64
		for _, d := range tables {
			if d.memory != nil {
				held += d.memory(size)
			}
		}
		if s.Targeted() {
			held += valueSize * size.realizations * size.legs
		}
		most, rows = max(most, held), rows+size.legs*max(size.realizations, size.bins*size.samples)
		if s.ObserveNodes {
			rows += size.legs * size.bins * size.agents
		}
		cells += size.legs * allBins
	}
	points, realizations := s.MostRefined()
	legs := int64(len(s.Points[0].Legs))
	cells, rows = cells+legs*int64(points), rows+legs*int64(max(realizations, points*movingSample))
	spilling := 2 * valueSize * min(rows*10, int64(heldValues))
	if len(gridColumns(s, tables)) > 0 {
		most += cells*gridCellBytes + spilling + valueSize*min(cells*4*stats.Resamples+rows, int64(heldValues))
	}
	return most + min(rows, table.BatchRows)*rowBytes + spilling
}
