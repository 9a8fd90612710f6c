package study

import (
	"math"

	"github.com/hyperc/hyperc/ensembles/internal/model"
)

// usualLevel is the default of boundary_level.
const usualLevel = 0.5

// boundaryLevel is left out of a stored study at its default, so that studies which do
// not set it keep their text.
func boundaryLevel() setting {
	key := number("boundary_level", "the mean max_gap whose crossing the table boundary gives", model.Number(usualLevel),
		model.Real, 1e-12, 1, func(s *Settings) *float64 { return &s.BoundaryLevel }).counted()
	always := key.yaml
	key.yaml = func(s *Settings) string {
		if s.BoundaryLevel == usualLevel {
			return ""
		}
		return always(s)
	}
	return key
}

// Along returns the parameter along which the boundary is sought, or nil if no number
// is drawn or has three values. It is a if possible, else the one with the most values
// or bins, and n only as a last resort.
func (s *Study) Along() (along *model.Param) {
	best := 0.0
	for _, p := range s.Columns {
		axis := s.Axis(p)
		count := float64(len(axis.Values))
		if axis.Draw != nil {
			count = s.Bins
		}
		switch {
		case p.Type == model.Choice || axis.Draw == nil && count < 3 || !s.inCatalog(p) && !s.applies(p):
			continue
		case count < 3: // bins can be lowered in a finished run, whose table must not go stale
		case p == model.A:
			count = math.Inf(1)
		case p == model.N:
			count = 2.5
		}
		if count > best {
			along, best = p, count
		}
	}
	return along
}
