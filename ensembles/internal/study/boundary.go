package study

import (
	"math"

	"github.com/hyperc/hyperc/ensembles/internal/model"
)

// Along returns the parameter along which the boundary is sought, or nil if no number
// is drawn or has three values. It is a if possible, else the one with the most values
// or bins, and n only as a last resort.
func (s *Study) Along() (along *model.Param) {
	best := 0.0
	for _, p := range s.Columns {
		axis := s.Axis(p)
		count := float64(len(axis.Values))
		if axis.Draw != nil {
			count = float64(s.Bins)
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
