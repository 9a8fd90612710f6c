//go:build unix

package main

import (
	"github.com/hyperc/hyperc/cmd/internal/bench/paper"
	"github.com/hyperc/hyperc/engine/network"
)

// replayer returns a function that makes recorded switches and looks once at
// each neighbour of each, the least that any solver must do. That function
// returns how many of those neighbours had another supplier.
func replayer(g *network.Graph, moves []paper.Move) func() int {
	first, head, supplier := make([]int32, g.N+2), make([]int32, 2*len(g.Edges)), make([]int32, g.N)
	for _, e := range g.Edges {
		first[e[0]+2]++
		first[e[1]+2]++
	}
	for i := range g.N {
		first[i+2] += first[i+1]
	}
	for _, e := range g.Edges {
		for end, i := range e {
			head[first[i+1]] = e[1-end]
			first[i+1]++
		}
	}
	return func() (foreign int) {
		for i := range supplier {
			supplier[i] = int32(i)
		}
		for _, m := range moves {
			supplier[m.Agent] = m.Supplier
			for _, j := range head[first[m.Agent]:first[m.Agent+1]] {
				if supplier[j] != m.Supplier {
					foreign++
				}
			}
		}
		return foreign
	}
}
