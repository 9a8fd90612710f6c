package tabulate

import (
	"maps"
	"slices"

	"github.com/hyperc/hyperc/ensembles/internal/record"
	"github.com/hyperc/hyperc/ensembles/internal/study"
	"github.com/hyperc/hyperc/ensembles/internal/table"
)

var winsTable = Definition{
	Name: "wins", follow: newWins,
	applies: func(s *study.Study) bool {
		return slices.ContainsFunc(s.Points, func(p study.Point) bool { return fixed(s, &p) })
	},
}

// wins counts how often each node is the winner, at the points whose
// realizations share one network.
type wins struct {
	table  *Table
	winner record.Column
	counts []map[int]int // by cell and node
}

func fixed(s *study.Study, p *study.Point) bool { return s.FixedNetwork || p.OneNetwork() }

func newWins(w *writer) tableBuilder {
	columns := w.study.StatisticColumns()
	return &wins{
		table:  w.startByLeg(w.point.nodes.Columns("node"), Columns(table.Int, "wins"), Columns(table.Float, "share")),
		winner: columns[record.Named(columns, "winner")],
	}
}

func (t *wins) begin(p *point) { t.counts = renew(t.counts, p.cells()) }

func (t *wins) add(p *point, r *realization) {
	for leg, l := range p.Legs {
		// A sweep up has the winner of the leg before it.
		if winner := r.Value(leg, t.winner); winner >= 0 && l.Direction != study.Up && fixed(p.study, p.Point) {
			counts := &t.counts[p.cell(r.bin, leg)]
			if *counts == nil {
				*counts = map[int]int{}
			}
			(*counts)[int(winner)]++
		}
	}
}

func (t *wins) end(p *point) {
	p.each(func(cell int, b *bin, leg int) {
		for _, node := range slices.Sorted(maps.Keys(t.counts[cell])) {
			count := t.counts[cell][node]
			p.nodes.Add(p.row(t.table, b, leg), node).Ints(count).Floats(float64(count) / float64(b.count)).End()
		}
	})
}
