package netfile

import (
	"fmt"
	"slices"
	"strings"
)

// Options settle what a file leaves open. An empty field means detect.
//
// A column is given by its name, in any case, or by its position from 1. All
// but the source, target and id columns can be "none". Attributes in GraphML
// and GML count as columns.
type Options struct {
	Encoding  string // --encoding
	Delimiter string // --delimiter: comma, semicolon, tab, space, pipe
	Decimal   string // --decimal: point, comma
	Header    string // --header: yes, no
	Format    string // --input-format: table, graphml, gml, pajek, mtx

	SourceColumn string // --source-column
	TargetColumn string // --target-column
	LengthColumn string // --length-column

	IDColumn     string // --id-column
	BColumn      string // --b-column
	DemandColumn string // --demand-column
	SlopeColumn  string // --slope-column
}

// checked returns the options with their choices in lower case, or an error
// for a choice that does not exist.
func (o Options) checked() (Options, error) {
	for _, c := range []struct {
		flag    string
		value   *string
		choices []string
	}{
		{"--delimiter", &o.Delimiter, []string{"comma", "semicolon", "tab", "space", "pipe"}},
		{"--decimal", &o.Decimal, []string{"point", "comma"}},
		{"--header", &o.Header, []string{"yes", "no"}},
		{"--input-format", &o.Format, []string{"table", "graphml", "gml", "pajek", "mtx"}},
	} {
		*c.value = strings.ToLower(*c.value)
		if *c.value != "" && !slices.Contains(c.choices, *c.value) {
			return o, fmt.Errorf("%s is %q; choose one of %s", c.flag, *c.value, strings.Join(c.choices, ", "))
		}
	}
	return o, nil
}

// checkNodeColumns refuses a choice of node column that no file answered.
func (o Options) checkNodeColumns(net *Network, edges *file) error {
	for _, v := range nodeValues(net, o) {
		if v.choice != "" && !isNone(v.choice) && *v.values == nil {
			return edges.errorf(0, "has no node values for %s %s; give a table of nodes with --nodes", v.flag, v.choice)
		}
	}
	return nil
}

func isNone(choice string) bool { return strings.EqualFold(choice, "none") }
