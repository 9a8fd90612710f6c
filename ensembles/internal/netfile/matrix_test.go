package netfile

import (
	"testing"

	"github.com/hyperc/hyperc/ensembles/internal/table"
)

const (
	upper        = "a|b|c|d: a-b=1 a-c=2 a-d=3 b-c=4 b-d=5 c-d=6"
	lower        = "a|b|c|d: b-a=1 c-a=2 c-b=4 d-a=3 d-b=5 d-c=6"
	upperNumbers = "1|2|3|4: 1-2=1 1-3=2 1-4=3 2-3=4 2-4=5 3-4=6"
	lowerNumbers = "1|2|3|4: 2-1=1 3-1=2 3-2=4 4-1=3 4-2=5 4-3=6"
)

var asMatrix = Options{Format: "matrix"}

var matrices = []example{
	{name: "labelled", edges: ",a,b,c,d\na,0,1,2,3\nb,1,0,4,5\nc,2,4,0,6\nd,3,5,6,0\n", want: upper},
	{name: "a title and a word in the corner", edges: "Distances,,,,\nkm,a,b,c,d\na,-,1,2,3\nb,1,-,4,5\nc,2,4,-,6\nd,3,5,6,-\n", want: upper},
	{name: "no corner", edges: "a b c d\na 0 1 2 3\nb 1 0 4 5\nc 2 4 0 6\nd 3 5 6 0\n", want: upper},
	{name: "labels above", edges: "a,b,c,d\n0,1,2,3\n1,0,4,5\n2,4,0,6\n3,5,6,0\n", want: upper},
	{name: "labels left", edges: "a\t0\t1\t2\t3\nb\t1\t0\t4\t5\nc\t2\t4\t0\t6\nd\t3\t5\t6\t0\n", want: upper},
	{name: "labels above and row numbers", edges: ",a,b,c,d\n1,0,1,2,3\n2,1,0,4,5\n3,2,4,0,6\n4,3,5,6,0\n", want: upper, warning: "order of the rows"},
	{name: "short labels above", edges: ",W,X,Y,Z\na,0,1,2,3\nb,1,0,4,5\nc,2,4,0,6\nd,3,5,6,0\n", want: upper, warning: "order of the rows"},
	{name: "columns in another order", edges: ",d,a,b,c\na,3,0,1,2\nb,5,1,0,4\nc,6,2,4,0\nd,0,3,5,6\n", want: "a|b|c|d: a-d=3 a-b=1 a-c=2 b-d=5 b-c=4 c-d=6"},
	{name: "no labels", edges: "0 1 2 3\n1 0 4 5\n2 4 0 6\n3 5 6 0\n", want: upperNumbers, note: "from 1"},
	{name: "NumPy", edges: "0.0e+00 1.5e+00 0.0e+00\n1.5e+00 0.0e+00 2.0e+00\n0.0e+00 2.0e+00 0.0e+00\n", want: "1|2|3: 1-2=1.5 2-3=2", warning: "guessed that it is a matrix"},
	{name: "pandas", edges: ",0,1,2\n0,0,5,0\n1,5,0,7\n2,0,7,0\n", want: "0|1|2: 0-1=5 1-2=7"},
	{name: "pandas without its index", edges: "0,1,2\n0,5,0\n5,0,7\n0,7,0\n", want: "0|1|2: 0-1=5 1-2=7"},
	{name: "R's numbers", edges: "\"\",\"X10\",\"X20\",\"X30\"\n\"10\",0,5,NA\n\"20\",5,0,7\n\"30\",NA,7,0\n", want: "10|20|30: 10-20=5 20-30=7"},
	{name: "R's default names", edges: "\"\",\"V1\",\"V2\",\"V3\"\n\"1\",0,1,0\n\"2\",1,0,1\n\"3\",0,1,0\n", want: "1|2|3: 1-2=1 2-3=1"},
	{name: "a blank diagonal", edges: ",1,2,3\n1,,4,5\n2,4,,6\n3,5,6,\n", want: "1|2|3: 1-2=4 1-3=5 2-3=6"},
	{name: "a blank diagonal and no labels", edges: ",7,2\n7,,9\n2,9,\n", opt: Options{Dialect: dialect{Header: "no"}}, want: "1|2|3: 1-2=7 1-3=2 2-3=9", warning: "guessed that it is a matrix"},
	{name: "a triangle under numbers", edges: ",70,20,50\n70,,9,8\n20,,,6\n50,,,\n", want: "70|20|50: 70-20=9 70-50=8 20-50=6"},
	{name: "numbers above", edges: "70,20,50\n0,1,1\n1,0,1\n1,1,0\n", want: "70|20|50: 70-20=1 70-50=1 20-50=1"},
	{name: "numbers left", edges: "70,0,9,0\n20,9,0,6\n50,0,6,0\n", want: "70|20|50: 70-20=9 20-50=6"},
	{name: "zeros below the diagonal", edges: "0,1,2\n0,0,3\n0,0,0\n", want: "1|2|3: 1-2=1 1-3=2 2-3=3", warning: "guessed that it is a matrix"},
	{name: "upper triangle", edges: ",a,b,c,d\na,,1,2,3\nb,,,4,5\nc,,,,6\nd,,,,\n", want: upper},
	{name: "upper triangle without labels", edges: "0,1,2,3\n,0,4,5\n,,0,6\n,,,0\n", want: upperNumbers},
	{name: "upper triangle moved left", edges: "0 1 2 3\n0 4 5\n0 6\n0\n", want: upperNumbers},
	{name: "the same without its diagonal", edges: "1 2 3\n4 5\n6\n", opt: asMatrix, want: upperNumbers, warning: "no diagonal"},
	{name: "lower triangle", edges: "0\n1,0\n2,4,0\n3,5,6,0\n", want: lowerNumbers},
	{name: "the same without its diagonal", edges: "1\n2 4\n3 5 6\n", opt: asMatrix, want: lowerNumbers, warning: "no diagonal"},
	{name: "the same with labels above", edges: "a,b,c,d\n,,,\n1,,,\n2,4,,\n3,5,6,\n", want: lower},
	{name: "PHYLIP", edges: "4\na\nb 1\nc 2 4\nd 3 5 6\n", want: lower},
	{name: "R's dist", edges: "  a b c\nb 1\nc 2 4\nd 3 5 6\n", want: "b|c|d|a: b-a=1 c-a=2 c-b=4 d-a=3 d-b=5 d-c=6"},
	{name: "gaps and decimal commas", edges: ";a;b;c;d\na;0;1,5;;Inf\nb;1,5;0;2;0\nc;NA;2;0;\nd;;;;\n", want: "a|b|c|d: a-b=1.5 b-c=2"},
	{name: "two nodes", edges: ",A,B\nA,0,1\nB,1,0\n", want: "A|B: A-B=1"},
	{name: "a diagonal", edges: "city,A,B,C\nA,1,2,3\nB,2,1,4\nC,3,4,1\n", want: "A|B|C: A-B=2 A-C=3 B-C=4"},
	{name: "adjacency with loops", edges: "1 1 0\n1 1 1\n0 1 1\n", want: "1|2|3: 1-2=1 2-3=1", warning: "guessed that it is a matrix"},
	{name: "directed", edges: ",a,b,c\na,0,5,0\nb,1.5,0,2\nc,0,0,0\n", want: path3, warning: `shorter one; from "a" to "b" it is 5, and back 1.5`},
	{name: "no lengths", edges: ",a,b,c\na,0,-5,0\nb,-5,0,2\nc,0,2,0\n", opt: Options{Columns: flags{Length: "none"}}, want: plainPath3},
	{name: "two sets", edges: ",x,y,z\na,1,0,2\nb,0,3,0\n", opt: asMatrix, want: "a|b|x|y|z: a-x=1 a-z=2 b-y=3", note: "have no row"},
	{name: "nodes from 0", edges: "0 1 0\n1 0 2\n0 2 0\n", nodes: "id,demand\n0,1\n1,2\n2,3\n", want: "0|1|2: 0-1=1 1-2=2 demand[1 2 3]", warning: "guessed that it is a matrix"},
	{name: "a list after all", edges: "1 2 3\n2 3 1\n3 1 2\n", want: "1|2|3: 1-2=3 2-3=1 3-1=2", warning: `first edge is from "1" to "2" with length "3"`},
	{name: "a list from pandas", edges: ",0,1,2\n0,5,6,1\n1,6,7,2\n2,7,5,3\n", want: "5|6|7: 5-6=1 6-7=2 7-5=3", warning: `first edge is from "5" to "6" with length "1"`},
}

