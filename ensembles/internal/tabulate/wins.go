package tabulate

import (
	"maps"
	"slices"

	"github.com/hyperc/hyperc/ensembles/internal/record"
	"github.com/hyperc/hyperc/ensembles/internal/study"
	"github.com/hyperc/hyperc/ensembles/internal/table"
)

// wins counts how often each node is the winner, at the points whose
// realizations share one network. Without such points there is no table.
type wins struct {
	table  *Table
	winner record.Column
	counts []map[int]int // by cell and node
}

func fixed(s *study.Study, p *study.Point) bool { return s.FixedNetwork || p.OneNetwork() }

func newWins(out *Output, p *point) *wins {
	columns := p.study.StatisticColumns()
	t := &wins{winner: columns[record.Named(columns, "winner")]}
	if slices.ContainsFunc(p.study.Points, func(at study.Point) bool { return fixed(p.study, &at) }) {
		t.table = p.start(out, "wins", p.nodes.Columns("node"), Columns(table.Int, "wins"), Columns(table.Float, "share"))
	}
	return t
}

func (t *wins) begin(p *point) { t.counts = renew(t.counts, p.cells()) }

func (t *wins) add(p *point, bin int, r *record.Record) {
	for leg, l := range p.Legs {
		// A sweep up has the winner of the leg before it.
		if winner := r.Value(leg, t.winner); winner >= 0 && l.Direction != study.Up && fixed(p.study, p.Point) {
			counts := &t.counts[p.cell(bin, leg)]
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
