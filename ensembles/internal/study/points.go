package study

import (
	"slices"

	"github.com/hyperc/hyperc/ensembles/internal/catalog"
	"github.com/hyperc/hyperc/ensembles/internal/model"
	"github.com/hyperc/hyperc/ensembles/internal/record"
)

// Point is one combination of a study's values.
type Point struct {
	// ID is a hash of everything that the point's records depend on.
	ID        uint64
	FormerIDs []uint64     // its IDs before each correction of its results
	Values    model.Values // with the lower end of each drawn parameter
	Drawn     []*Axis
	Legs      []Leg
	Memory    int64 // about how many bytes a realization takes

	Given *model.Outline // of its network, or nil if that is generated
	Group *catalog.Group // its networks, if the study has a catalog

	// Baseline is, if the study has scenarios, the point that has the same values and no change. That may be this one.
	Baseline int

	// RefinedLine is its entry of Study.RefinedLines, or nil. Refined says that it is not of the
	// grid, and is computed only if refine chooses it.
	RefinedLine []int
	Refined     bool
	// Repeats says that an earlier point differs from it in labels alone, and has the same realizations.
	Repeats bool
}

func (p *Point) rows() int {
	if p.Group == nil {
		return 0
	}
	return len(p.Group.Rows)
}

// Counts returns how many realizations a point gets at least and at most. They differ
// only under a precision target. A Refined point has them only once it is chosen.
func (s *Study) Counts(point int) (least, most int) { return s.counts(s.Points[point].rows()) }

// RepeatsNetworks reports whether a point has several networks of a catalog, and may use one of them more than once.
// Its errors must then count the networks, and not the realizations.
func (s *Study) RepeatsNetworks(point int) bool {
	g := s.Points[point].Group
	_, most := s.Counts(point)
	return g != nil && g.Networks() > 1 && g.Repeats(most)
}

// Approximate reports whether the solver may miss a gainful switch.
func (p *Point) Approximate() bool { return p.Values.Approximate(p.Given) }

// Random reports whether any two realizations of the point can differ.
func (p *Point) Random() bool { return p.Values.Random(p.Given) || !p.OneNetwork() || len(p.Drawn) > 0 }

// OneNetwork reports whether all realizations of the point have the same network,
// whether or not the study fixes it.
func (p *Point) OneNetwork() bool { return !p.Values.RandomNetwork(p.Given) && p.rows() <= 1 }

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
		Statistics: s.Statistics, Observe: s.Observe, Nodes: s.ObserveNodes,
	}
	if p.Given != nil {
		shape.Agents = p.Given.Nodes
	} else {
		shape.Agents = p.Values.Int(model.N)
	}
	return shape
}

// Random reports whether any two realizations of some point can differ.
func (s *Study) Random() bool {
	return slices.ContainsFunc(s.Points, func(p Point) bool { return p.Random() })
}

// Scanned returns the parameters that tell a study's points apart.
func (s *Study) Scanned() []*model.Param {
	return slices.DeleteFunc(slices.Clone(s.Columns), func(p *model.Param) bool {
		if values := s.Axis(p).Values; s.Design.HasLabel(p) { // having none is a value of a label
			return !slices.ContainsFunc(s.Points, func(at Point) bool { return !same(at.Values.Of(p), values[0]) })
		}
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
		if !s.inCatalog(p) && !s.Design.HasLabel(p) && s.appliesAt(at, p) {
			flags = append(flags, FlagName(p.Name), at.Text(p))
		}
	}
	return flags
}
