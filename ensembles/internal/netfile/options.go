package netfile

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/assemble"
	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/columns"
	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/formats"
	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/tabular"
)

// Options settle what a file leaves open. An empty field means detect.
type Options struct {
	Encoding string // --encoding
	tabular.Dialect
	Format                 string // --input-format
	EdgesSheet, NodesSheet string // --edges-sheet, --nodes-sheet

	// Columns are --source-column and the like. Attributes count as columns.
	Columns   columns.Flags
	Lengths   string  // --lengths
	MinLength float64 // --min-length, or 0

	// Choices are followed in place of the rules, and with no question asked.
	Choices Choices
}

// The values of --input-format and of --lengths.
var (
	Formats  = formats.Choices()
	Measures = []string{assemble.Euclidean, assemble.GreatCircle}
)

// checked returns the options with their choices in lower case, or an error
// for a choice that does not exist.
func (o Options) checked() (Options, error) {
	for _, c := range []struct {
		flag    string
		value   *string
		choices []string
	}{
		{"--delimiter", &o.Delimiter, tabular.Delimiters},
		{"--decimal", &o.Decimal, []string{"point", "comma"}},
		{"--header", &o.Header, []string{"yes", "no"}},
		{"--input-format", &o.Format, Formats},
		{"--lengths", &o.Lengths, Measures},
	} {
		*c.value = strings.ToLower(*c.value)
		if *c.value != "" && !slices.Contains(c.choices, *c.value) {
			return o, fmt.Errorf("%s is %q; choose one of %s", c.flag, *c.value, strings.Join(c.choices, ", "))
		}
	}
	switch {
	case o.Lengths != "" && o.Columns.Length != "" && !columns.IsNone(o.Columns.Length):
		return o, errors.New("--lengths and --length-column both give the lengths; keep one")
	case (o.Columns.X == "") != (o.Columns.Y == ""):
		return o, errors.New("--x-column and --y-column go together; give both")
	}
	return o, nil
}

// hasNewFlags reports whether the options shape the network in a way that the first release could not.
func (o Options) hasNewFlags() bool { return o.Lengths != "" || o.MinLength > 0 || o.Columns.X != "" }
