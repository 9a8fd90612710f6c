package catalog

import (
	"encoding/csv"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/hyperc/hyperc/ensembles/internal/model"
)

// Keep drops all groups but those that a choice names. The choice is pairs such as
// m=2, written like a line of CSV. A group must match one pair for each name in it.
func (c *Catalog) Keep(choice string) error {
	reader := csv.NewReader(strings.NewReader(norm.NFC.String(choice)))
	reader.TrimLeadingSpace = true
	pairs, err := reader.Read()
	if err != nil {
		return errors.New(`takes pairs such as m=2,radius=0.1, with a pair in double quotes if it holds a comma`)
	}
	wanted := make([][]string, len(c.columns))
	for _, pair := range pairs {
		i, value, err := c.parsePair(pair)
		if err != nil {
			return err
		}
		wanted[i] = append(wanted[i], value)
	}
	c.rows = slices.DeleteFunc(c.rows, func(row *Row) bool {
		for i, values := range wanted {
			if values != nil && !slices.Contains(values, row.Values[i]) {
				return true
			}
		}
		return false
	})
	if len(c.rows) == 0 {
		return errors.New("no network of the catalog has all these values")
	}
	if c.group(); c.files.byChecksum != nil { // it has been inspected
		c.summarize()
	}
	return nil
}

func (c *Catalog) parsePair(pair string) (column int, value string, err error) {
	var names []string
	for i, col := range c.columns {
		names = append(names, col.Name)
		value, found := strings.CutPrefix(pair, col.Name+"=")
		if !found {
			continue
		}
		if x, err := strconv.ParseFloat(value, 64); err == nil && col.Type != text {
			value = model.Number(x)
		}
		if !slices.ContainsFunc(c.rows, func(row *Row) bool { return row.Values[i] == value }) {
			return 0, "", fmt.Errorf("no network of the catalog has %q; its first group is %s", pair, c.Choice(c.Groups[0]))
		}
		return i, value, nil
	}
	if len(names) == 0 {
		return 0, "", errors.New("the catalog has no parameters, so it is one group")
	}
	return 0, "", fmt.Errorf("%q is not NAME=VALUE for a parameter of the catalog, which has %s", pair, strings.Join(names, ", "))
}

// Choice returns the text with which Keep keeps only g.
func (c *Catalog) Choice(g *Group) string {
	var pairs []string
	for i, col := range c.columns {
		pairs = append(pairs, col.Name+"="+g.Rows[0].Values[i])
	}
	var line strings.Builder
	_ = csv.NewWriter(&line).WriteAll([][]string{pairs}) // a Builder takes everything
	return strings.TrimSuffix(line.String(), "\n")
}
