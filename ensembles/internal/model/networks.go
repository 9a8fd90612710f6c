package model

import (
	"math"
	"math/rand/v2"

	"github.com/hyperc/hyperc/engine/network"
	"github.com/hyperc/hyperc/ensembles/internal/netfile"
	"github.com/hyperc/hyperc/ensembles/internal/world"
	"github.com/hyperc/hyperc/ensembles/parts"
)

// maxComplete is the most nodes of a complete graph.
const maxComplete = 5000

// The parameters of networks. N is set also where the network's data decides it,
// unless the networks of a catalog's group differ in size.
var (
	Network = &Param{Name: "network", Help: "the transport network", Type: Choice}
	N       = declare(parts.N)

	rewire  = &parts.Param{Name: "q_rew", Help: "probability that an edge is rewired", Default: 0.01, Max: 1}
	seaCost = &parts.Param{
		Name: "t_s", Help: "cost of a kilometre at sea, in kilometres on land", Default: 1, Min: 1e-6, Max: 1e6,
	}
)

// networkKind is a network that is generated or, if it has data, given.
type networkKind struct {
	parts.Network
	data func(file *NetworkData) *NetworkData
}

// networks has an entry for each option of Network.
var networks []networkKind

var generated = []parts.Network{
	{
		Name: "small-world", Help: "Watts–Strogatz ring", Params: []*parts.Param{parts.K, rewire},
		Edges: func(v parts.Values) (int, error) { return sparse(v, 2, 0) },
		Build: func(g *network.Graph, v parts.Values, src rand.Source) error {
			g.SmallWorld(g.N, v.Int(parts.K), v.Float(rewire), src)
			return nil
		},
	},
	{
		Name: "planar", Help: "Delaunay triangulation of random points, or of those in nodes", B: "field", Positions: true,
		Edges: func(v parts.Values) (int, error) { return 3 * v.Int(parts.N), nil },
		Build: func(g *network.Graph, _ parts.Values, src rand.Source) error {
			g.Planar(g.N, src)
			return nil
		},
	},
	{
		Name: "lattice", Help: "square grid", B: "single-source", Regular: true, Positions: true,
		Edges: func(v parts.Values) (int, error) {
			n := v.Int(parts.N)
			if l := side(n); l*l != n {
				return 0, parts.N.Errorf("a lattice needs a square, such as %d or %d, not %d", l*l, (l+1)*(l+1), n)
			}
			return 2 * n, nil
		},
		Build: func(g *network.Graph, _ parts.Values, _ rand.Source) error {
			g.Lattice(side(g.N))
			return nil
		},
	},
	{
		Name: "complete", Help: "all pairs joined", B: "ramp", Regular: true,
		Edges: func(v parts.Values) (int, error) {
			n := v.Int(parts.N)
			if n > maxComplete {
				return 0, parts.N.Errorf("a complete graph takes at most %d nodes, not %d", maxComplete, n)
			}
			return n * (n - 1) / 2, nil
		},
		Build: func(g *network.Graph, _ parts.Values, _ rand.Source) error {
			g.Complete(g.N)
			return nil
		},
	},
	{
		Name: "erdos-renyi", Help: "random pairs joined", Params: []*parts.Param{parts.K},
		Edges: func(v parts.Values) (int, error) { return sparse(v, 1, 0) },
		Build: func(g *network.Graph, v parts.Values, src rand.Source) error {
			g.ErdosRenyi(g.N, v.Float(parts.K), src)
			return nil
		},
	},
	{
		Name: "barabasi-albert", Help: "preferential attachment, k/2 edges a new node", Params: []*parts.Param{parts.K},
		Edges: func(v parts.Values) (int, error) { return sparse(v, 2, 2) },
		Build: func(g *network.Graph, v parts.Values, src rand.Source) error {
			g.BarabasiAlbert(g.N, v.Int(parts.K)/2, src)
			return nil
		},
	},
}

// givenNetworks bring their own nodes, and so do not use n.
var givenNetworks = []networkKind{
	{
		Network: parts.Network{
			Name: "world", Help: "countries and regions, by land and sea", Params: []*parts.Param{seaCost}, B: "constant",
			Build: func(g *network.Graph, v parts.Values, _ rand.Source) error {
				places := &worldData().Graph
				g.X, g.Y = append(g.X, places.X...), append(g.Y, places.Y...)
				g.Edges, g.Lengths = world.Edges(v.Float(seaCost))
				return nil
			},
		},
		data: func(*NetworkData) *NetworkData { return worldData() },
	},
	{
		Network: parts.Network{Name: "file", Help: "read from edges and nodes, or from a catalog"},
		data:    func(file *NetworkData) *NetworkData { return file },
	},
}

func side(n int) int { return int(math.Sqrt(float64(n))) }

// sparse counts the edges of a network whose degree is a multiple of step.
func sparse(v parts.Values, step, least int) (int, error) {
	switch n, k := v.Int(parts.N), v.Int(parts.K); {
	case k%step != 0 || k < least:
		return 0, parts.K.Errorf("must be even and at least %d for this network, not %d", least, k)
	case k >= n:
		return 0, parts.K.Errorf("must be below n = %d, not %d", n, k)
	case n*k/2 > netfile.MaxEdges:
		return 0, parts.K.Errorf("n·k/2 = %d edges are more than the limit of %d", n*k/2, netfile.MaxEdges)
	default:
		return n * k / 2, nil
	}
}
