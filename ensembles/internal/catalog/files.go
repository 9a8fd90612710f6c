package catalog

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/hyperc/hyperc/ensembles/folder"
)

// File is the edges, the nodes or the places of a row.
type File struct {
	Name   string `json:"name"` // as the user's table has it
	SHA256 string `json:"sha256"`
	Size   int64  `json:"bytes"`

	path   string // for Source.Read
	stored bool   // path is a copy in a folder of results
	made   []byte // its content, if this process has made it
}

// networkFiles returns the file of a row's edges, and that of its nodes if it has one.
func (row *Row) networkFiles() []*File { return given(&row.Edges, &row.Nodes) }

func (row *Row) files() []*File { return given(&row.Edges, &row.Nodes, &row.Places) }

func given(files ...*File) []*File {
	return slices.DeleteFunc(files, func(f *File) bool { return f.Name == "" })
}

// title names the file in a message, and hints at its format.
func (f *File) title() string {
	if f.stored {
		return f.Name
	}
	return f.path
}

// Checksum returns the SHA-256 by which a folder of results knows an input.
func Checksum(data []byte) string {
	sum := sha256.Sum256(data)
	return hex.EncodeToString(sum[:])
}

func isChecksum(text string) bool {
	sum, err := hex.DecodeString(text)
	return err == nil && len(sum) == sha256.Size
}

// files gives the contents of a catalog's files.
type files struct {
	Source
	byChecksum map[string]*File
	// copies is the folder of the latest Store. It serves if the user moves or changes a
	// file while a run goes on.
	copies atomic.Pointer[string]
}

// content returns what a file held when it was inspected.
func (s *files) content(f *File) ([]byte, error) {
	if f.made != nil {
		return f.made, nil
	}
	data, err := s.Read(f.path)
	if err == nil && Checksum(data) == f.SHA256 {
		return data, nil
	}
	if dir := s.copies.Load(); dir != nil {
		if data, err := os.ReadFile(filepath.Join(*dir, f.SHA256)); err == nil && Checksum(data) == f.SHA256 {
			return data, nil
		}
	}
	if !f.stored && err == nil {
		return nil, fmt.Errorf("%s has changed since it was checked", f.path)
	} else if !f.stored {
		return nil, err
	}
	if err == nil {
		err = errors.New(f.path + " is damaged")
	}
	return nil, fmt.Errorf("the stored copy of %s cannot be read: %w; give the catalog anew to restore it", f.Name, err)
}

// Checksums lists the different files in order. They are the names of their copies.
func (c *Catalog) Checksums() []string { return slices.Sorted(maps.Keys(c.files.byChecksum)) }

// Has reports whether a file has this checksum.
func (c *Catalog) Has(checksum string) bool { return c.files.byChecksum[checksum] != nil }

// Content returns a file that the catalog Has.
func (c *Catalog) Content(checksum string) ([]byte, error) {
	return c.files.content(c.files.byChecksum[checksum])
}

// Store gives the existing folder dir a copy of each file.
func (c *Catalog) Store(dir string) error {
	var group errgroup.Group
	group.SetLimit(c.parallelism())
	for _, f := range c.files.byChecksum {
		group.Go(func() error { return c.files.store(f, filepath.Join(dir, f.SHA256)) })
	}
	err := group.Wait()
	if err == nil {
		c.files.copies.Store(&dir)
	}
	return err
}

func (s *files) store(f *File, path string) error {
	// A stored copy never changes, so folders can share it. A user's own file might.
	if f.stored && (hasSize(path, f.Size) || s.OnDisk && hasSize(f.path, f.Size) && os.Link(f.path, path) == nil) {
		return nil
	}
	if data, err := os.ReadFile(path); err == nil && Checksum(data) == f.SHA256 {
		return nil
	}
	data, err := s.content(f)
	if err != nil {
		return err
	}
	return folder.WriteFile(path, data, 0o666)
}

func hasSize(path string, size int64) bool {
	info, err := os.Stat(path)
	return err == nil && info.Size() == size
}
