package tabulate

import (
	"math"

	"github.com/hyperc/hyperc/ensembles/internal/record"
	"github.com/hyperc/hyperc/ensembles/internal/study"
	"github.com/hyperc/hyperc/ensembles/internal/table"
)

// Memory returns about how many bytes Write keeps at most, beside the records' index.
func Memory(s *study.Study) int64 {
	const (
		rowBytes      = 1000 // of all tables together
		changeBytes   = 100  // of an entry of curves.changes, without its sums
		sumsBytes     = 24
		momentsBytes  = 48  // of an observed curve on a stretch
		gridCellBytes = 600 // with its bin, and its share of a line
		movingSample  = 500 // samples of p_T at which a leg's curve may change, on the usual ladder
	)
	var rows, most, cells int64
	curves := int64(len(record.Curves(s.Observe)))
	for point := range s.Points {
		p := &s.Points[point]
		_, count := s.Counts(point)
		legs, values := int64(len(p.Legs)), int64(count)
		allBins := int64(math.Pow(s.Bins, float64(len(p.Drawn))))
		bins := min(allBins, values)
		samples := int64(len(s.PT))
		if samples == 0 {
			samples = movingSample
		}
		held := valueSize*values + bins*legs*samples*(changeBytes+sumsBytes*int64(s.Ranks)+momentsBytes*curves)
		if s.Targeted() {
			held += valueSize * values * legs
		}
		most, rows = max(most, held), rows+legs*max(values, bins*samples)
		cells += legs * allBins
	}
	spilling := 2 * valueSize * min(rows*10, int64(heldValues))
	if len(gridColumns(s)) > 0 {
		most += cells*gridCellBytes + spilling
	}
	return most + min(rows, table.BatchRows)*rowBytes + spilling
}
