package model

import (
	"math"
	"slices"
	"sync"

	"github.com/hyperc/hyperc/engine/network"
	"github.com/hyperc/hyperc/ensembles/internal/netfile"
	"github.com/hyperc/hyperc/ensembles/internal/world"
)

// NetworkData describes a network that is given and not generated. Each slice
// but IDs may be empty. Nothing changes it once it is made.
type NetworkData struct {
	Graph            network.Graph
	IDs, Names       []string
	B, Demand, Slope []float64
	ScaleDemand      bool            // Demand is to be divided by its sum
	Geographic       bool            // Graph.X is longitude and Graph.Y latitude
	Triangulated     bool            // the files gave only points
	Summary          netfile.Summary // of the files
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
	return a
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
	return a
})

// Data returns the data of v's network, or nil if it is generated. file is
// what the user's files hold.
func (v Values) Data(file *NetworkData) *NetworkData {
	if kind := &networks[v.Int(Network)]; kind.data != nil {
		return kind.data(file)
	}
	return nil
}
