package netfile

import (
	"slices"
	"strconv"
)

var (
	agentRole    = role{names: []string{"agent", "id"}}
	supplierRole = role{names: []string{"supplier"}}
	pTRole       = role{names: []string{"pt"}}
	legRole      = role{names: []string{"leg"}}
)

// ReadState reads a saved state, and returns the index of each node's supplier.
//
// The table has the columns agent (or id) and supplier. If it has p_t, only the
// rows at pT count. If it has leg, only the rows of that leg count, and -1
// picks the first that has rows at pT. Each of ids must then appear once.
func ReadState(src Source, ids []string, pT float64, leg int) (suppliers []int32, err error) {
	f, err := open(src, "", "")
	if err != nil {
		return nil, err
	}
	s, err := openSheet(f, subject{ids: 2, heads: func(cells []string) bool { return supplierRole.find(cells) != absent }}, Options{})
	if err != nil {
		return nil, err
	}
	columns := [2]int{agentRole.find(s.names), supplierRole.find(s.names)}
	if slices.Contains(columns[:], absent) {
		return nil, f.errorf(0, "a state needs the columns agent and supplier, but %s", s.listColumns())
	}
	filters := []*stateFilter{
		{name: "p_t", column: pTRole.find(s.names), want: pT},
		{name: "leg", column: legRole.find(s.names), want: float64(leg), open: leg < 0},
	}
	filters = slices.DeleteFunc(filters, func(c *stateFilter) bool { return c.column == absent })
	for _, c := range filters {
		s.numeric = append(s.numeric, c.column)
	}
	nodes := indexOf(ids)
	suppliers = slices.Repeat([]int32{absent}, len(ids))
	err = s.each(func(r *row) error {
		for _, c := range filters {
			if ok, err := c.admits(s, r); !ok {
				return err
			}
		}
		var pair [2]int32
		for i, column := range columns {
			id, err := s.id(r, column)
			if err != nil {
				return err
			}
			var ok bool
			if pair[i], ok = nodes.find(id); !ok {
				return f.errorf(r.line, "the node %s is not in the network; use the network that the state was saved from", quote(id))
			}
		}
		if suppliers[pair[0]] != absent {
			return f.errorf(r.line, "the agent %s is repeated; a state gives each agent one supplier", quote(ids[pair[0]]))
		}
		suppliers[pair[0]] = pair[1]
		return nil
	})
	if err != nil {
		return nil, err
	}
	for _, c := range filters {
		if !c.matched && c.others != nil {
			return nil, f.errorf(0, "has no state at %s %v; choose one of %s", c.name, c.want, list(c.others))
		}
	}
	if i := slices.Index(suppliers, absent); i >= 0 {
		return nil, f.errorf(0, "has no row for the agent %s; a state gives every agent a supplier", quote(ids[i]))
	}
	return suppliers, nil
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

func (c *stateFilter) admits(s *sheet, r *row) (bool, error) {
	if r.cell(c.column) == "" && c.name == "p_t" {
		return false, nil // an infinite p_t is written as null
	}
	value, err := s.number(r, c.column)
	if err != nil {
		return false, err
	}
	if c.open {
		c.want, c.open = value, false
	}
	if value == c.want {
		c.matched = true
	} else if !c.matched && len(c.others) <= listed {
		if text := strconv.FormatFloat(value, 'g', -1, 64); !slices.Contains(c.others, text) {
			c.others = append(c.others, text)
		}
	}
	return value == c.want, nil
}
