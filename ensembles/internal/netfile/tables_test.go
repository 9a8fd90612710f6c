package netfile

import "testing"

const (
	path3      = "a|b|c: a-b=1.5 b-c=2"
	plainPath3 = "a|b|c: a-b b-c"
	cleanEdges = "source,target,length\na,b,1.5\nb,c,2\n"
)

var edgeTables = []example{
	{name: "clean", edges: cleanEdges, want: path3},
	{name: "no final line end", edges: "source,target\na,b\nb,c", want: plainPath3},
	{name: "bare CR", edges: "source,target,length\ra,b,1.5\rb,c,2\r", want: path3},
	{name: "semicolons", edges: "From;To;Distance (km)\na;b;1,5\nb;c;2\n", want: path3},
	{name: "quoted decimal comma", edges: "src,dst,cost\na,b,\"1,5\"\nb,c,2\n", want: path3},
	{name: "Excel hint", edges: "sep=|\nu|v|w\na|b|1.5\nb|c|2\n", want: path3},
	{name: "padding", edges: " SOURCE , Target ,weight,,\n\n \"a\" , b , 1.5,,\n,,,\nb,c,2\n", want: path3},
	{name: "title", edges: "Roads, 2020,,\n\nfrom_id,to_id,length_km\na,b,1.5\nb,c,2\n", want: path3, note: "title above line 3"},
	{name: "title and no header", edges: "My own road network\na,b,1.5\nb,c,2\n", want: path3, note: "title", warning: `first edge is from "a" to "b" with length "1.5"`},
	{name: "comments", edges: "# an \"open quote\nsource,target,length\na,b,1.5\n# x,y,3\nb,c,2\n%end\n", want: path3},
	{name: "joined files", edges: "source,target,length\na,b,1.5\n\ufeffsource,target,length\nb,c,2\n", want: path3},
	{name: "reordered", edges: "length\ttarget\tkind\tsource\n1.5\tb\t\ta\n2\tc\troad\tb\n", want: path3},
	{name: "pandas index", edges: ",source,target,weight\n0,a,b,1.5\n1,b,c,2\n", want: path3},
	{name: "pandas unnamed", edges: "0,1,2\na,b,1.5\nb,c,2\n", want: path3, warning: `first edge is from "a" to "b" with length "1.5"`},
	{name: "R row names", edges: "\"from\" \"to\" \"weight\"\n\"1\" \"a\" \"b\" 1.5\n\"2\" \"b\" \"c\" 2\n", want: path3},
	{name: "NumPy header", edges: "# weight source target\n1.5 a b\n2 b c\n", want: path3},
	{name: "unknown header", edges: "Stadt1;Stadt2;km\na;b;1,5\nb;c;2\n", want: path3, warning: `first edge is from "a" to "b" with length "1,5"`},
	{name: "no header", edges: "a,b,1.5\nb,c,2\n", want: path3, warning: `first edge is from "a" to "b" with length "1.5"`},
	{name: "all quoted", edges: "\"a\",\"b\",\"1.5\"\n\"b\",\"c\",\"2\"\n", want: path3, warning: `first edge is from "a" to "b" with length "1.5"`},
	{name: "blanks and decimal comma", edges: "a b 1,5\nb c 2,0\n", want: path3, warning: `first edge is from "a" to "b" with length "1,5"`},
	{name: "mixed blanks", edges: "1 2\t1.5\n 2  3\t2 # last\n", want: "1|2|3: 1-2=1.5 2-3=2", warning: `first edge is from "1" to "2" with length "1.5"`},
	{name: "SNAP", edges: "# Nodes: 3\n# FromNodeId\tToNodeId\na\tb\nb\tc\n", want: plainPath3},
	{name: "KONECT", edges: "% sym posweighted\n% 2 3 3\na b 1.5 999\nb c 2 1000\n", want: path3},
	{name: "empty dicts", edges: "a b {}\nb c {}\n", want: plainPath3},
	{name: "a dict in the second row", edges: "a b\nb c {}\n# one\nc d\nd e\n", want: "a|b|c|d|e: a-b b-c c-d d-e"},
	{name: "a hashtag with its own key", edges: "a,b,{'k': 1}\n#c,d,{'z': 2}\n", want: "a|b|#c|d: a-b #c-d", warning: "length 1"},
	{name: "dicts", edges: "a b {'name': 'x, }', 'weight': 1.5}\nb c {'weight': np.float64(2.0), 'p': (1, 2)}\n", want: path3},
	{name: "dicts and commas", edges: "a,b,{'weight': 1.5, 'k': 1}\nb,c,{'weight': 2}\n", want: path3},
	{name: "ids are text", edges: "007,7\n7,NA\nNA,7.0\n", want: "007|7|NA|7.0: 007-7 7-NA NA-7.0", warning: `"7.0" and "7"`},
	{name: "ids with spaces", edges: "New York\tLos Angeles\nLos Angeles\tSan Jose\n", want: "New York|Los Angeles|San Jose: New York-Los Angeles Los Angeles-San Jose"},
	{name: "ids like a header", edges: "node1,node2\nnode2,node3\n", want: "node1|node2|node3: node1-node2 node2-node3"},
	{name: "ids like a late header", edges: "s,a,1\nsource,sink,2\n", want: "s|a|source|sink: s-a=1 source-sink=2", warning: `first edge is from "s" to "a" with length "1"`},
	{name: "hashtags", edges: "source,target\n#go,#c\n", want: "#go|#c: #go-#c", note: "as an id"},
	{name: "thousands", edges: "from;to;km\na;b;1.234\nb;c;1 000,5\n", want: "a|b|c: a-b=1234 b-c=1000.5"},
	{name: "--decimal", edges: "from;to;km\na;b;1,234\n", opt: Options{Dialect: dialect{Decimal: "comma"}}, want: "a|b: a-b=1.234"},
	{name: "unknown length", edges: "source,target,minutes\na,b,3\nb,c,4\n", want: plainPath3, warning: `"minutes"`},
	{name: "two lengths", edges: "source,target,weight,length\na,b,9,1.5\nb,c,9,2\n", want: path3, note: `"weight"`},
	{name: "by name", edges: "title\nT,P,Q,R\n1.5,a,b,x\n2,b,c,y\n", opt: Options{Columns: flags{Source: "p", Target: "q", Length: "t"}}, want: path3},
	{name: "by position", edges: "0 a b 1.5\n1 b c 2\n", opt: Options{Columns: flags{Source: "2", Target: "3", Length: "4"}}, want: path3},
	{name: "no lengths", edges: "a b -1\nb c 0\n", opt: Options{Columns: flags{Length: "none"}}, want: plainPath3, warning: `first edge is from "a" to "b"`},
	{name: "lookalikes", edges: "source,target\nBern,a\na,BERN.\n", want: "Bern|a|BERN.: Bern-a a-BERN.", note: `"Bern" and "BERN."`},
	{name: "--header yes", edges: "Person,Friend\na,b\nb,c\n", opt: Options{Dialect: dialect{Header: "yes"}}, want: plainPath3, warning: `first edge is from "a" to "b"`},
	{name: "--header no", edges: "from,to\n", opt: Options{Dialect: dialect{Header: "no"}}, want: "from|to: from-to"},
	{name: "--delimiter", edges: "a,x b,y\n", opt: Options{Dialect: dialect{Delimiter: "space"}}, want: "a,x|b,y: a,x-b,y"},
}

