package folder

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"io"
	"io/fs"
	"math"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/hyperc/hyperc/ensembles/internal/table"
)

// This file is the migration from version 1 of a folder, which had no written.json.

// earlierTables holds the tables of version 1, each with columns that it always had.
var earlierTables = []struct{ names, columns string }{
	{"realizations summary curves cascade_sizes cluster_sizes wins effects node_summary limits boundary exponents scaling",
		"approximate seed direction leg"},
	{"events cascades histories states", "direction leg p_t"},
	{"nodes", "id b demand"},
	{"edges", "source target length"},
}

// copyingTime is how much later than its manifest a file may seem to be written, because the folder was copied.
const copyingTime = time.Minute

var (
	// A stored study had no comment, and no # outside quotes.
	earlierStudy  = regexp.MustCompile(`^(([^#"\n]|"([^"\\\n]|\\.)*")+\n)+version: [123]\n$`)
	earlierReport = regexp.MustCompile(`<title>[^<]* · hyperc (run|trace)</title>`)
)

// recognise returns the files of a folder that an earlier release has written. Where the folder holds a file's content
// a second time, that decides. Otherwise its form and age do, and one that may have been edited gets no checksum.
func recognise(dir string) Written {
	e := earlier{dir: dir}
	if m, err := ReadManifest(dir); err == nil {
		for _, in := range m.Inputs {
			if filepath.IsLocal(in.Path) {
				e.written = append(e.written, File{in.Path, Study, in.SHA256})
			}
		}
	}
	e.addStudy(e.addTables())
	e.addReport()
	return e.written
}

// Adopt enters the files of an earlier release in written.json. It must precede a change to the journal or the manifest,
// by which they are recognised.
func (d Dir) Adopt() error {
	w, err := d.Lock()
	if err != nil {
		return err
	}
	defer w.Unlock()
	return w.Replace(nil)
}

// earlier is a folder of version 1, with the files that are recognised so far.
type earlier struct {
	dir     string
	written Written
}

// add enters a file that hyperc wrote just before another, if that is named.
func (e *earlier) add(name string, role Role, before string) {
	f := File{Path: name, Role: role}
	own, err := os.Stat(f.in(e.dir))
	other, unknown := os.Stat(File{Path: before}.in(e.dir))
	if err == nil && (before == "" || unknown != nil || own.ModTime().Sub(other.ModTime()) < copyingTime) {
		f.SHA256, _ = checksumAt(e.dir, name)
	}
	e.written = append(e.written, f)
}

// addTables returns the study that the tables' metadata names, if they have any.
func (e *earlier) addTables() (study string) {
	// A folder had the same tables in each of its formats, and realizations among them.
	for i, format := range table.Formats {
		study, found := e.scanTable("realizations", format, earlierTables[0].columns)
		if !found {
			continue
		}
		before := ManifestName
		if format == table.Parquet {
			before = "" // it names its writer, so its age need not tell
		}
		for _, name := range e.tables(format) {
			e.add(name+"."+string(format), Table, before)
		}
		for _, further := range table.Formats[i+1:] {
			e.addFurther(further, format)
		}
		return study
	}
	return ""
}

// tables returns the names of those that have hyperc's form in a format.
func (e *earlier) tables(format table.Format) (names []string) {
	for _, kind := range earlierTables {
		for name := range strings.FieldsSeq(kind.names) {
			if _, found := e.scanTable(name, format, kind.columns); found {
				names = append(names, name)
			}
		}
	}
	return names
}

// addFurther enters the tables of a format that are just what hyperc writes of those in the first. If there are any,
// it also enters those that the first lacks, since they had gone stale before it was added.
func (e *earlier) addFurther(format, first table.Format) {
	var stale []string
	inUse := false
	for _, name := range e.tables(format) {
		source, f := name+"."+string(first), File{Path: name + "." + string(format), Role: Table}
		if i := slices.IndexFunc(e.written, func(f File) bool { return f.Path == source }); i < 0 {
			stale = append(stale, f.Path)
		} else if f.SHA256 = e.converted(e.written[i], first, format); f.Intact(e.dir) {
			e.written, inUse = append(e.written, f), true
		}
	}
	for i := 0; i < len(stale) && inUse; i++ {
		e.add(stale[i], Table, ManifestName)
	}
}

