package study

import (
	"slices"

	"github.com/hyperc/hyperc/engine"
	"github.com/hyperc/hyperc/ensembles/internal/model"
)

// Outline returns the size of a realization's network.
func (s *Study) Outline(point, realization int) model.Outline {
	p := &s.Points[point]
	if p.Group != nil {
		return p.Group.Row(realization).Outline
	}
	outline, _ := p.Values.Outline(p.Given) // the study has been checked
	return outline
}

// Miniature returns a study whose one point is like the given one, with n agents. It
// serves to measure what that point costs. A planar network stands in for one that is
// given. The edits, scenarios and start that name its nodes are left out.
func (s *Study) Miniature(point, n int) (*Study, error) {
	m, p := *s, s.Points[point]
	p.Values = slices.Clone(p.Values)
	v := p.Values
	if p.Given != nil {
		v.Set(model.Network, model.Network.Find("planar"))
		if v.Is(model.B, "given") {
			v.Set(model.B, model.B.Find("uniform"))
		}
		if v.Is(model.Demand, "given") && v.Unequal(p.Given) {
			v.Set(model.Demand, model.Demand.Find("lognormal"))
			for _, q := range model.Demand.Options[v.Int(model.Demand)].Uses {
				v.Set(q, q.Default)
			}
		} else if v.Is(model.Demand, "given") {
			v.Set(model.Demand, model.Demand.Find("equal"))
		}
	}
	v.Set(model.N, float64(n))
	if s.Shape(point).Agents > engine.MaxCloseness {
		m.Observe.Winner = false // closeness would take most of the miniature's time, and none of the point's
	}
	p.Given, p.Group, m.Scenarios = nil, nil, nil
	m.Points, m.File, m.Catalog, m.Edit, m.StartState = []Point{p}, nil, nil, nil, nil
	_, err := v.Check(nil)
	return &m, err
}
