package netfile

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
)

// stored returns the example in a file of testdata, with its file of nodes if it has one.
func stored(t *testing.T, name string, e example) example {
	t.Helper()
	edges, err := os.ReadFile(filepath.Join("testdata", name))
	if err != nil {
		t.Fatal(err)
	}
	nodes, _ := os.ReadFile(filepath.Join("testdata", strings.TrimSuffix(name, ".csv")+".nodes.csv")) // most have none
	e.name, e.edges, e.nodes = name, string(edges), string(nodes)
	return e
}

// These files are made after the faults that a choice by name or position had. The
// refusal of wide-range.csv comes from the engine, and is in the script inputs.txtar.
func TestResearchersFiles(t *testing.T) {
	const towns = "Ash|Bay|Cove|Dale|Elm: Ash-Bay=10 Bay-Cove=20 Cove-Dale=30 Dale-Elm=40"
	for name, e := range map[string]example{
		"start-end-years.csv": {want: towns},
		"semi-in-cell.csv":    {want: towns},
		"year-first.csv":      {want: "276|250|380|724|620: 276-250 250-380 380-724 724-620 620-276", warning: `length 1…"year"`},
		"name-bus.csv":        {want: "11|12|13|14: 11-12 12-13 13-14"},
		"cepii.csv":           {want: "AAA|BBB|CCC: AAA-BBB=100 AAA-CCC=200 BBB-CCC=300"},
		"r-table-subset.txt":  {want: "10|20|30|40: 10-20=5 20-30=6 30-40=7"},
		"nx-tuples.edgelist": {want: "(0, 0)|(1, 0)|(0, 1)|(1, 1)|(0, 2)|(1, 2): (0, 0)-(1, 0) (0, 0)-(0, 1) (0, 1)-(1, 1) " +
			"(0, 1)-(0, 2) (0, 2)-(1, 2) (1, 0)-(1, 1) (1, 1)-(1, 2)"},
		"tij-unix.txt": {opt: Options{Columns: flags{Source: "2", Target: "3", Length: "none"}}, want: "1501|1502|1503|1504: 1501-1502 1502-1503 1503-1504"},
		"sif.txt":      {opt: Options{Columns: flags{Target: "3"}}, want: "101|102|103|104: 101-102 102-103 103-104", warning: `first edge is from "101" to "102"`},
		"r-1e05.csv": {
			want: "99999|100000|1e+05|100001|100002: 99999-100000=2 1e+05-100001=3 100001-100002=4", warning: `"1e+05" and "100000" (line 3)`,
		},
		"null-end.csv":         {want: `11|12|\N|13|14|15: 11-12 12-\N 13-\N 13-14 \N-15`, warning: `"\N" on line 3 as a node, of degree 3`},
		"netz-index.csv":       {want: "0|1|2|3: 0-1 0-2 0-3 demand[70 10 10 10] names[3|0|1|2]"},
		"netz-names.csv":       {want: "0|1|2|3: 0-1=2 1-2=3 2-3=4 names[Ash|Bay|Cove|Dale]"},
		"netz-xy.csv":          {want: "0|1|2|3: 0-1 1-2 2-3 x[10.5 12.5 11 15] y[3.5 4 9.5 1.5]"},
		"nodes-code.csv":       {want: "AAA|BBB|CCC: AAA-BBB=2 BBB-CCC=3 demand[1 2 3] names[Ashland|Bayland|Coveland]"},
		"igraph-names.graphml": {want: "n0|n1|n2: n0-n1=2 n1-n2=3 names[Ash|Bay|Cove]"},
		"yed-labels.graphml":   {want: "n0|n1|n2: n0-n1 n1-n2 names[Ash|Bay|Cove]"},
		"matrix-labelled.csv":  {want: "Ash|Bay|Cove: Ash-Bay=4.5 Ash-Cove=2 Bay-Cove=1.5"},
		"matrix-r.csv":         {want: "New Ash|Bay|Cove: New Ash-Bay=4.5 New Ash-Cove=2 Bay-Cove=1.5"},
		"matrix-triangle4.csv": {want: "Ash|Bay|Cove|Dale: Bay-Ash=4.5 Cove-Ash=2 Cove-Bay=1.5 Dale-Ash=3 Dale-Bay=5 Dale-Cove=6"},
		"wide-range.csv":       {opt: Options{MinLength: 0.1}, want: "Ash|Bay|Cove|Dale: Ash-Bay=0.1 Bay-Cove=3000.5 Cove-Dale=12"},
		"osmnx-zero.graphml":   {opt: Options{MinLength: 0.5}, want: "1|2|3: 1-2=12.5 2-3=0.5", note: "--min-length (1)"},
		"coords-nolength.csv":  {opt: Options{Lengths: "euclidean"}, want: "Ash|Bay|Cove: Ash-Bay=5 Bay-Cove=12 x[0 3 3] y[0 4 16]"},
	} {
		checkReads(t, []example{stored(t, name, e)})
	}
	for name, want := range map[string]string{
		"tij-unix.txt":       `from "1385982020" to "1501"…from "1501" to "1502"…--source-column 2 --target-column 3`,
		"sif.txt":            `from "101" to "pp"…from "101" to "102"…--source-column 1 --target-column 3`,
		"fewer-nodes.csv":    `edges, line 3…lacks 2 of the 4 nodes: "Cove", "Dale"`,
		"osmnx-zero.graphml": "line 7…is 0…--min-length",
	} {
		checkRefusals(t, []example{stored(t, name, example{want: want})})
	}
}

