package realize

import (
	"fmt"

	"github.com/hyperc/hyperc/engine"
	"github.com/hyperc/hyperc/ensembles/internal/model"
	"github.com/hyperc/hyperc/ensembles/internal/study"
)

// Try loads one model that rests on the user's files, without solving it. What
// the engine refuses there is then refused before any work.
func Try(s *study.Study) error {
	hasFiles := s.File != nil || s.Catalog != nil
	if !hasFiles && len(s.Removed)+len(s.Added) == 0 {
		return nil
	}
	for point := range s.Points {
		p := &s.Points[point]
		if s.File != nil && p.Values.Data(s.File) != s.File {
			continue
		}
		r := Realizer{Study: s}
		m, err := r.build(point, 0)
		if err != nil {
			return err
		}
		if err = r.market.Reset(m, engine.Options{}); err != nil && hasFiles {
			return r.file.Explain(err)
		}
		if err != nil || !p.Values.Has(model.EditPT) {
			return err
		}
		if m.Network, err = r.edit(m.Network, 0); err != nil || len(s.AddedLengths) == 0 {
			return err
		}
		if err := r.market.Reset(m, engine.Options{}); err != nil {
			return fmt.Errorf("%s: with these edges added, %w; give them lengths that are nearer to the network's", s.AddedShortest, err)
		}
		return nil
	}
	return nil
}
