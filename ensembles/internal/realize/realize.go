// Package realize computes one realization of a study: it builds the model,
// takes it through the point's legs and encodes the record.
package realize

import (
	"fmt"
	"math"
	"runtime/debug"
	"slices"

	"github.com/hyperc/hyperc/engine"
	"github.com/hyperc/hyperc/engine/network"
	"github.com/hyperc/hyperc/ensembles/internal/catalog"
	"github.com/hyperc/hyperc/ensembles/internal/model"
	"github.com/hyperc/hyperc/ensembles/internal/record"
	"github.com/hyperc/hyperc/ensembles/internal/study"
	"github.com/hyperc/hyperc/ensembles/parts"
)

// LegObserver follows a realization in full.
type LegObserver interface {
	engine.Observer
	// BeginLeg is called before each leg, with the model that holds on it.
	BeginLeg(leg int, model engine.Model, market *engine.Market)
	EndLeg()
}

// Realizer computes realizations, each in the memory of the last.
type Realizer struct {
	Study    *study.Study
	Observer LegObserver // or nil

	point    int
	streams  *study.Streams
	values   model.Values
	file     *model.NetworkData // the network of the user's files, or nil
	row      *catalog.Row       // its row, if the study has a catalog
	measures measures
	builder  model.Builder
	market   engine.Market

	studyEditor, scenarioEditor editor
	suppliersBeforeEdit         []int

	// These hold the legs of the last sweep down, and the first part of a sweep up that is split, until a sweep up has ended.
	down         []*engine.Leg
	upBeforeEdit *engine.Leg
}

// Realize appends the record of a realization to dst. A panic becomes an error,
// so that one bad realization does not end the others. Its text has the stack
// after an empty line.
func (r *Realizer) Realize(dst []byte, point, realization int) (_ []byte, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			*r = Realizer{Study: r.Study, Observer: r.Observer}
			err = fmt.Errorf("internal error: %v\n\n%s", cause, debug.Stack())
		}
	}()
	s, p := r.Study, &r.Study.Points[point]
	models, err := r.models(point, realization)
	if err != nil {
		return nil, err
	}
	options := engine.Options{
		Solver: engine.Solver(r.values.Int(model.Solver)), Ranks: s.Ranks, Samples: s.Samples,
		Observer: r.measures.reset(s, r.Observer), Observe: s.Observe,
	}
	if err := r.market.Reset(models[0], options); err != nil {
		return nil, err
	}
	if p.Group != nil {
		dst = record.AppendNetwork(dst, r.row.RecordDigest(), models[0].Network.N)
	}
	r.down, r.upBeforeEdit = r.down[:0], nil
	for i, m := range models {
		if dst, err = r.appendLeg(dst, p.Legs, i, m); err != nil {
			return nil, err
		}
	}
	if p.Group != nil {
		dst = record.AppendLabels(dst, r.measures.labels(r.file))
	}
	return dst, nil
}

// Use turns to another study, and keeps the memory.
func (r *Realizer) Use(s *study.Study) {
	if r.Study != s {
		r.Study, r.streams, r.row = s, nil, nil
	}
}

func (r *Realizer) appendLeg(dst []byte, legs []study.Leg, index int, m engine.Model) (_ []byte, err error) {
	leg := legs[index]
	if r.Observer != nil {
		r.Observer.BeginLeg(index, m, &r.market)
	}
	r.measures.beginLeg(m, &r.market, r.restores(leg))
	if leg.Direction == study.Edit {
		r.suppliersBeforeEdit = r.suppliersBeforeEdit[:0]
		for i := range m.Network.N {
			r.suppliersBeforeEdit = append(r.suppliersBeforeEdit, r.market.Supplier(i))
		}
	}
	outcome := parts.Outcome{Model: m, Market: &r.market}
	if outcome.Leg, err = r.move(leg, m); err != nil {
		return nil, err
	}
	if r.Observer != nil {
		r.Observer.EndLeg()
	}
	r.relate(&outcome, legs[index:])
	values, err := r.measures.endLeg(outcome)
	if err != nil {
		return nil, err
	}
	dst = record.Append(dst, outcome.Leg, values, r.Study.Observe)
	if r.measures.eachNode != nil {
		dst = record.AppendNodes(dst, r.measures.eachNode.endLeg())
	}
	return dst, nil
}

