package ensembles

import (
	"math"
	"slices"
	"strconv"

	"github.com/hyperc/hyperc/ensembles/internal/model"
	"github.com/hyperc/hyperc/ensembles/internal/record"
	"github.com/hyperc/hyperc/ensembles/internal/study"
	"github.com/hyperc/hyperc/ensembles/parts"
)

// Realization is a record in typed form. Its fields are the columns of the table
// realizations: sizes are fractions of N, and NaN stands for null.
type Realization struct {
	Point, Index int
	Edges        string // the file of its network, if the study has a catalog
	// Params holds the parameters that apply, with the values that were drawn.
	Params Values
	Legs   []Leg
}

// Leg is the result of one sweep, jump or edit.
type Leg struct {
	Direction string  // down, up, jump, start, edit or undo
	From, To  float64 // p_T at its start and end, which may be +Inf

	MaxGap, MaxGapPT    float64
	Peaks               []float64 // the greatest size of the largest cluster, of the second, …
	Switches, Cascades  int
	Winner              string // its id
	WinnerBRank         int
	LoopArea, LoopWidth float64
	Displaced           float64 // NaN also if the table realizations has no such column

	// Observed holds the statistics that the key observe lists.
	Observed Values
	// Curve holds the samples of p_T at which a size has changed, in the leg's order.
	Curve []Sample
}

// Sample is the sizes of the largest clusters, by rank, at one p_T.
type Sample struct {
	PT    float64
	Sizes []float64
}

// Value is a parameter or a statistic. Text is set for a choice and for the id of a
// node, and Number is NaN then.
type Value struct {
	Name   string
	Number float64
	Text   string
}

// Values is several of them, in the order of the tables.
type Values []Value

// Get returns the value of this name, and whether there is one.
func (v Values) Get(name string) (Value, bool) {
	if i := slices.IndexFunc(v, func(x Value) bool { return x.Name == name }); i >= 0 {
		return v[i], true
	}
	return Value{Name: name, Number: math.NaN()}, false
}

// Decode returns what a record holds.
func (s *Study) Decode(point, realization int, data []byte) (Realization, error) {
	p := &s.study.Points[point]
	d := decoder{study: s.study, network: p.Values.Data(s.study.File), columns: s.study.StatisticColumns()}
	if err := d.Decode(data, s.study.Shape(point)); err != nil {
		return Realization{}, err
	}
	r := Realization{Point: point, Index: realization}
	if p.Group != nil {
		r.Edges = p.Group.Row(realization).Edges.Name
	}
	values := s.study.Streams(point).Values(nil, realization)
	for _, q := range s.study.Columns {
		if x := values.Of(q); values.Has(q) && q.Type == model.Choice {
			r.Params = append(r.Params, Value{q.Name, math.NaN(), q.Text(x)})
		} else if values.Has(q) {
			r.Params = append(r.Params, Value{q.Name, x, ""})
		}
	}
	for i, leg := range p.Legs {
		r.Legs = append(r.Legs, d.leg(i, leg))
	}
	return r, nil
}

// decoder gives the values of a record their names and units.
type decoder struct {
	record.Record
	study   *study.Study
	network *model.NetworkData // or nil
	columns []record.Column
}

func (d *decoder) leg(i int, l study.Leg) Leg {
	number := func(name string) float64 { return d.value(i, name).Number }
	leg := Leg{
		Direction: string(l.Direction), From: l.From, To: l.To,
		MaxGap: number("max_gap"), MaxGapPT: number("p_t_max_gap"),
		Switches: int(number("switches")), Cascades: int(number("cascades")),
		Winner: d.value(i, "winner").Text, WinnerBRank: int(number("winner_b_rank")),
		LoopArea: number("loop_area"), LoopWidth: number("loop_width"), Displaced: math.NaN(),
	}
	if d.study.HasShock() {
		leg.Displaced = number(record.Displaced.Name)
	}
	ranks := d.study.Ranks
	for rank := range ranks {
		leg.Peaks = append(leg.Peaks, number("max_c"+strconv.Itoa(rank+1)))
	}
	for _, statistic := range d.study.Observed {
		leg.Observed = append(leg.Observed, d.value(i, statistic.Name))
	}
	for step, index := range d.Legs[i].Steps {
		sample := Sample{PT: l.To}
		if index >= 0 {
			sample.PT = d.study.Samples[index]
		}
		for _, size := range d.Legs[i].Sizes[step*ranks:][:ranks] {
			sample.Sizes = append(sample.Sizes, float64(size)/float64(d.Agents))
		}
		leg.Curve = append(leg.Curve, sample)
	}
	return leg
}

func (d *decoder) value(leg int, name string) Value {
	column := d.columns[record.Named(d.columns, name)]
	x := d.Value(leg, column)
	if column.Unit != parts.Node || math.IsNaN(x) {
		return Value{name, x, ""}
	}
	id := strconv.Itoa(int(x))
	if i := slices.IndexFunc(d.Labels, func(l record.Label) bool { return l.Node == int(x) }); i >= 0 {
		id = d.Labels[i].ID
	} else if d.network != nil {
		id = d.network.IDs[int(x)]
	}
	return Value{name, math.NaN(), id}
}
