// Package record encodes what is kept of one realization. Workers send these
// bytes and the journal stores them, so the format must keep opening.
//
// A record is its legs in order. A leg is, in varints:
//
//	for each rank, the greatest size of a cluster of that rank
//	a count, and that many statistics: 2x for a whole x ≥ 0, 1 for null, or 3
//	    and the eight little-endian bytes of a float64
//	a count, and that many numbers of cascades, by the bit length of their size
//	a count, and that many steps of the curve, each signed: the change of the
//	    sample's index, then for each rank the change of size, from 0 at first
//
// Equal realizations give equal bytes.
package record

import (
	"encoding/binary"
	"errors"
	"math"
)

const (
	tagNull  = 1
	tagFloat = 3
	// SizeClasses is the most counts in Leg.Cascades.
	SizeClasses = 40
)

// Shape is what a study fixes about the records of a point.
type Shape struct{ Agents, Legs, Ranks, Samples int }

// Record is a decoded record. Decode reuses its memory.
type Record struct {
	Legs   []Leg
	agents int
}

// Leg is the result of one leg.
type Leg struct {
	values   []float64 // the peaks by rank, then the statistics
	Cascades []int     // as in engine.Leg.CascadeSizes
	// From sample Steps[i] on, the sizes by rank are the i-th group of Sizes. A
	// leg that is no sweep has one step, at −1.
	Steps, Sizes []int
}

// Append adds a leg to a record.
func Append(dst []byte, o Outcome) []byte {
	for _, size := range o.Peak {
		dst = binary.AppendUvarint(dst, uint64(size))
	}
	dst = binary.AppendUvarint(dst, uint64(len(statistics)))
	for _, s := range statistics {
		switch x := s.of(o); {
		case math.IsNaN(x) || math.IsInf(x, 0):
			dst = append(dst, tagNull)
		case x >= 0 && x < 1<<53 && x == math.Trunc(x):
			dst = binary.AppendUvarint(dst, uint64(x)<<1)
		default:
			dst = binary.LittleEndian.AppendUint64(append(dst, tagFloat), math.Float64bits(x))
		}
	}
	classes := o.CascadeSizes[:]
	for len(classes) > 0 && classes[len(classes)-1] == 0 {
		classes = classes[:len(classes)-1]
	}
	dst = binary.AppendUvarint(dst, uint64(len(classes)))
	for _, count := range classes {
		dst = binary.AppendUvarint(dst, uint64(count))
	}
	dst = binary.AppendUvarint(dst, uint64(len(o.Curve)))
	sample := 0
	for i, step := range o.Curve {
		dst, sample = binary.AppendVarint(dst, int64(step.Sample-sample)), step.Sample
		for rank, size := range step.Sizes {
			if i > 0 {
				size -= o.Curve[i-1].Sizes[rank]
			}
			dst = binary.AppendVarint(dst, int64(size))
		}
	}
	return dst
}

var errMalformed = errors.New("the record does not fit its point")

// Decode reads data, which may come from anywhere. It fails unless the record
// has the given shape and every size and index lies in its range.
func (r *Record) Decode(data []byte, shape Shape) error {
	for len(r.Legs) < shape.Legs {
		r.Legs = append(r.Legs, Leg{})
	}
	r.Legs, r.agents = r.Legs[:shape.Legs], shape.Agents
	in := reader{data: data}
	for i := range r.Legs {
		r.Legs[i].decode(&in, shape)
	}
	if in.bad || len(in.data) > 0 {
		return errMalformed
	}
	return nil
}

func (l *Leg) decode(in *reader, shape Shape) {
	l.values, l.Cascades, l.Steps, l.Sizes = l.values[:0], l.Cascades[:0], l.Steps[:0], l.Sizes[:0]
	for range shape.Ranks {
		l.values = append(l.values, float64(in.count(shape.Agents)))
	}
	stored := in.count(len(statistics))
	for i, s := range statistics {
		x := math.NaN()
		if i < stored {
			x = in.number()
			whole := x >= 0 && x == math.Trunc(x) && x < 1<<53
			in.require(s.unit != Count || whole || math.IsNaN(x))
			in.require(s.unit != Node || whole && x < float64(shape.Agents))
		}
		l.values = append(l.values, x)
	}
	for range in.count(SizeClasses) {
		l.Cascades = append(l.Cascades, in.count(1<<36))
	}
	sample := 0
	for i := range in.count(min(shape.Samples, len(in.data))) {
		sample = in.step(sample, -1, shape.Samples-1)
		l.Steps = append(l.Steps, sample)
		for range shape.Ranks {
			size := 0
			if i > 0 {
				size = l.Sizes[len(l.Sizes)-shape.Ranks]
			}
			l.Sizes = append(l.Sizes, in.step(size, 0, shape.Agents))
		}
	}
}

// reader remembers whether anything was wrong, and reads zeros from then on.
type reader struct {
	data []byte
	bad  bool
}

func (in *reader) require(ok bool) bool {
	if !ok {
		in.data, in.bad = nil, true
	}
	return ok
}

func (in *reader) count(most int) int {
	x, n := binary.Uvarint(in.data)
	if !in.require(n > 0 && x <= uint64(most)) {
		return 0
	}
	in.data = in.data[n:]
	return int(x)
}

func (in *reader) step(from, least, most int) int {
	zigzag := in.count(1 << 32)
	x := from + (zigzag>>1 ^ -(zigzag & 1))
	in.require(x >= least && x <= most)
	return x
}

func (in *reader) number() float64 {
	tag := in.count(1 << 54)
	switch {
	case tag%2 == 0:
		return float64(tag / 2)
	case tag == tagNull || !in.require(tag == tagFloat && len(in.data) >= 8):
		return math.NaN()
	}
	x := math.Float64frombits(binary.LittleEndian.Uint64(in.data))
	in.data = in.data[8:]
	in.require(math.Abs(x) <= 1e250)
	return x
}
