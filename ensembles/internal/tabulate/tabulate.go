// Package tabulate turns the records of a study into its tables.
//
// It reads the records once, point by point and in the order of their indices,
// so the bytes do not depend on who computed what, or when.
package tabulate

import (
	"slices"

	"github.com/hyperc/hyperc/ensembles/internal/model"
	"github.com/hyperc/hyperc/ensembles/internal/record"
	"github.com/hyperc/hyperc/ensembles/internal/study"
	"github.com/hyperc/hyperc/ensembles/internal/table"
)

// Records is the results at hand.
type Records interface {
	Has(point, realization int) bool
	// Read returns a record that is valid until the next call.
	Read(point, realization int) ([]byte, error)
}

// tableBuilder gathers one table. For each point, begin is followed by add for each
// realization and then by end. Builders run side by side, so none may change the point, and only one may
// read Records of its own.
type tableBuilder interface {
	begin(p *point)
	add(p *point, r *realization)
	end(p *point)
}

// point is the point whose records are being read.
type point struct {
	*study.Point
	binning
	study   *study.Study
	labels  labels // with the edges of bins
	nodes   Nodes
	streams *study.Streams
	// agents is N, or 0 if the networks of a catalog's group differ in it.
	agents int
	// repeatsNetworks is as study.Study.RepeatsNetworks says.
	repeatsNetworks bool

	batch []realization // for reuse
}

// each calls f for every leg of every bin, with a number for the pair.
func (p *point) each(f func(cell int, b *bin, leg int)) {
	for i := range p.bins {
		for leg := range p.Legs {
			f(p.cell(i, leg), &p.bins[i], leg)
		}
	}
}

func (p *point) cell(bin, leg int) int { return bin*len(p.Legs) + leg }
func (p *point) cells() int            { return p.cell(len(p.bins), 0) }

// row starts a row with the columns of writer.startByLeg.
func (p *point) row(t *Table, b *bin, leg int) *Table {
	return AddLeg(p.labels.add(t, b), p.Legs, leg)
}

func newPoint(s *study.Study) *point {
	return &point{study: s, labels: labels{s, s.Columns, true}, nodes: NewNodes(s)}
}

func (p *point) moveTo(index int) {
	p.Point, p.streams = &p.study.Points[index], p.study.Streams(index)
	p.binning, p.agents, p.nodes.Data = newBinning(p.study, p.Point), 0, p.Values.Data(p.study.File)
	p.repeatsNetworks = p.study.RepeatsNetworks(index)
	if p.Values.Has(model.N) {
		p.agents = p.Values.Int(model.N)
	}
	clear(p.nodes.recorded)
}

// enter finds the values and the bin of a realization of the point, and counts it.
func (p *point) enter(r *realization) {
	r.values = p.streams.Values(r.values[:0], r.index)
	if !p.OneNetwork() {
		clear(p.nodes.recorded)
	}
	p.nodes.record(r.Labels)
	r.bin = p.find(r.values)
	b := &p.bins[r.bin]
	if b.count++; p.repeatsNetworks {
		b.networks = append(b.networks, p.Group.Network(r.index))
	}
}

// Result tells what Write has written.
type Result struct {
	Paths       []string
	Complete    bool
	Points      int   // in the tables
	Done, Total int   // realizations in the tables, and wanted
	Imprecise   []int // the points that have missed the precision target
	Digest      Digest
}

// Write writes the tables of a study to dir, from the records that it asks for.
func Write(s *study.Study, records Records, dir string, formats []table.Format, publish Publish) (*Result, error) {
	wants, err := AllWanted(s, records)
	if err != nil {
		return nil, err
	}
	result := &Result{Complete: true, Points: len(wants)}
	for _, want := range wants {
		if result.Total += want.Count; want.Missed {
			result.Imprecise = append(result.Imprecise, want.Point)
		}
		for realization := range want.Count {
			if records.Has(want.Point, realization) {
				result.Done++
			} else {
				result.Complete = false
			}
		}
	}
	out := NewOutput(s, dir, formats, result.Complete)
	defer out.Discard()
	w := newWriter(s, out, &result.Digest)
	defer w.close()
	builders := w.follow(Of(s))
	if len(w.grid.columns) > 0 {
		builders = append(builders, w.grid)
	}
	if err := w.read(wants, records, builders); err != nil {
		return nil, err
	}
	w.compare(Of(s))
	if err := w.err(); err != nil {
		return nil, err
	}
	result.Paths, err = out.Commit(publish)
	return result, err
}

func hasAll(records Records, point, from, to int) bool {
	for from < to && records.Has(point, from) {
		from++
	}
	return from == to
}

func decode(r *record.Record, s *study.Study, records Records, point, realization int) error {
	data, err := records.Read(point, realization)
	if err == nil {
		err = r.Decode(data, s.Shape(point))
	}
	if err != nil {
		return recordError(point, realization, err)
	}
	return nil
}

// renew returns n zero values, in the memory of s.
func renew[T any](s []T, n int) []T {
	s = slices.Grow(s[:0], n)[:n]
	clear(s)
	return s
}
