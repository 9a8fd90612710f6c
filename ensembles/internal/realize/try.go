package realize

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/hyperc/hyperc/engine"
	"github.com/hyperc/hyperc/ensembles/internal/study"
)

// Try loads the added prices, one model that rests on the user's files, and its changes, without solving
// anything. What the engine refuses there is then refused before any work.
func Try(s *study.Study) error {
	if err := tryAddedPrices(s); err != nil {
		return err
	}
	hasFiles := s.File != nil || s.Catalog != nil
	point := slices.IndexFunc(s.Points, func(p study.Point) bool { return s.File == nil || p.Values.Data(s.File) == s.File })
	if point < 0 || !hasFiles && len(s.Edit)+len(s.Scenarios) == 0 {
		return nil
	}
	r := Realizer{Study: s}
	m, err := r.build(point, 0)
	if err != nil {
		return err
	}
	if err = r.market.Reset(m, engine.Options{}); err != nil && hasFiles {
		return r.file.Explain(err)
	} else if err != nil {
		return err
	}
	for _, t := range trials(s) {
		changed, err := r.change(&r.scenarioEditor, m, t.changes, failures{})
		if err != nil {
			return err
		}
		if err := r.market.Reset(changed, engine.Options{}); err != nil && t.extreme.Kind == study.AddEdge {
			return fmt.Errorf("%s: with these edges added, %w; give them lengths that are nearer to the network's", t.extreme.Place, err)
		} else if err != nil {
			return fmt.Errorf("%s: with this %s, %w; give it a milder value", t.extreme.Place, t.extreme.Kind, err)
		}
	}
	return nil
}

// trial is changes that apply together, and the one among them that is most likely to be refused.
type trial struct {
	changes []study.Change
	extreme study.Change
}

// trials returns, for each kind of change, the edit or scenario with the least value and that with the greatest.
// A missing length counts as the least.
func trials(s *study.Study) (chosen []trial) {
	byKind := map[study.ChangeKind][]trial{}
	for _, sc := range append([]study.Scenario{{Changes: s.Edit}}, s.Scenarios...) {
		for _, c := range sc.Changes {
			if c.Kind.HasValue() {
				byKind[c.Kind] = append(byKind[c.Kind], trial{sc.Changes, c})
			}
		}
	}
	byValue := func(a, b trial) int { return cmp.Compare(a.extreme.Value, b.extreme.Value) }
	for _, kind := range []study.ChangeKind{study.AddEdge, study.ScaleLength, study.ShiftB} {
		if all := byKind[kind]; all != nil {
			chosen = append(chosen, slices.MinFunc(all, byValue), slices.MaxFunc(all, byValue))
		}
	}
	return chosen
}
