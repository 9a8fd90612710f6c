package realize

import (
	"fmt"
	"slices"
	"strings"

	"github.com/hyperc/hyperc/engine"
	"github.com/hyperc/hyperc/engine/network"
	"github.com/hyperc/hyperc/engine/price"
	"github.com/hyperc/hyperc/ensembles/internal/model"
	"github.com/hyperc/hyperc/ensembles/internal/study"
)

// triedAgents is the most agents with which a price is tried. It is looked at for each number of them.
const triedAgents = 256

// tryAddedPrices has the engine check each form of price that another program has added, once for each setting of
// its parameters. hyperc's own forms fall for all values that their parameters allow.
func tryAddedPrices(s *study.Study) error {
	tried := map[string]bool{}
	for point, p := range s.Points {
		isUsed := func(part study.Part) bool { return part.Key == model.Price.Name && p.Values.Is(model.Price, part.Name) }
		if !slices.ContainsFunc(s.Parts, isUsed) {
			continue
		}
		v := s.Streams(point).Values(nil, 0)
		var values []string
		for _, q := range append([]*model.Param{model.Price, model.A}, model.Price.Options[v.Int(model.Price)].Uses...) {
			values = append(values, q.Name+" = "+q.Text(v.Of(q)))
		}
		if setting := strings.Join(values, ", "); !tried[setting] {
			tried[setting] = true
			if err := tryPrice(v, min(s.Outline(point, 0).Nodes, triedAgents)); err != nil {
				return fmt.Errorf("with %s, %w", setting, err)
			}
		}
	}
	return nil
}

// tryPrice loads a market of agents without edges. It leaves a panic to the realizations, which report its stack.
func tryPrice(v model.Values, agents int) error {
	defer func() { _ = recover() }()
	m := engine.Model{Network: &network.Graph{N: agents, Length: 1}, B: slices.Repeat([]float64{1}, agents), Price: v.PriceForm()}
	if _, isLinear := m.Price.(price.Linear); isLinear {
		m.B = make([]float64, agents) // whether its slope is too small beside b depends on the real b
	}
	return new(engine.Market).Reset(m, engine.Options{})
}