// Weighing the evidence of names and contents misread or refused these files.
func TestFilesWithMisleadingContents(t *testing.T) {
	edges, nodes := stored(t, "padded_net.tntp", example{}), stored(t, "padded_node.tntp", example{})
	net, err := Read(new(source(edges.name, edges.edges)), new(source(nodes.name, nodes.edges)), Options{})
	if err != nil || describe(net.Network) != "1|2|3: 1-2=4 2-3=5 x[0.25 1.5 2.5] y[2.5 3.75 1.25]" {
		t.Errorf("%s: read %+v, %v", nodes.name, net.Network, err)
	}
	checkReads(t, []example{
		stored(t, "blank-cell_net.tntp", example{want: "1|2|3: 1-2=4 2-3=5 3-1=6"}),
		stored(t, "single-quotes.csv", example{want: "1|2|3|4: 1-2=40 2-3=50 3-4=60"}),
		stored(t, "corner-triangle.csv", example{want: "Bay|Cove|Dale|Ash: Bay-Ash=8 Cove-Ash=6 Cove-Bay=7 Dale-Ash=5 Dale-Bay=3 Dale-Cove=9"}),
		stored(t, "corner-pivot.csv", example{want: "Bay|Cove|Dale|Ash: Bay-Ash=4 Cove-Ash=2 Cove-Bay=5 Dale-Ash=7 Dale-Bay=1 Dale-Cove=3"}),
		stored(t, "types-row.csv", example{want: "1|2|3|4: 1-2 2-3 3-4 4-1", warning: `"int"`}),
		stored(t, "first-blank.csv", example{want: "Elm|Oak|Fir|Yew: Elm-Oak Oak-Fir Fir-Yew", warning: `length 1…"hours"`}),
	})
	for name, want := range map[string]struct {
		nodes, edges int
		length       float64
	}{"uvw-two-sets.txt": {28, 24, 284}, "from-to-zones.csv": {7, 14, 649}} {
		net, err := readTexts(stored(t, name, example{}).edges, "", Options{})
		if err != nil || len(net.IDs) != want.nodes || len(net.Edges) != want.edges || floats.Sum(net.Lengths) != want.length {
			t.Errorf("%s: read %+v, %v; want %v", name, net, err, want)
		}
	}
	checkRefusals(t, []example{
		stored(t, "ends-weeks.csv", example{want: `from "P1" to "W1" with length "30"…--source-column plant --target-column warehouse`}),
		stored(t, "ends-countries.csv", example{want: `from "F1" to…--source-column`}),
		stored(t, "ends-lonlat.csv", example{want: "coordinates…add columns source and target"}),
		stored(t, "two-depots.csv", example{want: "--input-format matrix"}),
		stored(t, "minus-one.csv", example{want: "no edge"}),
		stored(t, "roads.geojson", example{want: "GeoJSON…geopandas"}),
		stored(t, "case3.m", example{want: "MATPOWER…CaseFrames"}),
	})
}

