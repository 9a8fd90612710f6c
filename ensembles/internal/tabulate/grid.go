package tabulate

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/hyperc/hyperc/ensembles/internal/model"
	"github.com/hyperc/hyperc/ensembles/internal/record"
	"github.com/hyperc/hyperc/ensembles/internal/stats"
	"github.com/hyperc/hyperc/ensembles/internal/study"
	"github.com/hyperc/hyperc/ensembles/internal/table"
)

// grid keeps a few statistics of every realization, for the tables that compare points.
type grid struct {
	study   *study.Study
	columns []record.Column // max_gap is the first
	cells   []gridCell
	values  spillingLists // by cell and column, in the order of the realizations, with nulls
	reading sync.Mutex    // for values
	first   int           // the present point's first cell

	knownCrossings []crossing // or nil, until crossings is called
}

// gridCell is one leg of one bin.
type gridCell struct {
	*bin
	index int
	legs  []study.Leg
	leg   int
	seed  model.Seed // of its bootstrap. Paired points share it
	// random says that its realizations can differ.
	random bool
}

// lacksError reports whether the error of the cell's means is unknown.
func (c gridCell) lacksError() bool { return c.random && c.count < 2 }

// line is the cells that differ only in one parameter and those tied to it, by its value.
type line []gridCell

// hasSizes reports whether a study has several values of n on a line.
func hasSizes(s *study.Study) bool { return s.LineLength(model.N) > 1 }

// gridColumns returns the statistics that the tables need of a grid.
func gridColumns(s *study.Study, tables []*Definition) (kept []record.Column) {
	var names []string
	for _, d := range tables {
		for _, name := range d.statistics {
			if !slices.Contains(names, name) {
				names = append(names, name)
			}
		}
	}
	columns := s.StatisticColumns()
	for _, name := range names {
		if i := record.Named(columns, name); i >= 0 {
			kept = append(kept, columns[i])
		}
	}
	return kept
}

func (g *grid) begin(p *point) {
	g.first = len(g.cells)
	p.each(func(cell int, b *bin, leg int) {
		g.cells = append(g.cells, gridCell{b, len(g.cells), p.Legs, leg, p.streams.Seed(cell, "bootstrap"), p.Random()})
	})
	g.values.extend(p.cells() * len(g.columns))
}

func (g *grid) add(p *point, r *realization) {
	for leg := range p.Legs {
		for i, c := range g.columns {
			g.values.add((g.first+p.cell(r.bin, leg))*len(g.columns)+i, r.Value(leg, c))
		}
	}
}

func (*grid) end(*point) {}

// sample returns a copy of the values of a column in a cell. It is safe for concurrent use.
func (g *grid) sample(c gridCell, column int) []float64 {
	g.reading.Lock()
	defer g.reading.Unlock()
	return slices.Clone(g.values.get(c.index*len(g.columns) + column))
}

// mostAtOnce returns how many of some lines can be resampled side by side, in the memory of heldValues numbers.
func mostAtOnce(lines []line) int {
	const perResample = 4 // the fields of a stats.Spread
	held := 1
	for _, l := range lines {
		for _, c := range l {
			held = max(held, c.count+len(l)*stats.Resamples*perResample)
		}
	}
	return max(heldValues/held, 1)
}

func (g *grid) bootstrap(c gridCell, column int) (own stats.Spread, resampled []stats.Spread) {
	return c.networks.Bootstrap(g.sample(c, column), c.seed)
}

// lines returns the lines along a parameter that have realizations in two cells or more,
// in the order of the other tables.
func (g *grid) lines(along *model.Param) (lines []line) {
	places := map[string]int{}
	for _, c := range g.cells {
		if !c.middle.Has(along) {
			continue
		}
		key := fmt.Sprint(g.study.LineKey(c.middle, along), c.leg, c.legs[c.leg].Direction)
		if _, known := places[key]; !known {
			places[key], lines = len(lines), append(lines, nil)
		}
		if c.count > 0 {
			lines[places[key]] = append(lines[places[key]], c)
		}
	}
	for _, l := range lines {
		slices.SortStableFunc(l, func(a, b gridCell) int { return cmp.Compare(a.middle.Of(along), b.middle.Of(along)) })
	}
	return slices.DeleteFunc(lines, func(l line) bool { return len(l) < 2 })
}

// sizeLines returns the lines along n. They leave out the points of refine, which were chosen
// for their gaps.
func (g *grid) sizeLines() []line {
	return slices.DeleteFunc(g.lines(model.N), func(l line) bool { return g.study.IsRefined(l[0].middle) })
}

// lineTable is a table whose rows begin with what the cells of a line have in common.
type lineTable struct {
	table  *Table
	labels labels
	along  *model.Param
}

// startByLine starts a table of lines, which has no column for the parameter along them.
func (w *writer) startByLine(along *model.Param, columns ...[]table.Column) lineTable {
	others := slices.DeleteFunc(slices.Clone(w.study.Columns), func(p *model.Param) bool { return p == along })
	l := labels{w.study, others, true}
	return lineTable{w.out.Table(w.name, l.columns(), LegColumns, slices.Concat(columns...)), l, along}
}

func (t lineTable) row(l line) *Table { return t.rowOf(l.common(t.along), l[0]) }

// rowOf starts a row with the values of a bin, and the leg of a cell.
func (t lineTable) rowOf(b *bin, c gridCell) *Table {
	return AddLeg(t.labels.add(t.table, b), c.legs, c.leg)
}

// common returns the values that all cells share, with none for the parameter along them.
func (l line) common(along *model.Param) *bin {
	b := bin{low: slices.Clone(l[0].low), middle: slices.Clone(l[0].middle), high: slices.Clone(l[0].high), approximate: l[0].approximate}
	for i, x := range l[0].middle {
		if i == along.Index() || slices.ContainsFunc(l, func(c gridCell) bool { return c.middle[i] != x }) {
			b.low[i], b.middle[i], b.high[i] = math.NaN(), math.NaN(), math.NaN()
		}
	}
	return &b
}
