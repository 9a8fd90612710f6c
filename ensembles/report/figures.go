package report

import (
	"fmt"
	"path"
	"path/filepath"
	"runtime"

	"golang.org/x/sync/errgroup"

	"github.com/hyperc/hyperc/ensembles/folder"
	"github.com/hyperc/hyperc/ensembles/report/internal/chart"
)

// file is a figure in one format.
type file struct {
	figure *chart.Figure
	format chart.Format
	data   []byte
}

func (f file) name() string { return f.figure.Name + "." + string(f.format) }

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

// store writes the page and the figures to dir, in place of those of the last report.
func store(dir folder.Dir, page []byte, files []file) error {
	w, err := dir.Lock()
	if err != nil {
		return err
	}
	defer w.Unlock()
	folder.RemoveDrafts(filepath.Join(dir.Path, folder.FiguresName))
	drafts := folder.Drafts{}
	defer drafts.Discard()
	for _, f := range files {
		if err := drafts.Add(folder.Report, dir.Path, path.Join(folder.FiguresName, f.name()), f.data); err != nil {
			return err
		}
	}
	if err := drafts.Add(folder.Report, dir.Path, folder.ReportName, page); err != nil {
		return err
	}
	return w.Replace(drafts)
}
