package model

import (
	"math"
	"math/rand/v2"

	"github.com/hyperc/hyperc/engine/network"
	"github.com/hyperc/hyperc/ensembles/internal/netfile"
	"github.com/hyperc/hyperc/ensembles/internal/world"
)

// maxComplete is the most nodes of a complete graph.
const maxComplete = 5000

// The parameters of networks. N is set for every point, also where the
// network's data decides it.
var (
	Network = &Param{Name: "network", Help: "the transport network", Type: Choice, Options: options(networks)}

	N       = &Param{Name: "n", Help: "number of agents", Default: 10000, Min: 2, Max: netfile.MaxNodes}
	degree  = &Param{Name: "k", Help: "mean degree", Default: 8, Max: 1e5}
	rewire  = &Param{Name: "q_rew", Help: "probability that an edge is rewired", Type: Real, Default: 0.01, Max: 1}
	seaCost = &Param{Name: "t_s", Help: "cost of a kilometre at sea, in kilometres on land", Type: Real, Default: 1, Min: 1e-6, Max: 1e6}
)

type networkKind struct {
	Option
	b      string // the default cost
	random bool
	placed bool // the nodes have positions
	// edges returns about how many edges there are, or why the values give no
	// network. It is nil for a network that is always given.
	edges func(v Values) (int, error)
	// data returns the given network, or nil for one that is generated.
	data func(file *NetworkData) *NetworkData
	// build is not called for the network of the user's files.
	build func(g *network.Graph, v Values, src rand.Source)
}

var networks = []networkKind{
	{
		Option: Option{"small-world", "Watts–Strogatz ring", []*Param{N, degree, rewire}},
		b:      "uniform", random: true,
		edges: func(v Values) (int, error) { return sparse(v, 2, 0) },
		build: func(g *network.Graph, v Values, src rand.Source) {
			g.SmallWorld(v.Int(N), v.Int(degree), v.Of(rewire), src)
		},
	},
	{
		Option: Option{"planar", "Delaunay triangulation of random points, or of those in nodes", []*Param{N}},
		b:      "field", random: true, placed: true,
		edges: func(v Values) (int, error) { return 3 * v.Int(N), nil },
		data: func(file *NetworkData) *NetworkData {
			if file != nil && file.Triangulated {
				return file
			}
			return nil
		},
		build: func(g *network.Graph, v Values, src rand.Source) { g.Planar(v.Int(N), src) },
	},
	{
		Option: Option{"lattice", "square grid", []*Param{N}},
		b:      "single-source", placed: true,
		edges: func(v Values) (int, error) {
			if l := side(v); l*l != v.Int(N) {
				return 0, faultf(N, "a lattice needs a square, such as %d or %d, not %d", l*l, (l+1)*(l+1), v.Int(N))
			}
			return 2 * v.Int(N), nil
		},
		build: func(g *network.Graph, v Values, _ rand.Source) { g.Lattice(side(v)) },
	},
	{
		Option: Option{"complete", "all pairs joined", []*Param{N}},
		b:      "ramp",
		edges: func(v Values) (int, error) {
			if v.Int(N) > maxComplete {
				return 0, faultf(N, "a complete graph takes at most %d nodes, not %d", maxComplete, v.Int(N))
			}
			return v.Int(N) * (v.Int(N) - 1) / 2, nil
		},
		build: func(g *network.Graph, v Values, _ rand.Source) { g.Complete(v.Int(N)) },
	},
	{
		Option: Option{"erdos-renyi", "random pairs joined", []*Param{N, degree}},
		b:      "uniform", random: true,
		edges: func(v Values) (int, error) { return sparse(v, 1, 0) },
		build: func(g *network.Graph, v Values, src rand.Source) { g.ErdosRenyi(v.Int(N), v.Of(degree), src) },
	},
	{
		Option: Option{"barabasi-albert", "preferential attachment, k/2 edges a new node", []*Param{N, degree}},
		b:      "uniform", random: true,
		edges: func(v Values) (int, error) { return sparse(v, 2, 2) },
		build: func(g *network.Graph, v Values, src rand.Source) { g.BarabasiAlbert(v.Int(N), v.Int(degree)/2, src) },
	},
	{
		Option: Option{"world", "countries and regions, by land and sea", []*Param{seaCost}},
		b:      "constant",
		data:   func(*NetworkData) *NetworkData { return worldData() },
		build: func(g *network.Graph, v Values, _ rand.Source) {
			places := &worldData().Graph
			g.N, g.X, g.Y = places.N, append(g.X[:0], places.X...), append(g.Y[:0], places.Y...)
			g.Edges, g.Lengths = world.Edges(v.Of(seaCost))
		},
	},
	{
		Option: Option{"file", "read from edges and nodes", nil},
		b:      "uniform",
		data:   func(file *NetworkData) *NetworkData { return file },
	},
}

func side(v Values) int { return int(math.Sqrt(v.Of(N))) }

// sparse counts the edges of a network whose degree is a multiple of step.
func sparse(v Values, step, least int) (int, error) {
	switch n, k := v.Int(N), v.Int(degree); {
	case k%step != 0 || k < least:
		return 0, faultf(degree, "must be even and at least %d for this network, not %d", least, k)
	case k >= n:
		return 0, faultf(degree, "must be below n = %d, not %d", n, k)
	case n*k/2 > netfile.MaxEdges:
		return 0, faultf(degree, "n·k/2 = %d edges are more than the limit of %d", n*k/2, netfile.MaxEdges)
	default:
		return n * k / 2, nil
	}
}
