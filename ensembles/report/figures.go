package report

import (
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/hyperc/hyperc/ensembles/folder"
	"github.com/hyperc/hyperc/ensembles/report/internal/chart"
)

// checksumsName is the file among the figures that lists those of the last report,
// with their checksums. Only a file that matches its line is ever removed.
const checksumsName = ".written"

// file is a figure in one format.
type file struct {
	figure *chart.Figure
	format chart.Format
	data   []byte
}

func (f file) name() string { return f.figure.Name + "." + string(f.format) }

func checksumLine(name string, data []byte) string {
	return fmt.Sprintf("%x  %s\n", sha256.Sum256(data), name)
}

// encode draws each figure in each format.
func encode(figures []*chart.Figure) ([]file, error) {
	var files []file
	for _, format := range chart.Formats {
		for _, figure := range figures {
			files = append(files, file{figure: figure, format: format})
		}
	}
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i := range files {
		group.Go(func() (err error) {
			f := &files[i]
			if f.data, err = f.figure.Encode(f.format); err != nil {
				return fmt.Errorf("drawing %s: %w", f.name(), err)
			}
			return nil
		})
	}
	return files, group.Wait()
}

// store writes the files to dir, in place of those of the last report.
func store(dir string, files []file) error {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	folder.RemoveDrafts(dir)
	if err := removeStale(dir, files); err != nil {
		return err
	}
	var group errgroup.Group
	var checksums []byte
	group.SetLimit(8) // most of the time goes on waiting for the disk
	for _, f := range files {
		checksums = append(checksums, checksumLine(f.name(), f.data)...)
		group.Go(func() error { return folder.WriteFile(filepath.Join(dir, f.name()), f.data, 0o666) })
	}
	if err := group.Wait(); err != nil {
		return err
	}
	return folder.WriteFile(filepath.Join(dir, checksumsName), checksums, 0o666)
}

func removeStale(dir string, files []file) error {
	checksums, _ := os.ReadFile(filepath.Join(dir, checksumsName)) // without it, nothing is known to be stale
	for line := range strings.Lines(string(checksums)) {
		_, name, _ := strings.Cut(strings.TrimSpace(line), "  ")
		if name != filepath.Base(name) || slices.ContainsFunc(files, func(f file) bool { return f.name() == name }) {
			continue
		}
		path := filepath.Join(dir, name)
		if data, err := os.ReadFile(path); err == nil && checksumLine(name, data) == line {
			if err := os.Remove(path); err != nil {
				return err
			}
		}
	}
	return nil
}
