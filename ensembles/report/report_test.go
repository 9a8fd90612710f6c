package report

import (
	"encoding/xml"
	"errors"
	"fmt"
	"image/png"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/hyperc/hyperc/ensembles"
	"github.com/hyperc/hyperc/ensembles/folder"
)

func TestEveryTableFormatGivesTheSameFigures(t *testing.T) {
	var first string
	for _, format := range []string{"parquet", "arrow", "csv"} {
		dir := t.TempDir()
		check(t, Write(folder.Dir{Path: dir}, dir, run(t, dir, "n=60 q_rew=0,0.1 realizations=3", format, all)))
		written, err := folder.ReadWritten(dir)
		check(t, err)
		figures := slices.DeleteFunc(written.Of(folder.Report), func(f folder.File) bool { return f.Path == folder.ReportName })
		if checksums := fmt.Sprint(figures); len(figures) == 0 {
			t.Fatal("there are no figures")
		} else if first == "" {
			first = checksums
		} else if checksums != first {
			t.Errorf("the figures from %s are\n%s\nand from parquet\n%s", format, checksums, first)
		}
		if page := read(t, dir, folder.ReportName); !strings.Contains(page, "summary."+format) {
			t.Errorf("the page does not load summary.%s", format)
		}
	}
}

func TestUnfinishedRun(t *testing.T) {
	for _, done := range []int{0, 1, 4} {
		dir := t.TempDir()
		check(t, Write(folder.Dir{Path: dir}, dir, run(t, dir, "n=40 a=0,1,2 realizations=3", "", done)))
		page := read(t, dir, folder.ReportName)
		if !strings.Contains(page, "This run is unfinished") || strings.Contains(page, "figure-curves") != (done > 0) || strings.Contains(page, ">NaN") {
			t.Errorf("with %d realizations the page is\n%.3000s", done, page)
		}
	}
}

func TestOnlyStaleFiguresAreRemoved(t *testing.T) {
	dir := t.TempDir()
	figures := filepath.Join(dir, folder.FiguresName)
	check(t, Write(folder.Dir{Path: dir}, dir, run(t, dir, "n=40 a=0,1 realizations=2", "", all)))
	write(t, figures, "mine.png", "mine")
	write(t, figures, "gap-vs-k.pdf", "mine, under a name that a report could use")
	write(t, figures, "gap-vs-a.svg", "touched up")
	check(t, Write(folder.Dir{Path: dir}, dir, run(t, dir, "n=40 realizations=2", "", all)))
	for name, want := range map[string]bool{"mine.png": true, "gap-vs-k.pdf": true, "gap-vs-a.svg": true, "curves.png": true, "gap-vs-a.png": false, "gap-vs-a.pdf": false} {
		if _, err := os.Stat(filepath.Join(figures, name)); (err == nil) != want {
			t.Errorf("%s: kept is %v, want %v", name, err == nil, want)
		}
	}
}

func TestDamagedTableIsNamedAndTheOldReportStays(t *testing.T) {
	dir := t.TempDir()
	m := run(t, dir, "n=40 realizations=2", "", all)
	check(t, Write(folder.Dir{Path: dir}, dir, m))
	before := read(t, dir, folder.ReportName)
	write(t, dir, "curves.parquet", "PAR1")
	if err := Write(folder.Dir{Path: dir}, dir, m); err == nil || !strings.Contains(err.Error(), "curves.parquet") {
		t.Errorf("the error is %v", err)
	}
	if read(t, dir, folder.ReportName) != before {
		t.Error("the report has changed")
	}
}

func TestNamesStayTextInWellFormedFiles(t *testing.T) {
	const name = `</script><b>*x*_{\&東`
	inputs := t.TempDir()
	edges := write(t, inputs, "edges.csv", "source,target\n"+name+",=1+1\n=1+1,c\n")
	nodes := write(t, inputs, "nodes.csv", "id,b,x,y\n"+name+",0,0,0\n=1+1,1,1,0\nc,1,1,1\n")
	dir, found, _ := traced(t, "edges="+edges+" nodes="+nodes, ensembles.TraceOptions{Format: "csv"})
	m, err := folder.ReadManifest(dir)
	check(t, err)
	check(t, Write(folder.Dir{Path: dir}, dir, m))
	if page := read(t, dir, folder.ReportName); strings.Count(page, "</script>") != 2 || !strings.Contains(page, "<td>&lt;/script&gt;&lt;b&gt;*x*_{") {
		t.Error("the page does not hold the name as text")
	}
	if got := names(found); got != "loop histories maps" {
		t.Fatalf("the figures are %s", got)
	}
	base := filepath.Join(dir, folder.FiguresName, "maps")
	shown := false
	for decoder := xml.NewDecoder(strings.NewReader(read(t, base+".svg"))); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			break
		}
		check(t, err)
		text, _ := token.(xml.CharData)
		shown = shown || string(text) == name
	}
	if !shown {
		t.Error("the SVG does not show the name")
	}
	if size, err := png.DecodeConfig(strings.NewReader(read(t, base+".png"))); err != nil || size.Width != 1700 {
		t.Errorf("the PNG is %d pixels wide: %v", size.Width, err)
	}
	if pdf := read(t, base+".pdf"); !strings.HasPrefix(pdf, "%PDF-") || !strings.Contains(pdf, "/FontFile2") {
		t.Error("the PDF does not embed its font")
	}
}
