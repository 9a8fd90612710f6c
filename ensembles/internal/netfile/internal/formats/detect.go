// Package formats tells the formats of network files apart, and has a file for
// each that reads it.
package formats

import (
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/assemble"
	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/textfile"
)

// Format is a way to store a network.
type Format struct {
	Choice string // its value of --input-format
	Name   string
	// Read adds the content of b.File to b. It is nil for a format of rows and
	// columns, which OpenGrid opens.
	Read func(b *assemble.Builder) error
	// InVersion1 is set if studies of version 1 and 2 could read it.
	InVersion1 bool

	extensions string // that stand for it where the content shows nothing
}

// The formats.
var (
	Table        = &Format{Choice: "table", Name: "a table", InVersion1: true}
	Matrix       = &Format{Choice: "matrix", Name: "a matrix"}
	xlsx         = &Format{Choice: "xlsx", Name: "a workbook"}
	graphML      = &Format{"graphml", "GraphML", readGraphML, true, "graphml"}
	gml          = &Format{"gml", "GML", readGML, true, "gml"}
	gexf         = &Format{"gexf", "GEXF", readGEXF, false, "gexf"}
	nodeLink     = &Format{"json", "node-link JSON", readJSON, false, ""}
	pajek        = &Format{"pajek", "Pajek", readPajek, true, "pajek"}
	matrixMarket = &Format{"mtx", "Matrix Market", readMatrixMarket, true, "mtx"}
	dimacs       = &Format{"dimacs", "DIMACS", readDIMACS, false, "dimacs gr"}
	tntp         = &Format{"tntp", "TNTP", readTNTP, false, "tntp"}

	all = []*Format{Table, Matrix, xlsx, graphML, gml, gexf, nodeLink, pajek, matrixMarket, dimacs, tntp}
)

// Choices returns the values of --input-format.
func Choices() (choices []string) {
	for _, format := range all {
		choices = append(choices, format.Choice)
	}
	return choices
}

// signatures tell text formats by their first lines. One without a format is
// refused by its name. The first match counts.
var signatures = []struct {
	pattern *regexp.Regexp
	format  *Format
	name    string
}{
	{regexp.MustCompile(`(?i)^\s*%%?MatrixMarket`), matrixMarket, ""},
	{regexp.MustCompile(`(?s)^\s*(<[?!].*)?<(\w+:)?graphml[\s>]`), graphML, ""},
	{regexp.MustCompile(`(?im)^[ \t]*\*vertices[ \t]+\d`), pajek, ""},
	{regexp.MustCompile(`(?im)^\s*(strict\s+)?(di)?graph(\s+("[^"\n]*"|\w+))?\s*\{\s*([^'}\s]|$)`), nil, "Graphviz DOT"},
	{regexp.MustCompile(`(?im)(^|")[ \t]*graph\s*\[`), gml, ""},
	{regexp.MustCompile(`(?s)^\s*(<[?!].*)?<(\w+:)?gexf`), gexf, ""},
	{regexp.MustCompile(`(?im)^\s*<(NUMBER OF (ZONES|NODES|LINKS)|END OF METADATA)>`), tntp, ""},
	{regexp.MustCompile(`(?i)^\s*<(\?xml|!doctype|!--|html|table|osm)`), nil, "XML or HTML other than GraphML and GEXF"},
	{regexp.MustCompile(`(?m)^p[ \t]+[a-z]+([ \t]+[a-z]+)*[ \t]+\d+[ \t]+\d+[ \t]*$|^p aux sp co|\A(c( .*)?\n)*(a \d+ \d+ \d+\n){3}`), dimacs, ""},
	{regexp.MustCompile(`^\s*((/[/*].*\s*)*\{\s*("|\}|/[/*])|\[\s*[\[{"\]]|[\[{]\s*\n)`), nodeLink, ""},
	{regexp.MustCompile(`(?m)^\s*(function\s+mpc\s*=|mpc\.(version|baseMVA|bus|branch)\s*=)`), nil, "MATPOWER"},
	{regexp.MustCompile(`(?i)^\s*dl[\s,]+n[rc]?\s*=`), nil, "UCINET DL"},
	{regexp.MustCompile(`(?i)^\s*nodedef>`), nil, "GDF"},
	{regexp.MustCompile(`(?m)^LEDA\.GRAPH`), nil, "LEDA"},
	{regexp.MustCompile(`^\s*\(tlp `), nil, "Tulip"},
	{regexp.MustCompile(`^>>(di)?(graph|sparse)6<<`), nil, "graph6"},
	{regexp.MustCompile(`(?m)^(NODE_COORD|EDGE_WEIGHT)_SECTION`), nil, "TSPLIB"},
	{regexp.MustCompile(`^(%.*\n)*% *bip\s`), nil, "a bipartite KONECT list, whose two columns number different nodes"},
	{regexp.MustCompile(`^version https://git-lfs`), nil, "a Git LFS pointer in place of the data"},
}

// Detect returns the format of f by choice, the value of --input-format, or else by
// its content or its name. A Table may yet turn out to be a matrix.
func Detect(f *textfile.File, choice string) (*Format, error) {
	chosen := slices.IndexFunc(all, func(format *Format) bool { return format.Choice == choice })
	switch {
	case f.Kind != textfile.Text && choice == Matrix.Choice:
		return Matrix, nil
	case f.Kind == textfile.Workbook:
		return xlsx, nil
	case f.Kind != textfile.Text:
		return Table, nil
	case strings.TrimSpace(f.Text) == "":
		return nil, f.Errorf(0, "holds no rows, for it is empty; check that it is the right file")
	case strings.HasPrefix(strings.TrimSpace(f.Text), "```"):
		return nil, f.Errorf(1, "begins with a Markdown fence; keep only the lines between the two fences")
	case choice == xlsx.Choice:
		return nil, f.Errorf(0, "is text and no xlsx workbook; leave out --input-format, or name another")
	case chosen >= 0:
		return all[chosen], nil
	}
	head := f.Text[:min(len(f.Text), 16<<10)]
	for _, s := range signatures {
		switch {
		case !s.pattern.MatchString(head):
			continue
		case s.name == "MATPOWER":
			return nil, f.Errorf(0, "is a MATPOWER case, which hyperc does not read; in Python, pass the rows in service of "+
				"matpowercaseframes.CaseFrames(path).branch as edges")
		case s.format == nil:
			return nil, refuse(f, s.name)
		}
		return s.format, nil
	}
	extension := strings.TrimPrefix(path.Ext(strings.TrimSuffix(strings.ToLower(f.Name), ".gz")), ".")
	if slices.Contains([]string{"adjlist", "metis", "sif", "lgl", "tgf"}, extension) {
		return nil, refuse(f, "the "+strings.ToUpper(extension)+" format, by its name")
	}
	for _, format := range all {
		if slices.Contains(strings.Fields(format.extensions), extension) {
			return format, nil
		}
	}
	return Table, nil
}

func refuse(f *textfile.File, name string) error {
	return f.Errorf(0, "looks like %s, which hyperc does not read; convert it to GraphML or to a table "+
		"(if it is a table of edges, pass --input-format table)", name)
}
