package study

import (
	"fmt"
	"slices"

	"github.com/hyperc/hyperc/ensembles/internal/model"
)

// maxRefine is the most halvings, which leave a thousandth of a step.
const maxRefine = 10

var refineKey = count("refine", "halve the step of the grid that holds the crossing so often, and compute the new points", "0",
	0, maxRefine, func(s *Settings) *int { return &s.Refine }).counted().storedIfChanged().extendedBy(extendRefine)

func extendRefine(was, is *Settings) error {
	if is.Refine < was.Refine {
		return differs("refine", fmt.Sprint(was.Refine), fmt.Sprint(is.Refine))
	}
	return nil
}

// whyUnrefinable says why no values can be put between those of p, or returns nothing if they can.
func (s *Study) whyUnrefinable(p *model.Param) string {
	switch {
	case p.Type != model.Real:
		return "takes whole numbers"
	case s.inCatalog(p):
		return "is a parameter of the catalog"
	case s.Design.Sets(p):
		return "is a column of points"
	case p == model.EditPT:
		return "decides the legs"
	}
	return ""
}

// checkRefine refuses a study whose boundary cannot be refined.
func (s *Study) checkRefine() error {
	if i := slices.IndexFunc(s.Columns, func(p *model.Param) bool { return s.Axis(p).Draw != nil }); i >= 0 {
		return fmt.Errorf("does not go with a drawn parameter; give %s a list of values", s.Columns[i].Name)
	} else if s.along == nil {
		return fmt.Errorf("needs a grid to start from, such as %s 0.01,0.1,1,10", FlagName(model.A.Name))
	} else if why := s.whyUnrefinable(s.along); why != "" {
		return fmt.Errorf("the crossing is sought along %s, which %s; give several values to a real parameter, such as %s 0.01,0.1,1",
			s.along.Name, why, FlagName(model.A.Name))
	}
	return nil
}

// prepareRefine sets finer to every value that refine may want along the boundary, those of the
// grid included. A flag that leaves nothing to refine, as when it picks a point to trace, sets
// aside what a file says of refine.
func (s *Study) prepareRefine() error {
	if s.Refine == 0 {
		return nil
	}
	if err := s.checkRefine(); err != nil {
		picks := func(p *model.Param) bool { return s.given[p.Name] != nil && s.given[p.Name].flag }
		if s.given["refine"].flag || !slices.ContainsFunc(model.Params, picks) {
			return s.errorf("refine", "%w", err)
		}
		s.Refine, s.Notes = 0, append(s.Notes, fmt.Sprintf("refine is set aside: %v", err))
		s.along = s.chooseAlong()
		return nil
	}
	grid := s.Axis(s.along).Values
	if points := len(s.Points) / len(grid) * ((len(grid)-1)<<s.Refine + 1); points > MaxPoints {
		return s.errorf("refine", "could choose from %d points, more than the limit of %d; lower it, or start from a coarser grid", points, MaxPoints)
	}
	s.finer = grid[:1:1]
	logarithmic := s.Logarithmic()
	for i := range len(grid) - 1 {
		s.finer = append(appendHalves(s.finer, grid[i], grid[i+1], logarithmic, s.Refine), grid[i+1])
	}
	if !slices.IsSorted(s.finer) || len(slices.Compact(slices.Clone(s.finer))) < len(s.finer) {
		return s.errorf("refine", "a step of %s is too short to be halved %d times in 12 digits", s.along.Name, s.Refine)
	}
	return nil
}

// appendHalves appends, in order, the values that so many halvings can put between two others. A step
// from 0 has no geometric middle, and is halved as on a linear grid.
func appendHalves(values []float64, low, high float64, logarithmic bool, halvings int) []float64 {
	if halvings == 0 {
		return values
	}
	middle := Draw{logarithmic && low > 0, low, high}.At(0.5)
	values = append(appendHalves(values, low, middle, logarithmic, halvings-1), Round(middle))
	return appendHalves(values, middle, high, logarithmic, halvings-1)
}

// findRefinedLines sets RefinedLines and each point's RefinedLine.
func (s *Study) findRefinedLines() {
	places := map[string]int{}
	for i := range s.Points {
		p := &s.Points[i]
		if !p.Values.Has(s.along) {
			continue
		}
		key := s.LineKey(p.Values, s.along)
		if _, known := places[key]; !known {
			places[key], s.RefinedLines = len(places), append(s.RefinedLines, make([]int, 0, len(s.finer)))
		}
		s.RefinedLines[places[key]] = append(s.RefinedLines[places[key]], i)
	}
	for _, line := range s.RefinedLines {
		for _, i := range line {
			s.Points[i].RefinedLine = line
		}
	}
}

// IsRefined reports whether the values are those of a point between those of the grid.
func (s *Study) IsRefined(v model.Values) bool {
	if s.finer == nil || !v.Has(s.along) {
		return false
	}
	_, onGrid := slices.BinarySearch(s.Axis(s.along).Values, v.Of(s.along))
	return !onGrid
}

// MostRefined returns how many points refine may add, and how many realizations they may have.
func (s *Study) MostRefined() (points, realizations int) {
	for _, line := range s.RefinedLines {
		_, most := s.Counts(line[0])
		added := min(s.Refine*len(s.Points[line[0]].Legs), len(line)-len(s.Axis(s.along).Values))
		points, realizations = points+added, realizations+added*most
	}
	return points, realizations
}

// CanRefine reports whether the study may have refine.
func (s *Study) CanRefine() bool { return s.checkRefine() == nil }
