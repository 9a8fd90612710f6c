package assemble

import (
	"math"
	"slices"

	"github.com/hyperc/hyperc/engine/network"
	"github.com/hyperc/hyperc/engine/portable"
	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/columns"
	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/tabular"
)

// AddPoints adds the rows of a table as nodes, and the Delaunay triangulation of
// their positions as edges. Without a Measure, longitudes and latitudes are taken
// on the sphere and other positions in the plane.
func (b *Builder) AddPoints(t *tabular.Table) error {
	b.triangulates = true
	id, err := columns.LeadingID(t, b.Columns)
	if !t.Headed && t.Width == 2 {
		id = columns.Absent
	}
	if err == nil {
		err = b.addNodes(t, id)
	}
	if err != nil {
		return err
	}
	if len(b.nodes.ids) == 0 {
		return t.Errorf(0, "holds no nodes; check that it is the right file")
	}
	if err := b.checkOuterNodes(t); err != nil {
		return err
	}
	if id == columns.Absent {
		t.Notef("the ids are the numbers of the rows, from 1; --id-column picks a column.")
	}
	if b.Measure == "" {
		b.Measure = Euclidean
		if p, _ := b.pickPositions(t, b.Columns, id); p.geographic { // a wrong flag is refused with the values
			b.Measure = GreatCircle
		}
	}
	if err := b.readTableValues(t, id); err != nil {
		return err
	}
	if err := b.checkPositions(); err != nil {
		return err
	}
	x, y := b.net.X, b.net.Y
	if b.Measure == GreatCircle {
		x, y = stereographic(x, y)
	}
	var g network.Graph
	g.Triangulate(x, y)
	b.net.Edges = slices.Concat(g.Edges, coincident(x, y))
	return nil
}

// coincident joins each point to the first at the same place, since a
// triangulation leaves it out. The edge needs MinLength.
func coincident(x, y []float64) (edges [][2]int32) {
	first := make(map[[2]float64]int32, len(x))
	for i := range x {
		place := [2]float64{x[i], y[i]}
		if earlier, taken := first[place]; taken {
			edges = append(edges, [2]int32{earlier, int32(i)})
		} else {
			first[place] = int32(i)
		}
	}
	return edges
}

type vector [3]float64

func (a vector) dot(b vector) float64 {
	return float64(a[0]*b[0]) + float64(a[1]*b[1]) + float64(a[2]*b[2])
}

func (a vector) cross(b vector) vector {
	return vector{
		float64(a[1]*b[2]) - float64(a[2]*b[1]), float64(a[2]*b[0]) - float64(a[0]*b[2]), float64(a[0]*b[1]) - float64(a[1]*b[0]),
	}
}

// unit returns a with length 1, or fallback if a has no clear direction.
func (a vector) unit(fallback vector) vector {
	length := math.Sqrt(a.dot(a))
	if length < 1e-9 {
		return fallback
	}
	return vector{a[0] / length, a[1] / length, a[2] / length}
}

// stereographic projects places from the point opposite their middle. That keeps
// circles circles, so a Delaunay triangle of the image is one on the sphere.
func stereographic(lon, lat []float64) (x, y []float64) {
	points := make([]vector, len(lon))
	var sum vector
	for i := range points {
		cosLon, sinLon := portable.Turn(lon[i] / 360)
		cosLat, sinLat := portable.Turn(lat[i] / 360)
		points[i] = vector{float64(cosLat * cosLon), float64(cosLat * sinLon), sinLat}
		for axis := range sum {
			sum[axis] += points[i][axis]
		}
	}
	middle := sum.unit(points[0])
	east := vector{0, 0, 1}.cross(middle).unit(vector{1, 0, 0})
	north := middle.cross(east)
	for _, p := range points {
		nearness := 1 + p.dot(middle)
		if nearness < 1e-15 { // the point of projection itself has no image, so put it far away
			x, y = append(x, 1e9), append(y, 0)
			continue
		}
		x, y = append(x, p.dot(east)/nearness), append(y, p.dot(north)/nearness)
	}
	return x, y
}
