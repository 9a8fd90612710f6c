package tabulate

import (
	"cmp"
	"fmt"
	"math"
	"slices"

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
	first   int           // the present point's first cell
}

// gridCell is one leg of one bin.
type gridCell struct {
	*bin
	index int
	legs  []study.Leg
	leg   int
	seed  model.Seed // of its bootstrap. Paired points share it
}

// line is the cells that differ in one parameter alone, by its value.
type line []gridCell

// hasSizes reports whether a study has several values of n.
func hasSizes(s *study.Study) bool { return len(s.Axis(model.N).Values) > 1 }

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
		g.cells = append(g.cells, gridCell{b, len(g.cells), p.Legs, leg, p.streams.Seed(cell, "bootstrap")})
	})
	g.values.extend(p.cells() * len(g.columns))
}

func (g *grid) add(p *point, bin int, r *record.Record) {
	for leg := range p.Legs {
		for i, c := range g.columns {
			g.values.add((g.first+p.cell(bin, leg))*len(g.columns)+i, r.Value(leg, c))
		}
	}
}

func (*grid) end(*point) {}

// sample returns the values of a column in a cell. They are valid until the next call.
func (g *grid) sample(c gridCell, column int) []float64 {
	return g.values.get(c.index*len(g.columns) + column)
}

func (g *grid) bootstrap(c gridCell, column int) (own stats.Spread, resampled []stats.Spread) {
	return stats.Bootstrap(g.sample(c, column), c.seed)
}

// lines returns the lines along a parameter that have realizations in two cells or more,
// in the order of the other tables.
func (g *grid) lines(along *model.Param) (lines []line) {
	places := map[string]int{}
	for _, c := range g.cells {
		if !c.middle.Has(along) {
			continue
		}
		others := slices.Clone(c.middle)
		others.Set(along, math.NaN())
		if g.ignoresSize() {
			others.Set(model.N, math.NaN())
		}
		key := fmt.Sprint(others, c.leg, c.legs[c.leg].Direction)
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

// ignoresSize reports whether n merely follows from the groups of a catalog.
func (g *grid) ignoresSize() bool { return g.study.Catalog != nil && !hasSizes(g.study) }

// lineTable is a table whose rows begin with what the cells of a line have in common.
type lineTable struct {
	table  *Table
	labels labels
}

// startByLine starts a table of lines, which has no column for the parameter along them.
func (w *writer) startByLine(along *model.Param, columns ...[]table.Column) lineTable {
	others := slices.DeleteFunc(slices.Clone(w.study.Columns), func(p *model.Param) bool { return p == along })
	l := labels{w.study, others, true}
	return lineTable{w.out.Table(w.name, l.columns(), LegColumns, slices.Concat(columns...)), l}
}

func (t lineTable) row(l line) *Table {
	common := *l[0].bin
	if slices.ContainsFunc(l, func(c gridCell) bool { return c.middle.Of(model.N) != common.middle.Of(model.N) }) {
		common.middle = slices.Clone(common.middle)
		common.middle.Set(model.N, math.NaN())
	}
	return AddLeg(t.labels.add(t.table, &common), l[0].legs, l[0].leg)
}
