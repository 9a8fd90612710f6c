package tabulate

import (
	"slices"
	"strconv"

	"github.com/hyperc/hyperc/ensembles/internal/model"
	"github.com/hyperc/hyperc/ensembles/internal/record"
	"github.com/hyperc/hyperc/ensembles/internal/study"
	"github.com/hyperc/hyperc/ensembles/internal/table"
)

// Nodes writes a node as its id, followed by its name if nodes have names. Ids
// are whole numbers unless a network of the study has ids of its own.
type Nodes struct {
	Data *model.NetworkData // of the present network, or nil
	// recorded stands in for Data in a run of a catalog, whose networks are not read.
	recorded    map[int]record.Label
	text, named bool
}

// NewNodes returns the way to write the nodes of a study.
func NewNodes(s *study.Study) Nodes {
	n := Nodes{recorded: map[int]record.Label{}}
	for _, p := range s.Points {
		if p.Given != nil {
			n.text, n.named = true, n.named || p.Given.Names
		}
	}
	return n
}

func (n Nodes) record(labels []record.Label) {
	for _, label := range labels {
		n.recorded[label.Node] = label
	}
}

// IDColumns returns columns that hold ids, named by the words of names.
func (n Nodes) IDColumns(names string) []table.Column {
	if n.text {
		return Columns(table.Text, names)
	}
	return Columns(table.Int, names)
}

// Columns is like IDColumns, with a column of names after each if there are any.
func (n Nodes) Columns(names string) (columns []table.Column) {
	for _, c := range n.IDColumns(names) {
		if columns = append(columns, c); n.named {
			columns = append(columns, table.Column{Name: c.Name + "_name", Kind: table.Text})
		}
	}
	return columns
}

// ID returns the id of node i, or null if i is negative.
func (n Nodes) ID(i int) table.Value {
	switch {
	case i < 0:
		return table.Value{}
	case n.Data != nil:
		return table.TextValue(n.Data.IDs[i])
	case n.recorded[i].ID != "":
		return table.TextValue(n.recorded[i].ID)
	case n.text:
		return table.TextValue(strconv.Itoa(i))
	}
	return table.IntValue(i)
}

// Name returns the name of node i, or null if it has none or i is negative.
func (n Nodes) Name(i int) table.Value {
	name := n.recorded[i].Name
	if n.Data != nil && len(n.Data.Names) > 0 && i >= 0 {
		name = n.Data.Names[i]
	}
	if name == "" {
		return table.Value{}
	}
	return table.TextValue(name)
}

// Add adds the cells of nodes to a row with Columns.
func (n Nodes) Add(t *Table, nodes ...int) *Table {
	for _, i := range nodes {
		t.Add(n.ID(i))
		if n.named {
			t.Add(n.Name(i))
		}
	}
	return t
}

// LegColumns are the columns that AddLeg fills.
var LegColumns = slices.Concat(Columns(table.Text, "direction"), Columns(table.Int, "leg"))

// AddLeg adds the cells that name a leg.
func AddLeg(t *Table, legs []study.Leg, leg int) *Table {
	return t.Add(table.TextValue(string(legs[leg].Direction))).Ints(leg)
}

// labels writes the parameters of a row.
type labels struct {
	study  *study.Study
	params []*model.Param
	binned bool // a drawn parameter is followed by the edges of its bin
}

func (l labels) hasEdges(p *model.Param) bool { return l.binned && l.study.Axis(p).Draw != nil }

func (l labels) columns() (columns []table.Column) {
	kinds := [...]table.Kind{model.Whole: table.Int, model.Real: table.Float, model.Choice: table.Text}
	for _, p := range l.params {
		if columns = append(columns, table.Column{Name: p.Name, Kind: kinds[p.Type]}); l.hasEdges(p) {
			columns = append(columns, Columns(table.Float, p.Name+"_low "+p.Name+"_high")...)
		}
	}
	return append(columns, Columns(table.Int, "approximate seed")...)
}

// add adds the cells of a bin, or of the values in its middle.
func (l labels) add(t *Table, b *bin) *Table {
	for _, p := range l.params {
		switch x := b.middle.Of(p); {
		case !b.middle.Has(p):
			t.Add(table.Value{})
		case p.Type == model.Choice:
			t.Add(table.TextValue(p.Text(x)))
		case p.Type == model.Whole:
			t.Ints(int(x))
		default:
			t.Floats(x)
		}
		if l.hasEdges(p) {
			t.Floats(b.low.Of(p), b.high.Of(p))
		}
	}
	if b.approximate {
		return t.Ints(1).Add(table.IntValue(l.study.Seed))
	}
	return t.Ints(0).Add(table.IntValue(l.study.Seed))
}
