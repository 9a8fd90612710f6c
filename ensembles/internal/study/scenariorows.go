package study

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/hyperc/hyperc/ensembles/internal/model"
	"github.com/hyperc/hyperc/ensembles/internal/netfile"
)

// This file checks each row of the key scenarios by itself, and writes the rows for a stored study.

// maxChanges is the most rows of scenarios.
const maxChanges = 100_000

var scenariosKey = setting{
	name: "scenarios", kind: counted, parse: parseScenarios, yaml: scenariosYAML,
	help: "each-edge, each-node, or a table of scenario, change, node, other and value: changes to compare with a baseline",
}

// scenarioRow is a change whose nodes are still ids.
type scenarioRow struct {
	scenario string
	change   Change
	ids      [2]string // of node and other
}

var scenarioColumns = []string{"scenario", "change", "node", "other", "value"}

func parseScenarios(s *Settings, e *entry) error {
	if e.rows == nil {
		s.ScenarioRule = e.scalar
		return nil
	}
	for _, text := range e.rows {
		if text.line > 0 {
			text.place += fmt.Sprintf(" (line %d)", text.line)
		}
		row, err := newScenarioRow(text)
		if err != nil {
			return fmt.Errorf("%s: %w", text.place, err)
		} else if row.scenario != BaselineName {
			s.scenarioRows = append(s.scenarioRows, row)
		}
	}
	if s.scenarioRows == nil {
		return errors.New("lists no change; the baseline alone needs no scenarios")
	}
	return nil
}

func newScenarioRow(text textRow) (row scenarioRow, err error) {
	cell := func(column string) string {
		if i := slices.IndexFunc(text.cells, func(c textCell) bool { return strings.EqualFold(c.column, column) }); i >= 0 {
			return text.cells[i].text
		}
		return ""
	}
	row = scenarioRow{cell("scenario"), Change{Other: -1, Value: math.NaN(), Place: text.place}, [2]string{cell("node"), cell("other")}}
	kind := slices.Index(changeNames, cell("change"))
	switch {
	case row.scenario == "":
		return row, errors.New("has no name in the column scenario; give every row one")
	case strings.ContainsFunc(row.scenario, unicode.IsControl):
		return row, errors.New("the scenario's name holds a line break or another control character; remove it")
	case row.scenario == BaselineName && netfile.IsMissing(cell("change")):
		return row, nil
	case row.scenario == BaselineName:
		return row, errors.New("baseline is the name of the scenario without a change; choose another")
	case kind < 0:
		return row, fmt.Errorf("change: %w", unknownValue(cell("change"), changeNames))
	}
	row.change.Kind = ChangeKind(kind)
	if err := row.checkEnds(); err != nil {
		return row, err
	}
	row.change.Value, err = parseChangeValue(row.change.Kind, cell("value"))
	return row, err
}

func (row *scenarioRow) checkEnds() error {
	switch kind := row.change.Kind; {
	case row.ids[0] == "":
		return fmt.Errorf("%s needs an id in the column node", kind)
	case kind.OfEdge() && row.ids[1] == "":
		return fmt.Errorf("%s needs the edge's other end in the column other", kind)
	case !kind.OfEdge() && !netfile.IsMissing(row.ids[1]):
		return fmt.Errorf("%s is of one node, but the column other holds %.60q; leave it empty, or move a number to the column value", kind, row.ids[1])
	}
	return nil
}

func parseChangeValue(kind ChangeKind, text string) (float64, error) {
	const least, most = 1e-100, 1e100 // as the engine takes lengths
	missing := netfile.IsMissing(text) && !strings.HasSuffix(strings.ToLower(text), "inf")
	switch {
	case missing && (kind == ScaleLength || kind == ShiftB):
		return 0, fmt.Errorf("%s needs a number in the column value", kind)
	case missing:
		return math.NaN(), nil
	case !kind.HasValue():
		return 0, fmt.Errorf("%s takes no value, but has %.60q; leave it empty", kind, text)
	}
	x, err := parseValue(&model.Param{Type: model.Real, Min: -most, Max: most}, text)
	if err != nil {
		return 0, fmt.Errorf("value %w", err)
	} else if kind != ShiftB && x < least {
		return 0, fmt.Errorf("a length must be positive, so the value of %s cannot be %s", kind, model.Number(x))
	}
	return x, nil
}

// wholeWithPoint matches a whole number as pandas writes it in a column that has gaps.
var wholeWithPoint = regexp.MustCompile(`^(-?\d+)[.,]0$`)

// resolve finds the nodes of a row, and spells their ids as the network does.
func (row *scenarioRow) resolve(ids []string, find func(string) (int32, bool)) error {
	ends := []*int32{&row.change.Node, &row.change.Other}
	if !row.change.Kind.OfEdge() {
		ends = ends[:1]
	}
	for i, end := range ends {
		node, found := find(row.ids[i])
		if !found {
			node, found = find(wholeWithPoint.ReplaceAllString(row.ids[i], "$1"))
		}
		if !found {
			return fmt.Errorf("the node %.60q is not in the network, whose ids run from %.60q to %.60q", row.ids[i], ids[0], ids[len(ids)-1])
		}
		*end, row.ids[i] = node, ids[node]
	}
	if row.change.Node == row.change.Other {
		return fmt.Errorf("an edge joins two nodes, but node and other are both %.60q", row.ids[0])
	}
	return nil
}

func scenariosYAML(s *Settings) string {
	var text strings.Builder
	for _, row := range s.scenarioRows {
		c := row.change
		fmt.Fprintf(&text, "\n  - {scenario: %s, change: %s, node: %s", strconv.Quote(row.scenario), c.Kind, strconv.Quote(row.ids[0]))
		if c.Kind.OfEdge() {
			text.WriteString(", other: " + strconv.Quote(row.ids[1]))
		}
		if !math.IsNaN(c.Value) {
			text.WriteString(", value: " + model.Number(c.Value))
		}
		text.WriteString("}")
	}
	return s.ScenarioRule + text.String()
}

// unknownScenarioColumns returns the names of the columns that have no meaning, in quotes.
func unknownScenarioColumns(rows []textRow) (names []string) {
	for _, row := range rows {
		for _, cell := range row.cells {
			if name := strconv.Quote(cell.column); !slices.Contains(scenarioColumns, strings.ToLower(cell.column)) && !slices.Contains(names, name) {
				names = append(names, name)
			}
		}
		if len(names) >= maxColumns {
			break
		}
	}
	return names
}
