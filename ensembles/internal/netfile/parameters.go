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

// Parameters is a table whose columns are the user's to name.
type Parameters struct {
	Places []string // of the rows, for messages
	Params []Parameter
	Notes  []string
}

// Parameter is a column, with a value for each row.
type Parameter struct {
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

// parameterTable describes one use of a table of parameters.
type parameterTable struct {
	sheet, rowNoun string
	heads          []string // the names of which the header has one or more
	form, advice   string   // what the table must be, and what to do with another kind of file
	maxRows        int
	texts          []string // the columns that hold text, even if it reads as numbers
	// take is offered each column before it becomes a Parameter. It may be nil.
	take func(t *tabular.Table, rows []tabular.Row, column int, p Parameter) (taken bool, err error)
}

// ReadPoints reads a table of at most maxRows points, whose header has one of the names or more.
// It uses the options as ReadCatalog does, and Delimiter unless that fails, since it may be meant for other files.
func ReadPoints(src Source, opt Options, names []string, maxRows int) (*Parameters, error) {
	use := parameterTable{
		sheet: "points", rowNoun: "point", heads: names, maxRows: maxRows,
		form: "points is a table with a column for each model parameter that it sets, such as n, q_rew or a",
	}
	return use.readDelimited(src, opt)
}

// ReadScenarios reads a table of at most maxRows changes, and uses the options as ReadPoints does. Names and ids stay text.
func ReadScenarios(src Source, opt Options, maxRows int) (*Parameters, error) {
	use := parameterTable{
		sheet: "scenarios", rowNoun: "change", heads: []string{"scenario", "change"}, maxRows: maxRows,
		texts: []string{"scenario", "change", "node", "other"},
		form:  "scenarios is a table with the columns scenario, change, node, other and value",
	}
	return use.readDelimited(src, opt)
}

// IsMissing reports whether a cell holds nothing, or a mark for that such as NA.
func IsMissing(cell string) bool { return tabular.IsMissing(cell) }

func (use parameterTable) readDelimited(src Source, opt Options) (*Parameters, error) {
	if opt.Delimiter != "" {
		given := Options{Encoding: opt.Encoding, Dialect: tabular.Dialect{Delimiter: opt.Delimiter, Decimal: opt.Decimal}}
		if table, err := use.readAs(src, given); err == nil {
			return table, nil
		}
	}
	return use.read(src, opt)
}

func (use parameterTable) read(src Source, opt Options) (*Parameters, error) {
	table, err := use.readAs(src, Options{Encoding: opt.Encoding})
	if errors.Is(err, tabular.ErrDecimal) && opt.Decimal != "" {
		return use.readAs(src, Options{Encoding: opt.Encoding, Dialect: tabular.Dialect{Decimal: opt.Decimal}})
	}
	return table, err
}

func (use parameterTable) readAs(src Source, opt Options) (*Parameters, error) {
	t, err := use.open(src, opt)
	if err != nil {
		return nil, err
	}
	table := new(Parameters)
	var rows []tabular.Row
	err = t.Each(func(r *tabular.Row) error {
		if len(rows) == use.maxRows {
			return t.Errorf(r.Line, "more than the limit of %d %ss", use.maxRows, use.rowNoun)
		}
		rows = append(rows, tabular.Row{Line: r.Line, Cells: slices.Clone(r.Cells)})
		table.Places = append(table.Places, t.Place(r.Line))
		return nil
	})
	if err != nil {
		return nil, err
	} else if len(rows) == 0 {
		return nil, t.Errorf(0, "lists no %s; give each a row below the header", use.rowNoun)
	}
	for column, name := range t.Names {
		if !use.isText(name) && holdsNumbers(rows, column) {
			t.Numeric = append(t.Numeric, column)
		}
	}
	for column := range t.Names {
		if err := use.addColumn(table, t, rows, column); err != nil {
			return nil, err
		}
	}
	table.Notes = t.Notes
	return table, nil
}

func (use parameterTable) isText(column string) bool {
	return slices.Contains(use.texts, strings.ToLower(column))
}

func (use parameterTable) open(src Source, opt Options) (*tabular.Table, error) {
	heads := func(cells []string, _ *tabular.Row) bool {
		return slices.ContainsFunc(cells, func(cell string) bool {
			return slices.ContainsFunc(use.heads, func(name string) bool { return strings.EqualFold(cell, name) })
		})
	}
	t, err := openTable(src, opt, tabular.Subject{IDs: 1, Heads: heads}, []string{use.sheet}, use.form+use.advice)
	if err == nil && !heads(t.Names, nil) {
		return nil, t.Errorf(0, "%s, but it begins with no such header", use.form)
	}
	return t, err
}

func (use parameterTable) addColumn(table *Parameters, t *tabular.Table, rows []tabular.Row, column int) error {
	p := Parameter{Name: t.Text(&tabular.Row{Cells: t.Names}, column)}
	for i := range rows {
		p.Texts = append(p.Texts, t.Text(&rows[i], column))
	}
	switch {
	case rowIndex.MatchString(p.Name):
		if slices.ContainsFunc(p.Texts, func(text string) bool { return text != "" }) {
			t.Notef("passed over column %d, which has no name.", column+1)
		}
		return nil
	case slices.ContainsFunc(t.Names[:column], func(name string) bool { return strings.EqualFold(name, p.Name) }):
		return t.Errorf(0, "has %s twice; rename or remove one", t.Title(column))
	case use.take != nil:
		if taken, err := use.take(t, rows, column, p); taken {
			return err
		}
	}
	p.Name = norm.NFC.String(p.Name)
	for i, text := range p.Texts {
		p.Texts[i] = norm.NFC.String(text)
	}
	var err error
	if !use.isText(p.Name) {
		err = p.parseNumbers(t, rows, column)
	}
	table.Params = append(table.Params, p)
	return err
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

func (p *Parameter) parseNumbers(t *tabular.Table, rows []tabular.Row, column int) error {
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
