package tabulate

import (
	"math"
	"slices"

	"github.com/hyperc/hyperc/ensembles/internal/record"
	"github.com/hyperc/hyperc/ensembles/internal/stats"
	"github.com/hyperc/hyperc/ensembles/internal/study"
	"github.com/hyperc/hyperc/ensembles/parts"
)

// unseenOutliers is how many realizations far from the mean a sample may lack by chance.
const unseenOutliers = 2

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
	p, columns := &s.Points[point], record.Numeric(s.StatisticColumns())
	column := columns[record.Named(columns, s.TargetStatistic)]
	values := make([][]float64, len(p.Legs))
	var networks stats.Clusters
	repeatsNetworks := s.RepeatsNetworks(point)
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
			if repeatsNetworks {
				networks = append(networks, p.Group.Network(read))
			}
		}
		worst := worstErrors(values, networks, column)
		// The plain error leads for as long as it asks for more, so that a folder of an earlier release keeps all that it has.
		leading := worst.plain
		if leading <= s.TargetSEM && p.Random() && !s.TrustsPlainErrors {
			leading = worst.cautious
		}
		if leading <= s.TargetSEM || count == most {
			return count, worst.stated < 0 || worst.stated > s.TargetSEM, nil
		}
		ratio := leading / s.TargetSEM
		next := int(math.Ceil(float64(count) * min(ratio*ratio, 2)))
		count = min(max(next, count+count/20+1), most)
	}
	return count, false, nil
}

// standardErrors holds three of one mean. Each is −1 if there is none.
type standardErrors struct {
	plain  float64 // as if all realizations were independent
	stated float64 // as in the summary
	// cautious is what stated would be with unseenOutliers among the realizations. A sample that has
	// missed a rare outcome looks precise, and must not stop for that.
	cautious float64
}

// worstErrors returns the greatest errors of any leg.
func worstErrors(legs [][]float64, networks stats.Clusters, column record.Column) standardErrors {
	worst := standardErrors{-1, -1, -1}
	raise := func(greatest *float64, x float64) {
		if x > *greatest { // and not NaN
			*greatest = x
		}
	}
	for _, values := range legs {
		sample := networks.Describe(slices.Clone(values))
		count := float64(sample.Count())
		// An outlier lies as far out as any so far, as 0, or as 1 for a share of the agents.
		distance := max(math.Abs(sample.Mean), sample.Mean-sample.Quantile(0), sample.Quantile(1)-sample.Mean)
		if column.Unit == parts.PerAgent && column.Name != "loop_area" {
			distance = max(distance, 1-sample.Mean)
		}
		raise(&worst.plain, sample.Std/math.Sqrt(count))
		raise(&worst.stated, sample.SEM)
		raise(&worst.cautious, math.Sqrt(float64(sample.SEM*sample.SEM)+unseenOutliers*distance*distance/(count*count)))
	}
	return worst
}
