package formats

import (
	"cmp"
	"encoding/json"
	"errors"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/assemble"
	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/columns"
	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/tabular"
	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/textfile"
)

// jsonParser reads node-link JSON: an object with a list "nodes" and a list "links"
// or "edges", or a bare list of edges. Each node and edge is an object.
type jsonParser struct {
	*textfile.File
	decoder      *json.Decoder
	nodes, edges tabular.Records
	hasNodes     bool
	hasEdges     bool
	checkCounts  func(line, nodes, edges int) error

	text         string // that the decoder reads
	offset, line int    // a place in it that has been reached, and its line
}

// jsonWrappers are the keys whose objects count as part of the object around them,
// as in the files of Cytoscape, graphology and the JSON Graph Format.
var jsonWrappers = []string{"graph", "elements", "data", "attributes", "position", "metadata", "properties"}

var geoJSON = regexp.MustCompile(`"type"\s*:\s*"Feature(Collection)?"`)

func readJSON(b *assemble.Builder) error {
	p, err := parseJSON(b.File, b.CheckCounts)
	if err != nil {
		return err
	} else if !p.hasEdges {
		return p.Errorf(0, `has no list "links" or "edges"; write it with networkx.node_link_data, or as a table of edges`)
	}
	g := assemble.Graph{Nodes: p.table(&p.nodes), Edges: p.table(&p.edges)}
	if p.edges.Len() == 0 {
		g.Edges = p.table(&tabular.Records{Names: []string{"source", "target"}})
	}
	if g.Ends, err = b.Ends(g.Edges); err != nil {
		return err
	}
	if p.nodes.Len() == 0 {
		return b.AddEdgeTable(g.Edges, g.Ends)
	}
	if g.Key, err = findKey(g); err != nil {
		return err
	}
	// Nodes that are known by position keep the ids that they have.
	if id := columns.Named(g.Nodes.Names, "id"); g.Key == positionColumn && id != columns.Absent && b.Columns.ID == "" && !b.Joined {
		b.Columns.ID = g.Nodes.Names[id]
	}
	return b.AddGraph(g)
}

// jsonNodes returns the list of nodes in a file, or the only list.
func jsonNodes(f *textfile.File) (*tabular.Table, error) {
	p, err := parseJSON(f, func(int, int, int) error { return nil })
	if err != nil {
		return nil, err
	} else if p.hasNodes {
		return p.table(&p.nodes), nil
	}
	return p.table(&p.edges), nil
}

func (p *jsonParser) table(records *tabular.Records) *tabular.Table {
	t := records.Table(p.File)
	t.PlainNumbers = true
	return t
}

// positionColumn holds each node's place in its list, from 0.
const positionColumn = 0

// findKey returns the attribute of the nodes that the edges use or, if they use
// none, as in older files for D3, the position.
func findKey(g assemble.Graph) (int, error) {
	used := map[string]bool{}
	_, err := g.Edges.Head(0, func(r *tabular.Row) { used[r.Cell(g.Ends.Source)], used[r.Cell(g.Ends.Target)] = true, true })
	best, most, id := positionColumn, 0, columns.Absent
	for _, name := range []string{"id", "key", "node", "index", "name", "label"} {
		column := columns.Named(g.Nodes.Names, name)
		if column == columns.Absent {
			continue
		} else if id == columns.Absent {
			id = column
		}
		found := 0
		_, _ = g.Nodes.Head(0, func(r *tabular.Row) { // records hold no faults
			if used[r.Cell(column)] {
				found++
			}
		})
		if found = min(found, len(used)); found > most {
			best, most = column, found
		}
	}
	byPosition := len(used) > 0
	for end := range used {
		_, notWhole := strconv.Atoi(end)
		byPosition = byPosition && notWhole == nil
	}
	if most == 0 && !byPosition && id != columns.Absent {
		return id, err
	} else if best == positionColumn {
		g.Nodes.Notef("the edges give their ends by position in the list of nodes, from 0.")
	}
	return best, err
}

func parseJSON(f *textfile.File, checkCounts func(line, nodes, edges int) error) (*jsonParser, error) {
	p := &jsonParser{File: f, text: withoutNaN(f.Text), line: 1, checkCounts: checkCounts}
	p.nodes.Names, p.decoder = []string{""}, json.NewDecoder(strings.NewReader(p.text))
	first, err := p.decoder.Token()
	switch {
	case err != nil:
	case first == json.Delim('{'):
		err = p.readGraph(0)
	case first == json.Delim('['):
		p.hasEdges, err = true, p.readList(&p.edges)
	}
	if err != nil {
		return nil, p.explain(err)
	} else if !p.hasEdges && !p.hasNodes && geoJSON.MatchString(f.Text) {
		return nil, p.Errorf(0, "is GeoJSON, which hyperc does not read; in Python, pass geopandas.read_file(path) as edges or nodes "+
			"if its properties hold the ids, or else project its lines and pass momepy.gdf_to_nx(lines, length='length')")
	}
	if _, err := p.decoder.Token(); !errors.Is(err, io.EOF) {
		return nil, p.Errorf(p.reach(p.decoder.InputOffset()), "more follows the end of the JSON value; keep one graph in a file, "+
			"and put the rows of JSON Lines in one list")
	}
	return p, nil
}

