package tabulate

import (
	"cmp"
	"slices"

	"github.com/hyperc/hyperc/ensembles/internal/study"
	"github.com/hyperc/hyperc/ensembles/internal/table"
)

// writer is what the tables of one study share while they are written.
type writer struct {
	study  *study.Study
	out    *Output
	point  *point
	grid   *grid
	digest *Digest
	// pointValues is the summary's values of the present point, by cell and column.
	pointValues spillingLists
	// differences is the same for the table effects.
	differences spillingLists

	// A builder that reads other points' records keeps to those that are wanted, and leaves its error in failure.
	records Records
	wanted  map[int]int // the count, by point
	failure error

	name string // of the table that is being started
}

func newWriter(s *study.Study, out *Output, digest *Digest) *writer {
	return &writer{
		study: s, out: out, point: newPoint(s), digest: digest, pointValues: spillingLists{dir: out.dir},
		differences: spillingLists{dir: out.dir},
		grid:        &grid{study: s, columns: gridColumns(s, Of(s)), values: spillingLists{dir: out.dir}},
	}
}

// follow starts those of the tables that follow the records.
func (w *writer) follow(tables []*Definition) (builders []tableBuilder) {
	for _, d := range tables {
		if w.name = d.Name; d.follow != nil {
			builders = append(builders, d.follow(w))
		}
	}
	return builders
}

// read passes the wanted records to the builders, point by point.
func (w *writer) read(wants []Want, records Records, builders []tableBuilder) error {
	w.records, w.wanted = records, map[int]int{}
	for _, want := range wants {
		w.wanted[want.Point] = want.Count
	}
	for _, want := range wants {
		if err := cmp.Or(w.point.read(want.Point, want.Count, records, builders), w.err()); err != nil {
			return err
		}
	}
	return nil
}

// compare writes those of the tables that compare points.
func (w *writer) compare(tables []*Definition) {
	for _, d := range tables {
		if w.name = d.Name; d.compare != nil {
			d.compare(w)
		}
	}
}

// startByLeg starts a table that has a row or more for each leg of each bin.
func (w *writer) startByLeg(columns ...[]table.Column) *Table {
	return w.out.Table(w.name, w.point.labels.columns(), LegColumns, slices.Concat(columns...))
}

func (w *writer) err() error {
	return cmp.Or(w.failure, w.pointValues.err, w.differences.err, w.grid.values.err)
}

func (w *writer) close() {
	w.pointValues.close()
	w.differences.close()
	w.grid.values.close()
}
