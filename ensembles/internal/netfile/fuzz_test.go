package netfile

import (
	"bytes"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/tabular"
)

// checkRead fails unless the files give a message that names one of them, or a
// network that keeps the promises of its type.
func checkRead(t *testing.T, edges, nodes string, opt Options) {
	small := limits{nodes: 1000, edges: 1000, workbookBytes: 1 << 20}
	reading, err := readWithin(small, source("edges", edges), source("nodes", nodes), opt)
	if err != nil {
		if !strings.HasPrefix(err.Error(), "edges") && !strings.HasPrefix(err.Error(), "nodes") {
			t.Fatalf("the error names no file: %v", err)
		}
		return
	}
	checkChoices(t, edges, nodes, opt)
	net := reading.Network
	n := len(net.IDs)
	if ids := slices.Compact(slices.Sorted(slices.Values(net.IDs))); n == 0 || len(ids) != n || ids[0] == "" ||
		net.Names != nil && len(net.Names) != n {
		t.Fatalf("ids %q", net.IDs)
	}
	seen := map[[2]int32]bool{}
	for _, e := range net.Edges {
		low, high := min(e[0], e[1]), max(e[0], e[1])
		if low < 0 || low == high || int(high) >= n || seen[[2]int32{low, high}] {
			t.Fatalf("edge %v among %d nodes", e, n)
		}
		seen[[2]int32{low, high}] = true
	}
	check := func(values []float64, count int, least float64) {
		if values != nil && len(values) != count || slices.ContainsFunc(values, func(v float64) bool { return math.IsNaN(v) || v < least || v > math.MaxFloat64 }) {
			t.Fatalf("read %s", describe(net))
		}
	}
	check(net.Lengths, len(net.Edges), math.SmallestNonzeroFloat64)
	check(net.Demand, n, 0)
	check(net.Slope, n, 0)
	for _, values := range [][]float64{net.B, net.X, net.Y} {
		check(values, n, -math.MaxFloat64)
	}
}

func fuzzFormat(f *testing.F, format string, seeds ...string) {
	for _, seed := range seeds {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) { checkRead(t, text, "", Options{Format: format}) })
}

func FuzzEdgeTable(f *testing.F) {
	fuzzFormat(f, "", edgesOf(slices.Concat(edgeTables, oddTables, matrices))...)
}

func edgesOf(examples []example) (texts []string) {
	for _, e := range examples {
		texts = append(texts, e.edges)
	}
	return texts
}

func FuzzGraphML(f *testing.F)      { fuzzFormat(f, "graphml", graphMLText) }
func FuzzGML(f *testing.F)          { fuzzFormat(f, "gml", gmlText) }
func FuzzPajek(f *testing.F)        { fuzzFormat(f, "pajek", pajekText) }
func FuzzMatrixMarket(f *testing.F) { fuzzFormat(f, "mtx", matrixText) }
func FuzzGEXF(f *testing.F)         { fuzzFormat(f, "gexf", gexfText) }
func FuzzJSON(f *testing.F)         { fuzzFormat(f, "json", edgesOf(jsonFiles)...) }
func FuzzTNTP(f *testing.F)         { fuzzFormat(f, "tntp", tntpText) }
func FuzzDIMACS(f *testing.F) {
	fuzzFormat(f, "dimacs", dimacsText, "p edge 2 1\ne 1 2\n", "p min 2 1\nn 1 5\na 1 2 0 4 3\n")
}
func FuzzMatrix(f *testing.F) { fuzzFormat(f, "matrix", edgesOf(matrices)...) }

// FuzzWorkbook changes the XML of a sheet, since changed bytes of the archive
// rarely pass its checksums.
func FuzzWorkbook(f *testing.F) {
	book := workbook(f, sheet{"Sheet1", "A1", [][]string{{"source", "target", "length"}, {"a", "b", "1.5"}}})
	for _, part := range []string{"xl/worksheets/sheet1.xml", "xl/sharedStrings.xml", "xl/workbook.xml"} {
		replacePart(f, book, part, func(content string) string {
			f.Add(part, content)
			return content
		})
	}
	f.Fuzz(func(t *testing.T, part, content string) {
		checkRead(t, replacePart(t, book, part, func(string) string { return content }), "", Options{})
	})
}

func FuzzPoints(f *testing.F) {
	for _, seed := range []string{townsInThePlane, "lon,lat\n0,0\n180,0\n0,90\n0,-90\n", "0 0\n1 1\n2 2\n", "p aux sp co 1\nv 1 5 6\n"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) { checkRead(t, "", text, Options{MinLength: 1e-9}) })
}

func FuzzJoin(f *testing.F) {
	f.Add("0,1\n1,2\n", "# index, name, x, y\n0,2,0,0\n1,0,3,4\n2,1,1,1\n", true)
	f.Add(gmlText, "id,demand\n0,1\n1,2\n", false)
	f.Fuzz(func(t *testing.T, edges, nodes string, fromPositions bool) {
		var opt Options
		if fromPositions {
			opt.Lengths = "great-circle"
		}
		checkRead(t, edges, nodes, opt)
	})
}

func FuzzAnyFormat(f *testing.F) {
	fuzzFormat(f, "", cleanEdges, graphMLText, gmlText, pajekText, matrixText, denseText, gexfText, tntpText, dimacsText)
}

func FuzzNodeTable(f *testing.F) {
	for _, e := range nodeTables {
		f.Add(e.nodes)
	}
	f.Fuzz(func(t *testing.T, text string) { checkRead(t, "source,target\n", text, Options{}) })
}

func FuzzState(f *testing.F) {
	f.Add("leg,p_t,agent,supplier\n0,0.5,a,b\n0,0.5,b,b\n")
	f.Fuzz(func(t *testing.T, text string) {
		got, err := ReadState(source("state", text), []string{"a", "b"}, 0.5, -1)
		if err == nil && (len(got) != 2 || slices.Min(got) < 0 || slices.Max(got) > 1) {
			t.Fatalf("suppliers %v", got)
		}
	})
}

func FuzzDecodeText(f *testing.F) {
	for _, seed := range []string{"a\r\nb", "\xff\xfea\x00", "Z\xfcrich", "\x00\x00\x00a"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, saved string) {
		text, err := DecodeText(source("study", saved), "")
		if err == nil && (!utf8.Valid(text) || bytes.ContainsAny(text, "\r\x00")) {
			t.Fatalf("decoded %q", text)
		}
	})
}

// FuzzNumber checks that a number reads alike with its signs exchanged.
func FuzzNumber(f *testing.F) {
	for _, seed := range []string{"1.5", "-1,234.5", "1e-3", "1 000"} {
		f.Add(seed)
	}
	exchange := strings.NewReplacer(".", ",", ",", ".")
	f.Fuzz(func(t *testing.T, text string) {
		point, okPoint := tabular.ParseNumber(text, '.')
		comma, okComma := tabular.ParseNumber(exchange.Replace(text), ',')
		if okPoint != okComma || okPoint && point != comma {
			t.Fatalf("%s: %v, %v with a point; %v, %v with a comma", strconv.Quote(text), point, okPoint, comma, okComma)
		}
	})
}
