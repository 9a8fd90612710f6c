// Package delaunay triangulates points in the plane with exact predicates.
//
// Points are inserted in the order of a Hilbert curve, so that each is found a
// few steps from the last, and edges are flipped until the triangulation is
// Delaunay again. A vertex at infinity closes the convex hull, so the outside
// needs no enclosing triangle. Uniform points take linear time.
package delaunay

import (
	"cmp"
	"slices"

	"github.com/hyperc/hyperc/engine/internal/reuse"
)

const infinity = -1

// Triangulator keeps its memory between calls. The zero value is ready.
type Triangulator struct {
	order  hilbertOrder
	points []point // in the order of insertion

	// Triangle t has the half-edges 3t to 3t+2, counterclockwise.
	from    []int32 // the point that a half-edge leaves
	twin    []int32
	suspect []int32 // half-edges that face the newest point
}

func next(e int32) int32 {
	if e%3 == 2 {
		return e - 2
	}
	return e + 1
}

// Sort reorders the points (x[i], y[i]) along a Hilbert curve.
func (t *Triangulator) Sort(x, y []float64) {
	t.load(x, y)
	for i, p := range t.points {
		x[i], y[i] = p.x, p.y
	}
}

// load copies the points in the order of insertion, and returns their indices.
func (t *Triangulator) load(x, y []float64) []int32 {
	index := t.order.sort(x, y)
	t.points = reuse.Dirty(t.points, len(index))
	for i, j := range index {
		t.points[i] = point{x[j], y[j]}
	}
	return index
}

// Edges appends the edges of the Delaunay triangulation of the finite points
// (x[i], y[i]), each with its lower index first. Of several equal points only
// the first gets edges. Points on one line give a path. Where four or more lie
// on an empty circle, any of the valid triangulations results, but always the
// same one.
func (t *Triangulator) Edges(edges [][2]int32, x, y []float64) [][2]int32 {
	index := t.load(x, y)
	join := func(a, b int32) { edges = append(edges, [2]int32{min(a, b), max(a, b)}) }

	second, third := t.firstTriangle()
	if third < 0 {
		slices.SortStableFunc(index, func(a, b int32) int { return cmp.Or(cmp.Compare(x[a], x[b]), cmp.Compare(y[a], y[b])) })
		index = slices.CompactFunc(index, func(a, b int32) bool { return x[a] == x[b] && y[a] == y[b] })
		for i := 1; i < len(index); i++ {
			join(index[i-1], index[i])
		}
		return edges
	}
	near := int32(0)
	for p := int32(1); int(p) < len(t.points); p++ {
		if p != second && p != third {
			near = t.insert(p, near)
		}
	}
	for e, a := range t.from {
		if b := t.from[t.twin[e]]; a != infinity && a < b {
			join(index[a], index[b])
		}
	}
	return edges
}

// firstTriangle joins point 0 with the first two that are not in line with it.
// It returns those, or −1 if there are none.
func (t *Triangulator) firstTriangle() (second, third int32) {
	b := int32(slices.IndexFunc(t.points, func(p point) bool { return p != t.points[0] }))
	if b < 0 {
		return -1, -1
	}
	c := int32(slices.IndexFunc(t.points, func(p point) bool { return orient(t.points[0], t.points[b], p) != 0 }))
	if c < 0 {
		return -1, -1
	}
	if orient(t.points[0], t.points[b], t.points[c]) < 0 {
		b, c = c, b
	}
	size := 6 * len(t.points)
	t.from = append(reuse.Empty(t.from, size), 0, b, c, b, 0, infinity, c, b, infinity, 0, c, infinity)
	t.twin = append(reuse.Empty(t.twin, size), 3, 6, 9, 0, 11, 7, 1, 5, 10, 2, 8, 4)
	return b, c
}

func (t *Triangulator) outer(e int32) bool {
	e -= e % 3
	return t.from[e]|t.from[e+1]|t.from[e+2] < 0
}

// locate walks from the triangle of half-edge e to the one that holds p, or to
// an outer one whose side of the hull p lies beyond. It returns a half-edge of
// it, and whether p lies on that half-edge. It returns −1 if p is a vertex.
func (t *Triangulator) locate(p point, e int32) (at int32, onEdge bool) {
	if t.outer(e) {
		for t.from[e] == infinity || t.from[next(e)] == infinity {
			e = next(e)
		}
		e = t.twin[e]
	}
walk:
	for sides := 3; ; sides = 2 {
		at, onEdge = e, false
		for range sides {
			e = next(e)
			switch side := orient(t.points[t.from[e]], t.points[t.from[next(e)]], p); {
			case side < 0:
				if e = t.twin[e]; t.outer(e) {
					return e, false
				}
				continue walk
			case side == 0 && onEdge:
				return -1, false
			case side == 0:
				at, onEdge = e, true
			}
		}
		return at, onEdge
	}
}

// insert adds point p, searching from half-edge near, and returns one near p.
func (t *Triangulator) insert(p, near int32) int32 {
	e, onEdge := t.locate(t.points[p], near)
	if e < 0 {
		return near
	}
	// The triangle abc becomes abp, bcp and cap.
	e1 := next(e)
	e2 := next(e1)
	a, b, c := t.from[e], t.from[e1], t.from[e2]
	n := int32(len(t.from))
	t.from, t.twin = append(t.from, b, c, p, c, a, p), t.twin[:n+6]
	t.from[e2] = p
	t.glue(n, t.twin[e1])
	t.glue(n+3, t.twin[e2])
	t.glue(e1, n+2)
	t.glue(n+1, n+5)
	t.glue(e2, n+4)
	t.suspect = append(t.suspect[:0], n, n+3)
	if onEdge {
		t.flip(e) // abp is flat
	} else {
		t.suspect = append(t.suspect, e)
	}
	for len(t.suspect) > 0 {
		e := t.suspect[len(t.suspect)-1]
		if t.suspect = t.suspect[:len(t.suspect)-1]; t.illegal(e, t.points[p]) {
			t.flip(e)
		}
	}
	return n
}

func (t *Triangulator) glue(e, f int32) { t.twin[e], t.twin[f] = f, e }

// illegal reports whether p lies in the circle of the triangle across e. The
// circle of an outer triangle is the half-plane beyond its side of the hull.
func (t *Triangulator) illegal(e int32, p point) bool {
	f := t.twin[e]
	f1 := next(f)
	b, a, d := t.from[f], t.from[f1], t.from[next(f1)]
	switch {
	case d == infinity:
		return false
	case a == infinity:
		return orient(t.points[d], t.points[b], p) > 0
	case b == infinity:
		return orient(t.points[a], t.points[d], p) > 0
	}
	return inCircle(t.points[b], t.points[a], t.points[d], p)
}

// flip turns the triangles abp, which has the half-edge e from a to b, and bad
// into adp and dbp.
func (t *Triangulator) flip(e int32) {
	f := t.twin[e]
	e1, f1 := next(e), next(f)
	f2 := next(f1)
	t.from[e1], t.from[f1], t.from[f] = t.from[f2], t.from[next(e1)], t.from[e1]
	t.glue(e, t.twin[f1])
	t.glue(f, t.twin[e1])
	t.glue(e1, f1)
	t.suspect = append(t.suspect, e, f2)
}
