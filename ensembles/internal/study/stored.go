package study

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"

	"github.com/hyperc/hyperc/ensembles/folder"
	"github.com/hyperc/hyperc/ensembles/internal/catalog"
)

// storedMeaning is what a stored study means beyond its keys.
type storedMeaning struct {
	// asStored says that the study is opened for its results. It then meets no objection, and its catalog stays as it is.
	asStored bool
	auto     bool // solver: auto means local above limitedAuto, as in version 1
	choices  map[string]fileChoices
	search   *choiceSearch // set only while the choices of an older release are being found
}

// meaningOf is the one step that makes a stored study of any release explicit. Its paths start at
// base, and results is the folder that it has filled, or empty.
func meaningOf(entries []entry, from catalog.Source, base, results string) (m storedMeaning, err error) {
	version := versionOf(entries)
	m.asStored, m.auto = version != "", version == "1"
	namesFile := func(e entry) bool { return e.key == "edges" || e.key == "nodes" || slices.Contains(editKeys, e.key) }
	if version == "" || !slices.ContainsFunc(entries, namesFile) {
		return m, nil
	}
	if m.choices, err = readChoices(base, from); m.choices == nil && err == nil && (holdsResults(results) || !from.OnDisk) {
		m.choices = findChoices(entries, from, results)
	}
	return m, err
}

// versionOf returns the version that a study states, if it does.
func versionOf(entries []entry) string {
	if i := slices.IndexFunc(entries, func(e entry) bool { return e.key == "version" }); i >= 0 {
		return entries[i].scalar
	}
	return ""
}

func holdsResults(dir string) bool {
	_, err := os.Stat(filepath.Join(dir, folder.ManifestName))
	return dir != "" && err == nil
}

// Continuing returns the study as the folder of results dir means it: with that folder's files if they
// give the same network, and with its meaning of auto. For a folder that cannot be read, it returns s.
func (s *Study) Continuing(dir string) *Study {
	if !holdsResults(dir) || s.continues == filepath.Clean(dir) {
		return s
	}
	choices, _ := os.ReadFile(filepath.Join(dir, choicesPath))
	mayDiffer := len(s.choices) > 0 && !bytes.Equal(choices, s.Stored()[len(s.Inputs)].Data)
	if s.Version == 1 && !mayDiffer {
		return s
	}
	text, _ := readFile(filepath.Join(dir, folder.StudyName), maxStudySize)
	entries, err := yamlEntries(folder.StudyName, dir, text)
	if err != nil || !mayDiffer && versionOf(entries) != "1" {
		return s
	}
	stored, err := open(entries, disk, dir, dir)
	if err != nil {
		return s
	}
	t := s
	if mayDiffer {
		t = t.withFilesOf(stored)
	}
	if stored.autoMeansLocal {
		t = t.withLocalAuto(dir)
	}
	if t != s {
		t.continues = filepath.Clean(dir)
	}
	return t
}

// open builds a stored study. The arguments are those of meaningOf.
func open(entries []entry, from catalog.Source, base, results string) (*Study, error) {
	meaning, err := meaningOf(entries, from, base, results)
	if err != nil {
		return nil, err
	}
	return build(entries, from, meaning)
}

// expandedOr makes the points of a changed copy of a study anew. It returns the original if that fails.
func (s *Study) expandedOr(original *Study) *Study {
	if s.Parts = nil; s.expand() != nil {
		return original
	}
	s.identify()
	return s
}
