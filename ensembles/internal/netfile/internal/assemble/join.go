package assemble

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/columns"
	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/tabular"
	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/textfile"
)

// addNodes adds a node for each row of a table, under the id in a column or, if
// that is Absent, under the row's number.
func (b *Builder) addNodes(t *tabular.Table, column int) error {
	var marked markedIDs
	err := t.Each(func(r *tabular.Row) (err error) {
		var id string
		if column == columns.Absent {
			id = strconv.Itoa(len(b.nodes.ids) + 1)
		} else {
			id, err = t.ID(r, column)
		}
		if err != nil {
			return err
		}
		marked.add(r, r.Cell(0))
		if earlier, seen := b.nodes.find(id); seen {
			return t.Errorf(r.Line, "the id %s is repeated from %s; give each node its own, or pick another column with --id-column",
				textfile.Quote(id), t.Place(int(b.lines[earlier])))
		}
		_, err = b.Node(r.Line, id)
		return err
	})
	if err != nil {
		return err
	}
	return marked.check(t, &b.nodes)
}

// Finder returns a function that finds the index of one of some distinct ids.
func Finder(ids []string) func(id string) (node int32, found bool) {
	nodes := indexOf(ids)
	return nodes.find
}

// Join replaces the nodes by those of a table, in its order and with its values. stem is what
// the names of the edges' ends have in common.
func (b *Builder) Join(t *tabular.Table, stem string) error {
	id, used, err := b.idColumn(t, stem)
	if err != nil {
		return err
	}
	listed := NewBuilder(t.File, b.Options)
	switch err := listed.addNodes(t, id.Column); {
	case err != nil && id.Found < len(used.ids.ids) && !columns.ID.In(t.ColumnName(id.Column)): // its gaps and repetitions are beside the point
		listed.nodes = indexOf(slices.DeleteFunc(texts(t, id.Column), func(id string) bool { return id == "" }))
	case err != nil:
		return err
	case len(listed.nodes.ids) == 0:
		return t.Errorf(0, "holds no nodes; check that it is the right file")
	}
	if !id.Complete {
		fix := fmt.Sprintf("add them there, or correct the ids, which must match as text (they are taken from %s; "+
			"--id-column picks another)", t.Title(id.Column))
		return b.refuseAbsent(used.ids, absentFrom(&listed.nodes, used.ids), &listed.nodes, t.Name, fix)
	}
	if used.note != "" {
		b.File.Notef("%s", used.note)
	}
	b.renumber(used.ids, &listed.nodes)
	b.File, b.lines = t.File, listed.lines
	if err := b.readTableValues(t, id.Column); err != nil {
		return err
	}
	return b.checkOuterNodes(t)
}

// JoinNetwork replaces the nodes by those of an existing network, whose positions
// give the lengths if it has its own from them and the file has none. It returns
// only the edges, their lengths and a summary.
func (b *Builder) JoinNetwork(of *Network) (*Network, error) {
	nodes := indexOf(of.IDs)
	offers := b.offers()
	at := slices.IndexFunc(offers, func(s spelling) bool { return len(absentFrom(&nodes, s.ids)) == 0 })
	if used := offers[0].ids; at < 0 {
		return nil, b.refuseAbsent(used, absentFrom(&nodes, used), &nodes, "the network", "correct the ids, which must match as text")
	}
	lines := make([]int32, len(of.IDs))
	for node, place := range b.renumber(offers[at].ids, &nodes) {
		lines[place] = b.lines[node]
	}
	b.lines, b.Measure, b.net.X, b.net.Y = lines, of.Summary.Measure, of.X, of.Y
	b.merge(b.File)
	if err := b.finishLengths(); err != nil {
		return nil, err
	}
	b.net.Summary.Warnings = b.File.Warnings
	return &Network{Edges: b.net.Edges, Lengths: b.net.Lengths, Summary: b.net.Summary}, nil
}

// absentFrom returns the nodes of used that listed lacks.
func absentFrom(listed, used *index) (lacking []int) {
	for node, id := range used.ids {
		if _, ok := listed.find(id); !ok {
			lacking = append(lacking, node)
		}
	}
	return lacking
}

func (b *Builder) refuseAbsent(used *index, lacking []int, listed *index, where, fix string) error {
	var ids []string
	for _, node := range lacking[:min(len(lacking), textfile.Listed+1)] {
		ids = append(ids, used.ids[node])
	}
	line, form := int(b.lines[lacking[0]]), plainForm(ids[0])
	if at := slices.IndexFunc(listed.ids, func(id string) bool { return plainForm(id) == form }); at >= 0 {
		fix = fmt.Sprintf("it has %s, which is spelled differently; %s", textfile.Quote(listed.ids[at]), fix)
	} else if line == b.unsureLine {
		fix = "pass --header yes if this line names the columns, or else " + fix
	}
	return b.File.Errorf(line, "the node %s is not in %s, which lacks %d of the %d nodes: %s; %s",
		textfile.Quote(ids[0]), where, len(lacking), len(used.ids), textfile.List(ids), fix)
}

// renumber gives the nodes the order of listed, and returns the new index of each.
func (b *Builder) renumber(used, listed *index) []int32 {
	places := make([]int32, len(used.ids))
	for node, id := range used.ids {
		places[node], _ = listed.find(id)
	}
	net, n := &b.net, len(listed.ids)
	for e, ends := range net.Edges {
		net.Edges[e] = [2]int32{places[ends[0]], places[ends[1]]}
	}
	if n > len(places) {
		net.X, net.Y = nil, nil // the further nodes have none
	}
	net.Names, net.X, net.Y = moved(net.Names, places, n), moved(net.X, places, n), moved(net.Y, places, n)
	b.nodes, b.spellings = *listed, nil
	return places
}

func moved[T string | float64](values []T, places []int32, n int) []T {
	if values == nil {
		return nil
	}
	out := make([]T, n)
	for i, v := range values {
		out[places[i]] = v
	}
	return out
}