// conversions holds what converted has found, since a command reads a folder several times.
var conversions sync.Map

// converted returns the checksum that a table has in another format, or nothing.
func (e *earlier) converted(f File, from, to table.Format) string {
	key := f.SHA256 + string(to)
	if sum, isKnown := conversions.Load(key); isKnown {
		return sum.(string)
	}
	source, err := os.Open(f.in(e.dir))
	if err != nil {
		return ""
	}
	defer source.Close()
	hash := sha256.New()
	if table.Convert(hash, to, source, from) != nil {
		return ""
	}
	sum := hex.EncodeToString(hash.Sum(nil))
	if f.SHA256 != "" {
		conversions.Store(key, sum)
	}
	return sum
}

// scanTable reports whether a table has some columns and, unless it is CSV, a study in its metadata. As Parquet it must be
// from hyperc's library, since others keep the metadata of a table that they edit.
func (e *earlier) scanTable(name string, format table.Format, columns string) (study string, found bool) {
	f, err := os.Open(filepath.Join(e.dir, name+"."+string(format)))
	if err != nil {
		return "", false
	}
	defer f.Close()
	_ = table.ScanFile(f, format, func(s table.Schema) error {
		if i := slices.IndexFunc(s.Notes, func(n table.Note) bool { return n.Key == "hyperc.study" }); i >= 0 {
			study = s.Notes[i].Value
		}
		found = format == table.CSV || study != "" && (format != table.Parquet || strings.HasPrefix(s.CreatedBy, "parquet-go"))
		for name := range strings.FieldsSeq(columns) {
			found = found && slices.ContainsFunc(s.Columns, func(c table.Column) bool { return c.Name == name })
		}
		return io.EOF // the rows do not matter
	}, nil)
	return study, found
}

// addStudy enters study.yaml if it is the study of the tables or of a segment of the journal. A trace in CSV has neither.
func (e *earlier) addStudy(ofTables string) {
	const frameStart = 13 // bytes before the header with which each segment begins
	studies := []string{ofTables}
	segments, _ := fs.Glob(os.DirFS(e.dir), JournalName+"/*.seg")
	for _, segment := range segments {
		if f, err := os.Open(File{Path: segment}.in(e.dir)); err == nil {
			var header struct {
				Study string `json:"study"`
			}
			_ = json.NewDecoder(io.NewSectionReader(f, frameStart, math.MaxInt32)).Decode(&header) // a damaged one names no study
			_ = f.Close()
			studies = append(studies, header.Study)
		}
	}
	studies = slices.DeleteFunc(studies, func(study string) bool { return study == "" })
	if text, _ := os.ReadFile(filepath.Join(e.dir, StudyName)); slices.Contains(studies, string(text)) {
		e.add(StudyName, Study, "")
	} else if len(studies) == 0 && earlierStudy.Match(text) {
		e.add(StudyName, Study, ManifestName)
	}
}

func (e *earlier) addReport() {
	const listing = FiguresName + "/.written" // of the figures, as sha256sum writes it
	lines, _ := os.ReadFile(File{Path: listing}.in(e.dir))
	for line := range bytes.Lines(lines) {
		if sum, name, found := strings.Cut(strings.TrimSpace(string(line)), "  "); found && filepath.IsLocal(name) {
			e.written = append(e.written, File{path.Join(FiguresName, name), Report, sum})
		}
	}
	before := ManifestName
	if len(lines) > 0 {
		e.add(listing, Report, "")
		before = listing
	}
	if page, _ := os.ReadFile(filepath.Join(e.dir, ReportName)); earlierReport.Match(page) {
		e.add(ReportName, Report, before)
	}
}
