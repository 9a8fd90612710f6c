// Package realize computes one realization of a study: it builds the model,
// takes it through the point's legs and encodes the record.
package realize

import (
	"errors"
	"fmt"
	"runtime/debug"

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
	editor   editor
	market   engine.Market
	down     []*engine.Leg // the legs of the last sweep down, until a sweep up has followed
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
	m, err := r.build(point, realization)
	if err != nil {
		return nil, err
	}
	options := engine.Options{
		Solver: engine.Solver(r.values.Int(model.Solver)), Ranks: s.Ranks, Samples: s.Samples,
		Observer: r.measures.reset(s.Statistics, r.Observer), Observe: s.Observe,
	}
	if err := r.market.Reset(m, options); err != nil {
		return nil, err
	}
	if p.Group != nil {
		dst = record.AppendNetwork(dst, r.row.Digest, m.Network.N)
	}
	r.down = r.down[:0]
	for i, leg := range p.Legs {
		if leg.Direction == study.Edit {
			if m.Network, err = r.edit(m.Network, realization); err != nil {
				return nil, err
			}
		}
		if dst, err = r.appendLeg(dst, i, leg, m); err != nil {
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

func (r *Realizer) appendLeg(dst []byte, index int, leg study.Leg, m engine.Model) (_ []byte, err error) {
	if r.Observer != nil {
		r.Observer.BeginLeg(index, m, &r.market)
	}
	r.measures.beginLeg(m, &r.market)
	outcome := parts.Outcome{Model: m, Market: &r.market}
	if outcome.Leg, err = r.move(leg, m); err != nil {
		return nil, err
	}
	if r.Observer != nil {
		r.Observer.EndLeg()
	}
	switch leg.Direction {
	case study.Down:
		r.down = append(r.down, outcome.Leg)
	case study.Up:
		outcome.Down, r.down = r.down, r.down[:0]
	}
	values, err := r.measures.endLeg(outcome)
	if err != nil {
		return nil, err
	}
	return record.Append(dst, outcome.Leg, values, r.Study.Observe), nil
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

// edit returns the network of the realization that was built last, after its edit.
func (r *Realizer) edit(g *network.Graph, realization int) (*network.Graph, error) {
	if len(r.Study.Added) > 0 && len(r.Study.AddedLengths) == 0 && !r.builder.HasOneLength() {
		return nil, errors.New("add_edges: needs a length column, because the network's edges have lengths of their own")
	}
	return r.editor.edit(g, r.Study, &r.Study.Points[r.point], r.values, r.streams.Seed(realization, "edit"))
}

// Networks returns the network that holds on each leg of a realization.
func Networks(s *study.Study, point, realization int) (byLeg []*network.Graph, err error) {
	r := Realizer{Study: s}
	m, err := r.build(point, realization)
	for _, leg := range s.Points[point].Legs {
		if err == nil && leg.Direction == study.Edit {
			m.Network, err = r.edit(m.Network, realization)
		}
		byLeg = append(byLeg, m.Network)
	}
	return byLeg, err
}

func (r *Realizer) move(leg study.Leg, m engine.Model) (*engine.Leg, error) {
	switch leg.Direction {
	case study.Down:
		return r.market.Down(leg.To)
	case study.Up:
		return r.market.Up(leg.To)
	case study.Edit:
		return r.market.Rewire(m.Network)
	}
	r.market.Isolate()
	if r.Study.StartState != nil {
		return r.market.Restore(r.Study.StartState, leg.To)
	}
	return r.market.Jump(leg.To)
}
