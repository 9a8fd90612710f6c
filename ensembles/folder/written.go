package folder

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// writtenVersion is the version of the format of written.json.
const writtenVersion = 1

// Role says what a file is for.
type Role string

// The roles.
const (
	Study  Role = "study" // study.yaml, and the copies of its inputs
	Table  Role = "table"
	Report Role = "report" // report.html, and the figures in their order
)

var roles = []Role{Study, Table, Report}

// File is a file as hyperc has written it.
type File struct {
	Path string `json:"path"` // within the folder, with slashes
	Role Role   `json:"role"`
	// SHA256 is empty for a file of an earlier release that may have been edited. That is read, but never replaced.
	SHA256 string `json:"sha256"`
}

// Written is the content of written.json. A file that it does not list, or that has another checksum, is the
// user's. After a crash it may list a path twice, or one that has no file.
//
// It leaves out the files that say themselves what they are: the manifest, the journal, join.json, and a
// catalog's networks, which have their checksums for names.
type Written []File

type writtenFile struct {
	FormatVersion int     `json:"format_version"`
	Files         Written `json:"files"`
}

// ReadWritten returns what hyperc has written to a folder.
func ReadWritten(dir string) (Written, error) {
	path := filepath.Join(dir, WrittenName)
	data, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return recognise(dir), nil
	} else if err != nil {
		return nil, err
	}
	var stored writtenFile
	err = json.Unmarshal(data, &stored)
	switch {
	case stored.FormatVersion > writtenVersion:
		return nil, Refusef("%s has format version %d and this hyperc reads up to %d; a newer one may", path, stored.FormatVersion, writtenVersion)
	case err != nil || stored.FormatVersion < 1 || stored.Files == nil || slices.ContainsFunc(stored.Files, func(f File) bool { return !filepath.IsLocal(f.Path) }):
		return nil, inTheWay(dir, []string{WrittenName})
	}
	// An earlier release may still write a folder of its version.
	if m, err := ReadManifest(dir); err == nil && m.Outdated() {
		found := recognise(dir)
		return append(slices.DeleteFunc(stored.Files, func(f File) bool { return slices.Contains(found, f) }), found...), nil
	}
	return stored.Files, nil
}

func (w Written) write(dir Dir) error {
	data, _ := json.MarshalIndent(writtenFile{writtenVersion, append(Written{}, w...)}, "", "  ") // these types cannot fail
	data = append(data, '\n')
	if present, _ := os.ReadFile(filepath.Join(dir.Path, WrittenName)); bytes.Equal(present, data) {
		return nil
	}
	return dir.WriteFile(WrittenName, data, 0o666)
}

// Of returns the files that have a role.
func (w Written) Of(role Role) Written {
	return slices.DeleteFunc(slices.Clone(w), func(f File) bool { return f.Role != role })
}

// Has reports whether a path is listed, and has a file in dir.
func (w Written) Has(dir, path string) bool {
	return slices.ContainsFunc(w, func(f File) bool { return f.Path == path && f.Exists(dir) })
}

func (w Written) lists(path, sha256 string) bool {
	return sha256 != "" && slices.ContainsFunc(w, func(f File) bool { return f.Path == path && f.SHA256 == sha256 })
}

// Check refuses if any of the paths has a file in dir that is not as hyperc wrote it.
func (w Written) Check(dir string, paths ...string) error {
	foreign := slices.DeleteFunc(slices.Clone(paths), func(path string) bool {
		sum, exists := checksumAt(dir, path)
		return !exists || w.lists(path, sum)
	})
	if len(foreign) > 0 {
		return inTheWay(dir, foreign)
	}
	return nil
}

// CheckReadable is like Check, and also allows the files of an earlier release that have no checksum.
func (w Written) CheckReadable(dir string, paths ...string) error {
	return w.Check(dir, slices.DeleteFunc(slices.Clone(paths), func(path string) bool {
		return w.Has(dir, path) && !slices.ContainsFunc(w, func(f File) bool { return f.Path == path && f.SHA256 != "" })
	})...)
}

// OwnStudy returns the study.yaml of a folder, or nil unless hyperc is known to have written it.
func OwnStudy(dir string) []byte {
	if written, err := ReadWritten(dir); err != nil || written.Check(dir, StudyName) != nil {
		return nil
	}
	text, _ := os.ReadFile(filepath.Join(dir, StudyName))
	return text
}

func inTheWay(dir string, paths []string) error {
	if len(paths) == 1 {
		return Refusef("%s is not as hyperc wrote it, so hyperc neither uses nor replaces it; rename or move it, and repeat the command",
			filepath.Join(dir, filepath.FromSlash(paths[0])))
	}
	return Refusef("these files in %s are not as hyperc wrote them, so hyperc neither uses nor replaces them: %s; "+
		"rename or move them, and repeat the command", dir, strings.Join(paths, ", "))
}

// after returns the files that stay beside some fresh ones, and those that are to go. See Writer.Replace.
func (w Written) after(fresh Written) (kept, stale Written) {
	tables := fresh.Of(Table)
	tablesChange := len(tables) > 0 && (len(w.Of(Table)) == 0 ||
		slices.ContainsFunc(w.Of(Table), func(f File) bool { return !tables.lists(f.Path, f.SHA256) }))
	goes := map[Role]bool{Table: len(tables) > 0, Report: len(fresh.Of(Report)) > 0 || tablesChange}
	for _, f := range w {
		switch {
		case slices.ContainsFunc(fresh, func(other File) bool { return other.Path == f.Path }):
		case goes[f.Role]:
			stale = append(stale, f)
		default:
			kept = append(kept, f)
		}
	}
	return kept, stale
}

func (f File) in(dir string) string { return filepath.Join(dir, filepath.FromSlash(f.Path)) }

// Exists reports whether dir has a file at the path, whatever it holds.
func (f File) Exists(dir string) bool {
	_, err := os.Lstat(f.in(dir))
	return err == nil
}

// Intact reports whether dir has the file as hyperc wrote it.
func (f File) Intact(dir string) bool {
	sum, _ := checksumAt(dir, f.Path)
	return sum != "" && sum == f.SHA256
}

// checksumAt returns the checksum of a file, which is empty for anything that cannot be read as one.
func checksumAt(dir, path string) (sum string, exists bool) {
	f := File{Path: path}
	if info, err := os.Stat(f.in(dir)); err == nil && info.Mode().IsRegular() {
		if content, err := os.Open(f.in(dir)); err == nil {
			defer content.Close()
			sum, _ = checksum(content)
		}
	}
	return sum, f.Exists(dir)
}

func checksum(content io.Reader) (string, error) {
	hash := sha256.New()
	if _, err := io.Copy(hash, content); err != nil {
		return "", err
	}
	return hex.EncodeToString(hash.Sum(nil)), nil
}
