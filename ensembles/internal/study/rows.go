package study

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/hyperc/hyperc/ensembles/internal/model"
	"github.com/hyperc/hyperc/ensembles/internal/netfile"
)

// This file reads the rows of the keys points and scenarios, from YAML or from a table, as text.

// textRow is a row as the user gave it.
type textRow struct {
	place string // for messages
	line  int    // in a file of YAML, or else 0
	cells []textCell
}

type textCell struct {
	column string
	text   string // empty for no value
	number bool
}

// tableKey describes a key whose value is rows.
type tableKey struct {
	form    string // what it takes
	maxRows int
	rowNoun string
	words   []string // values that stand in place of rows
	read    func(src netfile.Source, opt netfile.Options, maxRows int) (*netfile.Parameters, error)
}

var tableKeys = map[string]tableKey{
	"points": {
		form:    "takes a table's file, or a list of mappings such as [{n: 100, q_rew: 0.1}, {n: 200, q_rew: 0.05}]",
		maxRows: MaxPoints, rowNoun: "points", read: readPoints,
	},
	"scenarios": {
		form: "takes each-edge, each-node, a table's file, or a list of mappings such as " +
			"[{scenario: subsidy, change: shift_b, node: 7, value: -0.1}]",
		maxRows: maxChanges, rowNoun: "rows", words: []string{eachEdge, eachNode}, read: netfile.ReadScenarios,
	},
}

func readPoints(src netfile.Source, opt netfile.Options, maxRows int) (*netfile.Parameters, error) {
	var names []string
	for _, p := range model.Params {
		names = append(names, p.Name)
	}
	return netfile.ReadPoints(src, opt, names, maxRows)
}

// yamlRows reads a list of mappings from the file of this name.
func (k tableKey) yamlRows(name string, list *yaml.Node) ([]textRow, error) {
	if list.Kind != yaml.SequenceNode || len(list.Content) == 0 {
		return nil, errors.New(k.form)
	} else if len(list.Content) > k.maxRows {
		return nil, fmt.Errorf("more than the limit of %d %s", k.maxRows, k.rowNoun)
	}
	rows := make([]textRow, len(list.Content))
	for i, mapping := range list.Content {
		row := &rows[i]
		row.place, row.line = fmt.Sprintf("%s, row %d", name, i+1), mapping.Line
		if mapping = resolve(mapping); mapping.Kind != yaml.MappingNode {
			return nil, errors.New(k.form)
		}
		for pair := range slices.Chunk(mapping.Content, 2) {
			value := resolve(pair[1])
			cell := textCell{pair[0].Value, value.Value, value.Tag == "!!int" || value.Tag == "!!float"}
			switch {
			case value.Kind != yaml.ScalarNode:
				return nil, fmt.Errorf("%s: %s takes one value in a row; to scan it, make it a key of the study", row.place, cell.column)
			case slices.ContainsFunc(row.cells, func(c textCell) bool { return c.column == cell.column }):
				return nil, fmt.Errorf("%s: %s is given twice", row.place, cell.column)
			case value.Tag == "!!null":
				cell.text = ""
			}
			row.cells = append(row.cells, cell)
		}
	}
	return rows, nil
}

// loadRows gives the last entry for each of tableKeys its rows, if it names a file or is a flag. It returns
// what the reader has assumed.
func loadRows(entries []entry, read func(path string) ([]byte, error)) (notes []string, err error) {
	var options netfile.Options
	for key, option := range map[string]*string{"encoding": &options.Encoding, "delimiter": &options.Delimiter, "decimal": &options.Decimal} {
		if given := lastEntry(entries, key); given != nil {
			*option = given.scalar
		}
	}
	for _, name := range slices.Sorted(maps.Keys(tableKeys)) {
		if e, key := lastEntry(entries, name), tableKeys[name]; e != nil && e.rows == nil && !slices.Contains(key.words, e.scalar) {
			more, err := key.load(e, options, read)
			if err != nil {
				return nil, e.errorf("%w", err)
			}
			notes = append(notes, more...)
		}
	}
	return notes, nil
}

func (k tableKey) load(e *entry, options netfile.Options, read func(path string) ([]byte, error)) (notes []string, err error) {
	switch src := (netfile.Source{Name: e.path(e.scalar)}); {
	case e.scalar == "":
		err = errors.New(k.form)
	case strings.HasPrefix(e.scalar, "["):
		e.rows, err = k.parseRows("the list", []byte(e.scalar))
	default:
		if src.Data, err = read(src.Name); err == nil {
			e.rows, notes, err = k.fileRows(src, options)
		} else if k.words != nil && filepath.Ext(src.Name) == "" {
			err = fmt.Errorf("%w%s", err, Suggest("%s", e.scalar, k.words))
		}
	}
	return notes, err
}

func lastEntry(entries []entry, key string) *entry {
	for i := range slices.Backward(entries) {
		if entries[i].key == key {
			return &entries[i]
		}
	}
	return nil
}

func (k tableKey) parseRows(name string, text []byte) ([]textRow, error) {
	var document yaml.Node
	if err := yaml.Unmarshal(text, &document); err != nil {
		return nil, fmt.Errorf("%s is not valid YAML: %s", name, strings.TrimPrefix(err.Error(), "yaml: "))
	} else if len(document.Content) == 0 {
		return nil, errors.New(k.form)
	} else if err := checkAliases(name, document.Content[0]); err != nil {
		return nil, err
	}
	return k.yamlRows(name, document.Content[0])
}

func (k tableKey) fileRows(src netfile.Source, options netfile.Options) (rows []textRow, notes []string, err error) {
	if slices.Contains([]string{".yaml", ".yml", ".json"}, strings.ToLower(filepath.Ext(src.Name))) {
		text, err := netfile.DecodeText(src, options.Encoding)
		if err == nil {
			rows, err = k.parseRows(src.Name, text)
		}
		return rows, nil, err
	}
	table, err := k.read(src, options, k.maxRows)
	if err != nil {
		return nil, nil, err
	}
	for i, place := range table.Places {
		row := textRow{place: place}
		for _, column := range table.Params {
			cell := textCell{column: column.Name}
			if column.Numbers == nil {
				cell.text = column.Texts[i]
			} else if x := column.Numbers[i]; !math.IsNaN(x) {
				cell.text, cell.number = model.Number(x), true
			}
			row.cells = append(row.cells, cell)
		}
		rows = append(rows, row)
	}
	return rows, table.Notes, nil
}
