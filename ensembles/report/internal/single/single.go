// Package single draws the figures of a trace, and prepares its replay.
package single

import (
	"fmt"
	"math"
	"slices"

	"github.com/hyperc/hyperc/ensembles/internal/model"
	"github.com/hyperc/hyperc/ensembles/internal/stats"
	"github.com/hyperc/hyperc/ensembles/internal/study"
	"github.com/hyperc/hyperc/ensembles/report/internal/chart"
	"github.com/hyperc/hyperc/ensembles/report/internal/sheet"
)

// trace is one realization, and what has been drawn of it.
type trace struct {
	sheet.Findings
	study  *study.Study
	tables *sheet.Folder
	values model.Values
	legs   []study.Leg
	agents int
	data   *model.NetworkData // or nil, if the nodes' ids are their indices
	index  map[string]int     // of each id in data

	largest  track   // C_1 after each cascade
	switches [][]int // by leg and cascade
	leaders  []leader
	axis     chart.Axis // of p_T
}

// leader is one of the largest suppliers.
type leader struct {
	node int
	name chart.Text
	track
}

// Read returns the figures and the summary of a trace's tables, and its replay
// unless a table is too large for that.
func Read(s *study.Study, realization int, tables *sheet.Folder) (*sheet.Findings, *Replay, error) {
	point := s.Points[0]
	data, err := s.Network(0, realization)
	if err != nil {
		return nil, nil, err
	}
	agents := s.Streams(0).Values(nil, realization).Int(model.N)
	t := &trace{study: s, tables: tables, values: point.Values, legs: point.Legs, agents: agents, data: data}
	if t.data != nil {
		t.index = make(map[string]int, t.agents)
		for i, id := range t.data.IDs {
			t.index[id] = i
		}
	}
	for _, read := range []func() error{t.readSummary, t.readCascades, t.readHistories} {
		if err := read(); err != nil {
			return nil, nil, err
		}
	}
	if !tables.Readable("cascades") {
		return &t.Findings, nil, nil
	}
	t.axis = t.priceAxis()
	loop := t.loop()
	t.Add(loop)
	if tables.Readable("histories") {
		t.Add(t.histories())
	}
	if !tables.Readable("nodes") || !tables.Readable("events") {
		return &t.Findings, nil, nil
	}
	replay, err := t.play(loop)
	return &t.Findings, replay, err
}

// node returns the index of the node in a column, or −1.
func (t *trace) node(row sheet.Row, column string) int {
	if t.data != nil {
		if i, ok := t.index[row.Text(column)]; ok {
			return i
		}
	} else if i := row.Int(column); i < t.agents {
		return i
	}
	return -1
}

// leg returns a row's leg, and whether the study has it.
func (t *trace) leg(row sheet.Row) (int, bool) {
	leg := row.Int("leg")
	return leg, leg >= 0 && leg < len(t.legs)
}

func (t *trace) readSummary() error {
	const maxRows = 200
	var header []string
	for _, axis := range t.study.Points[0].Drawn {
		header = append(header, axis.Param.Name)
	}
	header = append(header, "direction", "max_gap", "p_t_max_gap", "max_c2", "switches", "cascades", "winner", "loop_area")
	if t.Summary = [][]string{header}; len(t.legs) > maxRows {
		t.Notes = append(t.Notes, "The summary shows the first "+chart.Int(maxRows)+" of "+chart.Int(len(t.legs))+" legs.")
	}
	return t.tables.Each("realizations", func(row sheet.Row) {
		leg, ok := t.leg(row)
		if !ok || leg >= maxRows {
			return
		}
		var cells []string
		for _, column := range header {
			switch column {
			case "direction":
				cells = append(cells, sheet.LegName(t.legs[leg]).String())
			case "winner":
				cells = append(cells, t.name(t.node(row, column)))
			case "switches", "cascades":
				cells = append(cells, row.Text(column))
			default:
				cells = append(cells, stats.WithError(row.Float(column), 0))
			}
		}
		t.Summary = append(t.Summary, cells)
	})
}

// name returns what a node is called, in full.
func (t *trace) name(node int) string {
	switch {
	case node < 0:
		return "-"
	case t.data == nil:
		return fmt.Sprint(node)
	case len(t.data.Names) > 0 && t.data.Names[node] != "":
		return t.data.Names[node]
	}
	return t.data.IDs[node]
}

func (t *trace) readCascades() error {
	t.largest, t.switches = t.newTrack(int(slices.Max(t.newMarket().sizes))), make([][]int, len(t.legs))
	return t.tables.Each("cascades", func(row sheet.Row) {
		if leg, ok := t.leg(row); ok {
			t.largest.add(leg, row.Float("p_t"), row.Float("c1"))
			t.switches[leg] = append(t.switches[leg], row.Int("switches"))
		}
	})
}

func (t *trace) readHistories() error {
	start, byRank := t.newMarket(), make([]*leader, len(chart.Distinct))
	t.Shown("histories", min(int(t.study.Ranks), len(byRank)), int(t.study.Ranks), "suppliers")
	err := t.tables.Each("histories", func(row sheet.Row) {
		leg, ok := t.leg(row)
		rank, node := row.Int("rank")-1, t.node(row, "supplier")
		if !ok || rank < 0 || rank >= len(byRank) || node < 0 {
			return
		}
		if byRank[rank] == nil {
			byRank[rank] = &leader{node, sheet.Node(t.name(node)), t.newTrack(int(start.sizes[node]))}
			if t.data == nil {
				byRank[rank].name = "node " + byRank[rank].name
			}
		}
		byRank[rank].add(leg, row.Float("p_t"), row.Float("size"))
	})
	for _, l := range byRank {
		// One that never supplies another has no history worth a colour.
		if l != nil && math.Round(l.peak()*float64(t.agents)) > 1 {
			t.leaders = append(t.leaders, *l)
		}
	}
	return err
}
