// Package report draws the figures of a folder of results and writes its
// report.html.
package report

import (
	"cmp"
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

// Write writes dir's figures and report from the tables in another folder, or
// the same. It removes the figures of an earlier report that this one lacks.
func Write(dir, from string, m *folder.Manifest) error {
	s, err := study.Load(filepath.Join(dir, folder.StudyName), nil)
	if err != nil {
		return err
	}
	source := tables.Open(from)
	outdated := m.Kind == folder.Run && from == dir && strings.HasPrefix(m.Version, "0.1.") && source.Has("boundary")
	if outdated {
		source.Disregard("boundary")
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
	if outdated {
		findings.Notes = append(findings.Notes, "The table boundary is from hyperc 0.1, whose intervals leave out the error of the grid. "+
			"The command hyperc run -o DIR corrects it from the stored results.")
	}
	for _, warning := range s.Warnings {
		findings.Notes = append(findings.Notes, chart.Plain(strings.ReplaceAll(warning, filepath.Join(dir, folder.InputsName), folder.InputsName)))
	}
	files, err := encode(findings.Figures)
	if err != nil {
		return err
	}
	page, err := newPage(dir, s, m, findings, files, replay).render()
	if err != nil {
		return err
	}
	if err := store(filepath.Join(dir, folder.FiguresName), files); err != nil {
		return err
	}
	return folder.WriteFile(filepath.Join(dir, folder.ReportName), page, 0o666)
}
