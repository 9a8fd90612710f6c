package study

import (
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/hyperc/hyperc/ensembles/internal/model"
	"github.com/hyperc/hyperc/ensembles/internal/netfile"
)

// This file reads the rows of the key points, from YAML or from a table, as text.

// textRow is a row of points as the user gave it.
type textRow struct {
	place string // for messages
	cells []textCell
}

type textCell struct {
	column string
	text   string // empty for no value
	number bool
}

const rowsForm = "takes a table's file, or a list of mappings such as [{n: 100, q_rew: 0.1}, {n: 200, q_rew: 0.05}]"

// yamlRows reads a list of mappings from the file of this name.
func yamlRows(name string, list *yaml.Node) ([]textRow, error) {
	if list.Kind != yaml.SequenceNode || len(list.Content) == 0 {
		return nil, errors.New(rowsForm)
	} else if len(list.Content) > MaxPoints {
		return nil, fmt.Errorf("more than the limit of %d points", MaxPoints)
	}
	rows := make([]textRow, len(list.Content))
	for i, mapping := range list.Content {
		row := &rows[i]
		row.place = fmt.Sprintf("%s, row %d", name, i+1)
		if mapping = resolve(mapping); mapping.Kind != yaml.MappingNode {
			return nil, errors.New(rowsForm)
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

// loadRows gives the last entry for points its rows, if it names a file or is a flag. It returns
// what the reader has assumed.
func loadRows(entries []entry, read func(path string) ([]byte, error)) (notes []string, err error) {
	e := lastEntry(entries, "points")
	if e == nil || e.rows != nil {
		return nil, nil
	}
	var options netfile.Options
	for key, option := range map[string]*string{"encoding": &options.Encoding, "delimiter": &options.Delimiter, "decimal": &options.Decimal} {
		if given := lastEntry(entries, key); given != nil {
			*option = given.scalar
		}
	}
	switch src := (netfile.Source{Name: e.path(e.scalar)}); {
	case e.scalar == "":
		err = errors.New(rowsForm)
	case strings.HasPrefix(e.scalar, "["):
		e.rows, err = parseRows("the list", []byte(e.scalar))
	default:
		if src.Data, err = read(src.Name); err == nil {
			e.rows, notes, err = fileRows(src, options)
		}
	}
	if err != nil {
		return nil, e.errorf("%w", err)
	}
	return notes, nil
}

func lastEntry(entries []entry, key string) *entry {
	for i := range slices.Backward(entries) {
		if entries[i].key == key {
			return &entries[i]
		}
	}
	return nil
}

func parseRows(name string, text []byte) ([]textRow, error) {
	var document yaml.Node
	if err := yaml.Unmarshal(text, &document); err != nil {
		return nil, fmt.Errorf("%s is not valid YAML: %s", name, strings.TrimPrefix(err.Error(), "yaml: "))
	} else if len(document.Content) == 0 {
		return nil, errors.New(rowsForm)
	}
	return yamlRows(name, document.Content[0])
}

func fileRows(src netfile.Source, options netfile.Options) (rows []textRow, notes []string, err error) {
	if slices.Contains([]string{".yaml", ".yml", ".json"}, strings.ToLower(filepath.Ext(src.Name))) {
		text, err := netfile.DecodeText(src, options.Encoding)
		if err == nil {
			rows, err = parseRows(src.Name, text)
		}
		return rows, nil, err
	}
	var names []string
	for _, p := range model.Params {
		names = append(names, p.Name)
	}
	table, err := netfile.ReadPoints(src, options, names, MaxPoints)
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
