package study

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/hyperc/hyperc/ensembles/internal/model"
	"github.com/hyperc/hyperc/ensembles/internal/netfile"
)

// This file makes a study's scenarios, and multiplies its points by them. A scenario has no say in the random
// streams, so all scenarios of a realization start from the same model.

// BaselineName is the name of the scenario without a change.
const BaselineName = "baseline"

// The values of scenarios that stand for a scenario for each part of the network.
const (
	eachEdge = "each-edge"
	eachNode = "each-node"
)

// Scenario is changes that apply together.
type Scenario struct {
	Name    string
	Changes []Change // none for the baseline
}

// ChangesAt returns the changes of the scenario that a point or one of its bins has, if any.
func (s *Study) ChangesAt(v model.Values) []Change {
	if s.Scenarios == nil || !v.Has(s.ScenarioParam) {
		return nil
	}
	return s.Scenarios[v.Int(s.ScenarioParam)].Changes
}

// addScenarios makes the points anew, once the others show which nodes and edges there are.
func (s *Study) addScenarios() (err error) {
	if s.given["scenarios"] == nil {
		return nil
	}
	var scenarios []Scenario
	if s.ScenarioRule != "" {
		scenarios, err = s.scenariosByRule()
	} else {
		scenarios, err = s.scenariosOfRows()
	}
	if err != nil {
		return err
	}
	if s.Scenarios, err = s.pickScenario(slices.Insert(scenarios, 0, Scenario{Name: BaselineName})); err != nil {
		return err
	}
	if err := s.checkScenarioCount(len(s.Scenarios)); err != nil {
		return err
	}
	if err := s.addScenarioAxis(); err != nil {
		return err
	}
	return s.expand()
}

// pickScenario keeps the one that the key scenario names, if any. It then stands before its baseline, since a trace
// is of the first point.
func (s *Study) pickScenario(all []Scenario) ([]Scenario, error) {
	i := slices.IndexFunc(all, func(sc Scenario) bool { return sc.Name == s.PickedScenario })
	switch {
	case s.PickedScenario == "":
		s.Notes = append(s.Notes, "there is a baseline, and "+amount(len(all)-1, "scenario")+" with the same draws")
		return all, nil
	case i < 0:
		var names []string
		for _, sc := range all {
			names = append(names, sc.Name)
		}
		return nil, s.errorf("scenario", "no scenario is called %.100q%s", s.PickedScenario,
			cmp.Or(Suggest("%q", s.PickedScenario, names), fmt.Sprintf("; the first is %q", names[min(1, len(names)-1)])))
	case i == 0:
		return all[:1], nil
	}
	return []Scenario{all[i], all[0]}, nil
}

// checkScenarioCount is like checkSize, for the points that so many scenarios would make of the present ones.
func (s *Study) checkScenarioCount(scenarios int) error {
	if points := len(s.Points) * scenarios; points > MaxPoints {
		return s.errorf("scenarios", "%d with the baseline, at %s of the grid, are more than the limit of %d points; list fewer in a table",
			scenarios, amount(len(s.Points), "point"), MaxPoints)
	} else if points*s.Realizations > maxTotal {
		return s.errorf("realizations", "%d at each of %d points are more than the limit of %d in all", s.Realizations, points, maxTotal)
	}
	return nil
}

func (s *Study) addScenarioAxis() error {
	p := model.Param{Name: "scenario", Type: model.Choice}
	if slices.ContainsFunc(s.Axes, func(a Axis) bool { return strings.EqualFold(a.Param.Name, p.Name) }) {
		return s.errorf("points", "its label scenario has the name of the column of scenarios; rename it")
	}
	var axis Axis
	for i, sc := range s.Scenarios {
		p.Options, axis.Values = append(p.Options, model.Option{Name: sc.Name}), append(axis.Values, float64(i))
	}
	s.ScenarioParam = p.At(len(s.Axes))
	axis.Param = s.ScenarioParam
	s.Axes = append(s.Axes, axis)
	return nil
}

// addInEachScenario adds a point of the grid, once for each scenario if there are any.
func (s *Study) addInEachScenario(p Point) {
	if s.Scenarios == nil {
		s.Points = append(s.Points, p)
	}
	p.Baseline = len(s.Points) + slices.IndexFunc(s.Scenarios, func(sc Scenario) bool { return sc.Name == BaselineName })
	for i := range s.Scenarios {
		p.Values = slices.Clone(p.Values)
		p.Values.Set(s.ScenarioParam, float64(i))
		s.Points = append(s.Points, p)
	}
}

// scenarioIDs returns the ids of the nodes that all points have.
func (s *Study) scenarioIDs() ([]string, error) {
	if slices.ContainsFunc(s.Points, func(p Point) bool { return p.Given != nil }) {
		return s.commonIDs("scenarios")
	}
	return indexIDs(int(s.Axis(model.N).Values[0])), nil
}