const path4 = "a|b|c|d: a-b b-c c-d"

var oddTables = []example{
	{name: "labels of rows", edges: "line,west,east,n\nL1,a,b,7\nL2,b,c,7\nL3,c,d,9\n", want: path4, warning: `from "a" to "b"`},
	{name: "ports of switches", edges: "from_switch,from_port,to_switch,to_port\ns,1,t,2\ns,2,u,3\nt,3,u,4\n", want: "1|2|3|4: 1-2 2-3 3-4",
		warning: `from "1" to "2"…"from_switch"`},
	{name: "source behind two others", edges: "supplier,customer,source,target\na,b,survey,9\na,c,survey,8\n", want: "survey|9|8: survey-9 survey-8",
		warning: `from "survey" to "9"`},
	{name: "ports that share no id", edges: "customer,port_a,port_b\nA,12,30\nB,15,25\n", want: "12|30|15|25: 12-30 15-25", warning: `from "12" to "30"`},
	{name: "a Markdown table", edges: "from|to\n---|:---\na|b\nb|c\nc|d\n", want: path4, warning: "skipped line 2"},
	{name: "a loop", edges: "1 2 3\n2 3 1\n3 1 2\n3 4 2\n4 4 1\n", want: "1|2|3|4: 1-2=3 2-3=1 3-1=2 3-4=2", warning: `from "1" to "2"`},
	{name: "one edge a node and no header", edges: "A 1 5\nB 2 6\nC 3 7\nD 1 8\n", want: "A|1|B|2|C|3|D: A-1=5 B-2=6 C-3=7 D-1=8", warning: `from "A" to "1"`},
	{name: "headless ids like years", edges: "2001 1 5\n2002 1 6\n2001 2 4\n", want: "2001|1|2002|2: 2001-1=5 2002-1=6 2001-2=4", warning: `from "2001" to "1"`},
	{name: "numbered customers", edges: "customer,north,south\n7,12,30\n8,15,25\n", opt: asMatrix, want: "7|8|north|south: 7-north=12 7-south=30 8-north=15 8-south=25"},
	{name: "as many customers as columns", edges: "customer,north,south\n1,12,0\n2,15,25\n3,0,31\n", opt: asMatrix,
		want: "1|2|3|north|south: 1-north=12 2-north=15 2-south=25 3-south=31", warning: `from "1" to "north"`},
	{name: "two networks", edges: "from_land,to_land,from_town,to_town\nX,Y,a,b\nY,Z,b,c\nZ,X,c,d\n", want: "X|Y|Z: X-Y Y-Z Z-X",
		warning: `first edge is from "X" to "Y"…--source-column from_land --target-column to_land…"from_town"`},
	{name: "a name that a shell would run", edges: "$p,q r,s,n\na,b,c,1\nb,c,a,1\nc,a,b,1\n", want: "a|b|c: a-b b-c c-a", warning: "--source-column 1 --target-column 2"},
	{name: "no edges at all", edges: "town,kind,area,height\nAsh,city,1.5,2.5\nBay,city,3.5,4.5\n", want: "Ash|city|Bay: Ash-city Bay-city", warning: `from "Ash" to "city"`},
	{name: "an apostrophe is no quote", edges: "from,to,km\n's-Hertogenbosch,Ede,1\n's-Gravenhage,Land van 't Veen,2\n",
		want: "'s-Hertogenbosch|Ede|'s-Gravenhage|Land van 't Veen: 's-Hertogenbosch-Ede=1 's-Gravenhage-Land van 't Veen=2"},
	{name: "ids in single quotes", edges: "'from','to','km'\n'a, b','c',1\n'c','d',2\n", want: "a, b|c|d: a, b-c=1 c-d=2"},
	{name: "a sparse matrix that stores a zero", edges: "%%MatrixMarket matrix coordinate real symmetric\n3 3 3\n2 1 4\n3 1 0\n3 2 5\n",
		want: "1|2|3: 2-1=4 3-2=5", warning: "no edge"},
	{name: "both directions alike", edges: "from,to,km\na,b,2\nb,a,2\n", want: "a|b: a-b=2"},
	{name: "directions that differ", edges: "from,to,km\na,b,3\nb,a,2\n", want: "a|b: a-b=2", warning: `shorter…"a" to "b" it is 3, and back 2`},
	{name: "start and end are dates", edges: "start,end,stop_a,stop_b\n2020-01-01,2020-02-01,a,b\n2020-02-01,2020-03-01,b,c\n2020-01-01,2020-03-01,c,d\n", want: path4},
	{name: "ids like years", edges: "kind,from,to\nx,1801,1802\ny,1802,1803\n", want: "1801|1802|1803: 1801-1802 1802-1803"},
	{name: "paired words and no numbers", edges: "iso_o,iso_d\na,b\nb,c\nc,d\n", want: path4},
	{name: "paired ids", edges: "user1,user2\nuser3,user4\n", want: "user1|user2|user3|user4: user1-user2 user3-user4"},
	{name: "the same edges twice", edges: "iso_o,iso_d,num_o,num_d\na,b,1,2\nb,c,2,3\nc,d,3,4\n", want: path4, warning: "length 1"},
	{name: "OSMnx", edges: "u,v,key,from,to\na,b,0,a,b\nc,b,0,b,c\nc,d,0,c,d\n", want: path4, warning: `first edge is from "a" to "b"`},
	{name: "names of the ends", edges: "from_name,to_name,from_id,to_id\nA,B,a,b\nB,A,b,c\n", want: "a|b|c: a-b b-c names[A|B|A]", warning: `first edge is from "a" to "b"`},
	{name: "coordinates of the ends", edges: "x1,y1,x2,y2,start,end\n0,0,1,1,a,b\n1,1,2,2,b,c\n2,2,3,3,c,d\n", want: path4, warning: `first edge is from "a" to "b"`},
	{name: "a tree", edges: "id,parent_id,length\nb,a,1\nc,b,2\nd,b,3\n", want: "b|a|c|d: b-a=1 c-b=2 d-b=3", warning: `first edge is from "b" to "a" with length "1"`},
	{name: "bipartite by name", edges: "source,target,p,q\na,x,1,2\nb,x,2,3\nb,y,3,1\n", want: "a|x|b|y: a-x b-x b-y", warning: "length 1"},
	{name: "bipartite with ratings", edges: "user,item,rating\n1,101,2\n2,101,3\n3,102,1\n", want: "1|101|2|3|102: 1-101 2-101 3-102", warning: `first edge is from "1" to "101"`},
	{name: "bipartite with counts", edges: "plant,bee,n\nrose,apis,4\nsage,apis,1\n", want: "rose|apis|sage: rose-apis sage-apis", warning: `first edge is from "rose" to "apis"`},
	{name: "bipartite and headless", edges: "1 101 2\n2 101 3\n3 102 1\n", want: "1|101|2|3|102: 1-101=2 2-101=3 3-102=1", warning: `first edge is from "1" to "101" with length "2"`},
	{name: "bipartite with paired names", edges: "a,b,n\n1,101,2\n2,101,3\n3,102,1\n", want: "1|101|2|3|102: 1-101 2-101 3-102", warning: `first edge is from "1" to "101"`},
	{name: "bipartite with visits", edges: "plant,bee,visits\n1,101,1\n1,102,1\n2,103,1\n3,101,2\n", want: "1|101|102|2|103|3: 1-101 1-102 2-103 3-101", warning: `first edge is from "1" to "101"`},
	{name: "bipartite with one edge a node", edges: "farm,mill,trips\n1,501,1\n2,502,3\n3,501,2\n4,502,1\n", want: "1|501|2|502|3|4: 1-501 2-502 3-501 4-502", warning: `first edge is from "1" to "501"`},
	{name: "buses and voltages", edges: "from_kv,to_kv,bus0,bus1\n110,220,a,b\n220,110,b,c\n220,380,c,d\n", want: path4, warning: `first edge is from "a" to "b"`},
	{name: "a star", edges: "1 2 3\n1 3 2\n1 4 5\n", want: "1|2|3|4: 1-2=3 1-3=2 1-4=5", warning: `first edge is from "1" to "2" with length "3"`},
	{name: "Namibia", edges: "source,target\nNA,ZA\nZA,BW\n", want: "NA|ZA|BW: NA-ZA ZA-BW", warning: `"NA" on line 2`},
	{name: "a flag wins", edges: "source,target,p,q\n1,2,a,x\n2,3,b,y\n", opt: Options{Columns: flags{Source: "p", Target: "q"}}, want: "a|x|b|y: a-x b-y", warning: "length 1"},
	{name: "one flag", edges: "p,q,r,n\nx,b,a,1\ny,c,b,1\nz,d,c,1\n", opt: Options{Columns: flags{Source: "r"}}, want: path4, warning: `first edge is from "a" to "b"`},
	{name: "semicolons in headless cells", edges: "a,b,1,x;y\nb,c,2,y;z\n", want: "a|b|c: a-b=1 b-c=2", warning: `first edge is from "a" to "b" with length "1"`},
	{name: "commas in names", edges: "Smith, J;Doe, A\nRoe, B;Poe, C\n", want: "Smith, J|Doe, A|Roe, B|Poe, C: Smith, J-Doe, A Roe, B-Poe, C"},
	{name: "commas in cells between blanks", edges: "p q n tags\na b 1 x,y\nb c 1 y,z\nc d 1 x,z\n", want: path4, warning: `first edge is from "a" to "b"`},
	{name: "blanks, a header and decimal commas", edges: "p q km\na b 1,5\nb c 2,0\n", want: path3, warning: `first edge is from "a" to "b" with length "1,5"`},
	{name: "a title with from and to", edges: "Roads from A to B\nSan A,San B,1\nSan B,San C,2\n", want: "San A|San B|San C: San A-San B=1 San B-San C=2", warning: `first edge is from "San A" to "San B" with length "1"`},
	{name: "tuples between commas", edges: "(0, 1),(0, 2),3\n", want: "(0, 1)|(0, 2): (0, 1)-(0, 2)=3", warning: `first edge is from "(0, 1)" to "(0, 2)" with length "3"`},
	{name: "R row names and odd names", edges: "\"p\" \"q\"\n\"r7\" \"a\" \"b\"\n\"r2\" \"b\" \"c\"\n\"r4\" \"c\" \"d\"\n", want: path4, warning: `first edge is from "a" to "b"`},
	{name: "reals and whole numbers", edges: "from,to\n1,2.0\n2,3.0\n3,4.0\n", want: "1|2.0|2|3.0|3|4.0: 1-2.0 2-3.0 3-4.0", warning: "two ways (2)"},
}

