package netfile

import (
	"bytes"
	"fmt"
	"path"
	"regexp"
	"strconv"
	"strings"
)

// format is a file format, by the name that Summary gives it.
type format string

const (
	delimited    format = "text table"
	parquet      format = "Parquet"
	arrow        format = "Arrow"
	graphML      format = "GraphML"
	gml          format = "GML"
	pajek        format = "Pajek"
	matrixMarket format = "Matrix Market"
)

// file is a source that is unpacked and decoded, with the notes made on it.
type file struct {
	name   string
	format format
	binary []byte // of Parquet and Arrow
	text   string // of the other formats
	notes  []string
}

// errorf returns an error at a line, or about the whole file if line is 0.
func (f *file) errorf(line int, message string, args ...any) error {
	place := f.name
	if line > 0 {
		unit := "line"
		if f.binary != nil {
			unit = "row"
		}
		place = fmt.Sprintf("%s, %s %d", f.name, unit, line)
	}
	return fmt.Errorf("%s: %w", place, fmt.Errorf(message, args...))
}

func (f *file) notef(message string, args ...any) {
	f.notes = append(f.notes, f.name+": "+fmt.Sprintf(message, args...))
}

// quote shortens and quotes a piece of a file for a message.
func quote(s string) string {
	const most = 60
	if len(s) > most {
		s = strings.ToValidUTF8(s[:most], "") + "…"
	}
	return strconv.Quote(s)
}

// open unpacks and decodes src. choice is the value of --input-format.
func open(src Source, encoding, choice string) (*file, error) {
	f := &file{name: src.Name}
	data, err := unpack(src.Data, MaxBytes)
	if err != nil {
		return nil, f.errorf(0, "%w", err)
	}
	switch {
	case bytes.HasPrefix(data, []byte("PAR1\x15")), bytes.HasPrefix(data, []byte("PAR1")) && bytes.HasSuffix(data, []byte("PAR1")):
		f.format, f.binary = parquet, data
		return f, nil
	case bytes.HasPrefix(data, []byte("ARROW1\x00")):
		f.format, f.binary = arrow, data
		return f, nil
	}
	for _, b := range foreignBinaries {
		if bytes.HasPrefix(data[min(b.offset, len(data)):], []byte(b.magic)) {
			return nil, f.errorf(0, "is %s, which hyperc does not read; %s", b.name, b.fix)
		}
	}
	text, note, err := decode(data, encoding)
	if err != nil {
		return nil, f.errorf(0, "%w", err)
	}
	if note != "" {
		f.notef("%s", note)
	}
	f.text = string(text)
	return f, f.identify(choice)
}

const (
	exportFix = "export the table as CSV or Parquet"
	unpackFix = "unpack it first"
)

var foreignBinaries = []struct {
	offset           int
	magic, name, fix string
}{
	{0, "PK\x03\x04", "an xlsx or ods workbook or another zip archive", "save the sheet as CSV, or unpack the archive"},
	{0, "\xd0\xcf\x11\xe0", "an xls workbook", "save the sheet as CSV"},
	{4, "1AY&SY", "compressed with bzip2", unpackFix},
	{0, "\xfd7zXZ", "compressed with xz", unpackFix},
	{0, "\x28\xb5\x2f\xfd", "compressed with zstd", unpackFix},
	{0, "7z\xbc\xaf", "a 7z archive", unpackFix},
	{257, "ustar\x00", "a tar archive", unpackFix},
	{257, "ustar  \x00", "a tar archive", unpackFix},
	{0, "\xff\xff\xff\xff", "an Arrow stream", "write it as an Arrow IPC file"},
	{0, "\x89HDF", "an HDF5 file", exportFix},
	{0, "MATLAB 5", "a MATLAB file", exportFix},
	{0, "\x93NUMPY", "a NumPy array", exportFix},
	{0, "\x80\x04\x95", "a Python pickle", exportFix},
	{0, "SQLite format 3", "an SQLite database or GeoPackage", exportFix},
	{0, "\x00\x00\x27\x0a", "a shapefile", exportFix},
}

