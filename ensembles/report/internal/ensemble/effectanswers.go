package ensemble

import (
	"math"
	"slices"

	"github.com/hyperc/hyperc/ensembles/internal/tabulate"
	"github.com/hyperc/hyperc/ensembles/report/internal/chart"
	"github.com/hyperc/hyperc/ensembles/report/internal/content"
)

// This file puts the effects of scenarios into words.

// answer gives a paragraph to each measure.
func (c *comparison) answer() {
	if len(c.rankings) == 0 {
		c.Answers = append(c.Answers, "The table effects has no row yet that compares a scenario with the baseline.")
		return
	}
	if slices.ContainsFunc(c.cells, (*cell).displaces) {
		c.Answers = append(c.Answers, "Already in the baseline, the "+c.displacement(c.cells))
	}
	for _, k := range c.rankings {
		c.Answers = append(c.Answers, chart.Join(" ", c.finding(k), c.strongest(k), c.control(k)))
	}
	if c.study.Random() && c.count > 1 {
		c.Caveats = append(c.Caveats, "The intervals of the effects are widened so that those of all "+chart.Int(c.count)+
			" comparisons hold together at 95%, and an effect is called clear only by these. One that is not clear may still be real. "+
			"The greatest of many differences tends to be overstated; another seed can test it.")
	}
}

// finding says how many scenarios have an effect.
func (c *comparison) finding(k *ranking) chart.Text {
	all, clear := len(k.compared), len(k.scenarios(isClear))
	scenario, scenarios := chart.Text("scenario"), chart.Int(all)+" scenarios"
	if all < len(c.study.Scenarios)-1 {
		scenario, scenarios = scenario+" compared so far", scenarios+" compared so far"
	}
	adverb, object, rare := chart.Text(""), k.object, chart.Text("")
	if slices.ContainsFunc(k.effects, func(e effect) bool { return !e.exact }) {
		if adverb = "clearly "; k.isShare {
			object += ", in more than " + chart.Number(100*rareShare, 1) + "% of realizations"
		}
	}
	if ever := len(k.scenarios(anyEffect)); k.isShare && ever > clear && all > 1 {
		rare = " It happens at least once in " + chart.Int(ever) + " of the " + scenarios + "."
	} else if ever == 0 && anyHasSeveral(c.cells) {
		object += ", in any realization"
	}
	does := adverb + k.verb + "s " + object + "." + rare
	switch {
	case all == 1 && clear == 0:
		return "The " + scenario + " does not " + adverb + k.verb + " " + object + "."
	case all == 1:
		return "The " + scenario + " " + does
	case clear == 0:
		return "No " + scenario + " " + does
	case clear == all:
		return "Each of the " + scenarios + " " + does
	case clear == 1:
		return "One of the " + scenarios + " " + does
	}
	return "Of the " + scenarios + ", " + chart.Int(clear) + " " + adverb + k.verb + " " + object + "." + rare
}

// strongest cites the first few clear effects, or else the greatest difference.
func (c *comparison) strongest(k *ranking) chart.Text {
	if len(k.effects) == 0 {
		return ""
	}
	clear, first := k.scenarios(isClear), k.effects[0]
	amount := "The mean " + k.amount
	if first.exact || k.quantity == tabulate.WinnerChanged {
		amount = "The " + k.amount
	}
	if tied := keeping(clear, func(e effect) bool { return e.exact && e.value == first.value }); first.exact && k.quantity == tabulate.WinnerChanged {
		return "That happens for " + c.subjects(tied) + "."
	} else if len(tied) > 1 {
		return amount + " reaches " + first.cited() + ", alike for " + c.subjects(tied) + "."
	}
	text := amount + " is " + first.cited() + " for " + c.subject(first)
	switch {
	case len(k.effects) > 1 && !first.clear:
		text = amount + " reaches " + first.cited() + " for " + c.subject(first)
	case len(clear) > 1:
		text = amount + " is greatest for " + c.subject(first) + ", at " + first.cited()
		if slices.ContainsFunc(k.effects, func(e effect) bool { return math.Abs(e.value) > math.Abs(first.value) }) {
			text = "Among the clear ones, t" + text[1:]
		}
	}
	if !k.isShare {
		text += ", where the baseline has " + chart.Number(first.baseline, 3)
	} else if !first.exact && k.quantity != tabulate.WinnerChanged {
		text += ", with agents displaced in " + chart.Int(first.changed) + " of " + chart.Int(first.pairs) + " realizations"
	}
	if len(clear) < 2 {
		return text + "."
	}
	next := listed(clear[1:min(len(clear), maxCited)], func(e effect) chart.Text { return e.rounded() + " for " + c.subject(e) })
	var doubt chart.Text
	if slices.ContainsFunc(clear[1:], func(e effect) bool { return e.size().overlaps(first.size()) }) {
		doubt = openOrder
	}
	return chart.Join(" ", text+".", "It is "+next+".", doubt)
}

