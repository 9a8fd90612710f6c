package ensemble

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"

	"github.com/hyperc/hyperc/engine/network"
	"github.com/hyperc/hyperc/ensembles/report/internal/chart"
	"github.com/hyperc/hyperc/ensembles/report/internal/content"
	"github.com/hyperc/hyperc/ensembles/report/internal/mapping"
)

// A map of a run shows the network's edges behind its results, and names its nodes, if they are at most so many.
const maxDrawnEdges, maxNamedNodes = 5000, 40

// networkMap is the network that all realizations of a run share, on a map.
type networkMap struct {
	*mapping.Layout
	graph *network.Graph
	names chart.Labels
}

// newNetworkMap returns nil if the realizations have no common network with positions, and notes that.
func (r *run) newNetworkMap() (*networkMap, error) {
	g, err := r.study.CommonNetwork()
	if err != nil || g == nil || len(g.X) == 0 {
		r.Notes = append(r.Notes, "There are no maps, since those need one network for all realizations, and positions for its nodes.")
		return nil, err
	}
	data, places := r.study.Points[0].Values.Data(r.study.File), make([]chart.XY, g.N)
	for i := range places {
		places[i] = chart.XY{X: g.X[i], Y: g.Y[i]}
	}
	m := &networkMap{Layout: mapping.New(places, data != nil && data.Geographic, slices.Repeat([]float64{1}, g.N), nil), graph: g}
	if g.N <= maxNamedNodes {
		for _, i := range hubsFirst(g) { // where names crowd, the later ones are left out
			m.names = append(m.names, chart.Label{XY: m.Places[i], Text: content.Node(data.Title(i)), Radius: m.Radii[i]})
		}
	}
	return m, nil
}

// hubsFirst returns the nodes in the order of falling degree.
func hubsFirst(g *network.Graph) []int {
	nodes, degrees := make([]int, g.N), make([]int, g.N)
	for i := range nodes {
		nodes[i] = i
	}
	for _, ends := range g.Edges {
		degrees[ends[0]]++
		degrees[ends[1]]++
	}
	slices.SortStableFunc(nodes, func(a, b int) int { return degrees[b] - degrees[a] })
	return nodes
}

// panel returns a map with the land and, unless they are too many, the edges below some layers and the nodes' names above.
func (m *networkMap) panel(title chart.Text, layers ...chart.Layer) *chart.Panel {
	panel, links := m.Panel(title), chart.Links{Style: chart.Style{Color: chart.RGB(0xcccccc), Width: 0.4}}
	for i := 0; i < len(m.graph.Edges) && len(m.graph.Edges) <= maxDrawnEdges; i++ {
		links.Ends = append(links.Ends, m.Link(int(m.graph.Edges[i][0]), int(m.graph.Edges[i][1]))...)
	}
	panel.Add(slices.Concat([]chart.Layer{links}, layers, []chart.Layer{m.names})...)
	return panel
}

// broadLine returns the width of an edge that is to stand out.
func (m *networkMap) broadLine() vg.Length {
	if len(m.graph.Edges) > 200 {
		return 1.5
	}
	return 3
}

// dots returns the nodes in the colours of their values on a scale, the greatest on top. A node without
// a value is small and grey.
func (m *networkMap) dots(value func(node int) float64, scale *chart.Axis) (dots chart.Dots) {
	var valued []int // places in Shown
	for nth, node := range m.Shown {
		if math.IsNaN(value(node)) {
			dots = append(dots, chart.Dot{XY: m.Places[node], Color: chart.RGB(0xaaaaaa), Radius: m.Radii[nth] / 2})
		} else {
			valued = append(valued, nth)
		}
	}
	slices.SortStableFunc(valued, func(a, b int) int { return cmp.Compare(value(m.Shown[a]), value(m.Shown[b])) })
	for _, nth := range valued {
		node := m.Shown[nth]
		dots = append(dots, chart.Dot{XY: m.Places[node], Color: chart.Shade(scale.Place(value(node))), Radius: m.Radii[nth]})
	}
	return dots
}
