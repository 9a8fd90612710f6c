package study

import (
	"bytes"
	"cmp"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/hyperc/hyperc/ensembles/folder"
	"github.com/hyperc/hyperc/ensembles/internal/catalog"
	"github.com/hyperc/hyperc/ensembles/internal/model"
)

// This file holds what no study may compute, although an earlier release has. The folders of then still open.

// object refuses a study that would give misleading results, or that passes a limit on its texts.
func (s *Study) object() error {
	if !s.stored.asStored {
		return cmp.Or(s.checkTexts(), s.checkChangedEdges(), s.checkRepeats())
	}
	return nil
}

// checkRepeats refuses more realizations than a generator has made networks.
func (s *Study) checkRepeats() error {
	c := s.Catalog
	if c == nil || !c.Generated || !c.Stored || s.Realizations == notGiven {
		return nil
	}
	fewest := slices.MinFunc(c.Groups, func(g, h *catalog.Group) int { return len(g.Rows) - len(h.Rows) })
	if s.Realizations > len(fewest.Rows) && !s.hasStoredCount() {
		return s.errorf("realizations", "a generator has made %s for each group of this study, and more realizations would repeat them; "+
			"for new ones, call hyperc.run in Python with that generator again", amount(len(fewest.Rows), "network"))
	}
	return nil
}

// hasStoredCount reports whether the folder of the catalog's index has the study's count of realizations already.
func (s *Study) hasStoredCount() bool {
	e := s.given["catalog"]
	stored := folder.OwnStudy(filepath.Join(e.path(e.scalar), "..", "..", ".."))
	return bytes.Contains(stored, fmt.Appendf(nil, "\nrealizations: %d\n", s.Realizations))
}

// CheckDraws refuses a realization of a point whose draws are not those that start or paired call for.
func (s *Study) CheckDraws(point, realization int) error {
	if g := s.Points[point].Group; g != nil && realization >= max(len(g.Rows), s.Catalog.PairedRealizations()) {
		return s.errorf("realizations", "beyond %d, paired would compare networks that list the same ids in different orders, "+
			"as groups of different sizes repeat theirs; give all groups as many rows, or choose a new folder "+
			"and ask for no more than that", s.Catalog.PairedRealizations())
	}
	return s.checkStart(point, realization)
}

// ChangesRedrawnEdges reports whether the study removes or scales an edge that some realization may lack, as only a stored one can.
func (s *Study) ChangesRedrawnEdges() bool { return s.checkChangedEdges() != nil }

// checkTexts refuses an id, a name or a label that is too long.
func (s *Study) checkTexts() error {
	if s.File != nil {
		if err := s.File.CheckTexts(); err != nil {
			return s.errorf(cmp.Or(s.given["edges"], s.given["nodes"]).key, "%w", err)
		}
	}
	for _, row := range s.scenarioRows {
		if err := model.CheckText("the name", row.scenario); err != nil {
			return s.errorf("scenarios", "%s: %w", row.change.Place, err)
		}
	}
	for _, axis := range s.Axes[len(model.Params):] {
		p := axis.Param
		err := model.CheckText("the name of the column", p.Name)
		for i := 0; err == nil && p != s.ScenarioParam && i < len(p.Options); i++ {
			err = model.CheckText("in the column "+p.Name+", the text", p.Options[i].Name)
		}
		if err != nil && s.Design.HasLabel(p) {
			return s.errorf("points", "%w", err)
		} else if err != nil {
			return s.errorf("catalog", "%w", err)
		}
	}
	return nil
}
