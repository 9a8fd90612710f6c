package model

import (
	"math/rand/v2"

	"github.com/hyperc/hyperc/engine/portable"
)

// The parameters of demand.
var (
	Demand = &Param{Name: "demand", Help: "the agents' demand, with a total of 1; auto is given if the network has demands, else equal", Type: Choice, Default: auto, Options: options(demands)}

	sigma = &Param{Name: "demand_sigma", Help: "standard deviation of ln(demand)", Type: Real, Default: 1, Max: 5}
	alpha = &Param{Name: "demand_alpha", Help: "tail index of demand", Type: Real, Default: 2, Min: 0.5, Max: 100}
)

var demands = []nodeKind{
	{
		Option: Option{Name: "equal", Help: "1/N each"},
	},
	{
		Option: Option{"lognormal", "independent lognormal draws", []*Param{sigma}}, random: true,
		fill: func(demand []float64, w *Builder, v Values, src rand.Source) {
			deal(demand, w.Places().Nodes, func() float64 { return portable.Exp(v.Of(sigma) * portable.Normal(src)) })
			Normalize(demand)
		},
	},
	{
		Option: Option{"pareto", "independent Pareto draws", []*Param{alpha}}, random: true,
		fill: func(demand []float64, w *Builder, v Values, src rand.Source) {
			deal(demand, w.Places().Nodes, func() float64 { return portable.Pow(1-portable.Uniform(src), -1/v.Of(alpha)) })
			Normalize(demand)
		},
	},
	{
		Option: Option{Name: "given", Help: "the demand column of the nodes"},
		given:  func(a *NetworkData) []float64 { return a.Demand },
	},
}
