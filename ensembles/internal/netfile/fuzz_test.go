package netfile

import (
	"bytes"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"
	"unicode/utf8"
)

// checkRead fails unless the files give a message that names one of them, or a
// network that keeps the promises of its type.
func checkRead(t *testing.T, edges string, nodes *Source, format string) {
	net, err := read(source("edges", edges), nodes, Options{Format: format}, limits{nodes: 1000, edges: 1000})
	if err != nil {
		if !strings.HasPrefix(err.Error(), "edges") && !strings.HasPrefix(err.Error(), "nodes") {
			t.Fatalf("the error names no file: %v", err)
		}
		return
	}
	n := len(net.IDs)
	if ids := slices.Compact(slices.Sorted(slices.Values(net.IDs))); n == 0 || len(ids) != n || ids[0] == "" {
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
	f.Fuzz(func(t *testing.T, text string) { checkRead(t, text, nil, format) })
}

func FuzzEdgeTable(f *testing.F) {
	var seeds []string
	for _, e := range edgeTables {
		seeds = append(seeds, e.edges)
	}
	fuzzFormat(f, "table", seeds...)
}

func FuzzGraphML(f *testing.F)      { fuzzFormat(f, "graphml", graphMLText) }
func FuzzGML(f *testing.F)          { fuzzFormat(f, "gml", gmlText) }
func FuzzPajek(f *testing.F)        { fuzzFormat(f, "pajek", pajekText) }
func FuzzMatrixMarket(f *testing.F) { fuzzFormat(f, "mtx", matrixText) }
func FuzzAnyFormat(f *testing.F) {
	fuzzFormat(f, "", cleanEdges, graphMLText, gmlText, pajekText, matrixText)
}

func FuzzNodeTable(f *testing.F) {
	for _, e := range nodeTables {
		f.Add(e.nodes)
	}
	f.Fuzz(func(t *testing.T, text string) { checkRead(t, "source,target\n", new(source("nodes", text)), "table") })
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
		text, _, err := DecodeText(source("study", saved), "")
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
		point, okPoint := parseNumber(text, '.')
		comma, okComma := parseNumber(exchange.Replace(text), ',')
		if okPoint != okComma || okPoint && point != comma {
			t.Fatalf("%s: %v, %v with a point; %v, %v with a comma", strconv.Quote(text), point, okPoint, comma, okComma)
		}
	})
}
