package network

// Complete makes g the complete graph on n nodes, with lengths 1.
func (g *Graph) Complete(n int) {
	g.reset(n, n*(n-1)/2, 1)
	for u := range n {
		for v := u + 1; v < n; v++ {
			g.join(u, v)
		}
	}
}

// Lattice makes g the l × l grid with lengths 1/l. The node in column x and
// row y, both counted from 1, has index (y−1)·l + x−1 and position (x/l, y/l).
func (g *Graph) Lattice(l int) {
	side := float64(l)
	g.reset(l*l, 2*l*(l-1), 1/side)
	for y := range l {
		for x := range l {
			g.X, g.Y = append(g.X, float64(x+1)/side), append(g.Y, float64(y+1)/side)
			i := y*l + x
			if x+1 < l {
				g.join(i, i+1)
			}
			if y+1 < l {
				g.join(i, i+l)
			}
		}
	}
}
