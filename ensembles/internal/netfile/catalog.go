package netfile

import (
	"errors"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/tabular"
	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/textfile"
)

// Catalog is a table with a row for each network of an ensemble.
type Catalog struct {
	Places       []string // of the rows, for messages
	Edges, Nodes []string // the files of each row; an entry of Nodes may be empty
	Params       []CatalogColumn
	Notes        []string
}

// CatalogColumn is a parameter, with a value for each row.
type CatalogColumn struct {
	Name    string
	Texts   []string  // empty for a missing value
	Numbers []float64 // NaN for a missing value; nil unless all others are numbers
	Whole   bool      // they are all written as whole numbers
}

var (
	// rowIndex matches the names of the columns in which pandas and R number the rows.
	rowIndex     = regexp.MustCompile(`^(|Unnamed: \d+|__index_level_\d+__|X?\.\.\.1)$`)
	plainInteger = regexp.MustCompile(`^[-+]?\d+$`)
	zeroPadded   = regexp.MustCompile(`^0\d+$`)
)

// ReadCatalog reads a catalog of at most maxRows rows. Of the options it uses Encoding
// and, where the table leaves that open, Decimal.
func ReadCatalog(src Source, opt Options, maxRows int) (*Catalog, error) {
	c, err := readCatalog(src, Options{Encoding: opt.Encoding}, maxRows)
	if errors.Is(err, tabular.ErrDecimal) && opt.Decimal != "" {
		return readCatalog(src, Options{Encoding: opt.Encoding, Dialect: tabular.Dialect{Decimal: opt.Decimal}}, maxRows)
	}
	return c, err
}

func readCatalog(src Source, opt Options, maxRows int) (*Catalog, error) {
	t, err := openCatalog(src, opt)
	if err != nil {
		return nil, err
	}
	c := new(Catalog)
	var rows []tabular.Row
	err = t.Each(func(r *tabular.Row) error {
		if len(rows) == maxRows {
			return t.Errorf(r.Line, "more than the limit of %d networks", maxRows)
		}
		rows, c.Places = append(rows, tabular.Row{Line: r.Line, Cells: slices.Clone(r.Cells)}), append(c.Places, t.Place(r.Line))
		return nil
	})
	if err != nil {
		return nil, err
	} else if len(rows) == 0 {
		return nil, t.Errorf(0, "lists no network; give each a row below the header")
	}
	for column := range t.Names {
		if holdsNumbers(rows, column) {
			t.Numeric = append(t.Numeric, column)
		}
	}
	c.Nodes = make([]string, len(rows))
	for column := range t.Names {
		if err := c.addColumn(t, rows, column); err != nil {
			return nil, err
		}
	}
	c.Notes = t.Notes
	return c, nil
}

func openCatalog(src Source, opt Options) (*tabular.Table, error) {
	const form = "a catalog is a table with the column edges, and optionally nodes, which hold the paths of files"
	heads := func(cells []string, _ *tabular.Row) bool {
		return slices.ContainsFunc(cells, func(name string) bool { return strings.EqualFold(name, "edges") })
	}
	t, err := openTable(src, opt, tabular.Subject{IDs: 1, Heads: heads}, []string{"catalog"}, form+"; one network goes to --edges")
	if err == nil && !heads(t.Names, nil) {
		return nil, t.Errorf(0, "%s, but it begins with no such header", form)
	}
	return t, err
}

func (c *Catalog) addColumn(t *tabular.Table, rows []tabular.Row, column int) error {
	p := CatalogColumn{Name: t.Text(&tabular.Row{Cells: t.Names}, column)}
	for i := range rows {
		p.Texts = append(p.Texts, t.Text(&rows[i], column))
	}
	sameName := func(name string) bool { return strings.EqualFold(name, p.Name) }
	switch {
	case rowIndex.MatchString(p.Name):
		if slices.ContainsFunc(p.Texts, func(text string) bool { return text != "" }) {
			t.Notef("passed over column %d, which has no name.", column+1)
		}
	case slices.ContainsFunc(t.Names[:column], sameName):
		return t.Errorf(0, "has %s twice; rename or remove one", t.Title(column))
	case sameName("edges"):
		if i := slices.Index(p.Texts, ""); i >= 0 {
			return t.Errorf(rows[i].Line, "no file in %s; fill it in or remove the row", t.Title(column))
		}
		c.Edges = p.Texts
	case sameName("nodes"):
		for i, text := range p.Texts {
			if !tabular.IsMissing(text) {
				c.Nodes[i] = text
			}
		}
	default:
		p.Name = norm.NFC.String(p.Name)
		for i, text := range p.Texts {
			p.Texts[i] = norm.NFC.String(text)
		}
		err := p.parseNumbers(t, rows, column)
		c.Params = append(c.Params, p)
		return err
	}
	return nil
}

// holdsNumbers reports whether a column has nothing but numbers and gaps. Codes such
// as 007 are text, and so is a column that holds infinity or too many digits.
func holdsNumbers(rows []tabular.Row, column int) bool {
	return !slices.ContainsFunc(rows, func(r tabular.Row) bool {
		text := r.Cell(column)
		if plainInteger.MatchString(text) {
			x, err := strconv.ParseInt(text, 10, 64)
			return err != nil || max(x, -x) > 1<<53 || zeroPadded.MatchString(text)
		}
		return !tabular.IsNumber(text) && (!tabular.IsMissing(text) || strings.HasSuffix(strings.ToLower(text), "inf"))
	}) && slices.ContainsFunc(rows, func(r tabular.Row) bool { return tabular.IsNumber(r.Cell(column)) })
}

func (p *CatalogColumn) parseNumbers(t *tabular.Table, rows []tabular.Row, column int) error {
	if !slices.Contains(t.Numeric, column) {
		i := slices.IndexFunc(p.Texts, func(text string) bool { return text != "" && !tabular.IsNumber(text) })
		if i >= 0 && slices.ContainsFunc(p.Texts, tabular.IsNumber) {
			t.Notef("took %s as text, because %s on line %d is no number.", t.Title(column), textfile.Quote(p.Texts[i]), rows[i].Line)
		}
		return nil
	}
	p.Numbers, p.Whole = slices.Repeat([]float64{math.NaN()}, len(rows)), true
	for i := range rows {
		if text := rows[i].Cell(column); !tabular.IsMissing(text) {
			x, err := t.Number(&rows[i], column, "correct it")
			if err != nil {
				return err
			}
			p.Numbers[i], p.Whole = x+0, p.Whole && plainInteger.MatchString(text) // −0 + 0 is 0
		}
	}
	return nil
}
