package tabulate

import (
	"github.com/hyperc/hyperc/ensembles/internal/record"
	"github.com/hyperc/hyperc/ensembles/internal/table"
)

// sizeClasses counts the cascades or the clusters of each leg by their size, in classes
// that double.
type sizeClasses struct {
	table  *Table
	of     func(*record.Leg) []int
	counts [][]int // by cell and class
}

func newSizeClasses(out *Output, p *point, name string, of func(*record.Leg) []int) *sizeClasses {
	counts, shares := Columns(table.Int, "size_min size_max count"), Columns(table.Float, "per_realization density")
	return &sizeClasses{table: p.start(out, name, counts, shares), of: of}
}

func newCascadeSizes(out *Output, p *point) *sizeClasses {
	return newSizeClasses(out, p, "cascade_sizes", func(l *record.Leg) []int { return l.Cascades })
}

func newClusterSizes(out *Output, p *point) *sizeClasses {
	return newSizeClasses(out, p, "cluster_sizes", func(l *record.Leg) []int { return l.ClusterSizes })
}

func (t *sizeClasses) begin(p *point) { t.counts = renew(t.counts, p.cells()) }

func (t *sizeClasses) add(p *point, bin int, r *record.Record) {
	for leg := range r.Legs {
		counts := &t.counts[p.cell(bin, leg)]
		for class, count := range t.of(&r.Legs[leg]) {
			if class == len(*counts) {
				*counts = append(*counts, 0)
			}
			(*counts)[class] += count
		}
	}
}

func (t *sizeClasses) end(p *point) {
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
