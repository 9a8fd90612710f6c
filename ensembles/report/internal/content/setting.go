package content

import (
	"math"
	"path"
	"slices"

	"github.com/hyperc/hyperc/ensembles/internal/model"
	"github.com/hyperc/hyperc/ensembles/internal/study"
	"github.com/hyperc/hyperc/ensembles/report/internal/chart"
)

// List joins phrases as in "A, B and C", with the given word before the last.
func List(phrases []chart.Text, word chart.Text) chart.Text {
	if len(phrases) < 2 {
		return chart.Join("", phrases...)
	}
	last := len(phrases) - 1
	return chart.Join(", ", phrases[:last]...) + " " + word + " " + phrases[last]
}

// Value returns a value of a parameter, in few digits if it is a real number.
func Value(p *model.Param, x float64) chart.Text {
	switch p.Type {
	case model.Choice:
		return UserText(p.Text(x))
	case model.Whole:
		return chart.Int(int(x))
	}
	if short := chart.Number(x, 4); short == chart.Number(x, 10) {
		return short
	}
	return chart.Number(x, 3)
}

// setting is what a report is about.
type setting struct {
	study  *study.Study
	values []model.Values
	ranged bool // the values of a drawn parameter are the ends of its bins
}

// Setting says which networks, sizes and parameters the results are of, and how the network is edited.
// It is given the values of a trace, or those at the ends of each bin of a run.
func Setting(s *study.Study, values ...model.Values) chart.Text {
	t := setting{s, values, len(values) > 1}
	var networks, params, ties []chart.Text
	for _, x := range t.levels(model.Network) {
		networks = append(networks, t.networkName(model.Network.Text(x)))
	}
	usual := map[*model.Param]string{model.Price: "linear", model.Demand: "equal"}
	for _, p := range s.Columns {
		switch levels := t.levels(p); {
		case p == model.N && s.Catalog != nil && t.ranged:
			params = append(params, "*N* = "+t.catalogSizes())
		case len(levels) == 0, p == model.Network, p.Method && p != model.LengthSpread, s.Design.HasLabel(p), p == s.ScenarioParam:
		case p.Type != model.Choice:
			params = append(params, Symbol(p)+" = "+t.span(p))
		case len(levels) > 1 || p.Text(levels[0]) != usual[p]:
			params = append(params, Symbol(p)+": "+t.span(p))
		}
		if leader := s.TiedTo(p); leader != nil {
			ties = append(ties, "The value of "+Symbol(p)+" changes with "+Symbol(leader)+".")
		}
	}
	var start chart.Text
	if s.Start != "" {
		start = "They start from a saved state at " + PT + " = " + chart.Number(s.StartPT, 4) + "."
	}
	return chart.Join(" ", "The results are for "+List(networks, "and")+", with "+chart.Join("; ", params...)+".",
		start, chart.Join(" ", ties...), t.scenarios(), t.edit())
}

func (t setting) levels(p *model.Param) (levels []float64) {
	for _, v := range t.values {
		if v.Has(p) {
			levels = append(levels, v.Of(p))
		}
	}
	slices.Sort(levels)
	return slices.Compact(levels)
}

// span lists the values of a parameter if they are few, and else gives their range.
func (t setting) span(p *model.Param) chart.Text {
	const most = 4
	levels := t.levels(p)
	switch isRange := t.ranged && t.study.Axis(p).Draw != nil; {
	case p.Type == model.Choice && len(levels) > most:
		return chart.Int(len(levels)) + " values"
	case isRange || len(levels) > most:
		return Value(p, levels[0]) + " to " + Value(p, levels[len(levels)-1])
	}
	var texts []chart.Text
	for _, x := range levels {
		texts = append(texts, Value(p, x))
	}
	return List(texts, "or")
}

