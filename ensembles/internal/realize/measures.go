package realize

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/hyperc/hyperc/engine"
	"github.com/hyperc/hyperc/ensembles/internal/model"
	"github.com/hyperc/hyperc/ensembles/internal/record"
	"github.com/hyperc/hyperc/ensembles/internal/study"
	"github.com/hyperc/hyperc/ensembles/parts"
)

// measures takes the statistics of a realization's legs. As an engine.Observer, it
// passes each event on to the LegObserver and to the statistics that watch.
type measures struct {
	statistics []parts.Statistic
	follower   LegObserver
	watchers   []parts.Watcher   // on this leg, by statistic; nil for one that does not watch
	observers  []engine.Observer // the follower, eachNode and the watchers
	values     []float64
	nodes      []int        // those that statistics have named
	eachNode   *nodeWatcher // or nil, unless observe lists nodes
}

// reset starts a realization, and returns its observer, or nil if it needs none.
func (m *measures) reset(s *study.Study, follower LegObserver) engine.Observer {
	m.statistics, m.follower, m.nodes = s.Statistics, follower, m.nodes[:0]
	if !s.ObserveNodes {
		m.eachNode = nil
	} else if m.eachNode == nil {
		m.eachNode = new(nodeWatcher)
	}
	if follower == nil && m.eachNode == nil && !slices.ContainsFunc(m.statistics, func(s parts.Statistic) bool { return s.Watch != nil }) {
		return nil
	}
	return m
}

func (m *measures) beginLeg(model engine.Model, market *engine.Market, restores bool) {
	m.watchers, m.observers = m.watchers[:0], m.observers[:0]
	if m.follower != nil {
		m.observers = append(m.observers, m.follower)
	}
	if m.eachNode != nil {
		m.eachNode.beginLeg(model.Network.N, market, restores)
		m.observers = append(m.observers, m.eachNode)
	}
	for _, s := range m.statistics {
		var watcher parts.Watcher
		if s.Watch != nil {
			watcher = s.Watch(model, market)
			m.observers = append(m.observers, watcher)
		}
		m.watchers = append(m.watchers, watcher)
	}
}

func (m *measures) Begin() {
	for _, o := range m.observers {
		o.Begin()
	}
}

func (m *measures) Switch(agent, from, to int) {
	for _, o := range m.observers {
		o.Switch(agent, from, to)
	}
}

func (m *measures) Settled() {
	for _, o := range m.observers {
		o.Settled()
	}
}

// endLeg returns a value for each statistic. They are valid until the next call.
func (m *measures) endLeg(o parts.Outcome) ([]float64, error) {
	m.values = m.values[:0]
	for i, s := range m.statistics {
		var x float64
		if s.Watch != nil {
			x = m.watchers[i].Value(o)
		} else {
			x = s.Of(o)
		}
		if math.IsInf(x, 0) {
			x = math.NaN()
		}
		if !record.Fits(x, s.Unit, o.Model.Network.N) {
			return nil, fmt.Errorf("the statistic %s is %v, which its Unit does not allow", s.Name, x)
		}
		if s.Unit == parts.Node && !math.IsNaN(x) {
			m.nodes = append(m.nodes, int(x))
		}
		m.values = append(m.values, x)
	}
	return m.values, nil
}

// labels returns the ids and names of the nodes that statistics have named, or of all if each is observed.
func (m *measures) labels(network *model.NetworkData) (labels []record.Label) {
	for node := 0; m.eachNode != nil && node < len(network.IDs); node++ {
		m.nodes = append(m.nodes, node)
	}
	slices.Sort(m.nodes)
	for _, node := range slices.Compact(m.nodes) {
		label := record.Label{Node: node, ID: strings.ToValidUTF8(network.IDs[node], "?")}
		if len(network.Names) > 0 {
			label.Name = strings.ToValidUTF8(network.Names[node], "?")
		}
		labels = append(labels, label)
	}
	return labels
}
