package ensembles

import (
	"errors"
	"path"
	"path/filepath"
	"slices"

	"github.com/hyperc/hyperc/ensembles/folder"
	"github.com/hyperc/hyperc/ensembles/internal/catalog"
	"github.com/hyperc/hyperc/ensembles/internal/study"
)

// Inputs lists the files that the study holds in memory, and last the one that says how they
// were read. For a catalog it lists the index, and NetworkFiles lists the others.
func (s *Study) Inputs() (inputs []folder.Input) {
	for _, in := range s.stored {
		inputs = append(inputs, in.Input)
	}
	return inputs
}

// NetworkFiles lists the files of a catalog's networks, which are read only when they
// are needed. The last element of each Path is the checksum.
func (s *Study) NetworkFiles() (files []folder.Input) {
	if c := s.study.Catalog; c != nil {
		for _, checksum := range c.Checksums() {
			files = append(files, folder.Input{Key: "catalog", Path: path.Join(study.CatalogDir, checksum), SHA256: checksum})
		}
	}
	return files
}

// ErrNoInput says that a study has no file with some checksum.
var ErrNoInput = errors.New("the study has no such input")

// ReadInput returns the content of the file with this checksum, among Inputs and
// NetworkFiles. If there is none, the error is ErrNoInput.
func (s *Study) ReadInput(sha256 string) ([]byte, error) {
	for _, in := range s.stored {
		if in.SHA256 == sha256 {
			return in.Data, nil
		}
	}
	if c := s.study.Catalog; c != nil && c.Has(sha256) {
		return c.Content(sha256)
	}
	return nil, ErrNoInput
}

// files returns what a folder keeps of the study, apart from a catalog's networks.
func (s *Study) files() []study.Input {
	text := s.YAML()
	return append(slices.Clip(s.stored), study.Input{Input: folder.Input{Path: folder.StudyName, SHA256: catalog.Checksum(text)}, Data: text})
}

// Store writes the study and copies of its inputs to dir, from which Load can then read it.
// It removes what a killed process has left unfinished there.
func (s *Study) Store(dir folder.Dir) error {
	w, err := dir.Lock()
	if err != nil {
		return err
	}
	defer w.Unlock()
	folder.RemoveDrafts(dir.Path)
	return s.storeWith(w, folder.Drafts{})
}

// storeWith commits the study's files together with other drafts.
func (s *Study) storeWith(w *folder.Writer, drafts folder.Drafts) error {
	defer drafts.Discard()
	dir := w.Dir()
	for _, in := range s.stored {
		folder.RemoveDrafts(filepath.Join(dir.Path, filepath.FromSlash(path.Dir(in.Path))))
	}
	for _, f := range s.files() {
		if err := drafts.Add(folder.Study, dir.Path, f.Path, f.Data); err != nil {
			return err
		}
	}
	if c := s.study.Catalog; c != nil {
		if err := c.Store(filepath.Join(dir.Path, filepath.FromSlash(study.CatalogDir))); err != nil {
			return err
		}
	}
	return w.Replace(drafts)
}
