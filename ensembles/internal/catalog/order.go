package catalog

import "fmt"

// OrderMismatch describes a node that has different places in two networks which paired would pair: those that one
// realization has in two groups. It returns nothing if there is none. A stored catalog is opened often, so of that it
// reads only the first 16 MB, and a worker reads none.
func (c *Catalog) OrderMismatch() string {
	type place struct {
		row   *Row
		index int
	}
	budget := int64(16 << 20)
	for realization, more := 0, len(c.Groups) > 1 && c.files.OnDisk; more; realization++ {
		places := map[string]place{}
		more = false
		for _, g := range c.Groups {
			row := g.Row(realization)
			more = more || realization+1 < len(g.Rows)
			data, err := c.Network(row)
			if err != nil || budget < 0 {
				return "" // the realization that needs the network will tell of the error
			} else if row.Edges.stored {
				budget -= row.Edges.Size + row.Nodes.Size
			}
			for i, id := range data.IDs {
				if first, seen := places[id]; !seen {
					places[id] = place{row, i}
				} else if first.index != i {
					return fmt.Sprintf("%.60q is node %d of %s and node %d of %s", id, first.index+1, first.row.Edges.Name, i+1, row.Edges.Name)
				}
			}
		}
	}
	return ""
}
