package netfile

import (
	"strings"
	"testing"
)

const graphMLText = `<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns" xmlns:y="y">
<key id="d0" for="edge" attr.name="weight"><default>2</default></key>
<key id="d1" for="node" attr.name="demand"/><key id="d2" for="node" attr.name="name"/>
<graph edgedefault="directed">
<edge source="n0" target="n1"><data key="d0"> 1.5 </data></edge>
<node id="n1"><data key="d1">4</data><data key="d2">b</data></node>
<node id="n0"><data key="d1">3</data><data key="d2">a</data><data key="d9"><y:node id="x"/></data></node>
<node id="n&amp;"><data key="d1">5</data><data key="d2">c</data></node>
<edge source="n1" target="n&amp;"/>
</graph></graphml>`

const gmlText = `Creator "x [" # a comment
graph [ directed 1
  node [ id 0 label "Z&#252;rich" b 0.5 graphics [ x 1 y 2 w 9 ] ]
  node [ id 1 label "b" b 1 graphics [ x 3 y 4 ] ]
  edge [ source 1 target 0 value 1.5 ]
]`

const pajekText = `% a comment
*Network roads
*Vertices 3
 1 "a a" 0.1 0.2 0.5
 2 b 0.3 0.4 ic Red
 3 "c" 0.5 0.6
*Arcs
1 2 1.5 c Blue
*Edges
2 3 2
`

const matrixText = "%%MatrixMarket matrix coordinate real symmetric\n% a comment\n4 4 3\n1 1 -9\n2 1 1.5\n3 2 2\n"

const denseText = "%%MatrixMarket matrix array real symmetric\n3 3\n0\n1.5\n0\n0\n2\n0\n"

func TestGraphFormats(t *testing.T) {
	checkReads(t, []example{
		{name: "GraphML", edges: graphMLText, want: "n1|n0|n&: n0-n1=1.5 n1-n&=2 demand[4 3 5] names[b|a|c]"},
		{name: "GraphML names", edges: graphMLText, opt: Options{Columns: flags{ID: "name", Length: "none", Demand: "none"}}, want: "b|a|c: a-b b-c"},
		{name: "GraphML and nodes", edges: graphMLText, nodes: "id\na\nb\nc\n", want: path3, note: `ids are from column "name"`},
		{name: "GraphML in Latin-1", edges: "<?xml version='1.0' encoding='ISO-8859-1'?><graphml><graph><node id='\xe9'/></graph></graphml>", want: "é:"},
		{name: "GML", edges: gmlText, want: "Zürich|b: b-Zürich=1.5 b[0.5 1] x[1 3] y[2 4]"},
		{name: "GML and nodes", edges: gmlText, nodes: "id\n1\n0\n", want: "1|0: 1-0=1.5 names[b|Zürich]"},
		{name: "GML with one label twice", edges: `graph [ node [ id 4 label "a" ] node [ id 5 label "a" ] ]`, want: "4|5: names[a|a]", note: "repeated"},
		{name: "Pajek", edges: pajekText, want: "a a|b|c: a a-b=1.5 b-c=2 x[0.1 0.3 0.5] y[0.2 0.4 0.6]"},
		{name: "Pajek lists", edges: "*vertices 4\n*edgeslist\n1 2 3\n", want: "1|2|3|4: 1-2 1-3"},
		{name: "Pajek default", edges: "*Vertices 3\n*Edges\n1 2 4\n2 3 c Red\n", want: "1|2|3: 1-2=4 2-3=1", note: "default length"},
		{name: "Pajek with one label twice", edges: "*Vertices 2\n1 a\n2 a\n*Edges\n1 2\n", want: "1|2: 1-2 names[a|a]", note: "repeated"},
		{name: "Matrix Market", edges: matrixText, want: "1|2|3|4: 2-1=1.5 3-2=2"},
		{name: "dense", edges: denseText, want: "1|2|3: 2-1=1.5 3-2=2"},
		{name: "dense and general", edges: "%%MatrixMarket matrix array real general\n2 2\n0\n0\n4\n0\n", want: "1|2: 1-2=4"},
		{name: "Pajek matrix", edges: "*Vertices 3\n*Matrix\n0 2 0\n2 0 3\n0 3 0\n", want: "1|2|3: 1-2=2 2-3=3"},
		{name: "pattern", edges: "%%MatrixMarket matrix coordinate pattern general\n2 2 2\n1 2\n2 1\n", want: "1|2: 1-2"},
		{name: "gzip", edges: gzipped(t, matrixText), opt: Options{Columns: flags{Length: "none"}}, want: "1|2|3|4: 2-1 3-2"},
	})
}

func TestGraphFormatsRefused(t *testing.T) {
	change := func(text, from, to string) string { return strings.Replace(text, from, to, 1) }
	checkRefusals(t, []example{
		{name: "GraphML cut short", edges: change(graphMLText, "</graph></graphml>", ""), want: "line 11…incomplete"},
		{name: "GraphML unknown node", edges: change(graphMLText, `target="n1"`, `target="z"`), want: `line 6…"z"`},
		{name: "GraphML repeated id", edges: change(graphMLText, `id="n0"`, `id="n1"`), want: "line 8…repeated"},
		{name: "GraphML missing length", edges: change(graphMLText, "<default>2</default>", ""), want: "line 10…no value"},
		{name: "GraphML nested", edges: change(graphMLText, "</node>", "<graph/></node>"), want: "line 7…nested graphs"},
		{name: "GraphML deep", edges: "<graphml>" + strings.Repeat("<a>", 200), want: "deep"},
		{name: "GML cut short", edges: strings.TrimSuffix(gmlText, "]"), want: "line 6…incomplete"},
		{name: "GML zero", edges: change(gmlText, "1.5", "0"), want: "line 5…positive"},
		{name: "GML deep", edges: "graph [" + strings.Repeat("a [", 200), want: "deep"},
		{name: "GML twice", edges: gmlText + gmlText, want: "second graph"},
		{name: "Pajek unknown node", edges: pajekText + "1 4\n", want: "line 11…1 to 3"},
		{name: "Pajek matrix cut short", edges: "*Vertices 2\n*Matrix\n0 1\n1\n", want: "line 2…4 entries…has 3"},
		{name: "negative entry", edges: change(matrixText, "1.5", "-1.5"), want: "line 5…--length-column"},
		{name: "matrix cut short", edges: change(matrixText, "3 2 2\n", ""), want: "declares 3 entries but has 2"},
		{name: "oblong matrix", edges: change(matrixText, "4 4", "4 5"), want: "square"},
		{name: "dense matrix cut short", edges: strings.TrimSuffix(denseText, "0\n"), want: "declares 6 entries but has 5"},
		{name: "wrong choice", edges: cleanEdges, opt: Options{Format: "pajek"}, want: "line 1…*Vertices"},
	})
}
