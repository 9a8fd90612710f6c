package tabulate

import (
	"github.com/hyperc/hyperc/ensembles/internal/record"
	"github.com/hyperc/hyperc/ensembles/internal/table"
)

// cascades counts the cascades of each leg by their number of switches, in
// classes that double.
type cascades struct {
	table  *Table
	counts [][]int // by cell and class
}

func newCascades(out *Output, p *point) *cascades {
	return &cascades{table: p.start(out, "cascade_sizes", Columns(table.Int, "size_min size_max count"), Columns(table.Float, "per_realization density"))}
}

func (t *cascades) begin(p *point) { t.counts = renew(t.counts, p.cells()) }

func (t *cascades) add(p *point, bin int, r *record.Record) {
	for leg, l := range r.Legs {
		counts := &t.counts[p.cell(bin, leg)]
		for class, count := range l.Cascades {
			if class == len(*counts) {
				*counts = append(*counts, 0)
			}
			(*counts)[class] += count
		}
	}
}

func (t *cascades) end(p *point) {
	p.each(func(cell int, b *bin, leg int) {
		all := 0
		for _, count := range t.counts[cell] {
			all += count
		}
		for class, count := range t.counts[cell] {
			width := 1 << class
			p.row(t.table, b, leg).Ints(width, 2*width-1, count).
				Floats(float64(count)/float64(b.count), float64(count)/float64(all)/float64(width)).End()
		}
	})
}
