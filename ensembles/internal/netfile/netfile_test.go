package netfile

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"errors"
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/columns"
	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/tabular"
	"github.com/hyperc/hyperc/ensembles/internal/table"
)

func source(name, text string) Source { return Source{name, []byte(text)} }

type (
	flags   = columns.Flags
	dialect = tabular.Dialect
)

// readWithin is Read with other limits. An empty file is not given.
func readWithin(most limits, edges, nodes Source, opt Options) (Reading, error) {
	return read(opt, most, func(r *reader) (*Network, error) {
		if given(nodes) == nil {
			return r.network(&edges, nil)
		}
		return r.network(given(edges), &nodes)
	})
}

func given(src Source) *Source {
	if len(src.Data) == 0 {
		return nil
	}
	return &src
}

// checkChoices fails unless a reading's choices, once stored, give its network again with no
// guess at columns. If the reading is plain, so must those of the first release, if it has any.
func checkChoices(t *testing.T, edgesText, nodesText string, opt Options) {
	t.Helper()
	edges, nodes := source("edges", edgesText), source("nodes", nodesText)
	net, _ := readWithin(statedLimits, edges, nodes, opt)
	stored, _ := json.Marshal(net.Choices)
	all := []Choices{{}}
	if err := json.Unmarshal(stored, &all[0]); err != nil {
		t.Fatal(err)
	}
	if first, ok := FirstChoices(given(edges), given(nodes), opt); net.Plain && ok {
		all = append(all, first)
	}
	for _, opt.Choices = range all {
		again, err := readWithin(statedLimits, edges, nodes, opt)
		if err != nil || Digest(again.Network) != Digest(net.Network) || strings.Contains(fmt.Sprint(again.Summary.Warnings), "the ends are") {
			t.Errorf("%.300q and %.300q with %+v: %v, %+v", edgesText, nodesText, opt.Choices, err, again.Network)
		}
	}
}

// readTexts reads an edges file, a nodes file or both.
func readTexts(edges, nodes string, opt Options) (*Network, error) {
	net, err := readWithin(statedLimits, source("edges", edges), source("nodes", nodes), opt)
	return net.Network, err
}

// describe writes a network as "a|b|c: a-b=2 b-c=3", followed by its node values.
func describe(net *Network) string {
	out := strings.Join(net.IDs, "|") + ":"
	for i, e := range net.Edges {
		if out += " " + net.IDs[e[0]] + "-" + net.IDs[e[1]]; net.Lengths != nil {
			out += fmt.Sprint("=", net.Lengths[i])
		}
	}
	names := []string{"b", "demand", "slope", "x", "y"}
	if net.Geographic {
		names[3], names[4] = "lon", "lat"
	}
	for i, values := range [][]float64{net.B, net.Demand, net.Slope, net.X, net.Y} {
		if values != nil {
			out += fmt.Sprint(" ", names[i], values)
		}
	}
	if net.Names != nil {
		out += " names[" + strings.Join(net.Names, "|") + "]"
	}
	return out
}

// example is a reading of files. want is the description of the network or,
// for a refusal, the parts of the message with … between them.
type example struct {
	name, edges, nodes string
	opt                Options
	want, note         string
	warning            string // its parts; if empty, there must be none
}

func checkReads(t *testing.T, examples []example) {
	t.Helper()
	for _, e := range examples {
		net, err := readTexts(e.edges, e.nodes, e.opt)
		if err != nil {
			t.Errorf("%s: %v", e.name, err)
		} else if got := describe(net); got != e.want {
			t.Errorf("%s: read %q, want %q", e.name, got, e.want)
		} else if !strings.Contains(strings.Join(net.Summary.Notes, " "), e.note) {
			t.Errorf("%s: notes %q lack %q", e.name, net.Summary.Notes, e.note)
		} else if warnings := strings.Join(net.Summary.Warnings, " "); (warnings == "") != (e.warning == "") {
			t.Errorf("%s: warnings %q, want %q", e.name, warnings, e.warning)
		} else {
			checkMessage(t, e.name, errors.New(warnings), e.warning)
			checkChoices(t, e.edges, e.nodes, e.opt)
		}
	}
}

func checkRefusals(t *testing.T, examples []example) {
	t.Helper()
	for _, e := range examples {
		net, err := readTexts(e.edges, e.nodes, e.opt)
		if err == nil {
			t.Errorf("%s: read as %q", e.name, describe(net))
		} else {
			checkMessage(t, e.name, err, e.want)
		}
	}
}

func checkMessage(t *testing.T, name string, err error, want string) {
	t.Helper()
	for part := range strings.SplitSeq(want, "…") {
		if err == nil || !strings.Contains(err.Error(), part) {
			t.Errorf("%s: error %q lacks %q", name, fmt.Sprint(err), part)
		}
	}
}

