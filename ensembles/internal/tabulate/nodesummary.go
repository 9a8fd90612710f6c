package tabulate

import (
	"slices"

	"github.com/hyperc/hyperc/ensembles/internal/record"
	"github.com/hyperc/hyperc/ensembles/internal/stats"
	"github.com/hyperc/hyperc/ensembles/internal/study"
	"github.com/hyperc/hyperc/ensembles/internal/table"
)

var nodeSummaryTable = Definition{
	Name: "node_summary", follow: newNodeSummary, columns: nodeSummaryColumns,
	applies: func(s *study.Study) bool { return s.ObserveNodes },
	memory: func(size pointSize) int64 {
		const momentsBytes, decodedBytes = 96, 64 // of a node on a leg
		return size.agents * size.legs * (size.bins*momentsBytes*(1+size.repeatedNetworks) + decodedBytes)
	},
}

var nodeSummaryColumns = slices.Concat(Columns(table.Int, "count count_switched"), Columns(table.Float, `max_size_mean max_size_sem
	switches_mean switches_sem p_t_first_switch_mean p_t_first_switch_sem p_t_last_switch_mean p_t_last_switch_sem`))

// nodeSummary averages what each node does. The networks of a catalog's group are matched by their ids.
type nodeSummary struct {
	table   *Table
	moments [][]nodeMoments // by cell and node; nil for a cell without a realization

	// byNetwork is like moments, by cell, network and node, if the point repeats networks.
	byNetwork [][][]nodeMoments

	// For a catalog, labels are the nodes of the point's first realization, and rows gives the place of each id there.
	labels    []record.Label
	rows      map[string]int
	places    []int // in labels, of each node of the present realization
	idsDiffer bool
}

// nodeMoments holds those of a node's quantities.
type nodeMoments [lastSwitch + 1]stats.Moments

// The quantities, in the order of the columns.
const (
	maxSize = iota
	switches
	firstSwitch
	lastSwitch
)

func (m *nodeMoments) add(node record.Node, agents int) {
	m[maxSize].Add(float64(node.MaxSize) / float64(agents))
	m[switches].Add(float64(node.Switches))
	if node.Switches > 0 {
		m[firstSwitch].Add(node.FirstSwitch)
		m[lastSwitch].Add(node.LastSwitch)
	}
}

func newNodeSummary(w *writer) tableBuilder {
	return &nodeSummary{table: w.startByLeg(w.point.nodes.Columns("node"), nodeSummaryColumns)}
}

func (t *nodeSummary) begin(p *point) {
	t.moments, t.labels, t.idsDiffer = renew(t.moments, p.cells()), nil, false
	t.byNetwork = renew(t.byNetwork, p.cells())
}

// match sets places for a record of a catalog, or else idsDiffer.
func (t *nodeSummary) match(r *record.Record) {
	if t.labels == nil {
		t.labels, t.rows = slices.Clone(r.Labels), map[string]int{}
		for i, label := range t.labels {
			t.rows[label.ID] = i
		}
	}
	t.places, t.idsDiffer = renew(t.places, r.Agents), t.idsDiffer || r.Agents != len(t.labels)
	for _, label := range r.Labels {
		place, known := t.rows[label.ID]
		t.places[label.Node], t.idsDiffer = place, t.idsDiffer || !known
	}
}

func (t *nodeSummary) add(p *point, r *realization) {
	if p.Group != nil {
		if t.match(&r.Record); t.idsDiffer {
			return
		}
	}
	for leg := range p.Legs {
		cell := p.cell(r.bin, leg)
		if t.moments[cell] == nil {
			t.moments[cell] = make([]nodeMoments, r.Agents)
			for i := 0; p.repeatsNetworks && i < p.Group.Networks(); i++ {
				t.byNetwork[cell] = append(t.byNetwork[cell], make([]nodeMoments, r.Agents))
			}
		}
		for i, node := range r.Legs[leg].Nodes {
			if p.Group != nil {
				i = t.places[i]
			}
			if t.moments[cell][i].add(node, r.Agents); p.repeatsNetworks {
				t.byNetwork[cell][p.Group.Network(r.index)][i].add(node, r.Agents)
			}
		}
	}
}

func (t *nodeSummary) end(p *point) {
	if t.idsDiffer {
		return
	}
	nodes := p.nodes
	nodes.recorded = map[int]record.Label{}
	for i, label := range t.labels {
		nodes.recorded[i] = label
	}
	p.each(func(cell int, b *bin, leg int) {
		for i, m := range t.moments[cell] {
			nodes.Add(p.row(t.table, b, leg), i).Ints(b.count, m[firstSwitch].Count)
			for quantity, all := range m {
				t.table.Floats(all.Mean(), t.standardError(cell, i, quantity))
			}
			t.table.End()
		}
	})
}

func (t *nodeSummary) standardError(cell, node, quantity int) float64 {
	all := t.moments[cell][node][quantity]
	if t.byNetwork[cell] == nil {
		return all.SEM()
	}
	var networks []stats.Moments
	for _, nodes := range t.byNetwork[cell] {
		networks = append(networks, nodes[node][quantity])
	}
	return all.ClusteredSEM(networks)
}