// explain words the decoder's errors, and passes the parser's own on.
func (p *jsonParser) explain(err error) error {
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		// Only a check of the whole text gives the fault's true place.
		if whole, ok := errors.AsType[*json.SyntaxError](json.Unmarshal([]byte(p.text), new(struct{}))); ok {
			syntax = whole
		}
		return p.Errorf(p.reach(syntax.Offset-1), "damaged or incomplete JSON (%w); correct it, or export the file again", syntax)
	} else if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return p.Errorf(p.reach(int64(len(p.text))), "the JSON is incomplete; copy or export the file again")
	}
	return err
}

// reach returns the line of an offset that is not before the last one.
func (p *jsonParser) reach(offset int64) int {
	if end := min(int(offset), len(p.text)); end > p.offset {
		p.line += strings.Count(p.text[p.offset:end], "\n")
		p.offset = end
	}
	return p.line
}

// readGraph reads the members of an object whose brace is open.
func (p *jsonParser) readGraph(depth int) error {
	for p.decoder.More() {
		token, err := p.decoder.Token()
		if err != nil {
			return err
		}
		key, _ := token.(string)
		switch key = strings.ToLower(key); {
		case key == "nodes" || key == "vertices":
			err = p.readMember(key, depth, &p.nodes, &p.hasNodes)
		case key == "links" || key == "edges":
			err = p.readMember(key, depth, &p.edges, &p.hasEdges)
		case slices.Contains(jsonWrappers, key) && p.next() == '{' && depth < 2:
			if _, err = p.decoder.Token(); err == nil {
				err = p.readGraph(depth + 1)
			}
		default:
			err = p.decoder.Decode(new(json.RawMessage))
		}
		if err != nil {
			return err
		}
	}
	_, err := p.decoder.Token()
	return err
}

// next returns the first character of the value that follows.
func (p *jsonParser) next() byte {
	if rest := strings.TrimLeft(p.text[p.decoder.InputOffset():], " \t\n:,"); rest != "" {
		return rest[0]
	}
	return 0
}

func (p *jsonParser) readMember(key string, depth int, records *tabular.Records, seen *bool) error {
	line := p.reach(p.decoder.InputOffset())
	switch {
	case p.next() != '[' && depth > 0: // a graph's own attribute, such as a count
		return p.decoder.Decode(new(json.RawMessage))
	case p.next() != '[':
		return p.Errorf(line, "%s is no list; write the graph with networkx.node_link_data", textfile.Quote(key))
	case *seen:
		return p.Errorf(line, "%s is a second list of its kind; keep one", textfile.Quote(key))
	}
	*seen = true
	if _, err := p.decoder.Token(); err != nil {
		return err
	}
	return p.readList(records)
}

// readList reads the objects of a list whose bracket is open.
func (p *jsonParser) readList(records *tabular.Records) error {
	for p.decoder.More() {
		var item json.RawMessage
		if err := p.decoder.Decode(&item); err != nil {
			return err
		}
		line := p.reach(p.decoder.InputOffset() - int64(len(item)))
		records.Begin(line)
		if records == &p.nodes {
			records.Set(positionColumn, strconv.Itoa(records.Len()-1))
		}
		var err error
		switch {
		case item[0] == '{':
			err = p.readAttributes(records, item, line, 0)
		case records == &p.nodes:
			records.Set(records.Column("id"), jsonText(item))
		default:
			err = p.Errorf(line, `an edge is %s, but must be an object such as {"source": 1, "target": 2}; `+
				"write it so, or as CSV", textfile.Quote(string(item)))
		}
		if err = cmp.Or(err, p.checkCounts(line, p.nodes.Len(), p.edges.Len())); err != nil {
			return err
		}
	}
	_, err := p.decoder.Token()
	return err
}

// readAttributes gives the latest record the members of an object.
func (p *jsonParser) readAttributes(records *tabular.Records, object json.RawMessage, line, depth int) error {
	for key, value := range jsonMembers(object) {
		var position []json.RawMessage
		switch {
		case value[0] == '{' && slices.Contains(jsonWrappers, key) && depth < 2:
			if err := p.readAttributes(records, value, line, depth+1); err != nil {
				return err
			}
		case (key == "pos" || key == "position") && json.Unmarshal(value, &position) == nil && len(position) == 2:
			records.Set(records.Column("pos_x"), jsonText(position[0]))
			records.Set(records.Column("pos_y"), jsonText(position[1]))
		default:
			records.Set(records.Column(key), jsonText(value))
		}
		if err := records.CheckWidth(p.File, line); err != nil {
			return err
		}
	}
	return nil
}
