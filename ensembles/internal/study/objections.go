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

// checkRepeats refuses more realizations than a catalog has networks, where repeating those would not do.
func (s *Study) checkRepeats() error {
	c := s.Catalog
	if c == nil || s.Realizations == notGiven {
		return nil
	}
	fewest := slices.MinFunc(c.Groups, func(g, h *catalog.Group) int { return len(g.Rows) - len(h.Rows) })
	switch {
	case c.Generated && c.Stored && s.Realizations > len(fewest.Rows) && !s.hasStoredCount():
		return s.errorf("realizations", "a generator has made %s for each group of this study, and more realizations would repeat them; "+
			"for new ones, call hyperc.run in Python with that generator again", amount(len(fewest.Rows), "network"))
	case s.Realizations > c.PairedRealizations():
		return s.errorf("realizations", "beyond %d, paired would compare networks that list the same ids in different orders, "+
			"as groups of different sizes repeat theirs; give all groups as many rows, or list the ids in one order", c.PairedRealizations())
	}
	return nil
}

// hasStoredCount reports whether the folder of the catalog's index has the study's count of realizations already.
func (s *Study) hasStoredCount() bool {
	e := s.given["catalog"]
	dir := filepath.Join(e.path(e.scalar), "..", "..", "..")
	text, _ := readFile(filepath.Join(dir, folder.StudyName), maxStudySize)
	written, _ := folder.ReadWritten(dir)
	return bytes.Contains(text, fmt.Appendf(nil, "\nrealizations: %d\n", s.Realizations)) && written.Check(dir, folder.StudyName) == nil
}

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
