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
	"github.com/hyperc/hyperc/ensembles/internal/tabulate"
	"github.com/hyperc/hyperc/ensembles/internal/trace"
	"github.com/hyperc/hyperc/ensembles/report/internal/chart"
	"github.com/hyperc/hyperc/ensembles/report/internal/sheet"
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
	*sheet.Findings
	Title, Study string
	Approximate  bool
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
	Pixels int // its width
}

func newPage(dir string, s *study.Study, m *folder.Manifest, findings *sheet.Findings, files []file, replay *single.Replay) *page {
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
			p.Pictures = append(p.Pictures, picture{f.figure, template.URL(source), int(2 * f.figure.Width())})
		}
	}
	names, stored := tabulate.Names, sheet.Open(dir)
	if m.Kind == folder.Trace {
		names = trace.Names
	}
	if names = slices.DeleteFunc(slices.Clone(names), func(name string) bool { return !stored.Has(name) }); len(names) > 0 {
		p.Snippets = snippets(stored.Format, names)
	}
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