func TestColumnsAndDelimiters(t *testing.T) {
	checkReads(t, oddTables)
	checkRefusals(t, []example{
		{name: "a later pair", edges: "line,west,east,n\nL1,a,b,7\nL1,b,c,7\nL2,c,d,9\n",
			want: `from "L1" to "a"…from "a" to "b"…--source-column west --target-column east`},
		{name: "from and to are years", edges: "from,to,p,q\n1900,1950,a,b\n1950,1990,b,c\n1900,1990,c,d\n", want: `"1900" to "1950"…--source-column p`},
		{name: "distances to two stations", edges: "village,station1,station2\nA,1.2,3.0\nB,1.5,2.5\nC,1.8,3.1\n", want: "--input-format matrix"},
		{name: "no length may be no route", edges: "source,target,length\na,b,5\nb,c,\n", want: "line 3…no edge, remove its row"},
		{name: "three of one set", edges: "p,q,r\n1,2,3\n2,3,4\n3,4,1\n4,1,2\n", want: "--source-column p --target-column q"},
		{name: "names against contents", edges: "start,end,p,q\n10,20,a,b\n30,40,b,c\n50,60,c,d\n", want: `"p"…"start"…--source-column`},
		{name: "weights first", edges: "0.5 1 2\n0.7 3 4\n", want: "--source-column 2 --target-column 3"},
		{name: "two delimiters", edges: "a,b,1;x\nc,d,2;y\n", want: `line 2…"c,d,2", "y"…"c", "d", "2;y"…--delimiter semicolon or --delimiter comma`},
		{name: "a short header", edges: "p,q\nA1,B2\nB2,C3\nC3,D4\n", want: "line 1…--header"},
		{name: "one name twice", edges: "town,town\nAsh,Bay\nBay,Cove\nCove,Dale\n", want: "line 1…--header"},
		{name: "an end is missing", edges: "source,weight\na,1.5\nb,2\n", want: `no two columns…"weight"`},
		{name: "an end is empty", edges: "name,bus0,bus1\nL1,,b\nL2,,c\n", want: `line 2…no id in column "bus0"`},
		{name: "a Markdown fence", edges: "```csv\n" + cleanEdges + "```\n", want: "line 1…Markdown fence"},
		{name: "JSON with a comment", edges: "// roads\n{\"nodes\": []}", want: "line 1…damaged or incomplete JSON"},
		{name: "counts beside a bipartite list", edges: "depot,store,trucks,drivers\nW1,S1,1,2\nW1,S2,2,3\nW2,S2,3,1\n", want: "--source-column depot --target-column store"},
		{name: "an incidence matrix", edges: ",E1,E2,E3\nAnn,1,0,1\nBo,0,1,1\nCy,1,1,0\nDi,0,0,1\n", want: "--input-format matrix"},
		{name: "pandas' header above numbers", edges: "0,1,2\n0,1,12.5\n1,2,30.1\n2,3,8.0\n", want: "line 1…pandas…--header yes"},
		{name: "counts and a third number", edges: "4 3 2\n1 2 30\n2 3 46\n1 4 12\n", want: "line 1…count…--header yes"},
		{name: "a word in place of a dict", edges: "a b x\nb c {}\nc d {}\n", want: "line 1…{dict}"},
		{name: "a name too few", edges: "\"from\",\"to\"\n\"a\",\"b\",1\n\"b\",\"c\",2\n", want: "line 2…3 cells"},
	})
}

