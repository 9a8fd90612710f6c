package record

import (
	"math"
	"slices"
	"testing"

	"github.com/hyperc/hyperc/engine"
	"github.com/hyperc/hyperc/ensembles/parts"
)

var (
	none  engine.Observe
	shape = Shape{Agents: 200, Legs: 1, Ranks: 2, Samples: 10, Statistics: standard}
	leg   = engine.Leg{
		Switches: 300, Cascades: 4, CascadeSizes: [40]int{3, 8: 1}, MaxGap: 150, MaxGapPT: 0.5, Peak: []int{200, 7}, Winner: 9, WinnerRank: 1,
		Curve: []engine.Step{{Sample: 9, Sizes: []int{1, 1}}, {Sample: 4, Sizes: []int{200, 0}}},
	}
	// The bytes of leg, worked out from the package comment.
	encoded = []byte{
		0xC8, 1, 7,
		8, 0xAC, 2, 3, 0, 0, 0, 0, 0, 0, 0xE0, 0x3F, 0xD8, 4, 8, 18, 2, 1, 1,
		9, 3, 0, 0, 0, 0, 0, 0, 0, 1,
		2, 18, 2, 2, 9, 0x8E, 3, 1,
	}
)

func value(r *Record, name string) float64 {
	columns := Columns(shape.Ranks, standard)
	return r.Value(0, columns[Named(columns, name)])
}

func standardValues() (values []float64) {
	for _, s := range standard {
		values = append(values, s.Of(parts.Outcome{Leg: &leg}))
	}
	return values
}

func TestFormat(t *testing.T) {
	if got := Append(nil, &leg, standardValues(), none); !slices.Equal(got, encoded) {
		t.Errorf("bytes % x", got)
	}
	var r Record
	if err := r.Decode(encoded, shape); err != nil {
		t.Fatal(err)
	}
	if value(&r, "max_gap") != 0.75 || value(&r, "p_t_max_gap") != 0.5 || value(&r, "max_c2") != 0.035 || !math.IsNaN(value(&r, "loop_area")) ||
		!slices.Equal(r.Legs[0].Steps, []int{9, 4}) || !slices.Equal(r.Legs[0].Sizes, []int{1, 1, 200, 0}) {
		t.Errorf("decoded %+v", r)
	}
}

func TestStatisticsThatARecordLacksAreNull(t *testing.T) {
	var r Record
	if err := r.Decode([]byte{1, 1, 1, 100, 0, 0}, shape); err != nil || value(&r, "max_gap") != 0.25 || !math.IsNaN(value(&r, "winner")) {
		t.Errorf("%+v, %v", r, err)
	}
}

func TestRecordsThatDoNotFitAreRefused(t *testing.T) {
	var r Record
	for n := range encoded {
		if r.Decode(encoded[:n], shape) == nil {
			t.Errorf("accepted the first %d bytes", n)
		}
	}
	for _, other := range []Shape{
		{199, 1, 2, 10, standard, false, none, false}, {200, 2, 2, 10, standard, false, none, false}, {200, 1, 3, 10, standard, false, none, false},
		{200, 1, 2, 9, standard, false, none, false}, {200, 1, 2, 10, standard[:7], false, none, false}, {200, 1, 2, 10, standard, true, none, false},
	} {
		if r.Decode(encoded, other) == nil {
			t.Errorf("accepted as %+v", other)
		}
	}
	noWinner := slices.Clone(encoded)
	noWinner[slices.Index(encoded, 18)] = tagNull
	if r.Decode(noWinner, shape) == nil {
		t.Error("accepted a leg without a winner")
	}
	if r.Decode(append(slices.Clone(encoded), 0), shape) == nil {
		t.Error("accepted a byte too many")
	}
}

// ofCatalog is leg on a network of 200 nodes whose digest is 0x0102, and whose node 9
// has the id "ab" and the name "é".
var ofCatalog = slices.Concat([]byte{2, 1, 0, 0, 0, 0, 0, 0, 0xC8, 1}, encoded, []byte{1, 9, 2, 'a', 'b', 2, 0xC3, 0xA9})

func TestFormatForACatalog(t *testing.T) {
	labels := []Label{{9, "ab", "é"}}
	if got := AppendLabels(append(AppendNetwork(nil, 0x0102, 200), encoded...), labels); !slices.Equal(got, ofCatalog) {
		t.Errorf("bytes % x", got)
	}
	var r Record
	larger := Shape{300, 1, 2, 10, standard, true, none, false}
	err := r.Decode(ofCatalog, larger)
	if err != nil || NetworkOf(ofCatalog) != 0x0102 || value(&r, "max_gap") != 0.75 || !slices.Equal(r.Labels, labels) {
		t.Errorf("%+v, %v", r, err)
	}
	for n := range ofCatalog {
		if r.Decode(ofCatalog[:n], larger) == nil {
			t.Errorf("accepted the first %d bytes", n)
		}
	}
	if r.Decode(AppendLabels(append(AppendNetwork(nil, 1, 200), encoded...), []Label{{8, "ab", ""}}), larger) == nil {
		t.Error("accepted a winner without an id")
	}
}

func TestFormatOfTheObservedGroups(t *testing.T) {
	observed, detailed := shape, leg
	observed.Observe = engine.Observe{Jump: true, Clusters: true, Economy: true}
	detailed.ClusterSizes = [32]int{130, 2: 1}
	detailed.Totals = []engine.SampledTotals{
		{Sample: 9, Totals: engine.Totals{Clusters: 200, Squares: 199, MeanPrice: -2}},
		{Sample: 4, Totals: engine.Totals{Clusters: 1, LargestShare: 1, TradeShare: 0.5, MeanDistance: 3}},
	}
	want := slices.Concat(encoded, []byte{
		3, 0x82, 1, 0, 1,
		2, 18, 0xC8, 1, 0xC7, 1, 0, 0, 3, 0, 0, 0, 0, 0, 0, 0, 0xC0, 0,
		9, 1, 0, 2, 3, 0, 0, 0, 0, 0, 0, 0xE0, 0x3F, 0, 6,
	})
	if got := Append(nil, &detailed, standardValues(), observed.Observe); !slices.Equal(got, want) {
		t.Errorf("bytes % x", got)
	}
	var r Record
	err := r.Decode(want, observed)
	if err != nil || !slices.Equal(r.Legs[0].Totals, detailed.Totals) || !slices.Equal(r.Legs[0].ClusterSizes, []int{130, 0, 1}) {
		t.Errorf("%+v, %v", r, err)
	}
	for n := range want {
		if r.Decode(want[:n], observed) == nil {
			t.Errorf("accepted the first %d bytes", n)
		}
	}
}

func FuzzDecode(f *testing.F) {
	f.Add(encoded)
	f.Add(ofCatalog)
	f.Fuzz(func(t *testing.T, data []byte) {
		var r Record
		if r.Decode(data, shape) != nil && r.Decode(data, Shape{200, 1, 2, 10, standard, true, none, false}) != nil {
			return
		}
		l := r.Legs[0]
		if winner := value(&r, "winner"); winner >= 200 || winner < 0 || len(l.Sizes) != 2*len(l.Steps) ||
			slices.ContainsFunc(l.Sizes, func(size int) bool { return size < 0 || size > 200 }) ||
			slices.ContainsFunc(l.Steps, func(step int) bool { return step < -1 || step > 9 }) {
			t.Errorf("accepted %+v", l)
		}
	})
}
