package formats

import (
	"cmp"

	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/assemble"
	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/tabular"
)

// gexfParser reads Gephi's format, in its versions 1.1 to 1.3.
type gexfParser struct {
	xmlWalker
	titles map[[2]string]string // of the attributes, by class and id
	class  string               // "node" or "edge": what the present element is about
	title  string               // of the latest <attribute>
	given  map[string]string    // the values of the present node or edge, by title

	weighted, unweighted int // edges with and without a weight
	timed                bool
}

func readGEXF(b *assemble.Builder) error {
	p := gexfParser{xmlWalker: xmlWalker{attributed: newAttributed(b)}, titles: map[[2]string]string{}, given: map[string]string{}}
	if err := p.walk(p.start, p.end); err != nil {
		return err
	}
	if p.graphs == 0 {
		return p.Errorf(0, "has no <graph> within <gexf>; if it is not GEXF, pass --input-format")
	}
	if p.weighted > 0 && p.unweighted > 0 {
		p.edges.SetDefault("weight", "1")
		p.Notef("edges without a weight (%d) have GEXF's default, 1.", p.unweighted)
	}
	if p.timed {
		p.Notef("took all nodes and edges together, whatever their times.")
	}
	g := p.graph()
	g.Nodes.PlainNumbers, g.Edges.PlainNumbers = true, true
	return b.AddGraph(g)
}

func (p *gexfParser) records() *tabular.Records {
	if p.class == "edge" {
		return &p.edges
	}
	return &p.nodes
}

func (p *gexfParser) start(e element) (known bool, err error) {
	switch e.path {
	case "/gexf", "graph/nodes", "graph/edges", "attribute/default", "node/attvalues", "edge/attvalues":
	case "gexf/graph":
		p.timed, err = e.attribute("mode") == "dynamic", p.beginGraph(e.line)
	case "graph/attributes":
		p.class = e.attribute("class")
	case "attributes/attribute":
		p.title = cmp.Or(e.attribute("title"), e.attribute("id"))
		p.titles[[2]string{p.class, e.attribute("id")}] = p.title
	case "nodes/node":
		p.nodes.Begin(e.line)
		p.nodes.Set(0, e.attribute("id"))
		p.begin("node", e, "label")
	case "edges/edge":
		p.beginEdge(e)
		p.begin("edge", e, "weight")
	case "attvalues/attvalue":
		id := cmp.Or(e.attribute("for"), e.attribute("id"))
		p.set(cmp.Or(p.titles[[2]string{p.class, id}], id), e.attribute("value"))
	case "node/position":
		for _, axis := range []string{"x", "y"} {
			if _, own := p.given[axis]; !own { // an attribute of that name goes before the drawing
				p.nodes.Set(p.nodes.Column(axis), e.attribute(axis))
			}
		}
	case "node/nodes", "node/edges":
		err = p.refuseNesting(e)
	default:
		return false, nil
	}
	return true, err
}

// begin starts the values of a node or an edge with the one that stands in its tag.
func (p *gexfParser) begin(class string, e element, inTag string) {
	p.class, p.given = class, map[string]string{}
	if value := e.attribute(inTag); value != "" {
		p.set(inTag, value)
	}
}

// set gives the present node or edge a value. One that changes with time is no
// number, and is refused if it is needed as one.
func (p *gexfParser) set(title, value string) {
	if earlier, ok := p.given[title]; ok && earlier != value && title != "label" {
		value = "more than one value"
	}
	p.given[title] = value
	p.records().Set(p.records().Column(title), value)
}

func (p *gexfParser) end(path, text string) {
	switch _, weighted := p.given["weight"]; {
	case path == "attribute/default" && (p.class == "node" || p.class == "edge"):
		p.records().SetDefault(p.title, text)
	case path == "edges/edge" && weighted:
		p.weighted++
	case path == "edges/edge" && !p.edges.HasDefault("weight"):
		p.unweighted++
	}
}