func TestTheIDColumnIsTheOneThatTheEdgesUse(t *testing.T) {
	const numbered = "source,target\n0,1\n1,2\n"
	checkReads(t, []example{
		{name: "names, not ids", edges: cleanEdges, nodes: "id,name,demand\n1,c,3\n2,a,1\n3,b,2\n", want: "c|a|b: a-b=1.5 b-c=2 demand[3 1 2]", note: `"name" as the ids`},
		{name: "a late column", edges: cleanEdges, nodes: "demand,label,code\n1,A,a\n2,B,b\n3,C,c\n", want: path3 + " demand[1 2 3] names[A|B|C]"},
		{name: "id before row numbers", edges: numbered, nodes: ",id,demand\n0,2,5\n1,0,6\n2,1,7\n", want: "2|0|1: 0-1 1-2 demand[5 6 7]"},
		{name: "row numbers", edges: numbered, nodes: ",name,demand\n0,A,5\n1,B,6\n2,C,7\n", want: "0|1|2: 0-1 1-2 demand[5 6 7] names[A|B|C]"},
		{name: "the column that the edges name", edges: "from_stop_id,to_stop_id\n1,2\n", nodes: "id,stop_id,demand\n1,2,20\n2,1,10\n", want: "2|1: 1-2 demand[20 10]"},
		{name: "the name that tells nodes apart", edges: "1 2\n", nodes: "id,country,state_name,port_name\n1,NL,X,A\n2,NL,X,B\n", want: "1|2: 1-2 names[A|B]", note: `"port_name"`},
		{name: "a country is no name", edges: "1 2\n", nodes: "id,country\n1,NL\n2,NL\n", want: "1|2: 1-2"},
		{name: "names and no header", edges: "1 2\n", nodes: "1 Basel\n2 Bern\n", want: "1|2: 1-2 names[Basel|Bern]"},
		{name: "a name that ends like a header", edges: "a b\n", nodes: "code|demand|place\na|1|Boise, id\nb|2|Bend, or\n", want: "a|b: a-b demand[1 2] names[Boise, id|Bend, or]"},
		{name: "two columns", edges: numbered, nodes: "index,name\n0,2\n1,0\n2,1\n", want: "2|0|1: 0-1 1-2",
			warning: `first row is the node "2"…--id-column name…--id-column index`},
		{name: "ranks", edges: numbered, nodes: "demand,rank\n5,2\n6,1\n7,0\n", want: "2|1|0: 0-1 1-2 demand[5 6 7]", warning: `first row is the node "2"`},
		{name: "never the demand", edges: numbered, nodes: "demand,code\n2,0\n0,1\n1,2\n", want: "0|1|2: 0-1 1-2 demand[2 0 1]"},
		{name: "flags", edges: numbered, nodes: "index,name,p\n0,2,A\n1,0,B\n2,1,\n", opt: Options{Columns: flags{ID: "name", Name: "p"}}, want: "2|0|1: 0-1 1-2 names[A|B|]"},
		{name: "no names", edges: graphMLText, opt: Options{Columns: flags{Name: "none", Demand: "none"}}, want: "n1|n0|n&: n0-n1=1.5 n1-n&=2"},
		{name: "Pajek's numbers", edges: pajekText, nodes: "id\n3\n2\n1\n", want: "3|2|1: 1-2=1.5 2-3=2 names[c|b|a a]", note: "vertex numbers"},
	})
	checkRefusals(t, []example{
		{name: "row numbers by chance", edges: numbered, nodes: ",id\n0,0\n1,1\n2,7\n", want: `"2" is not in nodes…column "id"; --id-column`},
		{name: "another spelling", edges: "from,to\n1e+05,7\n", nodes: "id\n7\n100000\n", want: `line 2…"1e+05" is not in nodes…it has "100000"`},
		{name: "a header as an edge", edges: "Person,Friend\na,b\n", nodes: "id\na\nb\n", want: "lacks 2 of the 4…--header yes"},
		{name: "repeated", edges: cleanEdges, nodes: "id\na\nb\nc\nb\n", want: "nodes, line 5…repeated from nodes, line 3"},
	})
}

