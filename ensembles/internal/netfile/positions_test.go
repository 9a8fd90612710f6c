package netfile

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

const townsInThePlane = "town,x,y,demand\nAsh,0,0,1\nBay,6,0,2\nCove,3,4,3\nDale,3,-4,4\n"

func TestLengthsFromPositions(t *testing.T) {
	euclidean := Options{Lengths: "euclidean"}
	const want = "a|b|c: a-b=5 b-c=12 x[0 3 3] y[0 4 16]"
	checkReads(t, []example{
		{name: "before the file's own", edges: cleanEdges, nodes: "id,x,y\na,0,0\nb,3,4\nc,3,16\n", opt: euclidean, want: want},
		{name: "no header", edges: cleanEdges, nodes: "a 0 0\nb 3 4\nc 3 16\n", opt: euclidean, want: want, warning: "--x-column 2 --y-column 3"},
		{name: "chosen", edges: cleanEdges, nodes: "id,N,E\na,0,0\nb,4,3\nc,16,3\n", opt: Options{Lengths: "euclidean", Columns: flags{X: "e", Y: "n"}}, want: want},
		{name: "the plane, if there is one", edges: cleanEdges, nodes: "id,lon,lat,x,y\na,1,1,0,0\nb,2,2,3,4\nc,3,3,3,16\n", opt: euclidean, want: want},
		{name: "of the edges file", edges: "*Vertices 2\n1 a 0 0\n2 b 3 4\n*Edges\n1 2 9\n", nodes: "id\nb\na\n", opt: euclidean, want: "b|a: a-b=5 x[3 0] y[4 0]"},
		{name: "longer names", edges: cleanEdges, nodes: "id,easting,northing\na,0,0\nb,3,4\nc,3,16\n", opt: euclidean, want: want},
		{name: "a least length", edges: "a b\n", nodes: "id,x,y\na,1,1\nb,1,1\n", opt: Options{Lengths: "euclidean", MinLength: 2}, want: "a|b: a-b=2 x[1 1] y[1 1]"},
		{name: "a least length above 1", edges: "a b\n", opt: Options{MinLength: 2}, want: "a|b: a-b=2"},
		{name: "points", nodes: townsInThePlane, want: "Ash|Bay|Cove|Dale: Ash-Bay=6 Ash-Dale=5 Bay-Cove=5 Ash-Cove=5 Bay-Dale=5 demand[1 2 3 4] x[0 6 3 3] y[0 0 4 -4]"},
		{name: "points on a line, without ids", nodes: "0.5 0\n4.5 0\n1.5 0\n", want: "1|2|3: 1-3=1 2-3=3 x[0.5 4.5 1.5] y[0 0 0]", warning: "--x-column 1 --y-column 2"},
		{name: "points at one place", nodes: "x,y\n0,0\n3,4\n0,0\n", opt: Options{MinLength: 1}, want: "1|2|3: 1-2=5 1-3=1 x[0 3 0] y[0 4 0]"},
	})
	checkRefusals(t, []example{
		{name: "no positions", edges: cleanEdges, opt: euclidean, want: "no positions…--nodes"},
		{name: "a gap", edges: "a b\n", nodes: "id,x,y\na,0,0\nb,,1\n", opt: euclidean, want: `nodes, line 3…no value in column "x"`},
		{name: "one place", edges: "a b\n", nodes: "id,x,y\na,1,1\nb,1,1\n", opt: euclidean, want: "nodes, line 3…is 0…--min-length"},
		{name: "metres", edges: "a b\n", nodes: "id,x,y\na,1,1\nb,5000,1\n", opt: Options{Lengths: "great-circle"}, want: "nodes, line 3…degrees…euclidean"},
		{name: "swapped", nodes: "lon,lat\n35,139\n", want: "line 2…swapped"},
		{name: "two sources", edges: cleanEdges, opt: Options{Lengths: "euclidean", Columns: flags{Length: "length"}}, want: "keep one"},
		{name: "negative, whatever the least", edges: "a b -1\n", opt: Options{MinLength: 1}, want: "line 1…positive"},
		{name: "beyond the engine", edges: "a b 1\nb c 1e200\n", want: "line 2…1e100"},
		{name: "points at one place", nodes: "x,y\n0,0\n3,4\n0,0\n", want: "nodes, line 4…--min-length"},
		{name: "a row of totals", nodes: townsInThePlane + "Total,12,0,10\n", want: "line 6…looks like a total"},
		{name: "points without positions", nodes: "id,demand\na,1\n", want: "no positions…--x-column"},
	})
}