// scenariosByRule returns a scenario for each edge or each node, named as its row in a table would read.
func (s *Study) scenariosByRule() (scenarios []Scenario, err error) {
	ids, err := s.commonIDs("scenarios")
	if err != nil {
		return nil, err
	}
	kind, count, subject := IsolateNode, len(ids), func(i int) [2]int32 { return [2]int32{int32(i), -1} }
	if s.ScenarioRule == eachEdge {
		g, err := s.CommonNetwork()
		if err != nil {
			return nil, err
		} else if g == nil {
			return nil, s.errorf("scenarios", "each-edge needs the same edges in every realization; "+
				"give a random network one value of each of its parameters, and add --fixed-network")
		}
		kind, count, subject = RemoveEdge, len(g.Edges), func(i int) [2]int32 { return g.Edges[i] }
	}
	if err := s.checkScenarioCount(count + 1); err != nil {
		return nil, err
	}
	for i := range count {
		ends := subject(i)
		name := kind.String() + " " + asWord(ids[ends[0]])
		if kind.OfEdge() {
			name += " " + asWord(ids[ends[1]])
			if s.PickedScenario == kind.String()+" "+asWord(ids[ends[1]])+" "+asWord(ids[ends[0]]) { // an edge has no direction
				s.PickedScenario = name
			}
		}
		scenarios = append(scenarios, Scenario{name, []Change{{kind, ends[0], ends[1], math.NaN(), s.ScenarioRule}}})
	}
	return scenarios, nil
}

// asWord puts an id in quotes if it could be taken for two.
func asWord(id string) string {
	if strings.ContainsFunc(id, func(r rune) bool { return r == ' ' || r == '"' || !unicode.IsPrint(r) }) {
		return strconv.Quote(id)
	}
	return id
}

// scenariosOfRows gathers the rows by their names, in the order in which those first appear.
func (s *Study) scenariosOfRows() (scenarios []Scenario, err error) {
	ids, err := s.scenarioIDs()
	if err != nil {
		return nil, err
	}
	type valued struct {
		scenario string
		subject  [2]int32
	}
	find, byName, valuedAt := netfile.Finder(ids), map[string]int{}, map[valued]string{}
	for i := range s.scenarioRows {
		row := &s.scenarioRows[i]
		if err := row.resolve(ids, find); err != nil {
			return nil, s.errorf("scenarios", "%s: %w", row.change.Place, err)
		}
		if c, key := row.change, (valued{row.scenario, row.change.Subject()}); c.Kind.HasValue() && valuedAt[key] != "" {
			return nil, s.errorf("scenarios", "%s: this scenario has a value for the same node or edge at %s already; keep one row, "+
				"which for an edge holds in both directions", c.Place, valuedAt[key])
		} else if c.Kind.HasValue() {
			valuedAt[key] = c.Place
		}
		if _, known := byName[row.scenario]; !known {
			byName[row.scenario], scenarios = len(scenarios), append(scenarios, Scenario{Name: row.scenario})
		}
		sc := &scenarios[byName[row.scenario]]
		sc.Changes = append(sc.Changes, row.change)
	}
	for i := range scenarios {
		scenarios[i].Changes = inFixedOrder(scenarios[i].Changes)
	}
	s.warnOfLikeNames(scenarios)
	return scenarios, s.checkScenarioRows()
}

// warnOfLikeNames names the first two scenarios that may be one, with a slip in the typing of a row.
func (s *Study) warnOfLikeNames(scenarios []Scenario) {
	byLetters := map[string]string{}
	for _, sc := range scenarios {
		letters := strings.TrimRight(strings.Join(strings.Fields(strings.ToLower(norm.NFKC.String(sc.Name))), " "), ".")
		if like, seen := byLetters[letters]; seen {
			s.Warnings = append(s.Warnings, fmt.Sprintf("%s: %q and %q are two scenarios. If their rows are to apply together, spell them alike.",
				sc.Changes[0].Place, like, sc.Name))
			return
		}
		byLetters[letters] = sc.Name
	}
}

func (s *Study) checkScenarioRows() error {
	if len(scenariosYAML(&s.Settings))+len(s.Design.yaml()) > maxStudySize-1<<20 {
		return s.errorf("scenarios", "its rows take more than the limit of %d MiB as text", maxStudySize>>20-1)
	}
	if names := unknownScenarioColumns(s.given["scenarios"].rows); len(names) > 0 {
		s.Warnings = append(s.Warnings, fmt.Sprintf("scenarios takes the columns %s, so these have no effect: %s.",
			strings.Join(scenarioColumns, ", "), strings.Join(names, ", ")))
	}
	return nil
}