func TestReadingsOfVersion1(t *testing.T) {
	for name, former := range map[string]string{
		"start-end-years.csv": "1850|1960|1872|1965|1901|1988: 1850-1960=10 1872-1965=20 1850-1965=30 1901-1988=40",
		"name-bus.csv":        "L1|11|L2|12|L3|13: L1-11 L2-12 L3-13",
		"netz-index.csv":      "3|0|1|2: 0-1 0-2 0-3 demand[70 10 10 10]",
		"netz-xy.csv":         "0|1|2|3: 0-1 1-2 2-3 b[10.5 12.5 11 15] demand[3.5 4 9.5 1.5]",
		"sif.txt":             "101|pp|102|103|pd: 101-pp=102 102-pp=103 103-pd=104",
		"r-1e05.csv":          "",
		"yed-labels.graphml":  "",
	} {
		e := stored(t, name, example{})
		edges, nodes := source(name, e.edges), source("nodes", e.nodes)
		today, errToday := readWithin(statedLimits, edges, nodes, Options{})
		first, _ := FirstChoices(&edges, given(nodes), Options{})
		old, err := readWithin(statedLimits, edges, nodes, Options{Choices: first})
		differs := former != ""
		if !differs {
			former = describe(today.Network)
		}
		if err != nil || describe(old.Network) != former || errToday == nil && today.Plain && differs {
			t.Errorf("%s: %v, %+v, %+v", name, err, old, today)
		}
	}
}