func gzipped(t *testing.T, text string) string {
	t.Helper()
	var b bytes.Buffer
	w := gzip.NewWriter(&b)
	if _, err := w.Write([]byte(text)); err != nil {
		t.Fatal(err)
	}
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	return b.String()
}

func TestSummary(t *testing.T) {
	net, err := readTexts("from,to,Cost\na,b,3\nb,a,2\nc,c,0\nd,e,1\na,b,5\n", "", Options{})
	if err != nil {
		t.Fatal(err)
	}
	want := Summary{Format: "comma-separated text", LengthSource: "Cost", Shortest: "edges, line 5", Longest: "edges, line 6",
		Components: 3, Isolated: 1, Loops: 1, Merged: 2, Warnings: []string{`edges: edges are undirected, so those whose two directions ` +
			`differ in length (1) have the shorter one; from "a" to "b" it is 3, and back 2.`}}
	if got := describe(net); got != "a|b|c|d|e: a-b=2 d-e=1" || !reflect.DeepEqual(net.Summary, want) {
		t.Errorf("read %s, %+v", got, net.Summary)
	}
}

// The ids mix small numbers, which the index keeps in an array, with numbers
// that reach the array only once it has grown, and with text.
func TestMergeAgreesWithAMap(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	var text strings.Builder
	var order [][2]string
	shortest := map[[2]string]float64{}
	for range 3000 {
		var pair [2]string
		for i := range pair {
			n := rng.IntN(20)
			pair[i] = [...]string{fmt.Sprint(n), fmt.Sprint(66000 + n), fmt.Sprint("0", n)}[rng.IntN(3)]
		}
		length := float64(1 + rng.IntN(50))
		fmt.Fprintln(&text, pair[0], pair[1], length)
		if reversed := [2]string{pair[1], pair[0]}; shortest[reversed] > 0 {
			pair = reversed
		}
		if old := shortest[pair]; old > 0 {
			shortest[pair] = min(old, length)
		} else if pair[0] != pair[1] {
			order, shortest[pair] = append(order, pair), length
		}
	}
	net, err := readTexts(text.String(), "", Options{})
	if err != nil || len(net.Edges) != len(order) || len(net.IDs) != 60 {
		t.Fatalf("read %+v, %v; want 60 nodes and %d edges", net, err, len(order))
	}
	for i, e := range net.Edges {
		if got := [2]string{net.IDs[e[0]], net.IDs[e[1]]}; got != order[i] || net.Lengths[i] != shortest[got] {
			t.Fatalf("edge %d is %v of length %v, want %v of %v", i, got, net.Lengths[i], order[i], shortest[order[i]])
		}
	}
}

func written(t testing.TB, form table.Format, schema []table.Column, rows [][]table.Value) Source {
	t.Helper()
	var b bytes.Buffer
	w, err := table.NewWriter(&b, form, table.Schema{Columns: schema})
	if err != nil {
		t.Fatal(err)
	}
	for _, r := range rows {
		w.Row(r...)
	}
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	return Source{"table." + string(form), b.Bytes()}
}

// columnsOf returns some columns of text followed by columns of reals.
func columnsOf(texts, reals string) (schema []table.Column) {
	for name := range strings.FieldsSeq(texts) {
		schema = append(schema, table.Column{Name: name, Kind: table.Text})
	}
	for name := range strings.FieldsSeq(reals) {
		schema = append(schema, table.Column{Name: name, Kind: table.Float})
	}
	return schema
}

func TestOwnTablesReadBackExactly(t *testing.T) {
	want := Network{Geographic: true, IDs: []string{
		"#tag", "007", "7", "NA", "=1+1", "'=x", "-5", "São Paulo", `a,"b"`, "x\ny", "a;b\tc", "source", "target", "id", "%20", "{}",
		"eleven long", "twelve long1", "twelve long2",
	}}
	rng := rand.New(rand.NewPCG(3, 4))
	var nodeRows, edgeRows [][]table.Value
	for i, id := range want.IDs {
		cells := []table.Value{table.TextValue(id), table.TextValue("a name")}
		for _, values := range []*[]float64{&want.B, &want.Demand, &want.Slope, &want.X, &want.Y} {
			*values = append(*values, rng.Float64()*[]float64{1e-9, 1, 80}[i%3])
			cells = append(cells, table.FloatValue((*values)[i]))
		}
		want.Names = append(want.Names, "a name")
		next := (i + 1) % len(want.IDs)
		want.Edges, want.Lengths = append(want.Edges, [2]int32{int32(i), int32(next)}), append(want.Lengths, 1.125+float64(i))
		nodeRows = append(nodeRows, cells)
		edgeRows = append(edgeRows, []table.Value{cells[0], table.TextValue(want.IDs[next]), table.FloatValue(want.Lengths[i])})
	}
	for _, form := range table.Formats {
		nodes := written(t, form, columnsOf("id name", "b demand slope lon lat"), nodeRows)
		net, err := Read(new(written(t, form, columnsOf("source target", "length"), edgeRows)), &nodes, Options{})
		if err != nil {
			t.Fatalf("%s: %v", form, err)
		}
		if net.Summary = (Summary{}); !reflect.DeepEqual(*net.Network, want) {
			t.Errorf("%s: read %s\nwant %s", form, describe(net.Network), describe(&want))
		}
	}
}

