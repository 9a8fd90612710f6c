package assemble

import (
	"slices"
	"strings"

	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/columns"
	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/tabular"
	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/textfile"
)

// Graph is the content of a file that declares both nodes and edges, with attributes.
type Graph struct {
	Nodes, Edges *tabular.Table
	Key          int // the column of Nodes to which the Ends refer
	Ends         columns.Ends
	// LabelsFirst says that a label on every node is its id, as in GML.
	LabelsFirst bool
}

// AddGraph adds the nodes and edges of g.
func (b *Builder) AddGraph(g Graph) error {
	if err := b.addNodes(g.Nodes, g.Key); err != nil {
		return err
	}
	id, err := b.offerAttributes(g)
	if err != nil {
		return err
	}
	if b.Joined {
		err = b.keepForJoin(g.Nodes, g.Key)
	} else {
		err = b.readValues(g.Nodes, b.Columns, g.Key, id)
	}
	if err != nil {
		return err
	}
	return b.addEdges(g.Edges, g.Ends, func(r *tabular.Row, _ int, key string) (int32, error) {
		node, ok := b.nodes.find(key)
		if !ok {
			return 0, b.File.Errorf(r.Line, "the edge ends at %s, but no node has that id; declare the node or correct the edge",
				textfile.Quote(key))
		}
		return node, nil
	})
}

// offerAttributes offers the attributes that can be the nodes' ids, and returns
// the column of the first.
func (b *Builder) offerAttributes(g Graph) (first int, err error) {
	t := g.Nodes
	if choice := b.Columns.ID; choice != "" && !b.Joined {
		if first, err = columns.ID.Pick(t, choice); err != nil || first == columns.Absent {
			return g.Key, err
		}
		chosen := NewBuilder(b.File, b.Options)
		err = chosen.addNodes(t, first)
		b.spellings = []spelling{{ids: &chosen.nodes}}
		return first, err
	}
	var candidates []int
	for _, name := range []string{"label", "name", b.Columns.ID} {
		if column := columns.Named(t.Names, name); column != columns.Absent && (g.LabelsFirst || b.Joined) {
			candidates = append(candidates, column)
		}
	}
	if g.LabelsFirst {
		candidates = append(candidates, g.Key)
	} else {
		candidates = slices.Insert(candidates, 0, g.Key)
	}
	for _, column := range candidates {
		switch {
		case column == g.Key:
			b.OfferIDs(nil, "")
		case !b.OfferIDs(texts(t, column), "ids are from "+t.Title(column)+"."):
			t.Notef("did not take ids from %s, which is missing or repeated for some nodes.", t.Title(column))
			continue
		}
		if len(b.spellings) == 1 {
			first = column
		}
	}
	return first, nil
}

// keepForJoin reads those attributes that a table of nodes does not overrule.
func (b *Builder) keepForJoin(t *tabular.Table, key int) error {
	if t.Width > 1 {
		t.Notef("ignored the values of its nodes in favour of the table of nodes.")
	}
	if column, _ := columns.FindName(t, "", key); column != columns.Absent {
		b.net.Names = texts(t, column)
	}
	if b.Measure == "" {
		return nil
	}
	return b.readPositions(t, b.findPositions(t, key), false)
}

// texts returns a column of a table whose rows have been read without an error.
func texts(t *tabular.Table, column int) []string {
	cells := []string{}
	_ = t.Each(func(r *tabular.Row) error {
		cells = append(cells, strings.Clone(t.Text(r, column)))
		return nil
	})
	return cells
}
