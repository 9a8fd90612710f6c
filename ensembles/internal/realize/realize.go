// Package realize computes one realization of a study: it builds the model,
// takes it through the point's legs and encodes the record.
package realize

import (
	"fmt"

	"github.com/hyperc/hyperc/engine"
	"github.com/hyperc/hyperc/ensembles/internal/model"
	"github.com/hyperc/hyperc/ensembles/internal/record"
	"github.com/hyperc/hyperc/ensembles/internal/study"
)

// Witness follows a realization in full.
type Witness interface {
	engine.Observer
	// BeginLeg is called before each leg, with the model that holds on it.
	BeginLeg(leg int, model engine.Model, market *engine.Market)
	EndLeg()
}

// Realizer computes realizations, each in the memory of the last.
type Realizer struct {
	Study   *study.Study
	Witness Witness // or nil

	point   int
	streams *study.Streams
	values  model.Values
	builder model.Builder
	editor  editor
	market  engine.Market
	down    []*engine.Leg // the legs of the last sweep down, until a sweep up has followed
}

// Realize appends the record of a realization to dst. A panic becomes an error,
// so that one bad realization does not end the others.
func (r *Realizer) Realize(dst []byte, point, realization int) (_ []byte, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			*r, err = Realizer{Study: r.Study, Witness: r.Witness}, fmt.Errorf("internal error: %v", cause)
		}
	}()
	s, m := r.Study, r.build(point, realization)
	options := engine.Options{Solver: engine.Solver(r.values.Int(model.Solver)), Ranks: int(s.Ranks), Samples: s.Samples, Observer: r.Witness}
	if err := r.market.Reset(m, options); err != nil {
		return nil, err
	}
	r.down = r.down[:0]
	for i, leg := range s.Points[point].Legs {
		if leg.Direction == study.Edit {
			if m.Network, err = r.editor.edit(m.Network, s, r.values, r.streams.Seed(realization, "edit")); err != nil {
				return nil, err
			}
		}
		if r.Witness != nil {
			r.Witness.BeginLeg(i, m, &r.market)
		}
		var outcome record.Outcome
		if outcome.Leg, err = r.move(leg, m); err != nil {
			return nil, err
		}
		if r.Witness != nil {
			r.Witness.EndLeg()
		}
		switch leg.Direction {
		case study.Down:
			r.down = append(r.down, outcome.Leg)
		case study.Up:
			outcome.Down, r.down = r.down, r.down[:0]
		}
		dst = record.Append(dst, outcome)
	}
	return dst, nil
}

func (r *Realizer) build(point, realization int) engine.Model {
	if r.streams == nil || r.point != point {
		r.point, r.streams = point, r.Study.Streams(point)
	}
	r.values = r.streams.Values(r.values[:0], realization)
	return r.builder.Build(r.values, r.Study.File, r.streams.Seeds(realization))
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
