package sheet

import (
	"math"
	"slices"

	"github.com/hyperc/hyperc/ensembles/internal/model"
	"github.com/hyperc/hyperc/ensembles/internal/study"
	"github.com/hyperc/hyperc/ensembles/internal/theory"
	"github.com/hyperc/hyperc/ensembles/report/internal/chart"
)

// The labels that several figures have.
const (
	PT      chart.Text = "*p*_{T}"
	Price              = "transaction cost " + PT
	Largest chart.Text = "largest cluster *C*_{1}"
)

// Symbol returns a parameter as the paper writes it, or else by its name.
func Symbol(p *model.Param) chart.Text {
	_, symbol := notation(p)
	return symbol
}

// Label returns a parameter as the label of an axis.
func Label(p *model.Param) chart.Text {
	meaning, symbol := notation(p)
	return chart.Join(" ", meaning, symbol)
}

func notation(p *model.Param) (meaning, symbol chart.Text) {
	if !slices.Contains(model.Params, p) {
		return "", chart.Plain(p.Name) // a catalog's k need not be a degree
	}
	switch p.Name {
	case "n":
		return "agents", "*N*"
	case "k":
		return "mean degree", "*k*"
	case "q_rew":
		return "rewiring", "*q*_{rew}"
	case "t_s":
		return "cost at sea", "*T*_{S}"
	case "a":
		return "economies of scale", "*a*"
	}
	return "", chart.Plain(p.Name)
}

// Node returns a node's name, short enough for a label.
func Node(name string) chart.Text {
	letters := []rune(name)
	if len(letters) > 24 {
		letters = append(letters[:23], '…')
	}
	return chart.Plain(string(letters))
}

// Active returns the least and the greatest p_T between which a curve makes all
// but the first and the last fiftieth of its way, or nothing if it is flat.
func Active(curve []chart.XY) []float64 {
	if len(curve) == 0 {
		return nil
	}
	low, high := math.Inf(1), math.Inf(-1)
	for _, p := range curve {
		low, high = min(low, p.Y), max(high, p.Y)
	}
	off := func(i, from int) bool { return math.Abs(curve[i].Y-curve[from].Y) > (high-low)/50 }
	first, last := 0, len(curve)-1
	for first < len(curve) && !off(first, 0) {
		first++
	}
	for last >= 0 && !off(last, len(curve)-1) {
		last--
	}
	if last < 0 || first == len(curve) {
		return nil
	}
	return []float64{curve[first-1].X, curve[last+1].X}
}

// PriceAxis returns an axis of p_T that holds the values, with a margin.
func PriceAxis(values []float64) chart.Axis {
	a := chart.Span(Price, true, slices.DeleteFunc(slices.Clone(values), func(x float64) bool { return x <= 0 })...)
	if !a.Log {
		return a
	} else if a.Max > 12*a.Min {
		a.Min, a.Max = a.Min/1.4, a.Max*1.4
		return a
	}
	return chart.Axis{Label: Price, Max: 1.15 * a.Max}
}

// ClosedForm returns C_1 for large N along an axis of p_T, down and then up if
// the sweep returns, or nothing if the paper has no formula for these values.
func ClosedForm(s *study.Study, v model.Values, axis chart.Axis) (layers []chart.Layer) {
	var form func(a, pT float64, up bool) float64
	switch {
	case !v.Is(model.Price, "linear") || !v.Is(model.Demand, "equal") || v.Has(model.EditPT) || s.Start != "" || len(s.Turns) > 0:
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
