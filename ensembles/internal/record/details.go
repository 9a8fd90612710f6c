package record

import (
	"encoding/binary"
	"math"

	"github.com/hyperc/hyperc/engine"
)

// This file holds what the groups of observe add to a leg, beside their statistics.

func appendDetails(dst []byte, d *engine.Details, observe engine.Observe) []byte {
	if observe.Jump {
		dst = appendClasses(dst, d.ClusterSizes[:])
	}
	if !observe.Clusters && !observe.Economy {
		return dst
	}
	dst = binary.AppendUvarint(dst, uint64(len(d.Totals)))
	sample := 0
	for _, t := range d.Totals {
		dst, sample = binary.AppendVarint(dst, int64(t.Sample-sample)), t.Sample
		if observe.Clusters {
			dst = binary.AppendUvarint(binary.AppendUvarint(dst, uint64(t.Clusters)), uint64(t.Squares))
		}
		if observe.Economy {
			for _, x := range [...]float64{t.LargestShare, t.TradeShare, t.MeanPrice, t.MeanDistance} {
				dst = appendNumber(dst, x)
			}
		}
	}
	return dst
}

func (l *Leg) decodeDetails(in *reader, shape Shape) {
	l.ClusterSizes, l.Totals = l.ClusterSizes[:0], l.Totals[:0]
	if shape.Observe.Jump {
		l.ClusterSizes = in.classes(l.ClusterSizes, shape.Agents)
	}
	if !shape.Observe.Clusters && !shape.Observe.Economy {
		return
	}
	var t engine.SampledTotals
	for range in.count(min(shape.Samples, len(in.data))) {
		t.Sample = in.step(t.Sample, -1, shape.Samples-1)
		if shape.Observe.Clusters {
			t.Clusters, t.Squares = in.count(shape.Agents), int64(in.count(shape.Agents*shape.Agents))
		}
		if shape.Observe.Economy {
			t.LargestShare, t.TradeShare, t.MeanPrice, t.MeanDistance = in.number(), in.number(), in.number(), in.number()
			in.require(!math.IsNaN(t.LargestShare + t.TradeShare + t.MeanPrice + t.MeanDistance))
		}
		l.Totals = append(l.Totals, t)
	}
}
