package folder

import (
	"bytes"
	"io"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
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

// recognise returns the files of a folder that an earlier release has written, as far as their form and age tell.
// One that has the form, but may have been edited, gets no checksum.
func recognise(dir string) (written Written) {
	const listing = FiguresName + "/.written" // of the figures, as sha256sum writes it
	// add enters a file that hyperc wrote just before another, if that is named.
	add := func(name string, role Role, before string) {
		f := File{Path: name, Role: role}
		own, err := os.Stat(f.in(dir))
		other, unknown := os.Stat(File{Path: before}.in(dir))
		if err == nil && (before == "" || unknown != nil || own.ModTime().Sub(other.ModTime()) < copyingTime) {
			f.SHA256, _ = checksumAt(dir, name)
		}
		written = append(written, f)
	}
	if m, err := ReadManifest(dir); err == nil {
		for _, in := range m.Inputs {
			if filepath.IsLocal(in.Path) {
				written = append(written, File{in.Path, Study, in.SHA256})
			}
		}
	}
	if text, _ := os.ReadFile(filepath.Join(dir, StudyName)); earlierStudy.Match(text) {
		add(StudyName, Study, "")
	}
	for _, format := range table.Formats {
		// A folder had all its tables in each of its formats, and realizations among them.
		inUse, before := isTable(filepath.Join(dir, "realizations."+string(format)), format, earlierTables[0].columns), ManifestName
		if format == table.Parquet {
			before = "" // it names its writer, so its age need not tell
		}
		for _, kind := range earlierTables {
			for name := range strings.FieldsSeq(kind.names) {
				if name += "." + string(format); inUse && isTable(filepath.Join(dir, name), format, kind.columns) {
					add(name, Table, before)
				}
			}
		}
	}
	lines, _ := os.ReadFile(filepath.Join(dir, filepath.FromSlash(listing)))
	for line := range bytes.Lines(lines) {
		if sum, name, found := strings.Cut(strings.TrimSpace(string(line)), "  "); found && filepath.IsLocal(name) {
			written = append(written, File{path.Join(FiguresName, name), Report, sum})
		}
	}
	if len(lines) > 0 {
		add(listing, Report, "")
		if page, _ := os.ReadFile(filepath.Join(dir, ReportName)); earlierReport.Match(page) {
			add(ReportName, Report, listing)
		}
	}
	return written
}

// isTable reports whether a file has some columns and, unless it is CSV, hyperc's metadata. As Parquet it must be
// from hyperc's library, since others keep the metadata of a table that they edit.
func isTable(name string, format table.Format, columns string) (found bool) {
	f, err := os.Open(name)
	if err != nil {
		return false
	}
	defer f.Close()
	_ = table.ScanFile(f, format, func(s table.Schema) error {
		found = format == table.CSV || slices.ContainsFunc(s.Notes, func(n table.Note) bool { return n.Key == "hyperc.study" })
		found = found && (format != table.Parquet || strings.HasPrefix(s.CreatedBy, "parquet-go"))
		for name := range strings.FieldsSeq(columns) {
			found = found && slices.ContainsFunc(s.Columns, func(c table.Column) bool { return c.Name == name })
		}
		return io.EOF // the rows do not matter
	}, nil)
	return found
}
