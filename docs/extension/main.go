// Command myhyperc is hyperc with a network, a price form and a statistic of its own.
package main

import (
	"math"
	"math/rand/v2"

	"github.com/hyperc/hyperc/cmd/cli"
	"github.com/hyperc/hyperc/engine"
	"github.com/hyperc/hyperc/engine/network"
	"github.com/hyperc/hyperc/engine/portable"
	"github.com/hyperc/hyperc/engine/price"
	"github.com/hyperc/hyperc/ensembles"
	"github.com/hyperc/hyperc/ensembles/parts"
)

func main() {
	ensembles.AddNetwork(hubs)
	ensembles.AddPrice(root)
	ensembles.AddStatistic(halfway)
	cli.Main()
}

var spokes = &parts.Param{Name: "spokes", Help: "probability that a node is joined to the hub", Default: 0.01, Max: 1}

var hubs = parts.Network{
	Name: "hub-ring", Help: "a ring, with random spokes to node 0", Params: []*parts.Param{spokes},
	Edges: func(v parts.Values) (int, error) {
		if v.Int(parts.N) < 3 {
			return 0, parts.N.Errorf("a ring needs three nodes")
		}
		return 2 * v.Int(parts.N), nil
	},
	Build: func(g *network.Graph, v parts.Values, src rand.Source) error {
		n := int32(g.N)
		g.Length = 1 / float64(n)
		for i := range n {
			g.Edges = append(g.Edges, [2]int32{i, (i + 1) % n})
			if portable.Uniform(src) < v.Float(spokes) && i > 1 && i < n-1 {
				g.Edges = append(g.Edges, [2]int32{0, i})
			}
		}
		return nil
	},
}

var root = parts.Price{
	Name: "root", Help: "b − a·√S",
	Form: func(v parts.Values) price.Form { return rootDiscount{v.Float(parts.A)} },
}

type rootDiscount struct{ a float64 }

// Discount can use math.Sqrt, which rounds alike on every processor.
func (d rootDiscount) Discount(_ int, s float64) float64 { return d.a * math.Sqrt(s) }

var halfway = parts.Statistic{
	Name: "p_t_half", Help: "the p_T at which the largest cluster first passes half of all agents", Unit: parts.Real,
	Watch: func(model engine.Model, market *engine.Market) parts.Watcher {
		w := &halfWatcher{market: market, agents: model.Network.N, pT: math.NaN()}
		w.beganAbove = w.above()
		return w
	},
}

type halfWatcher struct {
	market     *engine.Market
	agents     int
	beganAbove bool
	pT         float64 // NaN until the cluster has passed
}

func (w *halfWatcher) above() bool { return 2*w.market.Largest(1) > w.agents }

func (*halfWatcher) Begin()             {}
func (*halfWatcher) Switch(_, _, _ int) {}

func (w *halfWatcher) Settled() {
	if math.IsNaN(w.pT) && w.above() != w.beganAbove {
		w.pT = w.market.PT()
	}
}

func (w *halfWatcher) Value(parts.Outcome) float64 { return w.pT }
