package study

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/hyperc/hyperc/ensembles/internal/model"
	"github.com/hyperc/hyperc/ensembles/internal/record"
)

// Point is one combination of a study's values.
type Point struct {
	// ID is a hash of everything that the point's records depend on.
	ID       uint64
	FormerID uint64       // its ID before its results were corrected, or 0
	Values   model.Values // with the lower end of each drawn parameter
	Drawn    []*Axis
	Legs     []Leg
}

// checkSize refuses too large a grid without making it.
func (s *Study) checkSize() error {
	size := 1.0
	var factors []string
	for i := range s.Axes {
		if axis := &s.Axes[i]; axis.Param.Owner == nil {
			size *= s.combinations(axis)
		}
		if axis := s.Axes[i]; len(axis.Values) > 1 {
			factors = append(factors, fmt.Sprintf("%d of %s", len(axis.Values), axis.Param.Name))
		}
	}
	if size > MaxPoints {
		return fmt.Errorf("the grid has %s points (%s), more than the limit of %d; drawing a parameter at random covers a range with one point",
			model.Number(size), strings.Join(factors, " × "), MaxPoints)
	}
	if size*s.Realizations > maxTotal {
		return s.errorf("realizations", "%s at each of %s points are more than the limit of %d in all", model.Number(s.Realizations), model.Number(size), maxTotal)
	}
	return nil
}

// combinations counts the values of an axis together with those that they use.
func (s *Study) combinations(axis *Axis) (sum float64) {
	for _, x := range axis.Values {
		product := 1.0
		if axis.Param.Type == model.Choice && !math.IsNaN(x) {
			for _, p := range axis.Param.Options[int(x)].Uses {
				product *= float64(len(s.Axis(p).Values))
			}
		}
		sum += product
	}
	return sum
}

// expand makes the points, with the first parameter changing slowest.
func (s *Study) expand() error {
	s.Version = 1
	if err := s.descend(model.NewValues(), nil, 0, map[[2]float64][]Leg{}); err != nil {
		if fault := new(model.Fault); errors.As(err, &fault) {
			return s.errorf(fault.Param.Name, "%s", fault.Reason)
		}
		return err
	}
	for _, p := range model.Params {
		if slices.ContainsFunc(s.Points, func(at Point) bool { return at.Values.Has(p) }) {
			s.Columns = append(s.Columns, p)
		}
		// A flag that chooses another network sets aside what a file says of the old.
		if e := s.given[p.Name]; e != nil && !s.applies(p) {
			if p == model.N && s.File != nil && s.File.Triangulated {
				if e.flag || !s.given["nodes"].flag {
					return e.errorf("has no effect, because the points are those of nodes")
				}
			} else if owner := s.given[p.Owner.Name]; e.flag || owner == nil || !owner.flag {
				return e.errorf("has no effect unless %s is %s", p.Owner.Name, strings.Join(p.Users(), " or "))
			}
		}
	}
	return nil
}

// applies reports whether p has an effect at some point.
func (s *Study) applies(p *model.Param) bool {
	return slices.ContainsFunc(s.Points, func(at Point) bool { return s.appliesAt(&at, p) })
}

func (s *Study) appliesAt(at *Point, p *model.Param) bool {
	return at.Values.Applies(p) && (p != model.N || at.Values.Data(s.File) == nil)
}

func (s *Study) descend(v model.Values, drawn []*Axis, depth int, legs map[[2]float64][]Leg) error {
	if depth == len(s.Axes) {
		return s.addPoint(Point{Values: slices.Clone(v), Drawn: drawn}, legs)
	}
	axis := &s.Axes[depth]
	p, values := axis.Param, axis.Values
	switch data := s.data(v); {
	case p == model.N && data != nil:
		values = []float64{float64(data.Graph.N)}
	case !v.Applies(p):
		values = []float64{math.NaN()}
	case axis.Draw != nil:
		drawn = append(slices.Clip(drawn), axis)
	case p.Type == model.Choice && math.IsNaN(values[0]):
		values = append([]float64{s.auto(v, p)}, values[1:]...)
		slices.Sort(values)
		values = slices.Compact(values)
	}
	for _, x := range values {
		v.Set(p, x)
		if err := s.descend(v, drawn, depth+1, legs); err != nil {
			return err
		}
	}
	return nil
}

func (s *Study) data(v model.Values) *model.NetworkData {
	if !v.Has(model.Network) {
		return nil
	}
	return v.Data(s.File)
}

func (s *Study) addPoint(p Point, known map[[2]float64][]Leg) error {
	v := p.Values
	memory, err := v.Check(s.File)
	if err != nil {
		return err
	}
	for _, axis := range p.Drawn {
		if s.FixedNetwork && v.RandomNetwork(s.File) && axis.Param.Owner == model.Network {
			return s.errorf(axis.Param.Name, "cannot be drawn anew for a fixed_network")
		}
	}
	if math.Pow(s.Bins, float64(len(p.Drawn))) > maxBins {
		return s.errorf("bins", "%v for each of %d drawn parameters make more than the limit of %d", s.Bins, len(p.Drawn), maxBins)
	}
	protocol := [2]float64{v.Of(model.Sweep), -1}
	if v.Has(model.EditPT) {
		protocol[1] = v.Of(model.EditPT)
	}
	if p.Legs = known[protocol]; p.Legs == nil {
		if p.Legs, err = s.legs(v); err != nil {
			return err
		}
		known[protocol] = p.Legs
	}
	s.Points, s.Memory = append(s.Points, p), max(s.Memory, memory)
	return nil
}

// Text returns a point's value of p as a flag takes it.
func (p *Point) Text(param *model.Param) string {
	for _, axis := range p.Drawn {
		if axis.Param == param {
			return axis.Draw.String()
		}
	}
	return param.Text(p.Values.Of(param))
}

// Shape returns what a record of the point must look like.
func (s *Study) Shape(point int) record.Shape {
	p := &s.Points[point]
	return record.Shape{Agents: p.Values.Int(model.N), Legs: len(p.Legs), Ranks: int(s.Ranks), Samples: len(s.Samples)}
}

// Scanned returns the parameters that tell a study's points apart.
func (s *Study) Scanned() []*model.Param {
	var scanned []*model.Param
	for _, axis := range s.Axes {
		if len(axis.Values) > 1 && s.applies(axis.Param) {
			scanned = append(scanned, axis.Param)
		}
	}
	return scanned
}

// Select returns the flags that pick one point out of the study.
func (s *Study) Select(point int) []string {
	var flags []string
	for _, p := range s.Scanned() {
		if at := &s.Points[point]; s.appliesAt(at, p) {
			flags = append(flags, FlagName(p.Name), at.Text(p))
		}
	}
	return flags
}
