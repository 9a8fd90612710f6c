package model

import (
	"github.com/hyperc/hyperc/engine/price"
	"github.com/hyperc/hyperc/ensembles/parts"
)

const rising = "prices would rise with production, and agents might then split their demand, which the model excludes"

// The parameters of prices.
var (
	A     = declare(parts.A)
	Price = &Param{Name: "price", Help: "how the price falls with production S", Type: Choice}
	Steps = declare(steps)

	scale = &parts.Param{
		Name: "price_scale", Help: "production at which the discount levels off", Default: 0.1, Min: tiny, Max: 1e12,
	}
	exponent = &parts.Param{
		Name: "price_exponent", Help: "exponent of the learning curve", Default: 0.32, Min: tiny, Max: 100,
	}
	steps = &parts.Param{
		Name: "price_steps", Help: "number of discount steps up to S = 1", Whole: true, Default: 10, Min: 1, Max: 1e9,
	}

	slopeSpread = &Param{
		Name: "slope_spread", Help: "s, to multiply each supplier's discount by a draw from [1 − s, 1 + s]",
		Type: Real, Default: auto, Max: 1,
	}
)

// prices has an entry for each option of Price.
var prices []parts.Price

// PriceForm returns the discount that the values choose, before any factors of single nodes.
func (v Values) PriceForm() price.Form {
	chosen := &prices[v.Int(Price)]
	return chosen.Form(v.forPart(chosen.Params))
}

var builtInPrices = []parts.Price{
	{
		Name: "linear", Help: "b − a·S",
		Form: func(v parts.Values) price.Form { return price.Linear{A: v.Float(parts.A)} },
	},
	{
		Name: "exponential", Help: "b − a·(1 − exp(−S/scale))", Params: []*parts.Param{scale},
		Form: func(v parts.Values) price.Form {
			return price.Exponential{A: v.Float(parts.A), Scale: v.Float(scale)}
		},
	},
	{
		Name: "power", Help: "b − a·(1 − (1 + S/scale)^−exponent)", Params: []*parts.Param{scale, exponent},
		Form: func(v parts.Values) price.Form {
			return price.Power{A: v.Float(parts.A), Scale: v.Float(scale), Exponent: v.Float(exponent)}
		},
	},
	{
		Name: "stepwise", Help: "b − a·⌊S·steps⌋/steps", Params: []*parts.Param{steps},
		Form: func(v parts.Values) price.Form { return price.Stepwise{A: v.Float(parts.A), Steps: v.Int(steps)} },
	},
}
