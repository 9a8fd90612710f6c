// Package catalog holds an ensemble of the user's networks: which files there are,
// how they fall into groups by the user's parameters, and what is known of each.
//
// A catalog holds no network. It reads every file once, to refuse a bad one before
// any work and to note its checksum and outline, and again when a realization needs
// it. A folder of results stores those notes as an index, beside a copy of each file.
package catalog

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/hyperc/hyperc/ensembles/internal/model"
	"github.com/hyperc/hyperc/ensembles/internal/netfile"
	"github.com/hyperc/hyperc/ensembles/internal/record"
)

// MaxRows is the most networks of a catalog.
const MaxRows = 100_000

// Catalog is the networks of a study. Once inspected, it is safe for concurrent use.
type Catalog struct {
	// Params is the user's parameters. They follow model.Params in Values, but for
	// a column n, which is model.N.
	Params []*model.Param
	Groups []*Group // in the order of their values
	// Notes say what was read, and Warnings what was guessed.
	Notes, Warnings []string

	// Generated says that a generator of Python has made the networks, and Stored that they come from an index.
	Generated, Stored bool

	columns []column
	rows    []*Row
	reading Reading
	// inspectedBy is the Reading.Key under which the rows got their outlines.
	inspectedBy string
	pairing     pairing
	files       files
	parsed      cache
}

// Reading says how the files become networks.
type Reading struct {
	netfile.Options
	ScaleDemand bool
	Key         string // a text that differs whenever the fields above do
}

// column is a parameter as the index holds it.
type column struct {
	Name string `json:"name"`
	Type kind   `json:"type"`
}

type kind string

const (
	whole   kind = "whole"
	decimal kind = "real"
	text    kind = "text"
)

// Row is one network.
type Row struct {
	Edges File `json:"edges"`
	Nodes File `json:"nodes,omitzero"`
	// Values has a text for each column: a model.Number, any text, or nothing.
	Values []string `json:"values,omitempty"`

	model.Outline `json:"outline"`
	Digest        record.Digest `json:"digest,string"`
	// Choices gave that digest. There are none if every release reads the files alike, or an older one wrote the index.
	Choices netfile.Choices `json:"choices,omitzero"`
	// Places holds its model.Places, unless those are its own order.
	Places File `json:"places,omitzero"`

	place string // in the user's table, for messages
}

// Group is the rows that agree in all parameters.
type Group struct {
	Rows   []*Row
	Values []float64 // for each of Params; NaN where the group has none
	// Key names the group by its values alone. Random streams depend on it.
	Key     string
	Outline model.Outline // of all its rows together

	digests  map[record.Digest]bool
	networks []int32 // by row; see Network
	distinct int
}

// Row returns the network of a realization.
func (g *Group) Row(realization int) *Row { return g.Rows[realization%len(g.Rows)] }

// Network numbers the different networks from 0, in the order of the rows, and returns that of a realization.
func (g *Group) Network(realization int) int32 { return g.networks[realization%len(g.Rows)] }

// Networks returns how many different ones there are.
func (g *Group) Networks() int { return g.distinct }

// Repeats reports whether two of so many realizations have one network.
func (g *Group) Repeats(realizations int) bool {
	return int(g.Network(realizations-1)) < realizations-1 // the numbers fall behind at the first repeat
}

// Holds reports whether any row is the network of a record with this digest, whatever places it had then.
func (g *Group) Holds(digest record.Digest) bool { return g.digests[digest>>placesBits] }

// Agents returns the number of nodes of every row, or NaN if they differ.
func (g *Group) Agents() float64 {
	if slices.ContainsFunc(g.Rows, func(r *Row) bool { return r.Outline.Nodes != g.Outline.Nodes }) {
		return math.NaN()
	}
	return float64(g.Outline.Nodes)
}

// Rows returns the number of networks.
func (c *Catalog) Rows() int { return len(c.rows) }

// group makes Params and Groups from the columns and the rows.
func (c *Catalog) group() {
	c.Params, c.Groups = nil, nil
	next := len(model.Params)
	for i, col := range c.columns {
		if col.Name == model.N.Name {
			c.Params = append(c.Params, model.N)
		} else {
			c.Params, next = append(c.Params, c.newParam(i).At(next)), next+1
		}
	}
	byKey := map[string]*Group{}
	for _, row := range c.rows {
		key := c.key(row)
		if byKey[key] == nil {
			byKey[key] = &Group{Key: key, Values: c.values(row)}
			c.Groups = append(c.Groups, byKey[key])
		}
		byKey[key].Rows = append(byKey[key].Rows, row)
	}
	slices.SortFunc(c.Groups, func(g, h *Group) int { return slices.Compare(g.Values, h.Values) })
}

func (c *Catalog) newParam(i int) model.Param {
	p := model.Param{Name: c.columns[i].Name, Type: model.Real}
	switch c.columns[i].Type {
	case whole:
		p.Type = model.Whole
	case text:
		p.Type = model.Choice
		for _, row := range c.rows {
			if row.Values[i] != "" {
				p.Options = append(p.Options, model.Option{Name: row.Values[i]})
			}
		}
		slices.SortFunc(p.Options, func(a, b model.Option) int { return compareNames(a.Name, b.Name) })
		p.Options = slices.CompactFunc(p.Options, func(a, b model.Option) bool { return a.Name == b.Name })
	}
	return p
}

func (c *Catalog) values(row *Row) []float64 {
	values := slices.Repeat([]float64{math.NaN()}, len(c.Params))
	for i, value := range row.Values {
		switch p := c.Params[i]; {
		case value == "":
		case p.Type == model.Choice:
			option, _ := slices.BinarySearchFunc(p.Options, value, func(o model.Option, name string) int {
				return compareNames(o.Name, name)
			})
			values[i] = float64(option)
		default:
			values[i], _ = strconv.ParseFloat(value, 64) // it was checked on reading
		}
	}
	return values
}

// key returns "name"="value"; for each parameter that the row has, in the order of
// the names. It must never change.
func (c *Catalog) key(row *Row) string {
	var pairs []string
	for i, value := range row.Values {
		if value != "" {
			pairs = append(pairs, strconv.QuoteToASCII(c.columns[i].Name)+"="+strconv.QuoteToASCII(value)+";")
		}
	}
	slices.Sort(pairs)
	return strings.Join(pairs, "")
}

// compareNames orders texts by their characters, but runs of digits by their value,
// so that net2 comes before net10.
func compareNames(a, b string) int {
	for x, y := a, b; x != "" || y != ""; {
		var p, q string
		p, x = cutToken(x)
		q, y = cutToken(y)
		if isDigit(p) && isDigit(q) {
			p, q = strings.TrimLeft(p, "0"), strings.TrimLeft(q, "0")
			if len(p) != len(q) {
				return cmp.Compare(len(p), len(q))
			}
		}
		if p != q {
			return cmp.Compare(p, q)
		}
	}
	return cmp.Compare(a, b)
}

// cutToken takes a run of digits, or else one byte, from the start of a text.
func cutToken(text string) (token, rest string) {
	size := max(len(text)-len(strings.TrimLeft(text, "0123456789")), min(len(text), 1))
	return text[:size], text[size:]
}

func isDigit(token string) bool { return token != "" && token[0] >= '0' && token[0] <= '9' }