// relate gives the outcome of the first of some legs what it needs of earlier ones, and keeps what later ones need.
func (r *Realizer) relate(o *parts.Outcome, legs []study.Leg) {
	switch legs[0].Direction {
	case study.Down:
		r.down = append(r.down, o.Leg)
	case study.Edit, study.Undo:
		o.SuppliersBeforeEdit = r.suppliersBeforeEdit
	case study.Up:
		if next := slices.IndexFunc(legs[1:], study.Leg.Gradual); next >= 0 && legs[1+next].Direction == study.Up {
			r.upBeforeEdit = o.Leg
			return
		}
		o.Down, o.UpBeforeEdit = r.down, r.upBeforeEdit
		r.down, r.upBeforeEdit = r.down[:0], nil
	}
}

func (r *Realizer) build(point, realization int) (engine.Model, error) {
	s := r.Study
	if r.streams == nil || r.point != point {
		r.point, r.streams = point, s.Streams(point)
	}
	if g := s.Points[point].Group; g == nil {
		r.file = s.File
	} else if row := g.Row(realization); row != r.row {
		file, err := s.Catalog.Network(row)
		if err != nil {
			return engine.Model{}, err
		}
		r.row, r.file = row, file
	}
	r.values = r.streams.Values(r.values[:0], realization)
	return r.builder.Build(r.values, r.file, r.streams.Seeds(realization))
}

// models returns the model that holds on each leg of a realization. They are valid until the next call.
func (r *Realizer) models(point, realization int) ([]engine.Model, error) {
	base, err := r.build(point, realization)
	if err != nil {
		return nil, err
	}
	p, random := &r.Study.Points[point], failures{probability: r.values.Of(model.RemoveFraction), places: r.builder.Places().Edges}
	if random.probability > 0 {
		random.seed = r.streams.Seed(realization, "edit")
	}
	changed, err := r.change(&r.studyEditor, base, r.Study.Edit, random)
	if err == nil {
		changed, err = r.change(&r.scenarioEditor, changed, r.Study.ChangesAt(p.Values), failures{})
	}
	present := changed
	if p.Values.Has(model.EditPT) {
		present = base
	}
	byLeg := make([]engine.Model, len(p.Legs))
	for i, leg := range p.Legs {
		switch leg.Direction {
		case study.Edit:
			present = changed
		case study.Undo:
			present = base
		}
		byLeg[i] = present
	}
	return byLeg, err
}

// change is like editor.apply, for the model that was built last. It refuses an added edge that lacks a length.
func (r *Realizer) change(e *editor, m engine.Model, changes []study.Change, random failures) (engine.Model, error) {
	lacksLength := func(c study.Change) bool { return c.Kind == study.AddEdge && math.IsNaN(c.Value) }
	if i := slices.IndexFunc(changes, lacksLength); i >= 0 && !r.builder.HasOneLength() {
		return m, fmt.Errorf("%s: needs a length for each added edge, because the network's edges have lengths of their own", changes[i].Place)
	}
	return e.apply(m, changes, random), nil
}

// Networks returns the network that holds on each leg of a realization.
func Networks(s *study.Study, point, realization int) (byLeg []*network.Graph, err error) {
	r := Realizer{Study: s}
	models, err := r.models(point, realization)
	for _, m := range models {
		byLeg = append(byLeg, m.Network)
	}
	return byLeg, err
}

// restores reports whether a leg begins in the study's saved state.
func (r *Realizer) restores(leg study.Leg) bool {
	return r.Study.StartState != nil && (leg.Direction == study.Start || leg.Direction == study.Jump)
}

func (r *Realizer) move(leg study.Leg, m engine.Model) (*engine.Leg, error) {
	switch leg.Direction {
	case study.Down:
		return r.market.Down(leg.To)
	case study.Up:
		return r.market.Up(leg.To)
	case study.Edit, study.Undo:
		return r.market.Change(m)
	}
	r.market.Isolate()
	if r.restores(leg) {
		return r.market.Restore(r.Study.StartState, leg.To)
	}
	return r.market.Jump(leg.To)
}
