package study

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/hyperc/hyperc/engine/portable"
	"github.com/hyperc/hyperc/ensembles/internal/model"
)

// This file says how a study's points fall into lines. A line along a parameter is the points
// that differ only in that parameter, and in those that are tied to it.

// Along returns the parameter along which the crossing is sought, or nil if there is none.
func (s *Study) Along() *model.Param { return s.along }

// Logarithmic reports whether the values of Along are spaced by factors, and not by differences.
func (s *Study) Logarithmic() bool {
	if axis := s.Axis(s.along); axis.Draw != nil {
		return axis.Draw.Log
	}
	return isLogarithmic(slices.DeleteFunc(slices.Clone(s.Axis(s.along).Values), math.IsNaN))
}

// isLogarithmic reports whether the logarithms of increasing values, but for a first 0, are
// spaced more evenly than the values. Two values are if they lie a decade apart or more.
func isLogarithmic(values []float64) bool {
	positive := values
	if values[0] == 0 {
		positive = values[1:]
	}
	if len(positive) < 2 || positive[0] < 0 {
		return false
	} else if len(values) == 2 {
		return values[1] >= 10*values[0]
	}
	if len(positive) > 2 { // the step from a control at 0 says nothing of the others
		values = positive
	}
	var logarithms []float64
	for _, x := range positive {
		logarithms = append(logarithms, portable.Log(x))
	}
	return unevenness(logarithms) < unevenness(values)-1e-6
}

// unevenness returns the longest step between increasing values, over the mean step.
func unevenness(values []float64) float64 {
	last, longest := len(values)-1, 0.0
	for i := range last {
		longest = max(longest, values[i+1]-values[i])
	}
	return longest * float64(last) / (values[last] - values[0])
}

// chooseAlong returns a number that is drawn or has three values on a line: a if possible, else
// the one with the most values or bins, and n only as a last resort. Two values do for refine.
func (s *Study) chooseAlong() (along *model.Param) {
	best := 0.0
	for _, p := range s.Columns {
		axis := s.Axis(p)
		if p.Type == model.Choice || s.Design.HasLabel(p) || s.TiedTo(p) != nil || !s.inCatalog(p) && !s.applies(p) {
			continue
		}
		score := float64(s.LineLength(p))
		switch {
		case axis.Draw != nil && s.Bins < 3: // bins can be lowered in a finished run, whose table must not go stale
			score = float64(s.Bins)
		case score == 2 && s.Refine > 0 && s.whyUnrefinable(p) == "":
			if score = 2.6; p == model.A {
				score = 2.7
			}
		case score < 3:
			continue
		case p == model.A:
			score = math.Inf(1)
		case p == model.N:
			score = 2.5
		}
		if score > best {
			along, best = p, score
		}
	}
	return along
}

// LineLength returns the most values or bins that a line along p has, before refine.
func (s *Study) LineLength(p *model.Param) (longest int) {
	if s.Axis(p).Draw != nil {
		return s.Bins
	} else if !s.Design.Sets(p) {
		return len(s.Axis(p).Values)
	}
	return s.lineLengths[p]
}

// TiedTo returns the parameter with which p changes in the rows of points, or nil.
func (s *Study) TiedTo(p *model.Param) *model.Param { return s.ties[p] }

// LineKey returns a text that is equal for the values on one line along a parameter.
func (s *Study) LineKey(v model.Values, along *model.Param) string {
	others := slices.Clone(v)
	others.Set(along, math.NaN())
	for p, leader := range s.ties {
		if leader == along {
			others.Set(p, math.NaN())
		}
	}
	if s.Catalog != nil && len(s.Axis(model.N).Values) < 2 {
		others.Set(model.N, math.NaN()) // it merely follows from the groups
	}
	return fmt.Sprint(others)
}

// findLines finds the numbers of a design that are tied to another, and the lengths of its lines.
// n leads if it can, and then a.
func (s *Study) findLines() {
	d := s.Design
	if d == nil {
		return
	}
	var numbers []*model.Param
	for _, p := range slices.Concat([]*model.Param{model.N, model.A}, d.Params) {
		if d.Sets(p) && p.Type != model.Choice && !slices.Contains(numbers, p) {
			numbers = append(numbers, p)
		}
	}
	s.ties, s.lineLengths = map[*model.Param]*model.Param{}, map[*model.Param]int{}
	for _, leader := range numbers {
		if s.ties[leader] != nil {
			continue
		}
		for _, p := range numbers {
			if _, leads := s.lineLengths[p]; p != leader && !leads && s.ties[p] == nil && d.follows(p, leader) {
				s.ties[p] = leader
			}
		}
		s.lineLengths[leader] = 0
		lines := map[string]int{}
		for _, row := range d.rows {
			v := s.NewValues()
			for i, p := range d.Params {
				v.Set(p, row.values[i])
			}
			key := fmt.Sprint(s.LineKey(v, leader), row.labels)
			lines[key]++
			s.lineLengths[leader] = max(s.lineLengths[leader], lines[key])
		}
	}
}

// follows reports whether p changes with a leader. Among rows with the same labels, each value of
// the leader must then have one of p, and p must only rise or only fall with it. Rows in which either
// has no value are passed over.
func (d *Design) follows(p, leader *model.Param) bool {
	groups := map[string][][2]float64{}
	for i := range d.rows {
		row := &d.rows[i]
		if pair := [2]float64{d.value(row, leader), d.value(row, p)}; !math.IsNaN(pair[0] + pair[1]) {
			key := fmt.Sprint(row.labels)
			groups[key] = append(groups[key], pair)
		}
	}
	changes := false
	for _, pairs := range groups {
		slices.SortFunc(pairs, func(a, b [2]float64) int { return cmp.Compare(a[0], b[0]) })
		var rises, falls bool
		for i := 1; i < len(pairs); i++ {
			step := pairs[i][1] - pairs[i-1][1]
			rises, falls = rises || step > 0, falls || step < 0
			if rises && falls || step != 0 && pairs[i][0] == pairs[i-1][0] {
				return false
			}
		}
		changes = changes || rises || falls
	}
	return changes
}
