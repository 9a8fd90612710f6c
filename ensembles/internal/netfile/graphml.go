package netfile

import (
	"cmp"
	"encoding/xml"
	"errors"
	"io"
	"strings"
)

// mostDepth bounds the nesting of GraphML elements and GML lists.
const mostDepth = 100

// graphMLParser follows the elements of a GraphML file.
type graphMLParser struct {
	*graph
	open   []string          // the elements around the present token
	keys   map[string]string // attribute names by key id
	graphs int

	keyFor string // of the latest <key>
	name   string // of the latest <key> or <data>
	value  []byte // of the latest <default> or <data>
}

func readGraphML(b *builder, f *file, opt Options) error {
	text := strings.TrimLeft(f.text, " \t\n")
	above := strings.Count(f.text[:len(f.text)-len(text)], "\n")
	d := xml.NewDecoder(strings.NewReader(text))
	d.Entity = xml.HTMLEntity
	d.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	p := graphMLParser{graph: newGraph(f), keys: map[string]string{}}
	for {
		line, _ := d.InputPos()
		line += above
		token, err := d.Token()
		if errors.Is(err, io.EOF) {
			break
		} else if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
			return f.errorf(syntax.Line+above, "damaged or incomplete XML (%s); export the file again", syntax.Msg)
		} else if err != nil {
			return f.errorf(line, "%w", err)
		}
		switch t := token.(type) {
		case xml.StartElement:
			err = p.start(t, line)
		case xml.CharData:
			if in := p.parent(); in == "data" || in == "default" {
				p.value = append(p.value, t...)
			}
		case xml.EndElement:
			p.end()
		}
		if err = cmp.Or(err, p.check(b, line)); err != nil {
			return err
		}
	}
	if p.graphs == 0 {
		return f.errorf(0, "has no <graph> within <graphml>; if it is not GraphML, pass --input-format")
	}
	return b.addGraph(p.graph, opt)
}

func (p *graphMLParser) parent() string {
	if len(p.open) == 0 {
		return ""
	}
	return p.open[len(p.open)-1]
}

// start opens an element. One that is out of its place, such as a drawing
// program's own, is entered as "ignored".
func (p *graphMLParser) start(e xml.StartElement, line int) error {
	attribute := func(name string) string {
		for _, a := range e.Attr {
			if a.Name.Local == name {
				return strings.TrimSpace(a.Value)
			}
		}
		return ""
	}
	name := e.Name.Local
	switch p.parent() + "/" + name {
	case "/graphml":
	case "graphml/key":
		p.keyFor, p.name = attribute("for"), cmp.Or(attribute("attr.name"), attribute("id"))
		p.keys[attribute("id")] = p.name
	case "key/default":
		p.value = p.value[:0]
	case "graphml/graph":
		if p.graphs++; p.graphs > 1 {
			return p.errorf(line, "a second graph begins; keep one graph in a file")
		}
	case "graph/node":
		p.nodes.begin(line)
		p.nodes.set(0, attribute("id"))
	case "graph/edge":
		p.edges.begin(line)
		p.edges.set(0, attribute("source"))
		p.edges.set(1, attribute("target"))
	case "node/data", "edge/data":
		p.name, p.value = cmp.Or(p.keys[attribute("key")], attribute("key")), p.value[:0]
	case "node/graph", "edge/graph":
		return p.errorf(line, "hyperc does not read nested graphs; ungroup the nodes and export again")
	case "graph/hyperedge":
		return p.errorf(line, "hyperc does not read hyperedges; replace them with edges")
	default:
		name = "ignored"
	}
	if p.open = append(p.open, name); len(p.open) > mostDepth {
		return p.errorf(line, "elements are nested more than %d deep", mostDepth)
	}
	return nil
}

func (p *graphMLParser) end() {
	name := p.parent()
	p.open = p.open[:len(p.open)-1]
	if name != "data" && name != "default" {
		return
	}
	value := strings.TrimSpace(string(p.value))
	switch p.parent() {
	case "node":
		p.nodes.set(p.nodes.column(p.name), value)
	case "edge":
		p.edges.set(p.edges.column(p.name), value)
	case "key":
		all := p.keyFor == "" || p.keyFor == "all"
		if all || p.keyFor == "node" {
			p.nodes.setDefault(p.name, value)
		}
		if all || p.keyFor == "edge" {
			p.edges.setDefault(p.name, value)
		}
	}
}