func TestEdgeTables(t *testing.T) {
	checkReads(t, edgeTables)
	checkReads(t, []example{{name: "gzip", edges: gzipped(t, cleanEdges), want: path3}})
}

func TestEdgeTablesRefused(t *testing.T) {
	checkRefusals(t, []example{
		{name: "empty", edges: "\n", want: "edges: holds no rows"},
		{name: "a table of nodes", edges: "id,lat,lon,population\na,1.5,2.5,7\nb,3.5,4.5,8\n", want: "table of nodes…--nodes"},
		{name: "zero", edges: cleanEdges + "c,d,0\n", want: "edges, line 4…positive…--length-column"},
		{name: "negative", edges: "a b -1\n", want: "line 1…positive"},
		{name: "missing", edges: cleanEdges + "c,d\n", want: "line 4…no value"},
		{name: "missing in the first row", edges: "a b\nb c 1\nc d 1\n", want: "line 1…2 cells"},
		{name: "NA in the first row", edges: "x,y,NA\nb,c,1\n", want: `line 1…"NA"`},
		{name: "missing in a dict", edges: "a b {'weight': 2}\nb c {}\n", want: "line 2…no value"},
		{name: "infinite", edges: cleanEdges + "c,d,1e999\n", want: "line 4…finite"},
		{name: "line after a quoted break", edges: cleanEdges + "\"c\nc\",d,1\n,d,1\n", want: "line 6…no id"},
		{name: "open quote", edges: cleanEdges + "\"c,d,1\n", want: "line 4…quote"},
		{name: "split decimal", edges: "source,target,length\na,b,1,5\n", want: "line 2…4 cells"},
		{name: "three decimals", edges: "from;to;km\na;b;7\nb;c;1.234\n", want: "line 3…--decimal"},
		{name: "mixed decimals", edges: "from;to;km\na;b;1,5\nb;c;2.5\n", want: "line 3…decimal sign"},
		{name: "unquoted spaces", edges: "a b {}\nNew York b {}\nb c {}\n", want: "line 2…quote"},
		{name: "four columns", edges: "0 1 2 1.5\n1 2 3 2\n", want: "--length-column…--source-column"},
		{name: "timestamps", edges: "1 2 1082040961\n2 3 1082155839\n", want: "timestamps…--length-column"},
		{name: "words for lengths", edges: "a pp b\nb pp c\n", want: `from "a" to "pp", or…--target-column 3`},
		{name: "unknown columns", edges: "p,q,r,s\n1,2,3,4\n", want: "--input-format matrix, or --source-column p --target-column q"},
		{name: "two of a name", edges: "source,target,length,length\na,b,1,2\n", want: "3 and 4…--length-column"},
		{name: "wrong name", edges: cleanEdges, opt: Options{Columns: flags{Length: "km"}}, want: `"km"…"length"`},
		{name: "wrong choice", edges: cleanEdges, opt: Options{Dialect: dialect{Delimiter: "colon"}}, want: "--delimiter…semicolon"},
		{name: "header or edge", edges: "Person,Friend\nAnn,Bob\nBob,Cy\n", want: "line 1…--header"},
		{name: "counts or edge", edges: "4 3\n1 2\n2 3\n1 4\n", want: "line 1…count…--header"},
		{name: "row put out of use", edges: cleanEdges + "#a,c,1\n", want: "line 4…comment"},
		{name: "hashtags and no header", edges: "#a,b\nb,c\n", want: "line 1…comment"},
		{name: "hashtag among blanks", edges: "a b\nb #c\n", want: "line 2…quote"},
		{name: "row of units", edges: "from,to,length\n-,-,km\na,b,1\n", want: `line 2…"km"`},
		{name: "header among the rows", edges: "a,b\nsource,target\nb,c\n", want: "among the rows…--header"},
		{name: "cut gzip", edges: gzipped(t, cleanEdges)[:30], want: "incomplete gzip"},
	})
}

