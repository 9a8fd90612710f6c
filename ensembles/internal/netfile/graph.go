package netfile

import "slices"

// graph is the content of a GraphML or GML file. A node's first column is the
// key to which an edge's first two columns refer.
type graph struct {
	*file
	nodes, edges records
	// labelled says that a label on every node is its id, as in GML.
	labelled bool
}

func newGraph(f *file) *graph {
	return &graph{file: f, nodes: records{names: []string{"id"}}, edges: records{names: []string{"source", "target"}}}
}

// check enforces the limits while the file is parsed.
func (g *graph) check(b *builder, line int) error {
	if err := g.nodes.checkWidth(g.file, line); err != nil {
		return err
	}
	if err := g.edges.checkWidth(g.file, line); err != nil {
		return err
	}
	return b.checkCounts(g.file, line, len(g.nodes.starts), len(g.edges.starts))
}

// addGraph adds the nodes and edges of g.
func (b *builder) addGraph(g *graph, opt Options) error {
	nodes, edges := g.nodes.sheet(g.file), g.edges.sheet(g.file)
	keys, err := distinctIDs(nodes, 0)
	if err != nil {
		return err
	}
	column, ids, err := b.chooseIDs(g, nodes, keys, opt.IDColumn)
	if err != nil {
		return err
	}
	indices := make([]int32, len(ids))
	for i, id := range ids {
		if indices[i], err = b.node(g.file, g.nodes.starts[i].line, id); err != nil {
			return err
		}
	}
	if b.closedBy == "" {
		if err := readNodeValues(&b.net, nodes, opt, 0, column); err != nil {
			return err
		}
	} else if nodes.width > 1 {
		g.notef("ignored its node attributes in favour of %s.", b.closedBy)
	}
	c := edgeColumns{source: 0, target: 1}
	if c.length, err = edges.pickLength(c, opt); err != nil {
		return err
	}
	return b.addEdges(edges, c, func(r *row, key string) (int32, error) {
		i, ok := keys.find(key)
		if !ok {
			return 0, g.errorf(r.line, "the edge ends at %s, but no node has that id; declare the node or correct the edge", quote(key))
		}
		return indices[i], nil
	})
}

// chooseIDs returns the column that gives the nodes their ids, and its cells.
// Beside a nodes file, that is whichever likely column matches the file.
func (b *builder) chooseIDs(g *graph, nodes *sheet, keys index, choice string) (int, []string, error) {
	if choice != "" && b.closedBy == "" {
		column, err := nodes.pickID(choice)
		if err != nil {
			return 0, nil, err
		}
		ids, err := distinctIDs(nodes, column)
		return column, ids.ids, err
	}
	if !g.labelled && (b.closedBy == "" || b.hasAll(keys.ids)) {
		return 0, keys.ids, nil
	}
	for _, name := range []string{"label", "name", choice} {
		column := named(nodes.names, name)
		if column == absent {
			continue
		}
		if ids, err := distinctIDs(nodes, column); err != nil {
			g.notef("did not take ids from %s, which is missing or repeated for some nodes.", nodes.title(column))
		} else if b.closedBy == "" || b.hasAll(ids.ids) {
			g.notef("ids are from %s.", nodes.title(column))
			return column, ids.ids, nil
		}
	}
	return 0, keys.ids, nil
}

func (b *builder) hasAll(ids []string) bool {
	return !slices.ContainsFunc(ids, func(id string) bool {
		_, ok := b.nodes.find(id)
		return !ok
	})
}

func distinctIDs(s *sheet, column int) (index, error) {
	var ids index
	err := s.each(func(r *row) error {
		id, err := s.id(r, column)
		if err != nil {
			return err
		}
		if _, seen := ids.find(id); seen {
			return s.errorf(r.line, "the id %s is repeated; give each node its own", quote(id))
		}
		ids.add(id)
		return nil
	})
	return ids, err
}
