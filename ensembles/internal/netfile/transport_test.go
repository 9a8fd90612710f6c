package netfile

import (
	"strings"
	"testing"
)

const tntpText = `<NUMBER OF ZONES> 1
<NUMBER OF NODES> 4
<FIRST THRU NODE> 2
<NUMBER OF LINKS> 3
<END OF METADATA>

~ 	Init node 	Term node 	Capacity 	Length (ft) 	Free Flow Time 	;
	2	1	900	1.5	7	;
	1	2	900	1.5	7	;
~ a closed road
	2	3	800	2	8;
`

const dimacsText = "c \"roads\np sp 4 3\nc\na 2 1 7\na 1 2 7\na 2 3 9\n"

func TestTransportFormats(t *testing.T) {
	bare := "<NUMBER OF NODES> 2\n<END OF METADATA>\n10 20 900 1.5 7 0.15 4 0 0 1 ;\n"
	checkReads(t, []example{
		{name: "TNTP", edges: tntpText, want: "1|2|3|4: 2-1=1.5 2-3=2", note: "zones below 2"},
		{name: "TNTP times", edges: tntpText, opt: Options{Columns: flags{Length: "free flow time"}}, want: "1|2|3|4: 2-1=7 2-3=8"},
		{name: "TNTP with its own numbers and no header", edges: bare, want: "10|20: 10-20=1.5"},
		{name: "TNTP with spaces in its names", edges: "<NUMBER OF NODES> 2\n~ Init node Term node Capacity Length\n1 2 900 1.5 7 8\n", want: "1|2: 1-2=1.5"},
		{name: "TNTP nodes", edges: bare, nodes: "Node\tX\tY\t;\n20\t3\t4\t;\n10\t0\t0\t;\n", opt: Options{Lengths: "euclidean"}, want: "20|10: 10-20=5 x[3 0] y[4 0]"},
		{name: "DIMACS", edges: dimacsText, want: "1|2|3|4: 2-1=7 2-3=9"},
		{name: "DIMACS colouring", edges: "p edge 3 4\ne 1 2\ne 2 3\n", want: "1|2|3: 1-2 2-3", note: "both directions"},
		{name: "DIMACS costs", edges: "p min 2 1\nn 1 5\na 1 2 0 40 3\n", want: "1|2: 1-2=3"},
		{name: "DIMACS capacities", edges: "p max 2 1\nn 1 s\na 1 2 40\n", want: "1|2: 1-2", note: "capacities"},
		{name: "PACE", edges: "p tw 3 1\n1 3\n", want: "1|2|3: 1-3"},
		{name: "DIMACS coordinates", edges: "p sp 2 1\na 1 2 7\n", nodes: "p aux sp co 2\nv 1 3 4\nv 2 5 6\n", want: "1|2: 1-2=7 x[3 5] y[4 6]"},
	})
	change := func(text, from, to string) string { return strings.Replace(text, from, to, 1) }
	checkRefusals(t, []example{
		{name: "TNTP cut short", edges: change(tntpText, "\t2\t3\t800\t2\t8;\n", ""), want: "line 4…declares 3 links but has 2"},
		{name: "TNTP short row", edges: change(tntpText, "\t800", ""), want: "line 11…4 values"},
		{name: "TNTP connector", edges: change(tntpText, "1.5", "0"), want: "line 8…--min-length"},
		{name: "TNTP trips", edges: "<NUMBER OF ZONES> 2\n<END OF METADATA>\nOrigin 1\n2 : 5.0;\n", want: "line 3…trips"},
		{name: "TNTP limit", edges: change(tntpText, "NODES> 4", "NODES> 20000001"), want: "line 2…limit"},
		{name: "DIMACS cut short", edges: change(dimacsText, "a 2 3 9\n", ""), want: "line 2…declares 3 edges but has 2"},
		{name: "DIMACS no length", edges: change(dimacsText, "3 9", "3"), want: "line 6…complete the line"},
		{name: "DIMACS unknown node", edges: change(dimacsText, "2 3 9", "2 5 9"), want: "line 6…1 to 4"},
		{name: "DIMACS limit", edges: "p sp 5 100000001\n", want: "line 1…limit"},
		{name: "DIMACS coordinates as edges", edges: "p aux sp co 1\nv 1 3 4\n", want: "line 1…--nodes"},
		{name: "DIMACS without counts", edges: "a 1 2 3\na 2 3 4\na 3 4 5\n", want: "line 1…p sp"},
	})
}

const gexfText = `<?xml version="1.0" encoding="UTF-8"?>
<gexf xmlns="http://gexf.net/1.3" xmlns:viz="http://gexf.net/1.3/viz" version="1.3">
<graph defaultedgetype="directed">
<attributes class="node"><attribute id="0" title="demand" type="double"><default>5</default></attribute></attributes>
<attributes class="edge"><attribute id="0" title="minutes" type="double"/></attributes>
<nodes>
<node id="a" label="Ash"><attvalues><attvalue for="0" value="2"/></attvalues><viz:position x="1" y="2" z="0"/></node>
<node id="b" label="Bay &amp; Co"><viz:position x="3" y="4"/><viz:color r="1" g="2" b="3"/></node>
<node id="c"><viz:position x="5" y="6"/></node>
</nodes><edges>
<edge id="0" source="a" target="b" weight="1.5"><attvalues><attvalue for="0" value="7"/></attvalues></edge>
<edge id="1" source="b" target="c"><attvalues><attvalue for="0" value="8"/></attvalues></edge>
</edges></graph></gexf>`

