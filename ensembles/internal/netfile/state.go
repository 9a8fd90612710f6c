package netfile

import (
	"slices"
	"strconv"

	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/assemble"
	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/columns"
	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/tabular"
	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/textfile"
)

var (
	agentRole    = columns.Role{Names: []string{"agent", "id"}}
	supplierRole = columns.Role{Names: []string{"supplier"}}
	pTRole       = columns.Role{Names: []string{"pt"}}
	legRole      = columns.Role{Names: []string{"leg"}}
)

// ReadState reads a saved state, and returns the index of each node's supplier.
//
// The table has the columns agent (or id) and supplier. If it has p_t, only the
// rows at pT count. If it has leg, only the rows of that leg count, and -1
// picks the first that has rows at pT. Each of ids must then appear once.
func ReadState(src Source, ids []string, pT float64, leg int) (suppliers []int32, err error) {
	t, err := openState(src)
	if err != nil {
		return nil, err
	}
	pairColumns := [2]int{agentRole.Find(t.Names), supplierRole.Find(t.Names)}
	if slices.Contains(pairColumns[:], columns.Absent) {
		return nil, t.Errorf(0, "a state needs the columns agent and supplier, but %s", t.ListColumns())
	}
	filters := []*stateFilter{
		{name: "p_t", column: pTRole.Find(t.Names), want: pT},
		{name: "leg", column: legRole.Find(t.Names), want: float64(leg), open: leg < 0},
	}
	filters = slices.DeleteFunc(filters, func(c *stateFilter) bool { return c.column == columns.Absent })
	for _, c := range filters {
		t.Numeric = append(t.Numeric, c.column)
	}
	find := assemble.Finder(ids)
	suppliers = slices.Repeat([]int32{columns.Absent}, len(ids))
	err = t.Each(func(r *tabular.Row) error {
		for _, c := range filters {
			if ok, err := c.admits(t, r); !ok {
				return err
			}
		}
		var pair [2]int32
		for i, column := range pairColumns {
			id, err := t.ID(r, column)
			if err != nil {
				return err
			}
			var ok bool
			if pair[i], ok = find(id); !ok {
				return t.Errorf(r.Line, "the node %s is not in the network; use the network that the state was saved from", textfile.Quote(id))
			}
		}
		if suppliers[pair[0]] != columns.Absent {
			return t.Errorf(r.Line, "the agent %s is repeated; a state gives each agent one supplier", textfile.Quote(ids[pair[0]]))
		}
		suppliers[pair[0]] = pair[1]
		return nil
	})
	if err != nil {
		return nil, err
	}
	for _, c := range filters {
		if !c.matched && c.others != nil {
			return nil, t.Errorf(0, "has no state at %s %v; choose one of %s", c.name, c.want, textfile.List(c.others))
		}
	}
	if i := slices.Index(suppliers, columns.Absent); i >= 0 {
		return nil, t.Errorf(0, "has no row for the agent %s; a state gives every agent a supplier", textfile.Quote(ids[i]))
	}
	return suppliers, nil
}

// IsTracedState reports whether a state has the column via, as that of a trace does.
func IsTracedState(src Source) bool {
	t, err := openState(src)
	return err == nil && slices.Contains(t.Names, "via")
}

func openState(src Source) (*tabular.Table, error) {
	heads := func(cells []string, _ *tabular.Row) bool { return supplierRole.In(cells...) }
	about := tabular.Subject{IDs: 2, Heads: heads, Unmistakable: columns.Unmistakable}
	return openTable(src, Options{}, about, []string{"state", "states"}, "a state is a table with the columns agent and supplier")
}

// stateFilter keeps the rows that have one value in a column.
type stateFilter struct {
	name    string
	column  int
	want    float64
	open    bool // the first row sets want
	matched bool
	others  []string // the first few values passed over
}

func (c *stateFilter) admits(t *tabular.Table, r *tabular.Row) (bool, error) {
	if r.Cell(c.column) == "" && c.name == "p_t" {
		return false, nil // an infinite p_t is written as null
	}
	value, err := t.Number(r, c.column, "correct it")
	if err != nil {
		return false, err
	}
	if c.open {
		c.want, c.open = value, false
	}
	if value == c.want {
		c.matched = true
	} else if !c.matched && len(c.others) <= textfile.Listed {
		if text := strconv.FormatFloat(value, 'g', -1, 64); !slices.Contains(c.others, text) {
			c.others = append(c.others, text)
		}
	}
	return value == c.want, nil
}
