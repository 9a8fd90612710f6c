package delaunay

import (
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"
)

func sorted(edges [][2]int32) [][2]int32 {
	slices.SortFunc(edges, func(a, b [2]int32) int { return slices.Compare(a[:], b[:]) })
	return slices.Compact(edges)
}

func uniform(n int, seed uint64) (x, y []float64) {
	r := rand.New(rand.NewPCG(seed, 0))
	for range n {
		x, y = append(x, r.Float64()), append(y, r.Float64())
	}
	return x, y
}

func TestEqualsQhull(t *testing.T) {
	if _, err := exec.LookPath("qdelaunay"); err != nil && os.Getenv("HYPERC_CI") == "" {
		t.Skip("Qhull's qdelaunay is not installed")
	}
	var tr Triangulator
	for _, n := range []int{4, 5, 30, 1000, 20000} {
		x, y := uniform(n, uint64(n))
		var in strings.Builder
		fmt.Fprintln(&in, 2, n)
		for i := range n {
			fmt.Fprintln(&in, x[i], y[i])
		}
		qhull := exec.Command("qdelaunay", "Qt", "i")
		qhull.Stdin = strings.NewReader(in.String())
		out, err := qhull.Output()
		if err != nil {
			t.Fatal(err)
		}
		var want [][2]int32
		for _, line := range strings.Split(strings.TrimSpace(string(out)), "\n")[1:] {
			var v [3]int32
			if _, err := fmt.Sscan(line, &v[0], &v[1], &v[2]); err != nil {
				t.Fatal(err)
			}
			slices.Sort(v[:])
			want = append(want, [2]int32{v[0], v[1]}, [2]int32{v[0], v[2]}, [2]int32{v[1], v[2]})
		}
		want = sorted(want)
		if got := tr.Edges(nil, x, y); len(got) != len(want) || !slices.Equal(sorted(got), want) {
			t.Errorf("%d points: the edges differ from Qhull's", n)
		}
	}
}

// Points on a coarse grid are often equal, in line and on one circle.
func TestDegeneratePoints(t *testing.T) {
	var tr Triangulator
	for seed := range uint64(300) {
		r := rand.New(rand.NewPCG(seed, 1))
		var x, y []float64
		first := map[point]int32{}
		for i := range int32(4 + r.IntN(30)) {
			p := point{float64(r.IntN(5)) / 10, float64(r.IntN(4)) / 10}
			if x, y = append(x, p.x), append(y, p.y); !slices.Contains(zip(x[:i], y[:i]), p) {
				first[p] = i
			}
		}
		edges := tr.Edges(nil, x, y)
		if _, third := (&Triangulator{points: zip(x, y)}).firstTriangle(); third < 0 {
			continue
		}
		for _, e := range edges {
			for _, v := range e {
				if first[point{x[v], y[v]}] != v {
					t.Fatalf("seed %d: repeated point %d has an edge", seed, v)
				}
			}
		}
		// A closed surface on n + 1 vertices has 2(n + 1) − 4 triangles.
		if got, want := len(tr.from)/3, 2*len(first)-2; got != want {
			t.Fatalf("seed %d: %d triangles, want %d", seed, got, want)
		}
		for e := int32(0); int(e) < len(tr.from); e += 3 {
			if tr.outer(e) {
				continue
			}
			a, b, c := tr.points[tr.from[e]], tr.points[tr.from[e+1]], tr.points[tr.from[e+2]]
			if orient(a, b, c) <= 0 || slices.ContainsFunc(tr.points, func(p point) bool { return inCircle(a, b, c, p) }) {
				t.Fatalf("seed %d: triangle %v %v %v is flat, or its circle is not empty", seed, a, b, c)
			}
		}
	}
}

func zip(x, y []float64) (points []point) {
	for i := range x {
		points = append(points, point{x[i], y[i]})
	}
	return points
}

func TestPointsInLine(t *testing.T) {
	var tr Triangulator
	for _, c := range []struct {
		x, y []float64
		want [][2]int32
	}{
		{nil, nil, nil},
		{[]float64{1, 1}, []float64{2, 2}, nil},
		{[]float64{3, 1, 2, 1, 0}, []float64{6, 2, 4, 2, 0}, [][2]int32{{0, 2}, {1, 2}, {1, 4}}},
	} {
		if got := sorted(tr.Edges(nil, c.x, c.y)); !slices.Equal(got, c.want) {
			t.Errorf("%v, %v: edges %v, want %v", c.x, c.y, got, c.want)
		}
	}
}

func TestPredicatesSeeOneBit(t *testing.T) {
	const bit = 0x1p-53
	for _, c := range []struct {
		shift float64
		left  int
	}{{-bit, -1}, {0, 0}, {bit, 1}} {
		side := orient(point{12, 12}, point{24, 24}, point{0.5, 0.5 + c.shift})
		if side*float64(c.left) <= 0 && (side != 0 || c.left != 0) {
			t.Errorf("orient with shift %v is %v", c.shift, side)
		}
		if got := inCircle(point{-0.75, 0}, point{0, -0.75}, point{0.75, 0}, point{0, 0.75 + c.shift}); got != (c.left < 0) {
			t.Errorf("inCircle with shift %v is %v", c.shift, got)
		}
	}
}
