package catalog

import (
	"fmt"

	"github.com/hyperc/hyperc/ensembles/internal/model"
)

// OrderMismatch describes a node, or an edge, that has different places in two networks which paired would pair: those
// that one realization has in two groups. It returns nothing if there is none. A stored catalog is opened often, so of that
// it reads only the first rereadBytes, and a worker reads none.
func (c *Catalog) OrderMismatch(ofNodes, ofEdges bool) string {
	budget := int64(rereadBytes)
	for realization, more := 0, len(c.Groups) > 1 && c.files.OnDisk; more; realization++ {
		places := firstPlaces{}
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
			if mismatch := places.compare(row, data, ofNodes, ofEdges); mismatch != "" {
				return mismatch
			}
		}
	}
	return ""
}

// firstPlaces holds where each edge was first seen, by its ends in order, and each node, by its id alone.
type firstPlaces map[[2]string]place

type place struct {
	row   *Row
	index int
}

func (p firstPlaces) compare(row *Row, data *model.NetworkData, ofNodes, ofEdges bool) string {
	moved := func(key [2]string, index int) bool {
		if _, seen := p[key]; !seen {
			p[key] = place{row, index}
		}
		return p[key].index != index
	}
	where := func(noun string, key [2]string, index int) string {
		return fmt.Sprintf("%s %d of %s and %[1]s %[4]d of %s", noun, p[key].index+1, p[key].row.Edges.Name, index+1, row.Edges.Name)
	}
	for i := 0; ofNodes && i < len(data.IDs); i++ {
		if key := [2]string{data.IDs[i]}; moved(key, i) {
			return fmt.Sprintf("%.60q is %s", key[0], where("node", key, i))
		}
	}
	for i := 0; ofEdges && i < len(data.Graph.Edges); i++ {
		u, v := data.IDs[data.Graph.Edges[i][0]], data.IDs[data.Graph.Edges[i][1]]
		if key := [2]string{min(u, v), max(u, v)}; moved(key, i) {
			return fmt.Sprintf("%.60q to %.60q is %s", u, v, where("edge", key, i))
		}
	}
	return ""
}
