// Package report draws the figures of a folder of results and writes its
// report.html.
package report

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/hyperc/hyperc/ensembles/folder"
	"github.com/hyperc/hyperc/ensembles/internal/study"
	"github.com/hyperc/hyperc/ensembles/report/internal/chart"
	"github.com/hyperc/hyperc/ensembles/report/internal/content"
	"github.com/hyperc/hyperc/ensembles/report/internal/ensemble"
	"github.com/hyperc/hyperc/ensembles/report/internal/single"
	"github.com/hyperc/hyperc/ensembles/report/internal/tables"
)

// ErrEdited says that a table is not as hyperc wrote it.
var ErrEdited = errors.New("the report cannot be drawn")

// Write writes dir's figures and report from the tables in another folder, or the same, in
// place of the earlier report.
func Write(dir folder.Dir, from string, m *folder.Manifest) error {
	s, err := storedStudy(dir.Path)
	if err != nil {
		return err
	}
	stored, err := tables.Open(dir.Path)
	source := stored
	if err == nil && from != dir.Path {
		source, err = tables.Open(from)
	}
	if err != nil {
		return err
	} else if err := source.Check(); err != nil {
		return fmt.Errorf("%w: %w", ErrEdited, err)
	}
	var findings *content.Findings
	var replay *single.Replay
	if m.Kind == folder.Trace {
		findings, replay, err = single.Read(s, *cmp.Or(m.Realization, new(0)), source)
	} else {
		findings, err = ensemble.Read(s, source)
	}
	if err != nil {
		return err
	}
	for _, name := range source.TooLarge() {
		findings.Notes = append(findings.Notes, "The table "+chart.Plain(name)+" is larger than "+chart.Int(tables.MaxBytes>>20)+
			" MiB, so what is drawn from it is left out.")
	}
	if m.Outdated() && m.Kind == folder.Run && m.Superseded == 0 {
		findings.Notes = append(findings.Notes, "The tables in this folder are from an earlier hyperc, and may hold values that "+
			"this one corrects. The command hyperc tables DIR renews them.")
	} else if m.Outdated() && m.Kind == folder.Trace {
		findings.Notes = append(findings.Notes, "This trace is from an earlier hyperc, and may hold values that this one corrects. "+
			"The command hyperc trace DIR -o DIR renews it.")
	}
	for _, warning := range s.Warnings {
		findings.Notes = append(findings.Notes, chart.Plain(strings.ReplaceAll(warning, filepath.Join(dir.Path, folder.InputsName), folder.InputsName)))
	}
	files, err := encode(findings.Figures)
	if err != nil {
		return err
	}
	p := newPage(dir.Path, s, m, findings, files, replay)
	p.Snippets = snippetsOf(stored, source, m.Kind)
	page, err := p.render()
	if err != nil {
		return err
	}
	return store(dir, page, files)
}

// storedStudy returns the study of a folder's tables, unless the user has put another in its place.
func storedStudy(dir string) (*study.Study, error) {
	written, err := folder.ReadWritten(dir)
	if err == nil {
		err = written.CheckReadable(dir, folder.StudyName)
	}
	if err != nil {
		return nil, err
	}
	return study.LoadStored(dir)
}
