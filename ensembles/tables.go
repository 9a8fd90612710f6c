package ensembles

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/hyperc/hyperc/ensembles/folder"
	"github.com/hyperc/hyperc/ensembles/internal/table"
	"github.com/hyperc/hyperc/ensembles/internal/tabulate"
	"github.com/hyperc/hyperc/ensembles/internal/trace"
)

// Tables tells what has been written.
type Tables struct {
	Paths    []string
	Complete bool
	Points   int // that the tables of a run have
	Done     int // realizations that they have
	// Imprecise counts the points that have ended short of the precision target.
	// ImprecisePoints gives the flags that pick each of the first hundred out of the study.
	Imprecise       int
	ImprecisePoints []string
	// Digest is a few columns of the first rows of results, as text under a
	// header. Omitted counts the rows left out.
	Digest  [][]string
	Omitted int
}

// CheckFormat refuses a format other than "parquet", "arrow", "csv" and "".
func CheckFormat(format string) error {
	if format != "" && !slices.Contains(table.Formats, table.Format(format)) {
		return folder.Refusef("--format: unknown value %q; the values are parquet, arrow, csv", format)
	}
	return nil
}

// WriteTables writes the study's tables to dir, in the given format and in any
// that dir holds already. With neither, it writes Parquet. If records are
// missing, the tables hold the others and are marked incomplete.
func (s *Study) WriteTables(dir, format string, records Records) (*Tables, error) {
	if err := CheckFormat(format); err != nil {
		return nil, err
	}
	result, err := tabulate.Write(s.study, records, dir, tabulate.Formats(dir, table.Format(format)))
	if err != nil {
		return nil, err
	}
	tables := &Tables{
		Paths: result.Paths, Complete: result.Complete, Points: result.Points, Done: result.Done, Imprecise: len(result.Imprecise),
		Digest: result.Digest.Rows, Omitted: result.Digest.Omitted,
	}
	for _, point := range result.Imprecise[:min(len(result.Imprecise), 100)] {
		tables.ImprecisePoints = append(tables.ImprecisePoints, strings.Join(s.Select(point), " "))
	}
	return tables, nil
}

// Claim refuses a folder in which results of this kind would overwrite anything
// but their own. It changes nothing.
func Claim(dir string, kind folder.Kind) error {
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
	ours := []string{folder.StudyName, folder.ManifestName, folder.ReportName, folder.FiguresName, folder.InputsName}
	names := tabulate.Names()
	if kind == folder.Trace {
		names = trace.Names
	}
	for _, name := range append(ours, tableFiles(names)...) {
		if _, err := os.Lstat(filepath.Join(dir, name)); err == nil {
			return folder.Refusef("%s holds %s, which is not from a %s and might be overwritten; choose another folder", dir, name, kind)
		}
	}
	return nil
}

func tableFiles(names []string) (files []string) {
	for _, name := range names {
		for _, format := range table.Formats {
			files = append(files, name+"."+string(format))
		}
	}
	return files
}