func (t setting) catalogSizes() chart.Text {
	least, most := math.MaxInt, 0
	for _, g := range t.study.Catalog.Groups {
		for _, row := range g.Rows {
			least, most = min(least, row.Outline.Nodes), max(most, row.Outline.Nodes)
		}
	}
	if least == most {
		return chart.Int(most)
	}
	return chart.Int(least) + " to " + chart.Int(most)
}

func (t setting) networkName(option string) chart.Text {
	name, builtIn := map[string]chart.Text{
		"small-world": "small worlds", "planar": "planar networks", "lattice": "the square lattice", "complete": "the complete graph",
		"erdos-renyi": "Erdős–Rényi networks", "barabasi-albert": "Barabási–Albert networks", "world": "the world network",
	}[option]
	switch {
	case option == "file" && t.study.Catalog != nil:
		return "networks from a catalog"
	case option == "file":
		return "the network of " + chart.Plain(path.Base(t.study.Edges))
	case option == "planar" && t.study.File != nil && t.study.File.Triangulated:
		return "the planar network on the points of " + chart.Plain(path.Base(t.study.Nodes))
	case !builtIn:
		return "the network " + chart.Plain(option)
	}
	return name
}

func (t setting) scenarios() chart.Text {
	s := t.study
	var text chart.Text
	switch count := len(s.Scenarios) - 1; {
	case s.Scenarios == nil:
		return ""
	case !t.ranged:
		text = "The scenario is " + Quoted(s.ScenarioParam.Text(t.values[0].Of(s.ScenarioParam))) + "."
	case count < 2:
		text = "One scenario is compared with a baseline that has the same draws."
	default:
		text = "A baseline is compared with " + chart.Int(count) + " scenarios that have the same draws"
		if s.ScenarioRule != "" {
			text += map[bool]chart.Text{true: ", each without one edge", false: ", each with one node isolated"}[s.Scenarios[1].Changes[0].Kind.OfEdge()]
		}
		text += "."
	}
	switch {
	case s.PickedScenario == study.BaselineName:
		return "The scenario is the baseline."
	case len(t.levels(model.EditPT)) == 0:
		return text + " The changes hold from the start."
	}
	return text
}

// Quoted returns the name of a scenario for a sentence.
func Quoted(name string) chart.Text { return "“" + UserText(name) + "”" }

func (t setting) edit() chart.Text {
	if len(t.levels(model.EditPT)) == 0 {
		return ""
	}
	var changes []chart.Text
	if len(t.levels(model.RemoveFraction)) > 0 {
		changes = append(changes, "each edge is removed with probability "+t.span(model.RemoveFraction))
	}
	counts := map[study.ChangeKind]int{}
	for _, c := range t.study.Edit {
		counts[c.Kind]++
	}
	listed := func(count int, done chart.Text) {
		if count == 1 {
			changes = append(changes, "one listed edge is "+done)
		} else if count > 1 {
			changes = append(changes, chart.Int(count)+" listed edges are "+done)
		}
	}
	listed(counts[study.RemoveEdge], "removed")
	listed(counts[study.AddEdge], "added")
	when := " at " + PT + " = " + t.span(model.EditPT) + " on the first sweep"
	if len(t.levels(model.EditSweep)) > 0 {
		when = " at " + PT + " = " + t.span(model.EditPT) + " on the sweep " + t.span(model.EditSweep)
	}
	text := chart.Join(": ", "The network is edited"+when, List(changes, "and")) + "."
	if t.study.Scenarios != nil {
		text = chart.Join(". At the same moment, in the baseline as in every scenario, ", "The changes strike"+when, List(changes, "and")) + "."
	}
	if t.study.EditUndo {
		text += " Once the state has settled, the changes are taken back."
	}
	return text
}

// EditsModel reports whether an edit may change the model, for a remove_fraction up to that of the values.
func EditsModel(s *study.Study, highest model.Values) bool {
	return highest.Has(model.EditPT) && (highest.Of(model.RemoveFraction) > 0 || len(s.Edit)+len(s.ChangesAt(highest)) > 0)
}
