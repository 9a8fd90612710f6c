package report

import (
	"bytes"
	"crypto/sha256"
	_ "embed"
	"encoding/base64"
	"fmt"
	"html/template"
	"path/filepath"
	"slices"
	"time"

	"github.com/hyperc/hyperc/ensembles/folder"
	"github.com/hyperc/hyperc/ensembles/internal/study"
	"github.com/hyperc/hyperc/ensembles/report/internal/chart"
	"github.com/hyperc/hyperc/ensembles/report/internal/content"
	"github.com/hyperc/hyperc/ensembles/report/internal/single"
)

var (
	//go:embed page/report.html
	layout string
	//go:embed page/report.css
	style template.CSS
	//go:embed page/replay.js
	script template.JS
)

// page is what the template shows.
type page struct {
	*folder.Manifest
	*content.Findings
	Title, Study string
	Approximate  bool
	Lead         *picture // the first figure of a run, beside the answers
	Pictures     []picture
	Replay       *single.Replay
	Snippets     []snippet

	Style      template.CSS
	Script     template.JS
	ScriptHash string // lets the page run this script and no other
}

// picture is a figure within the page.
type picture struct {
	*chart.Figure
	Source template.URL
	// Alone says that the figure is narrow and has no other to share a row with. Its caption
	// then stands beside it.
	Alone bool
}

// arrange puts each narrow picture beside the next that is narrow.
func arrange(pictures []picture) (rows []picture) {
	waiting := -1
	for _, p := range pictures {
		switch {
		case !p.Narrow():
			rows = append(rows, p)
		case waiting < 0:
			waiting, rows = len(rows), append(rows, p)
		default:
			waiting, rows = -1, slices.Insert(rows, waiting+1, p)
		}
	}
	if waiting >= 0 {
		rows[waiting].Alone = true
	}
	return rows
}

func newPage(dir string, s *study.Study, m *folder.Manifest, findings *content.Findings, files []file, replay *single.Replay) *page {
	hash := sha256.Sum256([]byte(script))
	p := &page{
		Manifest: m, Findings: findings, Title: dir, Study: string(s.YAML()), Replay: replay,
		Approximate: slices.ContainsFunc(s.Points, func(p study.Point) bool { return p.Approximate() }),
		Style:       style, Script: script, ScriptHash: base64.StdEncoding.EncodeToString(hash[:]),
	}
	if path, err := filepath.Abs(dir); err == nil {
		p.Title = filepath.Base(path)
	}
	for _, f := range files {
		if f.format == chart.SVG {
			source := "data:image/svg+xml;base64," + base64.StdEncoding.EncodeToString(f.data)
			p.Pictures = append(p.Pictures, picture{Figure: f.figure, Source: template.URL(source)})
		}
	}
	if m.Kind == folder.Run && len(p.Pictures) > 0 {
		p.Lead, p.Pictures = &p.Pictures[0], p.Pictures[1:]
	}
	p.Pictures = arrange(p.Pictures)
	return p
}

// Time writes a time for the page.
func (*page) Time(t time.Time) string { return t.UTC().Format("2006-01-02 15:04:05 UTC") }

func (p *page) render() ([]byte, error) {
	t, err := template.New(folder.ReportName).Parse(layout)
	var out bytes.Buffer
	if err == nil {
		err = t.Execute(&out, p)
	}
	if err != nil {
		return nil, fmt.Errorf("filling in the report: %w", err)
	}
	return out.Bytes(), nil
}
