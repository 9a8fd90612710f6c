package study

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/hyperc/hyperc/engine/network"
	"github.com/hyperc/hyperc/ensembles/internal/model"
	"github.com/hyperc/hyperc/ensembles/internal/netfile"
)

// This file holds the changes of which edits and scenarios consist, and holds them to the study's networks.

// ChangeKind is a value of the column change. Of two changes to one edge, the later kind prevails.
type ChangeKind uint8

// The kinds. Those up to AddEdge are of an edge, and the others of a node.
const (
	ScaleLength ChangeKind = iota
	RemoveEdge
	AddEdge
	IsolateNode
	ShiftB
)

var changeNames = []string{"scale_length", "remove_edge", "add_edge", "isolate_node", "shift_b"}

func (k ChangeKind) String() string { return changeNames[k] }

// OfEdge reports whether the kind names two nodes.
func (k ChangeKind) OfEdge() bool { return k <= AddEdge }

// HasValue reports whether the kind takes a number.
func (k ChangeKind) HasValue() bool { return k != RemoveEdge && k != IsolateNode }

// Change is one change of a realization's model.
type Change struct {
	Kind        ChangeKind
	Node, Other int32   // Other is −1 unless the kind is OfEdge
	Value       float64 // NaN if there is none. An added edge then has the one length of the network's edges
	Place       string  // where it was given, for messages
}

// Subject is the same for all changes of one edge, whichever end they name first, and for all of one node.
func (c Change) Subject() [2]int32 { return Unordered([2]int32{c.Node, c.Other}) }

// Unordered returns an edge with its lower end first.
func Unordered(e [2]int32) [2]int32 { return [2]int32{min(e[0], e[1]), max(e[0], e[1])} }

// inFixedOrder sorts changes and drops repeated ones, so that the order of a table's rows has no say in anything.
func inFixedOrder(changes []Change) []Change {
	compare := func(a, b Change) int {
		x, y := a.Subject(), b.Subject()
		return cmp.Or(cmp.Compare(a.Kind, b.Kind), slices.Compare(x[:], y[:]))
	}
	slices.SortStableFunc(changes, compare)
	return slices.CompactFunc(changes, func(a, b Change) bool { return compare(a, b) == 0 })
}

// describeChanges returns what a point's ID takes from some changes. It must never change.
func describeChanges(changes []Change) string {
	var text strings.Builder
	for _, c := range changes {
		fmt.Fprintf(&text, "%s=%d,%d,%s;", c.Kind, c.Subject()[0], c.Subject()[1], model.Number(c.Value))
	}
	return text.String()
}

// editChanges returns the changes that the file of remove_edges or of add_edges stands for.
func editChanges(key string, file *netfile.Network) (changes []Change) {
	for i, edge := range file.Edges {
		c := Change{RemoveEdge, edge[0], edge[1], math.NaN(), key}
		if key == "add_edges" {
			c.Kind = AddEdge
		}
		if c.Kind == AddEdge && len(file.Lengths) > 0 {
			c.Value, c.Place = file.Lengths[i], file.Summary.Shortest
		}
		changes = append(changes, c)
	}
	return changes
}

// changingMemory returns about how many bytes the copies of a changed model add to a realization.
func (s *Study) changingMemory(point int) int64 {
	if s.Scenarios == nil {
		return 0
	}
	outline := s.Outline(point, 0)
	return 32*int64(outline.Edges) + 32*int64(outline.Nodes)
}

// fixedNetworks returns a point for each network whose edges are the same in all of a point's realizations, and whether
// some point draws its edges anew. It takes t_s and length_spread to change no more than lengths.
func (s *Study) fixedNetworks() (points []int, redrawn bool) {
	seen := map[string]bool{}
	for i := range s.Points {
		p := &s.Points[i]
		key := p.Text(model.Network)
		if p.Given == nil {
			key = p.describe(ofNetwork)
		}
		drawnShape := p.Given == nil && slices.ContainsFunc(p.Drawn, func(a *Axis) bool { return ofNetwork(a.Param) })
		if p.Group != nil || drawnShape || p.Values.DrawsEdges(p.Given) && !s.FixedNetwork {
			redrawn = true
		} else if !seen[key] {
			seen[key], points = true, append(points, i)
		}
	}
	return points, redrawn
}

// graph returns the network of a point's first realization, before any change. The point must have no catalog.
func (s *Study) graph(point int) (*network.Graph, error) {
	if data := s.Points[point].Values.Data(s.File); data != nil {
		return &data.Graph, nil
	}
	streams := s.Streams(point)
	m, err := new(model.Builder).Build(streams.Values(nil, 0), s.File, streams.Seeds(0))
	return m.Network, err
}

// CommonNetwork returns the nodes and edges that all realizations of all points have before any change, or nil if they differ.
func (s *Study) CommonNetwork() (*network.Graph, error) {
	if points, redrawn := s.fixedNetworks(); !redrawn && len(points) == 1 {
		return s.graph(points[0])
	}
	return nil, nil
}

// needsEdge reports whether the change is of an edge that the network must have.
func (c Change) needsEdge() bool { return c.Kind == RemoveEdge || c.Kind == ScaleLength }

// checkEdgesExist refuses the first change that removes or scales an edge which g lacks. data has the ids of g, or is nil
// for a generated network.
func checkEdgesExist(g *network.Graph, data *model.NetworkData, changes []Change) error {
	missing := map[[2]int32]bool{}
	for _, c := range changes {
		if c.needsEdge() {
			missing[c.Subject()] = true
		}
	}
	for i := 0; i < len(g.Edges) && len(missing) > 0; i++ {
		delete(missing, Unordered(g.Edges[i]))
	}
	i := slices.IndexFunc(changes, func(c Change) bool { return c.needsEdge() && missing[c.Subject()] })
	if i < 0 {
		return nil
	}
	c := changes[i]
	ends := fmt.Sprintf("%d and %d", c.Node, c.Other)
	if data != nil {
		ends = fmt.Sprintf("%q and %q", data.IDs[c.Node], data.IDs[c.Other])
	}
	return fmt.Errorf("%s: the network has no edge between %s; correct that row, or take it out", c.Place, ends)
}

// checkChangedEdges refuses to remove or scale an edge that some realization may lack.
func (s *Study) checkChangedEdges() error {
	ofScenarios := make([]Change, len(s.scenarioRows))
	for i, row := range s.scenarioRows {
		ofScenarios[i] = row.change
	}
	if err := s.checkEdgesOf(ofScenarios); err != nil {
		return s.errorf("scenarios", "%w", err)
	}
	return s.checkEdgesOf(s.Edit)
}

func (s *Study) checkEdgesOf(changes []Change) error {
	first := slices.IndexFunc(changes, Change.needsEdge)
	if first < 0 {
		return nil
	}
	points, redrawn := s.fixedNetworks()
	if c := changes[first]; redrawn {
		return fmt.Errorf("%s: each realization draws its own network, which need not have an edge between %d and %d; "+
			"keep one network with --fixed-network (the key fixed_network)", c.Place, c.Node, c.Other)
	}
	for _, point := range points {
		g, err := s.graph(point)
		if err == nil {
			err = checkEdgesExist(g, s.Points[point].Values.Data(s.File), changes)
		}
		if err != nil {
			return err
		}
	}
	return nil
}
