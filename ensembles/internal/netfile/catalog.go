package netfile

import (
	"slices"
	"strings"

	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/tabular"
)

// Catalog is a table with a row for each network of an ensemble.
type Catalog struct {
	*Parameters
	Edges, Nodes []string // the files of each row; an entry of Nodes may be empty
}

// ReadCatalog reads a catalog of at most maxRows rows. Of the options it uses Encoding
// and, where the table leaves that open, Decimal.
func ReadCatalog(src Source, opt Options, maxRows int) (_ *Catalog, err error) {
	c := new(Catalog)
	c.Parameters, err = parameterTable{
		sheet: "catalog", rowNoun: "network", heads: []string{"edges"}, maxRows: maxRows, take: c.takeFiles,
		form:   "a catalog is a table with the column edges, and optionally nodes, which hold the paths of files",
		advice: "; one network goes to --edges",
	}.read(src, opt)
	if err != nil {
		return nil, err
	}
	if c.Nodes == nil {
		c.Nodes = make([]string, len(c.Edges))
	}
	return c, nil
}

// takeFiles takes the columns that name files.
func (c *Catalog) takeFiles(t *tabular.Table, rows []tabular.Row, column int, p Parameter) (taken bool, err error) {
	switch {
	case strings.EqualFold(p.Name, "edges"):
		if i := slices.Index(p.Texts, ""); i >= 0 {
			return true, t.Errorf(rows[i].Line, "no file in %s; fill it in or remove the row", t.Title(column))
		}
		c.Edges = p.Texts
	case strings.EqualFold(p.Name, "nodes"):
		c.Nodes = make([]string, len(rows))
		for i, text := range p.Texts {
			if !tabular.IsMissing(text) {
				c.Nodes[i] = text
			}
		}
	default:
		return false, nil
	}
	return true, nil
}
