package ensembles

import (
	"cmp"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/hyperc/hyperc/ensembles/folder"
	"github.com/hyperc/hyperc/ensembles/internal/table"
	"github.com/hyperc/hyperc/ensembles/internal/tabulate"
	"github.com/hyperc/hyperc/ensembles/internal/trace"
)

// This file refuses, before any work, a folder that a command could not write.

// Claim refuses a folder in which a run of the study, with tables in a format as for WriteTables,
// would overwrite anything but its own files, and a run whose draws are not those that start or
// paired call for. It changes nothing.
func (s *Study) Claim(dir, format string) error {
	if err := s.checkDraws(); err != nil {
		return folder.Refusef("%w", err)
	}
	_, err := s.claim(dir, folder.Run, format, s.tableNames())
	return err
}

// checkDraws tries the first and the last realization of each point, which stand for all.
func (s *Study) checkDraws() error {
	for point := range s.Points() {
		_, most := s.RealizationsAt(point)
		if err := cmp.Or(s.study.CheckDraws(point, 0), s.study.CheckDraws(point, most-1)); err != nil {
			return err
		}
	}
	return nil
}

// Misleads reports whether a run of the study is refused for the results that it would give. An earlier release has computed such studies.
func (s *Study) Misleads() bool { return s.study.ChangesRedrawnEdges() || s.checkDraws() != nil }

// claim is like Claim for any kind of folder, and returns the formats to write.
func (s *Study) claim(dir string, kind folder.Kind, format string, tables []string) ([]table.Format, error) {
	if dir == "" {
		return nil, nil
	} else if err := checkKind(dir, kind); err != nil {
		return nil, err
	}
	written, err := folder.ReadWritten(dir)
	if err != nil {
		return nil, err
	}
	var paths []string
	for _, f := range s.files() {
		// A file that holds the right bytes already is not replaced.
		if !(folder.File{Path: f.Path, SHA256: f.SHA256}).Intact(dir) {
			paths = append(paths, f.Path)
		}
	}
	if slices.Contains(paths, folder.StudyName) && written.Check(dir, folder.StudyName) != nil {
		return nil, folder.Refusef("%s is not as hyperc wrote it, and would be replaced; rename it, and give it as the STUDY if it is the one to compute",
			filepath.Join(dir, folder.StudyName))
	} else if err := written.Check(dir, paths...); err != nil {
		return nil, err
	}
	return checkTables(dir, written, format, tables)
}

// checkTables returns the formats in which to write some tables, unless a file of the user's has the name of one.
func checkTables(dir string, written folder.Written, format string, names []string) ([]table.Format, error) {
	if err := CheckFormat(format); err != nil {
		return nil, err
	}
	formats := tabulate.Formats(dir, written, table.Format(format))
	return formats, written.Check(dir, tableFiles(names, formats)...)
}

// checkKind refuses a folder of another kind, and one that holds no results but has a name that those use.
func checkKind(dir string, kind folder.Kind) error {
	if info, err := os.Stat(dir); errors.Is(err, fs.ErrNotExist) {
		return nil
	} else if err != nil || !info.IsDir() {
		return folder.Refusef("%s is not a folder", dir)
	}
	var holds folder.Kind
	if m, err := folder.ReadManifest(dir); err == nil {
		holds = m.Kind
	} else if errors.As(err, new(folder.Refusal)) {
		return err
	} else if _, err := os.Stat(filepath.Join(dir, folder.JournalName, folder.LockName)); err == nil {
		holds = folder.Run
	}
	if holds == kind {
		return nil
	} else if holds != "" {
		return folder.Refusef("%s holds a %s, which this %s would overwrite; choose another folder", dir, holds, kind)
	}
	ours := []string{folder.StudyName, folder.ManifestName, folder.WrittenName, folder.ReportName, folder.FiguresName, folder.InputsName}
	names := tabulate.Names()
	if kind == folder.Trace {
		names = trace.Names
	}
	for _, name := range append(ours, tableFiles(names, table.Formats)...) {
		if _, err := os.Lstat(filepath.Join(dir, name)); err == nil {
			return folder.Refusef("%s holds %s, which is not from a %s and might be overwritten; choose another folder", dir, name, kind)
		}
	}
	return nil
}

func tableFiles(names []string, formats []table.Format) (files []string) {
	for _, name := range names {
		for _, format := range formats {
			files = append(files, tabulate.FileName(name, format))
		}
	}
	return files
}
