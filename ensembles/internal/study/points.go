package study

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/hyperc/hyperc/ensembles/internal/catalog"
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
	Memory   int64 // about how many bytes a realization takes

	Given *model.Outline // of its network, or nil if that is generated
	Group *catalog.Group // its networks, if the study has a catalog
}

func (p *Point) rows() int {
	if p.Group == nil {
		return 0
	}
	return len(p.Group.Rows)
}

// Counts returns how many realizations a point gets at least and at most. They differ
// only under a precision target.
func (s *Study) Counts(point int) (least, most int) { return s.counts(s.Points[point].rows()) }

// Approximate reports whether the solver may miss a gainful switch.
func (p *Point) Approximate() bool { return p.Values.Approximate(p.Given) }

// OneNetwork reports whether all realizations of the point have the same network,
// whether or not the study fixes it.
func (p *Point) OneNetwork() bool { return !p.Values.RandomNetwork(p.Given) && p.rows() <= 1 }

// checkSize refuses too large a grid without making it.
func (s *Study) checkSize() error {
	size := 1.0
	var factors []string
	for i := range model.Params {
		if axis := &s.Axes[i]; axis.Param.Owner == nil {
			size *= s.combinations(axis)
		}
		if axis := s.Axes[i]; len(axis.Values) > 1 && s.given[axis.Param.Name] != nil {
			factors = append(factors, fmt.Sprintf("%d of %s", len(axis.Values), axis.Param.Name))
		}
	}
	each := float64(s.Realizations)
	if s.Catalog != nil {
		groups := len(s.Catalog.Groups)
		size, factors = size*float64(groups), append(factors, amount(groups, "group"))
		if s.Realizations == notGiven {
			each = math.Ceil(float64(s.Catalog.Rows()) / float64(groups))
		}
	}
	if size > MaxPoints {
		return fmt.Errorf("the grid has %s points (%s), more than the limit of %d; drawing a parameter at random covers a range with one point",
			model.Number(size), strings.Join(factors, " × "), MaxPoints)
	}
	if size*each > maxTotal {
		return s.errorf("realizations", "%s at each of %s points are more than the limit of %d in all", model.Number(each), model.Number(size), maxTotal)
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
	if err := s.descend(Point{Values: s.NewValues()}, 0, map[[2]float64][]Leg{}); err != nil {
		if fault := new(model.Fault); errors.As(err, &fault) {
			return s.errorf(fault.Param.Name, "%s", fault.Reason)
		}
		return err
	}
	var reading int64
	if s.Catalog != nil {
		reading = s.Catalog.Memory()
	}
	for i := range s.Points {
		s.Points[i].Memory += reading + s.observingMemory(i)
		s.Memory = max(s.Memory, s.Points[i].Memory)
	}
	for _, p := range model.Params {
		if p == model.N || slices.ContainsFunc(s.Points, func(at Point) bool { return at.Values.Has(p) }) {
			s.Columns = append(s.Columns, p)
		}
		if p == model.N {
			for _, axis := range s.Axes[len(model.Params):] {
				s.Columns = append(s.Columns, axis.Param)
			}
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
	return at.Values.Applies(p) && (p != model.N || at.Given == nil)
}

// descend gives a point each value of the parameter at depth, and goes on to the next.
func (s *Study) descend(at Point, depth int, legs map[[2]float64][]Leg) error {
	v := at.Values
	if depth == len(model.Params) {
		at.Values = slices.Clone(v)
		return s.addPoint(at, legs)
	}
	axis := &s.Axes[depth]
	p, values := axis.Param, axis.Values
	if p == model.N && s.Catalog != nil {
		return s.descendGroups(at, depth, legs)
	}
	if p == model.N && v.Data(s.File) != nil {
		at.Given = &v.Data(s.File).Outline
	}
	switch {
	case p == model.N && at.Given != nil:
		values = []float64{float64(at.Given.Nodes)}
	case !v.Applies(p):
		values = []float64{math.NaN()}
	case axis.Draw != nil:
		at.Drawn = append(slices.Clip(at.Drawn), axis)
	case p.Type == model.Choice && math.IsNaN(values[0]):
		values = append([]float64{s.auto(&at, p)}, values[1:]...)
		slices.Sort(values)
		values = slices.Compact(values)
	}
	for _, x := range values {
		v.Set(p, x)
		if err := s.descend(at, depth+1, legs); err != nil {
			return err
		}
	}
	return nil
}

// descendGroups is like descend for the groups of a catalog, which take the place of n.
func (s *Study) descendGroups(at Point, depth int, legs map[[2]float64][]Leg) error {
	for _, g := range s.Catalog.Groups {
		at.Group, at.Given = g, &g.Outline
		at.Values.Set(model.N, g.Agents())
		for i, p := range s.Catalog.Params {
			at.Values.Set(p, g.Values[i])
		}
		if err := s.descend(at, depth+1, legs); err != nil {
			return err
		}
	}
	return nil
}

func (s *Study) addPoint(p Point, known map[[2]float64][]Leg) error {
	v := p.Values
	var err error
	if p.Memory, err = v.Check(p.Given); err != nil {
		return err
	}
	for _, axis := range p.Drawn {
		highest := slices.Clone(v)
		highest.Set(axis.Param, axis.Draw.High)
		memory, _ := highest.Check(p.Given) // a draw that is faulty fails by itself
		p.Memory = max(p.Memory, memory)
		if s.FixedNetwork && v.RandomNetwork(p.Given) && axis.Param.Owner == model.Network {
			return s.errorf(axis.Param.Name, "cannot be drawn anew for a fixed_network")
		}
	}
	if math.Pow(float64(s.Bins), float64(len(p.Drawn))) > maxBins {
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
	s.Points = append(s.Points, p)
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
	shape := record.Shape{
		Legs: len(p.Legs), Ranks: s.Ranks, Samples: len(s.Samples), Catalog: p.Group != nil,
		Statistics: s.Statistics, Observe: s.Observe,
	}
	if p.Given != nil {
		shape.Agents = p.Given.Nodes
	} else {
		shape.Agents = p.Values.Int(model.N)
	}
	return shape
}

// Scanned returns the parameters that tell a study's points apart.
func (s *Study) Scanned() []*model.Param {
	return slices.DeleteFunc(slices.Clone(s.Columns), func(p *model.Param) bool {
		return len(s.Axis(p).Values) < 2 || !s.inCatalog(p) && !s.applies(p)
	})
}

func (s *Study) inCatalog(p *model.Param) bool {
	return s.Catalog != nil && slices.Contains(s.Catalog.Params, p)
}

// Select returns the flags that pick one point out of the study.
func (s *Study) Select(point int) []string {
	at := &s.Points[point]
	var flags []string
	if s.Catalog != nil && len(s.Catalog.Groups) > 1 {
		flags = append(flags, "--group", s.Catalog.Choice(at.Group))
	}
	for _, p := range s.Scanned() {
		if !s.inCatalog(p) && s.appliesAt(at, p) {
			flags = append(flags, FlagName(p.Name), at.Text(p))
		}
	}
	return flags
}