func TestGEXF(t *testing.T) {
	const values = " demand[2 5 5] x[1 3 5] y[2 4 6] names[Ash|Bay & Co|]"
	minutes := Options{Columns: flags{Length: "minutes"}}
	checkReads(t, []example{
		{name: "weights", edges: gexfText, want: "a|b|c: a-b=1.5 b-c=1" + values, note: "without a weight (1)"},
		{name: "an attribute", edges: gexfText, opt: minutes, want: "a|b|c: a-b=7 b-c=8" + values},
		{name: "no weights", edges: strings.Replace(gexfText, ` weight="1.5"`, "", 1), want: plainPath3 + values, warning: `length 1…"minutes"`},
	})
	change := func(from, to string) string { return strings.Replace(gexfText, from, to, 1) }
	checkRefusals(t, []example{
		{name: "cut short", edges: change("</edges></graph></gexf>", ""), want: "line 13…incomplete"},
		{name: "unknown node", edges: change(`target="c"`, `target="z"`), want: `line 12…"z"`},
		{name: "nested", edges: change(`<node id="c">`, `<node id="c"><nodes/>`), want: "line 9…nested"},
		{name: "decimal comma", edges: change(`"1.5"`, `"1,500"`), want: `line 11…"1,500"`},
		{name: "changing with time", edges: change(`value="8"/>`, `value="8"/><attvalue for="0" value="9"/>`), opt: minutes, want: "line 12…more than one value"},
	})
}

var jsonFiles = []example{
	{name: "NetworkX", want: path3 + " demand[1 2 3]", edges: `{"directed": false, "graph": {"nodes": 3}, "nodes": [
{"demand": 1, "id": "a"}, {"demand": 2, "id": "b", "note": NaN}, {"demand": 3, "id": "c"}], "links": [
{"weight": 1.5, "source": "a", "target": "b"},
{"weight": 2, "source": "b", "target": "c"}]}`},
	{name: "numbers that are no positions", want: "2|0|1: 0-1 1-2",
		edges: `{"edges": [{"source": 0, "target": 1}, {"source": 1, "target": 2}], "nodes": [{"id": 2}, {"id": 0}, {"id": 1}]}`},
	{name: "tuples", want: "[0,0]|[0,1]: [0,0]-[0,1] x[1 3] y[2 4]",
		edges: `{"nodes": [{"id": [0, 0], "pos": [1, 2]}, {"id": [0, 1], "pos": [3, 4]}], "edges": [{"source": [0,0], "target": [0, 1]}]}`},
	{name: "positions", want: "0|1: 1-0=3 names[Ash|Bay]", note: "by position",
		edges: `{"nodes": [{"name": "Ash"}, {"name": "Bay"}], "links": [{"source": 1, "target": 0, "value": 3}]}`},
	{name: "positions and ids", want: "a|b: b-a", edges: `{"nodes": [{"id": "a"}, {"id": "b"}], "links": [{"source": 1, "target": 0}]}`},
	{name: "names", want: "Ash|Bay: Ash-Bay", edges: `{"nodes": [{"name": "Ash"}, {"name": "Bay"}], "links": [{"source": "Ash", "target": "Bay"}]}`},
	{name: "D3 after a simulation", want: "a|b: a-b", edges: `{"nodes": ["a", "b"], "links": [{"source": {"id": "a", "x": 1}, "target": {"id": "b"}}]}`},
	{name: "Cytoscape", want: "a|b: a-b=2 names[Ash|b]", edges: `{"data": [], "elements": {"nodes": [{"data": {"id": "a", "name": "Ash"}},
{"data": {"id": "b", "name": "b"}}], "edges": [{"data": {"source": "a", "target": "b", "weight": 2}}]}}`},
	{name: "a list of edges", want: path3, edges: `[{"from": "a", "to": "b", "km": 1.5}, {"from": "b", "to": "c", "km": 2}]`},
	{name: "a list of nodes", want: path3 + " b[1 2 3]", edges: cleanEdges, nodes: `[{"id": "a", "b": 1}, {"id": "b", "b": 2}, {"id": "c", "b": 3}]`},
	{name: "no edges", want: "a:", edges: `{"nodes": [{"id": "a"}], "links": []}`},
}

func TestJSON(t *testing.T) {
	checkReads(t, jsonFiles)
	change := func(from, to string) string { return strings.Replace(jsonFiles[0].edges, from, to, 1) }
	checkRefusals(t, []example{
		{name: "cut short", edges: change(`"c"}]}`, `"c"`), want: "line 4…incomplete"},
		{name: "a comma too many", edges: change(`"b"},`, `"b",},`), want: "line 3…damaged"},
		{name: "unknown node", edges: change(`"target": "c"`, `"target": "z"`), want: `line 4…"z"`},
		{name: "a missing length", edges: change(`"weight": 2`, `"weight": NaN`), want: "line 4…no value"},
		{name: "a position beyond the list", edges: `{"nodes": [{}], "links": [{"source": 0, "target": 1}]}`, want: `ends at "1"`},
		{name: "a missing node is no sign of positions", edges: `{"nodes": [{"id": 1}, {"id": 2}], "links": [{"source": 0, "target": 1}]}`, want: `ends at "0"`},
		{name: "adjacency", edges: `{"nodes": [{"id": 1}], "adjacency": [[]]}`, want: `no list "links"`},
		{name: "lists", edges: `[[1, 2], [2, 3]]`, want: "line 1…must be an object"},
		{name: "JSON Lines", edges: "{\"source\": 1, \"target\": 2}\n{\"source\": 2, \"target\": 3}\n", want: "line 2…JSON Lines"},
		{name: "deep", edges: `{"x": ` + strings.Repeat("[", 20000), want: "line 1…depth"},
	})
}