type place [3]float64

func (a place) cross(b place) place {
	return place{a[1]*b[2] - a[2]*b[1], a[2]*b[0] - a[0]*b[2], a[0]*b[1] - a[1]*b[0]}
}
func (a place) dot(b place) float64 { return a[0]*b[0] + a[1]*b[1] + a[2]*b[2] }
func (a place) minus(b place) place { return place{a[0] - b[0], a[1] - b[1], a[2] - b[2]} }

// Towns around the date line and up to the pole get the triangles whose circle on
// the sphere is empty, and the angles between their vectors as lengths.
func TestTownsOnTheSphere(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 8))
	text := "stop_id,stop_lat,stop_lon\n"
	var places []place
	for i := range 40 {
		lon, lat := math.Mod(300+100*rng.Float64(), 360)-180, 30+59*rng.Float64()
		text += fmt.Sprintf("t%d,%v,%v\n", i, lat, lon)
		lon, lat = lon*math.Pi/180, lat*math.Pi/180
		places = append(places, place{math.Cos(lat) * math.Cos(lon), math.Cos(lat) * math.Sin(lon), math.Sin(lat)})
	}
	net, err := readTexts("", text, Options{})
	if err != nil || !net.Geographic {
		t.Fatal(net, err)
	}
	// The faces of the convex hull hold the Delaunay triangles, and those that face
	// the centre close it from behind.
	front, all := map[[2]int32]bool{}, map[[2]int32]bool{}
	for i, a := range places {
		for j, b := range places {
			for _, c := range places {
				normal := b.minus(a).cross(c.minus(a))
				isFace := normal.dot(normal) > 1e-20 && !slices.ContainsFunc(places, func(p place) bool { return normal.dot(p.minus(a)) > 1e-14 })
				edge := [2]int32{int32(min(i, j)), int32(max(i, j))}
				all[edge], front[edge] = all[edge] || isFace, front[edge] || isFace && normal.dot(a) > 0
			}
		}
	}
	for e, edge := range net.Edges {
		a, b := places[edge[0]], places[edge[1]]
		want := 6371.0088 * math.Atan2(math.Sqrt(a.cross(b).dot(a.cross(b))), a.dot(b))
		if !all[edge] || math.Abs(net.Lengths[e]-want) > 1e-9 {
			t.Errorf("edge %v of the hull: %v; length %v, want %v", edge, all[edge], net.Lengths[e], want)
		}
	}
	for edge, isDelaunay := range front {
		if isDelaunay && !slices.Contains(net.Edges, edge) {
			t.Errorf("edge %v is missing", edge)
		}
	}
}

func TestGreatCirclesOfKnownLength(t *testing.T) {
	const quarter = 6371.0088 * math.Pi / 2
	const nodes = "p aux sp co 4\nv 1 0 0\nv 2 180000000 0\nv 3 5000000 90000000\nv 4 -179000000 0\n"
	net, err := readTexts("1 2\n1 3\n2 4\n", nodes, Options{Lengths: "great-circle"})
	near := func(a, b float64) bool { return math.Abs(a-b) < 1e-9 }
	if err != nil || !net.Geographic || !slices.EqualFunc(net.Lengths, []float64{2 * quarter, quarter, quarter / 90}, near) {
		t.Error(net, err)
	}
}
