package study

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/hyperc/hyperc/ensembles/internal/model"
)

// This file multiplies a study's values into its points.

// checkSize refuses too large a grid without making it.
func (s *Study) checkSize() error {
	size := 1.0
	var factors []string
	for i := range model.Params {
		if axis := &s.Axes[i]; axis.Param.Owner == nil {
			size *= s.combinations(axis)
		}
		if axis := s.Axes[i]; len(axis.Values) > 1 && s.given[axis.Param.Name] != nil && !s.Design.Sets(axis.Param) {
			factors = append(factors, fmt.Sprintf("%d of %s", len(axis.Values), axis.Param.Name))
		}
	}
	if s.Design != nil {
		size, factors = size*float64(len(s.Design.rows)), append(factors, amount(len(s.Design.rows), "row")+" of points")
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

// combinations counts the values of an axis together with those that they use, for one
// row of points.
func (s *Study) combinations(axis *Axis) (sum float64) {
	for _, x := range axis.Values {
		product := 1.0
		if axis.Param.Type == model.Choice && !math.IsNaN(x) {
			for _, p := range axis.Param.Options[int(x)].Uses {
				if !s.Design.Sets(p) {
					product *= float64(len(s.Axis(p).Values))
				}
			}
		}
		if s.Design.Sets(axis.Param) {
			sum = max(sum, product)
		} else {
			sum += product
		}
	}
	return sum
}

// expand makes the points, with the rows of points changing slowest, then the first parameter, and the scenario fastest.
func (s *Study) expand() error {
	s.Version, s.Columns, s.Memory, s.finer, s.RefinedLines = 1, nil, 0, nil, nil
	if err := s.multiply(); err != nil {
		return err
	}
	if err := s.findColumns(); err != nil {
		return err
	}
	s.findLines()
	s.along = s.chooseAlong()
	if err := s.prepareRefine(); err != nil {
		return err
	}
	if s.finer != nil {
		if err := s.multiply(); err != nil {
			return err
		}
		s.findRefinedLines()
	}
	var reading int64
	if s.Catalog != nil {
		reading = s.Catalog.Memory()
	}
	for i := range s.Points {
		s.Points[i].Memory += reading + s.observingMemory(i) + s.changingMemory(i)
		s.Memory = max(s.Memory, s.Points[i].Memory)
	}
	return nil
}

// expansion is the state of multiply.
type expansion struct {
	*Study
	row       *designRow // or nil
	protocols map[string][]Leg
	// made holds the values so far, since two rows may differ only where that has no effect.
	made map[string]bool
}

func (s *Study) multiply() error {
	s.Points = nil
	e := expansion{Study: s, protocols: map[string][]Leg{}, made: map[string]bool{}}
	if s.Design == nil {
		return e.blame(e.descend(Point{Values: s.NewValues()}, 0))
	}
	for i := range s.Design.rows {
		e.row = &s.Design.rows[i]
		v := s.NewValues()
		for j, label := range s.Design.Labels {
			v.Set(label, e.row.labels[j])
		}
		if err := e.descend(Point{Values: v}, 0); err != nil {
			return e.blame(err)
		}
	}
	return nil
}

// blame names the place of a value that does not go with the others.
func (s *expansion) blame(err error) error {
	switch fault := new(model.Fault); {
	case !errors.As(err, &fault):
		return err
	case s.row != nil:
		return s.errorf("points", "%s: %w", s.row.place, fault)
	default:
		return s.errorf(fault.Param.Name, "%s", fault.Reason)
	}
}

// findColumns sets Columns, and refuses a parameter that has no effect.
func (s *Study) findColumns() error {
	for _, p := range model.Params {
		if p == model.N || slices.ContainsFunc(s.Points, func(at Point) bool { return at.Values.Has(p) }) {
			s.Columns = append(s.Columns, p)
		}
		if p == model.N {
			for _, axis := range s.Axes[len(model.Params):] {
				s.Columns = append(s.Columns, axis.Param)
			}
		}
		e := s.given[p.Name]
		// A stored study keeps its rows whole, although flags may have left a column without effect.
		if e == nil || s.applies(p) || s.Design.Sets(p) && !e.flag && s.given["version"] != nil {
			continue
		}
		// A flag that chooses another network sets aside what a file says of the old.
		if p == model.N && s.File != nil && s.File.Triangulated {
			if e.flag || !s.given["nodes"].flag {
				return e.errorf("has no effect, because the points are those of nodes")
			}
		} else if owner := s.given[p.Owner.Name]; e.flag || owner == nil || !owner.flag {
			return e.errorf("has no effect unless %s is %s", p.Owner.Name, strings.Join(p.Users(), " or "))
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
func (s *expansion) descend(at Point, depth int) error {
	v := at.Values
	if depth == len(model.Params) {
		at.Values = slices.Clone(v)
		return s.addPoint(at)
	}
	axis := &s.Axes[depth]
	p, values := axis.Param, axis.Values
	if p == model.N && s.Catalog != nil {
		return s.descendGroups(at, depth)
	}
	if p == model.N && v.Data(s.File) != nil {
		at.Given = &v.Data(s.File).Outline
	}
	switch {
	case p == model.N && at.Given != nil:
		values = []float64{float64(at.Given.Nodes)}
	case !v.Applies(p):
		values = []float64{math.NaN()}
	case s.Design.Sets(p):
		if values = []float64{s.Design.value(s.row, p)}; math.IsNaN(values[0]) {
			return &model.Fault{Param: p, Reason: "has no value, which it needs wherever it has an effect"}
		}
	case p == s.along && s.finer != nil:
		values = s.finer
	case axis.Draw != nil:
		at.Drawn = append(slices.Clip(at.Drawn), axis)
	case p.Type == model.Choice && !p.NoAuto && math.IsNaN(values[0]):
		values = append([]float64{s.auto(&at, p)}, values[1:]...)
		slices.Sort(values)
		values = slices.Compact(values)
	}
	for _, x := range values {
		v.Set(p, x)
		if err := s.descend(at, depth+1); err != nil {
			return err
		}
	}
	return nil
}

// descendGroups is like descend for the groups of a catalog, which take the place of n.
func (s *expansion) descendGroups(at Point, depth int) error {
	for _, g := range s.Catalog.Groups {
		at.Group, at.Given = g, &g.Outline
		at.Values.Set(model.N, g.Agents())
		for i, p := range s.Catalog.Params {
			at.Values.Set(p, g.Values[i])
		}
		if err := s.descend(at, depth+1); err != nil {
			return err
		}
	}
	return nil
}

func (s *expansion) addPoint(p Point) error {
	v := p.Values
	if s.row != nil {
		key := fmt.Sprint(v)
		if s.made[key] {
			return nil
		}
		s.made[key] = true
	}
	p.Refined = s.IsRefined(v)
	var err error
	if p.Memory, err = v.Check(p.Given); err != nil {
		return err
	}
	for _, axis := range p.Drawn {
		highest := slices.Clone(v)
		highest.Set(axis.Param, axis.Draw.High)
		memory, _ := highest.Check(p.Given) // a draw that is faulty fails by itself
		p.Memory = max(p.Memory, memory)
		if ofNetwork := v.RandomNetwork(p.Given) && axis.Param.Owner == model.Network; s.FixedNetwork && (ofNetwork || axis.Param == model.LengthSpread) {
			return s.errorf(axis.Param.Name, "cannot be drawn anew for a fixed_network")
		}
	}
	if math.Pow(float64(s.Bins), float64(len(p.Drawn))) > maxBins {
		return s.errorf("bins", "%v for each of %d drawn parameters make more than the limit of %d", s.Bins, len(p.Drawn), maxBins)
	}
	protocol := ProtocolKey(v)
	if p.Legs = s.protocols[protocol]; p.Legs == nil {
		if p.Legs, err = s.legs(v); err != nil {
			return err
		}
		s.protocols[protocol] = p.Legs
	}
	s.addInEachScenario(p)
	return nil
}
