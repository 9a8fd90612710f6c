package realize

import (
	"math"

	"github.com/hyperc/hyperc/engine"
	"github.com/hyperc/hyperc/ensembles/internal/record"
)

// nodeWatcher is the engine.Observer that gathers what observe: nodes records of one leg.
type nodeWatcher struct {
	market *engine.Market
	nodes  []record.Node

	restores bool    // the leg begins in a saved state, which need not be settled
	started  bool    // the sizes of the leg's first state have been taken
	pT       float64 // of the present cascade
	grown    []int   // the suppliers that have gained in it
}

func (w *nodeWatcher) beginLeg(agents int, market *engine.Market, restores bool) {
	w.restores = restores
	w.market, w.started, w.nodes, w.grown = market, false, w.nodes[:0], w.grown[:0]
	for range agents {
		w.nodes = append(w.nodes, record.Node{FirstSwitch: math.NaN(), LastSwitch: math.NaN()})
	}
}

// start takes the sizes of the leg's first settled state. It cannot be part of beginLeg, since a jump sets that state later.
func (w *nodeWatcher) start() {
	if w.started {
		return
	}
	w.started = true
	for k := range w.nodes {
		w.nodes[k].MaxSize = w.market.Size(k)
	}
}

func (w *nodeWatcher) Begin() {
	if !w.restores {
		w.start()
	}
	w.pT = w.market.PT()
}

func (w *nodeWatcher) Switch(agent, _, to int) {
	node := &w.nodes[agent]
	if node.Switches == 0 {
		node.FirstSwitch = w.pT
	}
	node.Switches++
	node.LastSwitch, w.grown = w.pT, append(w.grown, to)
}

func (w *nodeWatcher) Settled() {
	for _, k := range w.grown {
		w.nodes[k].MaxSize = max(w.nodes[k].MaxSize, w.market.Size(k))
	}
	w.grown = w.grown[:0]
}

// endLeg returns the nodes, which are valid until the next leg begins.
func (w *nodeWatcher) endLeg() []record.Node {
	w.start()
	return w.nodes
}
