package ensembles

import (
	"errors"
	"os"
	"path"
	"path/filepath"

	"github.com/hyperc/hyperc/ensembles/folder"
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

// Store writes the study and copies of its inputs to dir, from which Load can
// then read it.
func (s *Study) Store(dir string) error {
	for _, in := range s.stored {
		path := filepath.Join(dir, filepath.FromSlash(in.Path))
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			return err
		}
		folder.RemoveDrafts(filepath.Dir(path))
		if err := folder.WriteFile(path, in.Data, 0o666); err != nil {
			return err
		}
	}
	if c := s.study.Catalog; c != nil {
		if err := c.Store(filepath.Join(dir, filepath.FromSlash(study.CatalogDir))); err != nil {
			return err
		}
	}
	return folder.WriteFile(filepath.Join(dir, folder.StudyName), s.YAML(), 0o666)
}
