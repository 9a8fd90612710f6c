package realize

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/hyperc/hyperc/engine/network"
	"github.com/hyperc/hyperc/engine/portable"
	"github.com/hyperc/hyperc/ensembles/internal/model"
	"github.com/hyperc/hyperc/ensembles/internal/study"
)

// editor holds the network after its edit.
type editor struct {
	graph network.Graph
	named map[[2]int32]bool // the edges in the study's files, and whether the network has them
}

func unordered(e [2]int32) [2]int32 { return [2]int32{min(e[0], e[1]), max(e[0], e[1])} }

// edit returns g with the study's edges removed and added. An added edge
// replaces one that exists. A random network need not have a removed one.
func (e *editor) edit(g *network.Graph, s *study.Study, p *study.Point, v model.Values, seed model.Seed) (*network.Graph, error) {
	e.named = map[[2]int32]bool{}
	for _, edge := range slices.Concat(s.Removed, s.Added) {
		e.named[unordered(edge)] = false
	}
	out, src := &e.graph, rand.NewPCG(seed[0], seed[1])
	out.N, out.Edges, out.Lengths = g.N, out.Edges[:0], out.Lengths[:0]
	for i, edge := range g.Edges {
		lost := portable.Uniform(src) < v.Of(model.RemoveFraction)
		if _, named := e.named[unordered(edge)]; named {
			e.named[unordered(edge)] = true
		} else if !lost {
			out.Edges, out.Lengths = append(out.Edges, edge), append(out.Lengths, g.EdgeLength(i))
		}
	}
	for _, edge := range s.Removed {
		if e.named[unordered(edge)] || v.RandomNetwork(p.Given) {
			continue
		}
		const fix = "correct that row of the file, or take it out"
		if data := v.Data(s.File); data != nil {
			return nil, fmt.Errorf("remove_edges: the network has no edge between %q and %q; %s", data.IDs[edge[0]], data.IDs[edge[1]], fix)
		}
		return nil, fmt.Errorf("remove_edges: the network has no edge between %d and %d; %s", edge[0], edge[1], fix)
	}
	out.Edges, out.Lengths = append(out.Edges, s.Added...), append(out.Lengths, s.AddedLengths...)
	for len(out.Lengths) < len(out.Edges) {
		out.Lengths = append(out.Lengths, g.Length)
	}
	return out, nil
}
