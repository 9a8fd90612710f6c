package tabulate

import (
	"github.com/hyperc/hyperc/ensembles/internal/record"
	"github.com/hyperc/hyperc/ensembles/internal/study"
	"github.com/hyperc/hyperc/ensembles/internal/table"
)

var cascadeSizesTable = Definition{
	Name: "cascade_sizes",
	follow: func(w *writer) tableBuilder {
		return newSizeClasses(w, func(l *record.Leg) []int { return l.Cascades })
	},
}

var clusterSizesTable = Definition{
	Name: "cluster_sizes", traced: true,
	applies: func(s *study.Study) bool { return s.Observe.Jump },
	follow: func(w *writer) tableBuilder {
		return newSizeClasses(w, func(l *record.Leg) []int { return l.ClusterSizes })
	},
}

// sizeClasses counts the cascades or the clusters of each leg by their size, in classes
// that double.
type sizeClasses struct {
	table  *Table
	of     func(*record.Leg) []int
	counts [][]int // by cell and class
}

func newSizeClasses(w *writer, of func(*record.Leg) []int) *sizeClasses {
	counts, shares := Columns(table.Int, "size_min size_max count"), Columns(table.Float, "per_realization density")
	return &sizeClasses{table: w.startByLeg(counts, shares), of: of}
}

func (t *sizeClasses) begin(p *point) { t.counts = renew(t.counts, p.cells()) }

func (t *sizeClasses) add(p *point, r *realization) {
	for leg := range r.Legs {
		counts := &t.counts[p.cell(r.bin, leg)]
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
