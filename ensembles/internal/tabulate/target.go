package tabulate

import (
	"math"
	"slices"

	"github.com/hyperc/hyperc/ensembles/internal/record"
	"github.com/hyperc/hyperc/ensembles/internal/stats"
	"github.com/hyperc/hyperc/ensembles/internal/study"
)

// judge returns how many realizations a point needs, as far as the records tell, and whether it
// has ended short of its target: at the greatest count, or with a statistic that has no error.
//
// Under a precision target it goes from checkpoint to checkpoint, and decides
// at each from all realizations before it and no others. So the count does not
// depend on the order in which they arrive. The next checkpoint is where the
// error would meet the target, but 5% to 100% further.
func judge(s *study.Study, records Records, point int) (count int, missed bool, err error) {
	least, most := s.Counts(point)
	if !s.Targeted() {
		return most, false, nil
	}
	columns := record.Numeric(s.StatisticColumns())
	column := columns[record.Named(columns, s.TargetStatistic)]
	values := make([][]float64, len(s.Points[point].Legs))
	var r record.Record
	read, count := 0, least
	for hasAll(records, point, read, count) {
		for ; read < count; read++ {
			if err := decode(&r, s, records, point, read); err != nil {
				return 0, false, err
			}
			for leg := range values {
				values[leg] = append(values[leg], r.Value(leg, column))
			}
		}
		worst := -1.0
		for leg := range values {
			values[leg] = slices.DeleteFunc(values[leg], math.IsNaN)
			if sem := stats.Describe(values[leg]).SEM; sem > worst {
				worst = sem
			}
		}
		if worst <= s.TargetSEM || count == most {
			return count, worst < 0 || worst > s.TargetSEM, nil
		}
		ratio := worst / s.TargetSEM
		next := int(math.Ceil(float64(count) * min(ratio*ratio, 2)))
		count = min(max(next, count+count/20+1), most)
	}
	return count, false, nil
}
