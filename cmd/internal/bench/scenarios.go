//go:build unix

package main

import (
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"

	"github.com/hyperc/hyperc/engine/network"
)

// scenarios times each-edge against a plain run of as many realizations, each with its tables and its report.
func (b *bench) scenarios() {
	const edges, realizations = 1000, 100
	header("Network of 1,000 edges", "Plain run", "`each-edge`", "Ratio", "Peak memory of `each-edge`")
	var planar, dense network.Graph
	planar.Planar(345, rand.NewPCG(1, 1))
	planar.Edges, planar.Lengths = planar.Edges[:edges], planar.Lengths[:edges]
	dense.SmallWorld(100, 20, 0.1, rand.NewPCG(1, 1))
	for i, g := range []*network.Graph{&planar, &dense} {
		files, megabytes := writeNetwork(b.scratch(), g), 0.0
		run := func(flags ...string) usage {
			dir := b.scratch()
			defer os.RemoveAll(dir)
			return execute(exec.Command(b.program(), slices.Concat([]string{"run", "-o", dir}, files, flags)...))
		}
		times := alternate(b.rounds,
			func() float64 { return run("--realizations", fmt.Sprint((edges+1)*realizations)).wall },
			func() float64 {
				u := run("--realizations", fmt.Sprint(realizations), "--scenarios", "each-edge")
				megabytes = max(megabytes, u.megabytes)
				return u.wall
			})
		fmt.Printf("| %s, N = %d | %.1f s | %.1f s | %.2f | %.0f MB |\n",
			[]string{"Planar", "Small world"}[i], g.N, median(times[0]), median(times[1]), times[1].over(times[0]), megabytes)
	}
}

// writeNetwork writes a network with its positions, if it has any, and returns the flags that read it.
func writeNetwork(dir string, g *network.Graph) []string {
	edges, nodes := []byte("source,target,length\n"), []byte("id,x,y\n")
	for i, e := range g.Edges {
		edges = fmt.Appendf(edges, "%d,%d,%v\n", e[0], e[1], g.EdgeLength(i))
	}
	for i := range g.X {
		nodes = fmt.Appendf(nodes, "%d,%v,%v\n", i, g.X[i], g.Y[i])
	}
	flags := []string{"--edges", filepath.Join(dir, "edges.csv"), "--nodes", filepath.Join(dir, "nodes.csv")}
	check(os.WriteFile(flags[1], edges, 0o666))
	check(os.WriteFile(flags[3], nodes, 0o666))
	if len(g.X) == 0 {
		return flags[:2]
	}
	return flags
}
