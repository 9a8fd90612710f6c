package content

import (
	"slices"

	"github.com/hyperc/hyperc/ensembles/internal/model"
	"github.com/hyperc/hyperc/ensembles/internal/study"
	"github.com/hyperc/hyperc/ensembles/internal/theory"
	"github.com/hyperc/hyperc/ensembles/report/internal/chart"
)

// ClosedForm returns C_1 for large N along an axis of p_T, down and then up if
// the sweep returns, or nothing if the paper has no formula for these values.
func ClosedForm(s *study.Study, v model.Values, axis chart.Axis) (layers []chart.Layer) {
	var form func(a, pT float64, up bool) float64
	switch {
	case !v.Is(model.Price, "linear") || !v.Is(model.Demand, "equal") || v.Has(model.EditPT) || s.Start != "" || len(s.Turns) > 0:
		return nil
	case v.Of(model.LengthSpread) > 0 || len(s.ChangesAt(v)) > 0:
		return nil
	case slices.ContainsFunc(s.Columns, func(p *model.Param) bool { return s.Axis(p).Draw != nil || p.Name == "slope_spread" && v.Of(p) > 0 }):
		return nil
	case v.Is(model.Network, "complete") && v.Is(model.B, "ramp"):
		form = theory.Complete
	case v.Is(model.Network, "lattice") && v.Is(model.B, "single-source"):
		form = theory.Lattice
	default:
		return nil
	}
	const steps = 1000
	sweeps := 1
	if v.Is(model.Sweep, "both") {
		sweeps = 2
	}
	for leg := range sweeps {
		line := chart.Series{Style: ClosedFormKey.Style}
		for i := range steps + 1 {
			pT := axis.Between(float64(i) / steps)
			line.Points = append(line.Points, chart.XY{X: pT, Y: form(v.Of(model.A), pT, leg == 1)})
		}
		layers = append(layers, line)
	}
	return layers
}

// ClosedFormKey is the legend's entry for ClosedForm. Its line is broad, so that
// it shows from behind a curve that agrees with it.
var ClosedFormKey = chart.Key{Label: "closed form, *N* → ∞", Style: chart.Style{Color: chart.RGB(0xc4c4c4), Width: 3.6}}
