package formats

import (
	"cmp"
	"slices"

	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/assemble"
)

type graphMLParser struct {
	xmlWalker
	keys   map[string]string // attribute names by key id
	keyFor string            // of the latest <key>
	name   string            // of the latest <key> or <data>
	// drawnLabel is set once the present node has a label from yEd's graphics.
	drawnLabel bool
}

func readGraphML(b *assemble.Builder) error {
	p := graphMLParser{xmlWalker: xmlWalker{attributed: newAttributed(b)}, keys: map[string]string{}}
	if err := p.walk(p.start, p.end); err != nil {
		return err
	}
	if p.graphs == 0 {
		return p.Errorf(0, "has no <graph> within <graphml>; if it is not GraphML, pass --input-format")
	}
	return b.AddGraph(p.graph())
}

func (p *graphMLParser) start(e element) (known bool, err error) {
	switch e.path {
	case "/graphml", "key/default":
	case "graphml/key":
		p.keyFor, p.name = e.attribute("for"), cmp.Or(e.attribute("attr.name"), e.attribute("id"))
		p.keys[e.attribute("id")] = p.name
	case "graphml/graph":
		err = p.beginGraph(e.line)
	case "graph/node":
		p.nodes.Begin(e.line)
		p.nodes.Set(0, e.attribute("id"))
		p.drawnLabel = false
	case "graph/edge":
		p.beginEdge(e)
	case "node/data", "edge/data":
		p.name = cmp.Or(p.keys[e.attribute("key")], e.attribute("key"))
	case "node/graph", "edge/graph":
		err = p.refuseNesting(e)
	case "graph/hyperedge":
		err = p.Errorf(e.line, "hyperc does not read hyperedges; replace them with edges")
	default:
		return e.path == ignored+"/NodeLabel" && slices.Contains(p.open, "node"), nil
	}
	return true, err
}

func (p *graphMLParser) end(path, text string) {
	switch path {
	case "node/data":
		p.nodes.Set(p.nodes.Column(p.name), text)
	case "edge/data":
		p.edges.Set(p.edges.Column(p.name), text)
	case ignored + "/NodeLabel":
		if !p.drawnLabel && text != "" {
			p.nodes.Set(p.nodes.Column("NodeLabel"), text)
			p.drawnLabel = true
		}
	case "key/default":
		all := p.keyFor == "" || p.keyFor == "all"
		if all || p.keyFor == "node" {
			p.nodes.SetDefault(p.name, text)
		}
		if all || p.keyFor == "edge" {
			p.edges.SetDefault(p.name, text)
		}
	}
}
