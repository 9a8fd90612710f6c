package study

import (
	"fmt"
	"slices"

	"github.com/hyperc/hyperc/engine"
	"github.com/hyperc/hyperc/ensembles/internal/record"
	"github.com/hyperc/hyperc/ensembles/parts"
)

// observable holds the values of observe in the order of the records: the built-in
// groups, and then one for each added statistic, by name.
var observable = slices.Clone(record.Groups)

// observableStatistics returns the statistics of all values of observe.
func observableStatistics() (all []parts.Statistic) {
	for _, g := range observable {
		all = append(all, g.Statistics...)
	}
	return all
}

// withGroups adds the values of observe to its key.
func withGroups(key Key) Key {
	for _, g := range observable {
		key.Help += fmt.Sprintf("\n  %s: %s", g.Name, g.Help)
		key.Choices = append(key.Choices, g.Name)
	}
	key.Help += "\n  nodes: when each node switches, and how much it supplies; all does not include it"
	key.Choices = append(key.Choices, "nodes")
	return key
}

func parseObserve(s *Settings, e *entry) error {
	names := slices.Concat(withGroups(Key{}).Choices, []string{"all", "none"})
	var chosen []string
	for _, it := range e.items {
		if !slices.Contains(names, it.text) {
			return notObservable(it.text, names)
		}
		chosen = append(chosen, it.text)
	}
	s.ObserveNodes = slices.Contains(chosen, "nodes")
	for _, g := range observable {
		if !slices.Contains(chosen, "all") && !slices.Contains(chosen, g.Name) {
			continue
		}
		s.ObservedGroups, s.Observed = append(s.ObservedGroups, g), append(s.Observed, g.Statistics...)
		if g.Choice != nil {
			*g.Choice(&s.Observe) = true
		}
	}
	return nil
}

func notObservable(name string, names []string) error {
	if group := groupOf(name); group != "" {
		return fmt.Errorf("%s is a column of the group %s; list that", name, group)
	}
	return unknownValue(name, names)
}

// groupOf returns the value of observe that has a statistic or a curve of this name, if any has.
func groupOf(name string) string {
	for _, g := range observable {
		if slices.ContainsFunc(g.Statistics, func(s parts.Statistic) bool { return s.Name == name }) ||
			slices.ContainsFunc(g.Curves, func(c record.Curve) bool { return c.Name == name }) {
			return g.Name
		}
	}
	return ""
}

func observeYAML(s *Settings) string {
	groups := s.ObservedGroups
	if s.ObserveNodes {
		groups = append(slices.Clip(groups), record.Group{Name: "nodes"})
	}
	return sequence(groups, func(g record.Group) string { return g.Name })
}

// The limits of observe: nodes, which keep a record within one message of the protocol.
const maxObservedNodes, maxObservedNodeLegs = 100_000, 1_000_000

func (s *Study) checkObservedNodes() error {
	if !s.ObserveNodes {
		return nil
	}
	for point := range s.Points {
		switch shape := s.Shape(point); {
		case shape.Agents > maxObservedNodes:
			return s.errorf("observe", "nodes takes at most %d nodes, not %d; a trace has the switches of a larger network",
				maxObservedNodes, shape.Agents)
		case shape.Agents*shape.Legs > maxObservedNodeLegs:
			return s.errorf("observe", "for nodes, %d nodes × %d legs are more than the limit of %d", shape.Agents, shape.Legs, maxObservedNodeLegs)
		}
	}
	if s.Catalog != nil {
		s.Notes = append(s.Notes, "node_summary has rows only for the groups whose networks all have the same ids")
	}
	return nil
}

// noteCloseness says where a network is too large for the winner's closeness.
func (s *Study) noteCloseness() {
	for point := range s.Points {
		if s.Observe.Winner && s.Shape(point).Agents > engine.MaxCloseness {
			s.Notes = append(s.Notes, fmt.Sprintf(
				"winner_closeness_rank is null above n = %d, since it takes a search from every node", engine.MaxCloseness))
			return
		}
	}
}

// observingMemory returns about how many bytes the observed groups add to a realization.
func (s *Study) observingMemory(point int) (bytes int64) {
	const perWeighedAgent, perRankedEdge, perObservedNodeLeg = 48, 24, 100
	agents := s.Shape(point).Agents
	if s.ObserveNodes {
		bytes += perObservedNodeLeg * int64(agents) * int64(len(s.Points[point].Legs))
	}
	if s.Observe.Economy {
		bytes += perWeighedAgent * int64(agents)
	}
	if s.Observe.Winner && agents <= engine.MaxCloseness {
		bytes += perRankedEdge * int64(s.Outline(point, 0).Edges)
	}
	return bytes
}
