package model

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/hyperc/hyperc/engine/portable"
)

// Places says which number of a random stream each node and each edge of a network takes, so that networks which list
// them in different orders can have the same draws. A nil list stands for 0, 1, 2, … A catalog stores it as JSON.
type Places struct {
	Nodes []int32 `json:"nodes,omitempty"`
	Edges []int32 `json:"edges,omitempty"`
}

// Places returns those of the last model's network.
func (w *Builder) Places() Places {
	if w.data == nil {
		return Places{}
	}
	return w.data.Places
}

// SortByPlace puts the nodes in the order of their places. What goes by that order, as ties and b: ramp do, then
// agrees between the networks too.
func (a *NetworkData) SortByPlace() {
	places := a.Places.Nodes
	if places == nil {
		return
	}
	order, index := make([]int32, len(places)), make([]int32, len(places))
	for node := range order {
		order[node] = int32(node)
	}
	slices.SortFunc(order, func(i, j int32) int { return cmp.Compare(places[i], places[j]) })
	for i, node := range order {
		index[node] = int32(i)
	}
	for i, edge := range a.Graph.Edges {
		a.Graph.Edges[i] = [2]int32{index[edge[0]], index[edge[1]]}
	}
	a.IDs, a.Names, a.Places.Nodes = inOrder(a.IDs, order), inOrder(a.Names, order), inOrder(places, order)
	for _, values := range []*[]float64{&a.B, &a.Demand, &a.Slope, &a.Graph.X, &a.Graph.Y} {
		*values = inOrder(*values, order)
	}
}

func inOrder[T any](values []T, order []int32) (sorted []T) {
	for _, node := range order[:len(values)] { // the network may lack these values
		sorted = append(sorted, values[node])
	}
	return sorted
}

// deal gives each of the values the draw at its place.
func deal(values []float64, places []int32, draw func() float64) {
	draws := values
	if places != nil {
		draws = make([]float64, slices.Max(places)+1)
	}
	for i := range draws {
		draws[i] = draw()
	}
	for i, place := range places {
		values[i] = draws[place]
	}
}

// Uniforms returns a draw from [0, 1) for each of so many nodes or edges with these places, in the memory of a slice.
func Uniforms(memory []float64, count int, places []int32, src rand.Source) []float64 {
	values := slices.Grow(memory[:0], count)[:count]
	deal(values, places, func() float64 { return portable.Uniform(src) })
	return values
}
