package formats

import (
	"html"
	"strings"

	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/assemble"
	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/textfile"
)

// gmlParser reads GML, a list of keys whose values are numbers, strings or
// lists in brackets.
type gmlParser struct {
	*attributed
	rest string
	line int
}

// gmlList is the meaning of a list.
type gmlList uint8

const (
	inFile gmlList = iota
	inGraph
	inNode
	inEdge
	inNodeGraphics
	inOther
)

func readGML(b *assemble.Builder) error {
	p := gmlParser{attributed: newAttributed(b), rest: b.File.Text, line: 1}
	if err := p.list(inFile, 0); err != nil {
		return err
	}
	if p.graphs == 0 {
		return p.Errorf(0, "has no GML graph [ … ]; if it is in another format, pass --input-format")
	}
	g := p.graph()
	g.LabelsFirst = true
	return b.AddGraph(g)
}

// list reads keys and values up to the end of the list.
func (p *gmlParser) list(in gmlList, depth int) error {
	if depth > mostDepth {
		return p.Errorf(p.line, "lists are nested more than %d deep; export the file again", mostDepth)
	}
	for {
		key := p.token()
		line := p.line
		switch {
		case key == "" && in == inFile, key == "]" && in != inFile:
			return nil
		case key == "":
			return p.Errorf(line, "the file ends within a list; copy it again if it is incomplete, or add the missing ]")
		case strings.ContainsAny(key[:1], `[]"+-.0123456789`):
			return p.Errorf(line, "found %s where GML has a key; check the quotes and brackets before it", textfile.Quote(key))
		}
		var err error
		switch value := p.token(); value {
		case "[":
			var inner gmlList
			if inner, err = p.enter(in, key, line); err == nil {
				err = p.list(inner, depth+1)
			}
		case "", "]", `"`:
			err = p.Errorf(line, "%s has no value, or one whose quotes are not closed; correct it", textfile.Quote(key))
		default:
			p.assign(in, key, value)
		}
		if err == nil {
			err = p.check(line)
		}
		if err != nil {
			return err
		}
	}
}

// enter begins the list that is the value of key.
func (p *gmlParser) enter(in gmlList, key string, line int) (gmlList, error) {
	switch key = strings.ToLower(key); {
	case in == inFile && key == "graph":
		return inGraph, p.beginGraph(line)
	case in == inGraph && key == "node":
		p.nodes.Begin(line)
		return inNode, nil
	case in == inGraph && key == "edge":
		p.edges.Begin(line)
		return inEdge, nil
	case in == inNode && key == "graphics":
		return inNodeGraphics, nil
	case key == "node" && (in == inNode || in == inEdge), key == "edge" && (in == inNode || in == inEdge):
		return 0, p.Errorf(line, "a %s begins before the one above has ended; add the missing ]", key)
	}
	return inOther, nil
}

func (p *gmlParser) assign(in gmlList, key, value string) {
	if value[0] == '"' {
		value = strings.TrimSpace(html.UnescapeString(value[1 : len(value)-1]))
	}
	switch {
	case in == inNode && key == "id":
		p.nodes.Set(0, value)
	case in == inNode, in == inNodeGraphics && (key == "x" || key == "y"):
		p.nodes.Set(p.nodes.Column(key), value)
	case in == inEdge && key == "source":
		p.edges.Set(0, value)
	case in == inEdge && key == "target":
		p.edges.Set(1, value)
	case in == inEdge:
		p.edges.Set(p.edges.Column(key), value)
	}
}

// token returns the next bracket, word or string with its quotes. It returns a
// lone quote for a string that does not end, and nothing at the end of the file.
func (p *gmlParser) token() string {
	for p.rest != "" {
		size := 1
		switch p.rest[0] {
		case '\n':
			p.line++
			fallthrough
		case ' ', '\t':
			p.rest = p.rest[1:]
			continue
		case '#':
			_, p.rest, _ = strings.Cut(p.rest, "\n")
			p.line++
			continue
		case '[', ']':
		case '"':
			size = strings.IndexByte(p.rest[1:], '"') + 2
			p.line += strings.Count(p.rest[:size], "\n")
		default:
			if size = strings.IndexAny(p.rest, " \t\n[]\""); size < 0 {
				size = len(p.rest)
			}
		}
		token := p.rest[:size]
		p.rest = p.rest[size:]
		return token
	}
	return ""
}