// signatures tell text formats by their first lines. One without a format is
// refused. The first match counts.
var signatures = []struct {
	pattern *regexp.Regexp
	format  format
	name    string
}{
	{regexp.MustCompile(`(?i)^\s*%%?MatrixMarket`), matrixMarket, ""},
	{regexp.MustCompile(`(?s)^\s*(<[?!].*)?<(\w+:)?graphml[\s>]`), graphML, ""},
	{regexp.MustCompile(`(?im)^[ \t]*\*vertices[ \t]+\d`), pajek, ""},
	{regexp.MustCompile(`(?im)^\s*(strict\s+)?(di)?graph(\s+("[^"\n]*"|\w+))?\s*\{\s*([^'}\s]|$)`), "", "Graphviz DOT"},
	{regexp.MustCompile(`(?im)(^|")[ \t]*graph\s*\[`), gml, ""},
	{regexp.MustCompile(`(?s)^\s*(<[?!].*)?<gexf`), "", "GEXF"},
	{regexp.MustCompile(`(?im)^\s*<(NUMBER OF (ZONES|NODES|LINKS)|END OF METADATA)>`), "", "TNTP"},
	{regexp.MustCompile(`(?i)^\s*<(\?xml|!doctype|!--|html|table|osm)`), "", "XML or HTML other than GraphML"},
	{regexp.MustCompile(`(?m)^p[ \t]+[a-z]+([ \t]+[a-z]+)*[ \t]+\d+[ \t]+\d+[ \t]*$|^p aux sp co|\A(c( .*)?\n)*(a \d+ \d+ \d+\n){3}`), "", "DIMACS"},
	{regexp.MustCompile(`^\s*(\{\s*["}]|\[\s*[\[{"\]]|[\[{]\s*\n)`), "", "JSON"},
	{regexp.MustCompile(`(?i)^\s*dl[\s,]+n[rc]?\s*=`), "", "UCINET DL"},
	{regexp.MustCompile(`(?i)^\s*nodedef>`), "", "GDF"},
	{regexp.MustCompile(`(?m)^LEDA\.GRAPH`), "", "LEDA"},
	{regexp.MustCompile(`^\s*\(tlp `), "", "Tulip"},
	{regexp.MustCompile(`^>>(di)?(graph|sparse)6<<`), "", "graph6"},
	{regexp.MustCompile(`(?m)^(NODE_COORD|EDGE_WEIGHT)_SECTION`), "", "TSPLIB"},
	{regexp.MustCompile(`^(%.*\n)*% *bip\s`), "", "a bipartite KONECT list, whose two columns number different nodes"},
	{regexp.MustCompile(`^version https://git-lfs`), "", "a Git LFS pointer in place of the data"},
}

// identify sets the format of a text file by choice, content or name.
func (f *file) identify(choice string) error {
	if choice == "" {
		head := f.text[:min(len(f.text), 16<<10)]
		for _, s := range signatures {
			if !s.pattern.MatchString(head) {
				continue
			}
			if f.format = s.format; s.format == "" {
				return f.refuse(s.name)
			}
			return nil
		}
		choice = strings.TrimPrefix(path.Ext(strings.TrimSuffix(strings.ToLower(f.name), ".gz")), ".")
	}
	switch choice {
	case "graphml":
		f.format = graphML
	case "gml":
		f.format = gml
	case "pajek":
		f.format = pajek
	case "mtx":
		f.format = matrixMarket
	case "adjlist", "metis", "sif", "lgl", "tgf", "tntp", "gexf", "dimacs", "gr":
		return f.refuse("the " + strings.ToUpper(choice) + " format, by its name")
	default:
		f.format = delimited
	}
	return nil
}

func (f *file) refuse(name string) error {
	return f.errorf(0, "looks like %s, which hyperc does not read; convert it to GraphML or to a table of source, target and length (if it is such a table, pass --input-format table)", name)
}
