// Package folder is the layout of a folder of results, and the way to change its study, tables and report.
//
// A command removes or replaces only what hyperc itself wrote there, and only while it owns the
// folder. For the first, written.json lists each file with its checksum; see Written. For the
// second, those changes go through a Dir. A file appears whole or not at all.
package folder

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
)

// The names in a folder of results, beside the tables.
const (
	StudyName    = "study.yaml"
	ManifestName = "manifest.json"
	WrittenName  = "written.json"
	JournalName  = "journal"
	LockName     = "lock" // in the journal
	JoinName     = "join.json"
	ReportName   = "report.html"
	FiguresName  = "figures"
	InputsName   = "inputs"
)

// A draft's name is a dot, that of its file, ownDrafts and eight random characters.
var (
	ownDrafts = ".draft-" + rand.Text()[:8]
	draftName = regexp.MustCompile(`^\..+\.draft-[A-Z2-7]{8,16}$`)
)

// Refusal is an error in what the user asked for, found before any change.
type Refusal struct{ error }

// Refusef returns a Refusal.
func Refusef(format string, args ...any) error { return Refusal{fmt.Errorf(format, args...)} }

// Unwrap returns the reason.
func (r Refusal) Unwrap() error { return r.error }

// Draft is a file that gets its name only once it is whole.
type Draft struct {
	file *os.File
	path string
}

// Create starts a file that is to replace path.
func Create(path string, perm fs.FileMode) (*Draft, error) {
	dir, name := filepath.Split(path)
	f, err := os.OpenFile(filepath.Join(dir, "."+name+ownDrafts+rand.Text()[:8]), os.O_RDWR|os.O_CREATE|os.O_EXCL, perm)
	if err != nil {
		return nil, describe(path, err)
	}
	return &Draft{f, path}, nil
}

// describe names the file that the user knows, and not its draft.
func describe(path string, err error) error {
	if inner := new(fs.PathError); errors.As(err, &inner) {
		return &fs.PathError{Op: "write", Path: path, Err: inner.Err}
	}
	return err
}

func (d *Draft) Write(p []byte) (int, error) {
	n, err := d.file.Write(p)
	return n, describe(d.path, err)
}

// ReadAt reads back what has been written.
func (d *Draft) ReadAt(p []byte, offset int64) (int, error) { return d.file.ReadAt(p, offset) }

// Commit syncs the file and gives it its name.
func (d *Draft) Commit() error {
	defer d.Discard()
	if err := d.file.Sync(); err != nil {
		return describe(d.path, err)
	}
	if err := d.file.Close(); err != nil {
		return describe(d.path, err)
	}
	return os.Rename(d.file.Name(), d.path)
}

// Discard removes the file, unless it is committed.
func (d *Draft) Discard() {
	_ = d.file.Close()
	_ = os.Remove(d.file.Name())
}

// newDraft returns a draft that holds data.
func newDraft(path string, data []byte, perm fs.FileMode) (*Draft, error) {
	d, err := Create(path, perm)
	if err != nil {
		return nil, err
	}
	if _, err := d.Write(data); err != nil {
		d.Discard()
		return nil, err
	}
	return d, nil
}

// WriteFile is like os.WriteFile, but path is never seen in part.
func WriteFile(path string, data []byte, perm fs.FileMode) error {
	return Dir{Path: filepath.Dir(path)}.WriteFile(filepath.Base(path), data, perm)
}

// RemoveDrafts removes what a killed process has left unfinished in dir.
func RemoveDrafts(dir string) { removeDrafts(dir, "") }

// RemoveOwnDrafts removes those of this process, which is about to end.
func RemoveOwnDrafts(dir string) { removeDrafts(dir, ownDrafts) }

func removeDrafts(dir, mark string) {
	files, _ := os.ReadDir(dir)
	for _, f := range files {
		if draftName.MatchString(f.Name()) && strings.Contains(f.Name(), mark) {
			_ = os.Remove(filepath.Join(dir, f.Name()))
		}
	}
}

// Full reports whether err comes from a full disk or quota.
func Full(err error) bool {
	return errors.Is(err, syscall.ENOSPC) || errors.Is(err, syscall.EDQUOT) || errors.Is(err, syscall.EFBIG)
}