func TestOtherFormatsAreRefusedByName(t *testing.T) {
	var examples []example
	for text, name := range map[string]string{
		"\xd0\xcf\x11\xe0\xa1":                  "xls workbook",
		"<html><table></table></html>":          "HTML",
		"digraph G {\n graph [a=b]\n a -> b\n}": "DOT",
		"% bip unweighted\n1 1\n":               "bipartite",
		"1 2 3\n2 3\n3 4 5 6\n4 5\n":            "adjacency lists",
	} {
		examples = append(examples, example{name: name, edges: text, want: name})
	}
	checkRefusals(t, examples)
}

var nodeTables = []example{
	{name: "order and isolated nodes", nodes: "id\nc\nDen Haag\nb\na\n", want: "c|Den Haag|b|a: a-b=1.5 b-c=2"},
	{name: "quoted, with an empty column", nodes: "\"id\",\"note\"\n\"c\",\"\"\n\"b\",\"\"\n\"a\",\"\"\n", want: "c|b|a: a-b=1.5 b-c=2"},
	{name: "bare ids", nodes: "c\nDen Haag\nb\na\n", want: "c|Den Haag|b|a: a-b=1.5 b-c=2"},
	{name: "values", nodes: "Name;ID;B;Demand;slope\nx;a;-1;0;1\ny;b;0,5;2;0\nz;c;1;3;1\n", want: path3 + " b[-1 0.5 1] demand[0 2 3] slope[1 0 1] names[x|y|z]"},
	{name: "unused", nodes: "id,latitude,longitude,population\na,1,2,5\nb,3,4,6\nc,5,6,7\n", want: path3 + " lon[2 4 6] lat[1 3 5]", note: `ignored "population"`},
	{name: "chosen", nodes: "town,b,Population\na,1,5\nb,1,6\nc,1,7\n", opt: Options{Columns: flags{Demand: "population", B: "none"}}, want: path3 + " demand[5 6 7]"},
	{name: "no header", nodes: "a,1,5\nb,2,6\nc,3,7\n", want: path3 + " b[1 2 3] demand[5 6 7]", warning: "id, b, demand"},
	{name: "gap in coordinates", nodes: "id,x,y\na,1,2\nb,,\nc,5,6\n", want: path3, note: "ignored the coordinates"},
	{name: "colours", nodes: "id,r,g,b\na,0,0,9\nb,0,0,9\nc,0,0,9\n", want: path3, note: "colour"},
}

func withCleanEdges(examples []example) (out []example) {
	for _, e := range examples {
		e.edges = cleanEdges
		out = append(out, e)
	}
	return out
}

func TestNodeTables(t *testing.T) {
	checkReads(t, withCleanEdges(nodeTables))
	checkReads(t, []example{{name: "combining accent", edges: "\u00e9 b\n", nodes: "id\nb\ne\u0301\n", want: "b|e\u0301: e\u0301-b"}})
}

func TestNodeTablesRefused(t *testing.T) {
	checkRefusals(t, withCleanEdges([]example{
		{name: "unknown node", nodes: "id\na\nb\n", want: `edges, line 3…"c" is not in nodes`},
		{name: "repeated id", nodes: "id\na\nb\na\n", want: "nodes, line 4…repeated"},
		{name: "missing b", nodes: "id,b\na,1\nb,\nc,1\n", want: "nodes, line 3…--b-column"},
		{name: "negative demand", nodes: "id,demand\na,1\nb,-1\nc,1\n", want: "line 3…negative"},
		{name: "no demand at all", nodes: "id,demand\na,0\nb,0\nc,0\n", want: "every demand is 0"},
		{name: "total", nodes: "id,demand\na,1\nb,1\nc,1\nTotal,3\n", want: "total"},
		{name: "header or node", nodes: "City\na\nb\nc\n", want: "line 1…--header"},
		{name: "edges for nodes", nodes: cleanEdges, want: "table of edges"},
		{name: "no nodes file", opt: Options{Columns: flags{Demand: "population"}}, want: "--demand-column…--nodes"},
	}))
}
