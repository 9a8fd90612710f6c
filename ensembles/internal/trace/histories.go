package trace

import (
	"cmp"
	"slices"

	"github.com/hyperc/hyperc/ensembles/internal/table"
	"github.com/hyperc/hyperc/ensembles/internal/tabulate"
)

// histories writes the size of the largest suppliers after each cascade that
// changes it.
type histories struct {
	cursor
	table     *tabulate.Table
	suppliers []int
	before    []int // their sizes before the present cascade
}

func newHistories(out *tabulate.Output, at cursor, peaks []int) *histories {
	suppliers := make([]int, len(peaks))
	for k := range suppliers {
		suppliers[k] = k
	}
	slices.SortStableFunc(suppliers, func(j, k int) int { return cmp.Compare(peaks[k], peaks[j]) })
	suppliers = suppliers[:min(len(suppliers), at.study.Ranks)]
	return &histories{
		cursor: at, suppliers: suppliers, before: make([]int, len(suppliers)),
		table: out.Table("histories", cascadeColumns, at.nodes.Columns("supplier"), tabulate.Columns(table.Int, "rank"), tabulate.Columns(table.Float, "size")),
	}
}

func (h *histories) Begin() {
	for rank, k := range h.suppliers {
		h.before[rank] = h.market.Size(k)
	}
}

func (*histories) Switch(_, _, _ int) {}
func (*histories) EndLeg()            {}

func (h *histories) Settled() {
	for rank, k := range h.suppliers {
		if size := h.market.Size(k); size != h.before[rank] {
			h.nodes.Add(h.row(h.table), k).Ints(rank + 1).Floats(h.share(size)).End()
		}
	}
	h.cascade++
}
