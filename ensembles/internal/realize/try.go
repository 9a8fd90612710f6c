package realize

import (
	"errors"
	"fmt"

	"github.com/hyperc/hyperc/engine"
	"github.com/hyperc/hyperc/ensembles/internal/model"
	"github.com/hyperc/hyperc/ensembles/internal/study"
)

// Try loads one model that rests on the user's files, without solving it. What
// the engine refuses there is then refused before any work.
func Try(s *study.Study) error {
	for point, p := range s.Points {
		if s.File == nil && len(s.Removed)+len(s.Added) == 0 {
			break
		} else if s.File != nil && p.Values.Data(s.File) != s.File {
			continue
		}
		r := Realizer{Study: s}
		m := r.build(point, 0)
		err := r.market.Reset(m, engine.Options{})
		if least, ok := leastLength(err); ok && s.File != nil {
			found := s.File.Summary
			return fmt.Errorf("%s: %w; this one is the shortest, and the longest is at %s. Pass --min-length %v or more to lengthen "+
				"the short ones, correct the odd one, or pass --length-column none", found.Shortest, err, found.Longest, least)
		}
		if err != nil || !p.Values.Has(model.EditPT) {
			return err
		}
		if m.Network, err = r.editor.edit(m.Network, s, r.values, model.Seed{}); err != nil || len(s.AddedLengths) == 0 {
			return err
		}
		if err := r.market.Reset(m, engine.Options{}); err != nil {
			return fmt.Errorf("%s: with these edges added, %w; give them lengths that are nearer to the network's", s.AddedShortest, err)
		}
		return nil
	}
	return nil
}

// leastLength returns a length that the engine can hold beside the longest, if
// err says that the shortest is too short for that.
func leastLength(err error) (float64, bool) {
	var span interface{ LeastLength() float64 }
	if errors.As(err, &span) {
		return span.LeastLength(), true
	}
	return 0, false
}
