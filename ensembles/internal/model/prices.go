package model

import "github.com/hyperc/hyperc/engine/price"

const rising = "prices would rise with production, and agents might then split their demand, which the model excludes"

// The parameters of prices.
var (
	A     = &Param{Name: "a", Help: "strength of the economies of scale", Type: Real, Default: 1, Max: 1e12, WhyMin: rising}
	Price = &Param{Name: "price", Help: "how the price falls with production S", Type: Choice, Options: options(prices)}

	scale    = &Param{Name: "price_scale", Help: "production at which the discount levels off", Type: Real, Default: 0.1, Min: tiny, Max: 1e12}
	exponent = &Param{Name: "price_exponent", Help: "exponent of the learning curve", Type: Real, Default: 0.32, Min: tiny, Max: 100}
	Steps    = &Param{Name: "price_steps", Help: "number of discount steps up to S = 1", Default: 10, Min: 1, Max: 1e9}

	slopeSpread = &Param{Name: "slope_spread", Help: "s, to multiply each supplier's discount by a draw from [1 − s, 1 + s]", Type: Real, Default: auto, Max: 1}
)

type priceKind struct {
	Option
	form func(v Values) price.Form
}

var prices = []priceKind{
	{
		Option{"linear", "b − a·S", nil},
		func(v Values) price.Form { return price.Linear{A: v.Of(A)} },
	},
	{
		Option{"exponential", "b − a·(1 − exp(−S/scale))", []*Param{scale}},
		func(v Values) price.Form { return price.Exponential{A: v.Of(A), Scale: v.Of(scale)} },
	},
	{
		Option{"power", "b − a·(1 − (1 + S/scale)^−exponent)", []*Param{scale, exponent}},
		func(v Values) price.Form {
			return price.Power{A: v.Of(A), Scale: v.Of(scale), Exponent: v.Of(exponent)}
		},
	},
	{
		Option{"stepwise", "b − a·⌊S·steps⌋/steps", []*Param{Steps}},
		func(v Values) price.Form { return price.Stepwise{A: v.Of(A), Steps: v.Int(Steps)} },
	},
}