func TestBinaryTablesNameTheRow(t *testing.T) {
	a, b := table.TextValue("a"), table.TextValue("b")
	src := written(t, table.Parquet, columnsOf("src dst", "weight"), [][]table.Value{{a, b, table.FloatValue(1)}, {b, a, {}}})
	_, err := Read(&src, nil, Options{})
	checkMessage(t, "null length", err, "table.parquet, row 2…no value…weight")
	src.Data = src.Data[:len(src.Data)/2]
	_, err = Read(&src, nil, Options{})
	checkMessage(t, "cut short", err, "table.parquet…damaged")
}

func TestLimits(t *testing.T) {
	for text, want := range map[string]string{
		"a b\nc d\n":      "line 2…limit of 3 nodes",
		"a b\nb a\na b\n": "line 3…limit of 2 edges",
		"*Vertices 4\n":   "line 1…limit of 3 nodes",
		"graph [ node [ id 1 ] node [ id 2 ] node [ id 3 ] node [ id 4 ] ]": "limit of 3 nodes",
		"<graphml><graph><edge/><edge/><edge/></graph></graphml>":           "limit of 2 edges",
	} {
		_, err := readWithin(limits{nodes: 3, edges: 2}, source("edges", text), Source{}, Options{})
		checkMessage(t, text, err, want)
	}
	const banner = "%%MatrixMarket matrix coordinate real general\n"
	checkRefusals(t, []example{
		{name: "declared nodes", edges: "*Vertices 99999999999999999999999\n", want: "limit of 20000000 nodes"},
		{name: "declared edges", edges: banner + "5 5 100000001\n", want: "line 2…limit of 100000000 edges"},
	})
}

func TestReadEdges(t *testing.T) {
	of := &Network{IDs: []string{"c", "b", "a"}}
	got, err := ReadEdges(source("new", "source,target,length\na,b,2\nb,a,1\nc,a,4\n"), of, Options{})
	if err != nil || !slices.Equal(got.Edges, [][2]int32{{2, 1}, {0, 2}}) || !slices.Equal(got.Lengths, []float64{1, 4}) {
		t.Errorf("read %v, %v", got.Network, err)
	}
	if got, err = ReadEdges(source("new", "a b\n"), of, Options{}); err != nil || len(got.Edges) != 1 || got.Lengths != nil {
		t.Errorf("without lengths, read %v, %v", got.Network, err)
	}
	of.X, of.Y, of.Summary.Measure = []float64{9, 0, 3}, []float64{9, 0, 4}, "euclidean"
	if got, err = ReadEdges(source("new", "a b\n"), of, Options{}); err != nil || !slices.Equal(got.Lengths, []float64{5}) {
		t.Errorf("with lengths from positions, read %v, %v", got.Network, err)
	}
	_, err = ReadEdges(source("new", "a b\na z\n"), of, Options{})
	checkMessage(t, "unknown node", err, `new, line 2…"z" is not in the network`)
}

func TestReadState(t *testing.T) {
	ids := []string{"a", "b"}
	const legs = "leg,p_t,agent,supplier\n0,,a,a\n0,2,a,a\n0,2,b,b\n1,0.5,b,a\n1,0.5,a,a\n2,0.5,a,b\n2,0.5,b,b\n"
	for _, c := range []struct {
		text    string
		pT      float64
		leg     int
		want    []int32
		refusal string
	}{
		{text: "Supplier;ID\nb;a\nb;b\n", want: []int32{1, 1}},
		{text: legs, pT: 2, leg: -1, want: []int32{0, 1}},
		{text: legs, pT: 0.5, leg: -1, want: []int32{0, 0}},
		{text: legs, pT: 0.5, leg: 2, want: []int32{1, 1}},
		{text: legs, pT: 3, leg: -1, refusal: `p_t 3…"2", "0.5"`},
		{text: legs, pT: 0.5, leg: 0, refusal: `leg 0…"1", "2"`},
		{text: "agent,supplier\na,a\n", refusal: `no row for the agent "b"`},
		{text: "agent,supplier\na,a\na,b\n", refusal: "line 3…repeated"},
		{text: "agent,supplier\na,z\n", refusal: `line 2…"z"`},
		{text: "source,target\na,b\n", refusal: "agent and supplier"},
	} {
		got, err := ReadState(source("state", c.text), ids, c.pT, c.leg)
		if c.refusal != "" {
			checkMessage(t, c.text, err, c.refusal)
		} else if err != nil || !slices.Equal(got, c.want) {
			t.Errorf("%q at %v, leg %d: read %v, %v; want %v", c.text, c.pT, c.leg, got, err, c.want)
		}
	}
}