func TestMatrices(t *testing.T) {
	checkReads(t, matrices)
	checkRefusals(t, []example{
		{name: "labels or lengths", edges: ",7,2\n7,,9\n2,9,\n", want: `line 1…"7", "2"…--header yes…--header no`},
		{name: "negative", edges: ",a,b\na,0,-1\nb,-1,0\n", want: "line 2…positive…--length-column"},
		{name: "a word", edges: ",a,b,c\na,0,1,2\nb,1,0,far\nc,2,3,0\n", want: `line 3…"far" in column "c"`},
		{name: "a short row", edges: ",a,b,c\na,0,1,2\nb,1,0\nc,2,3,0\n", want: "line 3…2 values…3 columns"},
		{name: "a long row", edges: "a,b,c\n0,1,2\n1,0,3,5\n2,3,0\n", want: "line 3…4 values…3 columns"},
		{name: "cut short", edges: "0 1 2 3\n1 0 4 5\n2 4 0 6\n", want: "line 3…3 rows…4 columns"},
		{name: "a repeated label", edges: ",a,b,a\na,0,1,2\nb,1,0,3\na,2,3,0\n", want: `line 4…"a" is repeated`},
		{name: "totals", edges: ",a,b,Total\na,0,1,1\nb,1,0,1\nTotal,1,1,2\n", want: "line 4…totals"},
		{name: "a triangle or neighbours", edges: "1 2 3\n2 3\n3\n", want: "--input-format matrix"},
		{name: "flows", edges: "9 1 2 3\n7 8 4 5\n1 2 7 6\n5 5 1 9\n", want: "--input-format matrix"},
		{name: "one row", edges: "0 1\n", opt: asMatrix, want: "fewer than two rows"},
	})
}

func TestAMatrixInParquet(t *testing.T) {
	a, b, zero, two := table.TextValue("a"), table.TextValue("b"), table.FloatValue(0), table.FloatValue(2)
	schema := append(columnsOf("", "a b"), columnsOf("__index_level_0__", "")...)
	src := written(t, table.Parquet, schema, [][]table.Value{{zero, two, a}, {two, zero, b}})
	checkReads(t, []example{{name: "from pandas", edges: string(src.Data), want: "a|b: a-b=2"}})
}
