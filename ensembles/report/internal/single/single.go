// Package single draws the figures of a trace, and prepares its replay.
package single

import (
	"cmp"
	"math"
	"slices"

	"github.com/hyperc/hyperc/ensembles/internal/model"
	"github.com/hyperc/hyperc/ensembles/internal/stats"
	"github.com/hyperc/hyperc/ensembles/internal/study"
	"github.com/hyperc/hyperc/ensembles/parts"
	"github.com/hyperc/hyperc/ensembles/report/internal/chart"
	"github.com/hyperc/hyperc/ensembles/report/internal/content"
	"github.com/hyperc/hyperc/ensembles/report/internal/tables"
)

// trace is one realization, and what has been drawn of it.
type trace struct {
	content.Findings
	study  *study.Study
	folder *tables.Folder
	values model.Values
	legs   []study.Leg
	agents int
	data   *model.NetworkData // or nil, if the nodes' ids are their indices
	index  map[string]int     // of each id in data

	largest  history // C_1 after each cascade
	switches [][]int // by leg and cascade
	leaders  []leader
	axis     chart.Axis // of p_T

	gapLeg    int             // the leg with the largest gap before the sweep first turns round
	winner    int             // at the lowest p_T of that sweep, or −1
	firstLoop *loop           // or nil
	displaced map[int]float64 // by leg, where the tables have it
}

// loop is the extent of a hysteresis loop.
type loop struct{ width, area float64 }

// leader is one of the largest suppliers.
type leader struct {
	node int
	name chart.Text
	history
}

// Read returns the figures and the summary of a trace's tables, and its replay
// unless a table is too large for that.
func Read(s *study.Study, realization int, folder *tables.Folder) (*content.Findings, *Replay, error) {
	point := s.Points[0]
	data, err := s.Network(0, realization)
	if err != nil {
		return nil, nil, err
	}
	drawn := s.Streams(0).Values(nil, realization)
	t := &trace{
		study: s, folder: folder, values: point.Values, legs: point.Legs, agents: drawn.Int(model.N), data: data, winner: -1,
		displaced: map[int]float64{},
	}
	if t.data != nil {
		t.index = make(map[string]int, t.agents)
		for i, id := range t.data.IDs {
			t.index[id] = i
		}
	}
	for _, read := range []func() error{t.readCascades, t.readSummary, t.readHistories} {
		if err := read(); err != nil {
			return nil, nil, err
		}
	}
	if !folder.Readable("cascades") {
		return &t.Findings, nil, nil
	}
	t.axis = t.priceAxis()
	t.answer(drawn)
	loop := t.loopFigure()
	t.Add(loop)
	if folder.Readable("histories") {
		t.Add(t.histories())
	}
	var replay *Replay
	if folder.Readable("nodes") && folder.Readable("events") {
		if replay, err = t.play(loop, realization); err != nil {
			return nil, nil, err
		}
	}
	return &t.Findings, replay, cmp.Or(t.observedCurves(), t.clusterSizes())
}

// node returns the index of the node in a column, or −1.
func (t *trace) node(row tables.Row, column string) int {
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
func (t *trace) leg(row tables.Row) (int, bool) {
	leg := row.Int("leg")
	return leg, leg >= 0 && leg < len(t.legs)
}

func (t *trace) readSummary() error {
	var header []string
	for _, axis := range t.study.Points[0].Drawn {
		header = append(header, axis.Param.Name)
	}
	header = append(header, "direction", "max_gap", "p_t_max_gap", "max_c2", "switches", "cascades", "winner", "loop_area")
	for _, statistic := range t.study.Observed {
		if statistic.Unit != parts.Node {
			header = append(header, statistic.Name)
		}
	}
	t.Summary = [][]string{header}
	if len(t.legs) > content.MaxRows {
		t.Notes = append(t.Notes, "The summary shows the first "+chart.Int(content.MaxRows)+" of "+chart.Int(len(t.legs))+" legs.")
	}
	lowest := t.findLowestLeg()
	return t.folder.Each("realizations", func(row tables.Row) {
		leg, ok := t.leg(row)
		if !ok || leg >= content.MaxRows {
			return
		}
		if leg == lowest {
			t.winner = t.node(row, "winner")
		}
		if area := row.Float("loop_area"); area >= 0 && t.firstLoop == nil {
			t.firstLoop = &loop{row.Float("loop_width"), area}
		}
		if share := row.Float("displaced"); share >= 0 && t.study.HasShock() {
			t.displaced[leg] = share
		}
		var cells []string
		for _, column := range header {
			switch column {
			case "direction":
				cells = append(cells, content.LegName(t.legs[leg]).String())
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
	if node < 0 {
		return "-"
	}
	return t.data.Title(node)
}

// label returns what a node is called in a legend or a sentence.
func (t *trace) label(node int) chart.Text {
	if t.data == nil {
		return "node " + chart.Int(node)
	}
	return content.Node(t.name(node))
}

func (t *trace) readCascades() error {
	t.largest, t.switches = t.newHistory(slices.Max(t.firstPurchases().sizes)), make([][]int, len(t.legs))
	err := t.folder.Each("cascades", func(row tables.Row) {
		if leg, ok := t.leg(row); ok {
			t.largest.add(leg, row.Float("p_t"), row.Float("c1"))
			t.switches[leg] = append(t.switches[leg], row.Int("switches"))
		}
	})
	t.gapLeg = t.findGapLeg()
	return err
}

func (t *trace) readHistories() error {
	start, byRank := t.firstPurchases(), make([]*leader, len(chart.Distinct))
	t.NoteShown("histories", min(t.study.Ranks, len(byRank)), t.study.Ranks, "suppliers")
	err := t.folder.Each("histories", func(row tables.Row) {
		leg, ok := t.leg(row)
		rank, node := row.Int("rank")-1, t.node(row, "supplier")
		if !ok || rank < 0 || rank >= len(byRank) || node < 0 {
			return
		}
		if byRank[rank] == nil {
			byRank[rank] = &leader{node, t.label(node), t.newHistory(start.sizes[node])}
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
