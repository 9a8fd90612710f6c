package model

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"sync"
	"unicode/utf8"

	"github.com/hyperc/hyperc/engine/network"
	"github.com/hyperc/hyperc/ensembles/internal/netfile"
	"github.com/hyperc/hyperc/ensembles/internal/world"
)

// NetworkData describes a network that is given and not generated. Each slice
// but IDs may be empty. Nothing changes it once it is in use.
type NetworkData struct {
	Graph            network.Graph
	IDs, Names       []string
	B, Demand, Slope []float64
	ScaleDemand      bool            // Demand is to be divided by its sum
	Geographic       bool            // Graph.X is longitude and Graph.Y latitude
	Triangulated     bool            // the files gave only points
	Summary          netfile.Summary // of the files
	Outline          Outline
	Places           Places
}

// Outline is what a study needs to know of a given network in order to plan.
// A catalog stores it as JSON.
type Outline struct {
	Nodes int `json:"nodes"`
	Edges int `json:"edges"`
	// These say which values the nodes have.
	B             bool `json:"b,omitempty"`
	Demand        bool `json:"demand,omitempty"`
	UnequalDemand bool `json:"unequal_demand,omitempty"`
	Positions     bool `json:"positions,omitempty"`
	Names         bool `json:"names,omitempty"`
}

// Union returns the outline of an ensemble that has both networks: the greater sizes,
// the values that either gives, and positions only if both have them.
func (o Outline) Union(other Outline) Outline {
	return Outline{
		Nodes: max(o.Nodes, other.Nodes), Edges: max(o.Edges, other.Edges),
		B: o.B || other.B, Demand: o.Demand || other.Demand, UnequalDemand: o.UnequalDemand || other.UnequalDemand,
		Positions: o.Positions && other.Positions, Names: o.Names || other.Names,
	}
}

func (a *NetworkData) outlined() *NetworkData {
	a.Outline = Outline{
		Nodes: a.Graph.N, Edges: len(a.Graph.Edges),
		B: len(a.B) > 0, Demand: len(a.Demand) > 0, UnequalDemand: !allEqual(a.Demand),
		Positions: len(a.Graph.X) > 0, Names: len(a.Names) > 0,
	}
	return a
}

// NewNetworkData takes over a network from a file. If scale is set, its demand is to
// get a total of 1. The engine sees to that, since it can keep the ties.
func NewNetworkData(net *netfile.Network, scale bool) *NetworkData {
	a := &NetworkData{
		Graph: network.Graph{N: len(net.IDs), Edges: net.Edges, Lengths: net.Lengths, Length: 1, X: net.X, Y: net.Y},
		IDs:   net.IDs, Names: net.Names, B: net.B, Demand: net.Demand, Slope: net.Slope,
		Geographic: net.Geographic, ScaleDemand: scale, Summary: net.Summary,
	}
	if scale && allEqual(a.Demand) {
		a.Demand = nil
	}
	return a.outlined()
}

// MaxText is the most characters of an id, a name or a label.
const MaxText = 1000

// CheckText refuses a text that is longer. what says what it is.
func CheckText(what, text string) error {
	if len(text) > MaxText && utf8.RuneCountInString(text) > MaxText {
		return fmt.Errorf("%s %.30q… has %d characters, more than the limit of %d", what, text, utf8.RuneCountInString(text), MaxText)
	}
	return nil
}

// CheckTexts refuses an id or a name that is too long.
func (a *NetworkData) CheckTexts() error {
	for _, id := range a.IDs {
		if err := CheckText("the id", id); err != nil {
			return err
		}
	}
	for _, name := range a.Names {
		if err := CheckText("the name", name); err != nil {
			return fmt.Errorf("%w; --name-column none leaves the names out", err)
		}
	}
	return nil
}

// Title returns the name of a node, or else its id. A nil NetworkData stands for a generated network.
func (a *NetworkData) Title(node int) string {
	switch {
	case a == nil:
		return strconv.Itoa(node)
	case len(a.Names) > 0 && a.Names[node] != "":
		return a.Names[node]
	}
	return a.IDs[node]
}

func allEqual(xs []float64) bool {
	return !slices.ContainsFunc(xs, func(x float64) bool { return x != xs[0] })
}

// Normalize scales demand to a total of 1, unless only rounding stands between the two.
func Normalize(demand []float64) {
	total := 0.0
	for _, d := range demand {
		total += d
	}
	if math.Abs(total-1) > 1e-9 {
		for i := range demand {
			demand[i] /= total
		}
	}
}

var worldData = sync.OnceValue(func() *NetworkData {
	a := &NetworkData{Geographic: true}
	for _, p := range world.Places() {
		a.IDs, a.Names, a.Demand = append(a.IDs, p.ID), append(a.Names, p.Name), append(a.Demand, p.Demand)
		a.Graph.X, a.Graph.Y = append(a.Graph.X, p.Lon), append(a.Graph.Y, p.Lat)
	}
	a.Graph.N = len(a.IDs)
	a.Graph.Edges, a.Graph.Lengths = world.Edges(1)
	return a.outlined()
})

// Data returns the data of v's network, or nil if it is generated. file is
// what the user's files hold.
func (v Values) Data(file *NetworkData) *NetworkData {
	if kind := &networks[v.Int(Network)]; kind.data != nil {
		return kind.data(file)
	}
	if file != nil && file.Triangulated && v.Is(Network, "planar") {
		return file
	}
	return nil
}

// Explain adds the places in the files and a remedy, if err is the engine's refusal
// of lengths that are too far apart.
func (a *NetworkData) Explain(err error) error {
	var span interface{ LeastLength() float64 }
	if !errors.As(err, &span) {
		return err
	}
	return fmt.Errorf("%s: %w; this one is the shortest, and the longest is at %s. Pass --min-length %v or more to "+
		"lengthen the short ones, correct the odd one, or pass --length-column none",
		a.Summary.Shortest, err, a.Summary.Longest, span.LeastLength())
}