// control says what stays displaced without economies of scale.
func (c *comparison) control(k *ranking) chart.Text {
	if k.name != lasting || !k.isShare || len(k.effects) == 0 {
		return ""
	}
	switch controls := k.scenarios(func(e effect) bool { return e.cell.lacksEconomies() }); {
	case !slices.ContainsFunc(c.cells, (*cell).lacksEconomies):
		return "The results have no *a* = 0, so they do not show how much of that is due to economies of scale."
	case len(controls) == 0:
		return "At *a* = 0, without economies of scale, everything comes back."
	default:
		_, greatest := extremes(controls, func(e effect) float64 { return e.value })
		return "At *a* = 0 the share reaches " + greatest.cited() + ". That is not due to economies of scale: agents keep a supplier that ties with their old one."
	}
}

// size returns the effect without its sign. It is meant for a clear one, whose interval has one sign.
func (e effect) size() estimate {
	if e.value < 0 {
		return estimate{-e.value, -e.high, -e.low}
	}
	return e.estimate
}

func (e effect) rounded() chart.Text {
	value, _, _ := chart.Range(e.value, e.low, e.high)
	return value
}

// cited returns the effect with its interval.
func (e effect) cited() chart.Text {
	value, low, high := chart.Range(e.value, e.low, e.high)
	switch {
	case e.exact:
		return value
	case math.IsNaN(e.low):
		return value + " (too few realizations for an interval)"
	case e.low == e.high:
		return value + " (no scatter)"
	}
	return value + " (interval " + low + " to " + high + ")"
}

// subject names the scenario of an effect and its place in the grid, for a sentence.
func (c *comparison) subject(e effect) chart.Text {
	name := content.Quoted(c.name(e))
	if c.study.ScenarioRule != "" {
		name = map[bool]chart.Text{true: "the removal of ", false: "the isolation of "}[c.study.Scenarios[e.scenario].Changes[0].Kind.OfEdge()] + c.label(e)
	}
	return chart.Join(" with ", name, c.place(e))
}

// subjects lists the first few of some effects' scenarios, and counts the others.
func (c *comparison) subjects(effects []effect) chart.Text {
	var names []chart.Text
	for _, e := range effects[:min(len(effects), maxCited)] {
		names = append(names, c.subject(e))
	}
	if len(effects) > maxCited {
		names = append(names, chart.Int(len(effects)-maxCited)+" more")
	}
	return content.List(names, "and")
}

// label names the scenario of an effect in few letters: by its edge or node if a rule has made it.
func (c *comparison) label(e effect) chart.Text {
	if c.study.ScenarioRule == "" {
		return content.Node(c.name(e))
	}
	change, data := c.study.Scenarios[e.scenario].Changes[0], e.cell.values.Data(c.study.File)
	if change.Kind.OfEdge() {
		return "edge " + content.Node(data.Title(int(change.Node))) + "–" + content.Node(data.Title(int(change.Other)))
	}
	return "node " + content.Node(data.Title(int(change.Node)))
}

// place names the cell of an effect, and its leg if that is one of many jumps.
func (c *comparison) place(e effect) chart.Text {
	place := e.cell.describe(c.varied...)
	if l := e.cell.legs[e.leg]; isJump(l) {
		place = chart.Join(", ", place, content.PT+" = "+chart.Number(l.To, 3))
	}
	return place
}

// maxRanked is how many effects on each measure the page lists and draws.
const maxRanked = 10

// list adds the table of the strongest effects.
func (c *comparison) list() {
	header := []string{"quantity", "direction", "scenario"}
	for _, p := range c.listed {
		header = append(header, p.Name)
	}
	t := content.Table{
		Name: "effects", Title: "Effects", Rows: [][]string{append(header, "baseline", "difference", "its widened interval", "clear")},
		Caption: "The strongest effects on each quantity, as scenario minus baseline. The intervals of all comparisons hold together at 95%.",
	}
	for _, k := range c.rankings {
		for _, e := range k.effects[:min(len(k.effects), maxRanked)] {
			row := []string{k.quantity, content.LegName(e.cell.legs[e.leg]).String(), c.name(e)}
			for _, p := range c.listed {
				row = append(row, p.Label(e.cell.low, e.cell.values, e.cell.high))
			}
			row = append(append(row, chart.Number(e.baseline, 3).String()), e.cells()...)
			t.Rows = append(t.Rows, append(row, map[bool]string{true: "yes", false: "no"}[e.clear]))
		}
	}
	if len(t.Rows) > 1 {
		c.Tables = append(c.Tables, t)
	}
}
