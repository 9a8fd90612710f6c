package report

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/hyperc/hyperc/engine/testdata/effort"
	"github.com/hyperc/hyperc/ensembles"
	"github.com/hyperc/hyperc/ensembles/folder"
	"github.com/hyperc/hyperc/ensembles/internal/study"
	"github.com/hyperc/hyperc/ensembles/report/internal/chart"
	"github.com/hyperc/hyperc/ensembles/report/internal/content"
	"github.com/hyperc/hyperc/ensembles/report/internal/ensemble"
	"github.com/hyperc/hyperc/ensembles/report/internal/single"
	"github.com/hyperc/hyperc/ensembles/report/internal/tables"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// load reads a study from words such as "n=100 a=0,1".
func load(t *testing.T, words string) *ensembles.Study {
	t.Helper()
	var flags []ensembles.Flag
	for word := range strings.FieldsSeq(words) {
		key, value, _ := strings.Cut(word, "=")
		flags = append(flags, ensembles.Flag{Key: key, Value: value})
	}
	s, err := ensembles.Load("", flags...)
	check(t, err)
	return s
}

// records holds results by point and realization.
type records map[[2]int][]byte

func (r records) Has(point, realization int) bool { return r[[2]int{point, realization}] != nil }

func (r records) Read(point, realization int) ([]byte, error) {
	return r[[2]int{point, realization}], nil
}

const all = -1

// run computes the first so many realizations of a study into dir.
func run(t *testing.T, dir, words, format string, limit int) *folder.Manifest {
	t.Helper()
	s, done := load(t, words), records{}
	realizer, total := s.NewRealizer(), 0
	for before := -1; before < len(done); { // refine wants more once the grid is there
		wants, err := s.AllWanted(done)
		check(t, err)
		before, total = len(done), 0
		for _, w := range wants {
			for r := range w.Count {
				if total++; !done.Has(w.Point, r) && len(done) != limit {
					done[[2]int{w.Point, r}], err = realizer.Realize(nil, w.Point, r)
					check(t, err)
				}
			}
		}
	}
	tables, err := s.WriteTables(folder.Dir{Path: dir}, format, done)
	check(t, err)
	check(t, s.Store(folder.Dir{Path: dir}))
	return &folder.Manifest{Kind: folder.Run, State: folder.Finished, Complete: tables.Complete, Points: s.Points(), Done: len(done), Total: total}
}

func stored(t *testing.T, dir string) (*study.Study, *tables.Folder) {
	t.Helper()
	s, err := study.Load(filepath.Join(dir, folder.StudyName), nil)
	check(t, err)
	return s, open(t, dir)
}

func open(t *testing.T, dir string) *tables.Folder {
	t.Helper()
	source, err := tables.Open(dir)
	check(t, err)
	return source
}

// findings returns what the report of a whole run shows, and its tables.
func findings(t *testing.T, words string) (*content.Findings, *tables.Folder) {
	t.Helper()
	dir := t.TempDir()
	run(t, dir, words, "csv", all)
	s, source := stored(t, dir)
	found, err := ensemble.Read(s, source)
	check(t, err)
	return found, source
}

// traced returns the folder of a trace and what its report shows.
func traced(t *testing.T, words string, opt ensembles.TraceOptions) (string, *content.Findings, *single.Replay) {
	t.Helper()
	dir := t.TempDir()
	_, err := load(t, words).Trace(dir, opt)
	check(t, err)
	s, source := stored(t, dir)
	found, replay, err := single.Read(s, 0, source)
	check(t, err)
	_, err = json.Marshal(replay) // refuses NaN
	check(t, err)
	return dir, found, replay
}

func names(f *content.Findings) string {
	var all []string
	for _, figure := range f.Figures {
		all = append(all, figure.Name)
	}
	return strings.Join(all, " ")
}

func named(t *testing.T, f *content.Findings, name string) *chart.Figure {
	t.Helper()
	for _, figure := range f.Figures {
		if figure.Name == name {
			return figure
		}
	}
	t.Fatalf("no figure %s among %s", name, names(f))
	return nil
}

// layers returns a panel's layers of one type.
func layers[T chart.Layer](p *chart.Panel) (found []T) {
	for _, layer := range p.Layers {
		if l, ok := layer.(T); ok {
			found = append(found, l)
		}
	}
	return found
}

func notes(f *content.Findings) string { return chart.Join("\n", f.Notes...).String() }

func read(t *testing.T, path ...string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(path...))
	check(t, err)
	return string(data)
}

func write(t *testing.T, dir, name, content string) string {
	t.Helper()
	path := filepath.Join(dir, name)
	check(t, os.WriteFile(path, []byte(content), 0o666))
	return path
}

// slow leaves a test of large ensembles to the long form, and out of a run with -short.
func slow(t *testing.T) {
	t.Helper()
	effort.OnlyLong(t)
	if testing.Short() {
		t.Skip("it takes seconds")
	}
}
