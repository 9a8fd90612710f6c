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
// The groups of observe add statistics, and after the curve:
//
//	with jump, a count, and that many numbers of clusters, by the bit length of their size
//	with clusters or economy, a count, and that many steps of the totals: the signed
//	    change of the sample's index; with clusters, their number and sum of squares;
//	    with economy, the two shares, the price and the distance, written like statistics
//	with nodes, for each node its greatest size and its number of switches; then, like
//	    statistics, the p_T of its first switch if it has one, and of its last if it has more
//
// The record of a network from a catalog also holds all that the tables need of that
// network, so that they can be written without its files. Before the legs stand the
// eight bytes of its Digest and, as a varint, its number of nodes. After them stands
// a count of the nodes that statistics name, which with observe: nodes are all, and for
// each its index, its id and its name. A text is its length and its bytes.
//
// Equal realizations give equal bytes.
package record

import (
	"encoding/binary"
	"errors"
	"math"

	"github.com/hyperc/hyperc/engine"
	"github.com/hyperc/hyperc/ensembles/parts"
)

const (
	tagNull  = 1
	tagFloat = 3
	// SizeClasses is the most counts in Leg.Cascades.
	SizeClasses = 40
)

// Shape is what a study fixes about the records of a point.
type Shape struct {
	Agents, Legs, Ranks, Samples int
	Statistics                   []parts.Statistic
	// Catalog says that the networks are from a catalog. Agents is then the most.
	Catalog bool
	Observe engine.Observe
	Nodes   bool // observe lists nodes
}

// Record is a decoded record. Decode reuses its memory.
type Record struct {
	Legs   []Leg
	Agents int
	Labels []Label // only for a catalog
}

// Leg is the result of one leg.
type Leg struct {
	values   []float64 // the peaks by rank, then the statistics
	Cascades []int     // as in engine.Leg.CascadeSizes
	// From sample Steps[i] on, the sizes by rank are the i-th group of Sizes. A
	// leg that is no sweep has one step, at −1.
	Steps, Sizes []int

	// These are as in engine.Details.
	ClusterSizes []int
	Totals       []engine.SampledTotals

	Nodes []Node // empty unless the shape has them
}

// Append adds a leg to a record, with a value that Fits for each of its Statistics.
func Append(dst []byte, o *engine.Leg, values []float64, observe engine.Observe) []byte {
	for _, size := range o.Peak {
		dst = binary.AppendUvarint(dst, uint64(size))
	}
	dst = binary.AppendUvarint(dst, uint64(len(values)))
	for _, x := range values {
		dst = appendNumber(dst, x)
	}
	dst = appendClasses(dst, o.CascadeSizes[:])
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
	return appendDetails(dst, &o.Details, observe)
}

func appendNumber(dst []byte, x float64) []byte {
	switch {
	case math.IsNaN(x):
		return append(dst, tagNull)
	case isWhole(x):
		return binary.AppendUvarint(dst, uint64(x)<<1)
	}
	return binary.LittleEndian.AppendUint64(append(dst, tagFloat), math.Float64bits(x))
}

func appendClasses(dst []byte, counts []int) []byte {
	for len(counts) > 0 && counts[len(counts)-1] == 0 {
		counts = counts[:len(counts)-1]
	}
	dst = binary.AppendUvarint(dst, uint64(len(counts)))
	for _, count := range counts {
		dst = binary.AppendUvarint(dst, uint64(count))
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
	in := reader{data: data}
	if shape.Catalog {
		shape.Agents = in.network(shape.Agents)
	}
	r.Legs, r.Agents, r.Labels = r.Legs[:shape.Legs], shape.Agents, r.Labels[:0]
	for i := range r.Legs {
		r.Legs[i].decode(&in, shape)
	}
	if shape.Catalog {
		r.decodeLabels(&in, shape)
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
	stored := in.count(len(shape.Statistics))
	for i := range shape.Statistics {
		x := math.NaN()
		if i < stored {
			x = in.number()
			unit := shape.Statistics[i].Unit
			in.require(Fits(x, unit, shape.Agents))
			in.require(unit != parts.Node || !math.IsNaN(x) || i >= len(standard)) // every leg has a winner
		}
		l.values = append(l.values, x)
	}
	closeLoop(l.values[shape.Ranks:])
	l.Cascades = in.classes(l.Cascades, 1<<36)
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
	l.decodeDetails(in, shape)
	if l.Nodes = l.Nodes[:0]; shape.Nodes {
		l.decodeNodes(in, shape.Agents)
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

// classes appends what appendClasses has written to counts.
func (in *reader) classes(counts []int, most int) []int {
	for range in.count(SizeClasses) {
		counts = append(counts, in.count(most))
	}
	return counts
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
	in.require(math.Abs(x) <= maxValue)
	return x
}
