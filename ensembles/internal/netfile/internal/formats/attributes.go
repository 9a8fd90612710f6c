package formats

import (
	"cmp"

	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/assemble"
	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/columns"
	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/tabular"
	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/textfile"
)

// mostDepth bounds the nesting of XML elements and GML lists.
const mostDepth = 100

// attributed collects the nodes and edges of a format in which each has its own
// attributes. A node's first column is the key to which an edge's first two refer.
type attributed struct {
	*textfile.File
	builder      *assemble.Builder
	nodes, edges tabular.Records
	graphs       int
}

func newAttributed(b *assemble.Builder) *attributed {
	return &attributed{
		File: b.File, builder: b,
		nodes: tabular.Records{Names: []string{"id"}}, edges: tabular.Records{Names: []string{"source", "target"}},
	}
}

// check enforces the limits while the file is parsed.
func (g *attributed) check(line int) error {
	return cmp.Or(g.nodes.CheckWidth(g.File, line), g.edges.CheckWidth(g.File, line),
		g.builder.CheckCounts(line, g.nodes.Len(), g.edges.Len()))
}

func (g *attributed) beginGraph(line int) error {
	if g.graphs++; g.graphs > 1 {
		return g.Errorf(line, "a second graph begins; keep one graph in a file")
	}
	return nil
}

func (g *attributed) graph() assemble.Graph {
	return assemble.Graph{Nodes: g.nodes.Table(g.File), Edges: g.edges.Table(g.File), Ends: columns.Ends{Source: 0, Target: 1}}
}
