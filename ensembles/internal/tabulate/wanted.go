package tabulate

import (
	"slices"

	"github.com/hyperc/hyperc/ensembles/internal/record"
	"github.com/hyperc/hyperc/ensembles/internal/stats"
	"github.com/hyperc/hyperc/ensembles/internal/study"
)

// Want is how many realizations a point needs, as far as the records tell. Once all of them are
// there, a precision target may ask for more, and refine for other points.
type Want struct {
	Point, Count int
	// Missed says that the point has ended short of its precision target.
	Missed bool
}

// Wanted returns the wants of a point and, if it lies on a refined line, of all points there. It
// leaves out those that refine has not chosen.
func Wanted(s *study.Study, records Records, point int) ([]Want, error) {
	line := s.Points[point].RefinedLine
	if line == nil {
		count, missed, err := judge(s, records, point)
		return []Want{{point, count, missed}}, err
	}
	r := refinement{study: s, records: records, line: line, counts: map[int]int{}, gaps: map[int][]float64{}}
	err := r.bisect()
	return r.wants, err
}

// AllWanted returns the wants of all points but those that refine has not chosen, in order.
func AllWanted(s *study.Study, records Records) ([]Want, error) {
	var all []Want
	for point := range s.Points {
		if line := s.Points[point].RefinedLine; line != nil && line[0] != point {
			continue
		}
		wants, err := Wanted(s, records, point)
		if err != nil {
			return nil, err
		}
		all = append(all, wants...)
	}
	slices.SortFunc(all, func(a, b Want) int { return a.Point - b.Point })
	return all, nil
}

// refinement finds the points that refine chooses on one line. Each choice rests only on points that
// have all their realizations, so it does not depend on the order in which those arrive.
type refinement struct {
	study   *study.Study
	records Records
	line    []int
	wants   []Want
	counts  map[int]int       // of the wants, by point
	gaps    map[int][]float64 // the mean on each leg, by point, once it has been read
}

// want enters a point among the wants, unless it is there, and reports whether it has all that it wants.
func (r *refinement) want(point int) (whole bool, err error) {
	if r.counts[point] == 0 {
		count, missed, err := judge(r.study, r.records, point)
		if err != nil {
			return false, err
		}
		r.wants, r.counts[point] = append(r.wants, Want{point, count, missed}), count
	}
	return hasAll(r.records, point, 0, r.counts[point]), nil
}

// bisect wants the points of the grid. Once those are whole, it halves the step that holds each leg's crossing.
func (r *refinement) bisect() error {
	s, stride := r.study, 1<<r.study.Refine
	var values, counts []float64
	ready := true
	for i := 0; i < len(r.line); i += stride {
		whole, err := r.want(r.line[i])
		if err != nil {
			return err
		}
		values, counts = append(values, s.Points[r.line[i]].Values.Of(s.Along())), append(counts, float64(r.counts[r.line[i]]))
		ready = ready && whole
	}
	if !ready {
		return nil
	}
	places, means := stats.NewLine(values, counts, false), make([]float64, len(values)) // the scale has no say in the step
	for leg := range s.Points[r.line[0]].Legs {
		for i := range means {
			gaps, err := r.meanGaps(r.line[i*stride])
			if err != nil {
				return err
			}
			means[i] = gaps[leg]
		}
		if c := places.Crossing(means, s.BoundaryLevel); c.Found {
			if err := r.halve(leg, (c.Step-1)*stride, c.Step*stride); err != nil {
				return err
			}
		}
	}
	return nil
}

// halve narrows the step between two places of the line, for as long as its middle is whole.
func (r *refinement) halve(leg, below, above int) error {
	for above-below > 1 {
		middle := (below + above) / 2
		if whole, err := r.want(r.line[middle]); err != nil || !whole {
			return err
		}
		gaps, err := r.meanGaps(r.line[middle])
		if err != nil {
			return err
		}
		if gaps[leg] < r.study.BoundaryLevel {
			below = middle
		} else {
			above = middle
		}
	}
	return nil
}

// meanGaps returns the mean largest gap on each leg of a point that is whole.
func (r *refinement) meanGaps(point int) ([]float64, error) {
	if known := r.gaps[point]; known != nil {
		return known, nil
	}
	columns, count := r.study.StatisticColumns(), r.counts[point]
	gap, means := columns[record.Named(columns, "max_gap")], make([]float64, len(r.study.Points[point].Legs))
	var rec record.Record
	for realization := range count {
		if err := decode(&rec, r.study, r.records, point, realization); err != nil {
			return nil, err
		}
		for leg := range means {
			means[leg] += (rec.Value(leg, gap) - means[leg]) / float64(realization+1)
		}
	}
	r.gaps[point] = means
	return means, nil
}
