package model

import (
	"math"

	"github.com/hyperc/hyperc/engine"
)

// The parameters of the method.
var (
	Solver = &Param{Name: "solver", Help: "which suppliers an agent considers", Type: Choice, Default: auto, Method: true, Options: []Option{
		engine.Local:  {Name: "local", Help: "its neighbours'; exact for equal demand"},
		engine.Global: {Name: "global", Help: "all; always exact"},
	}}
	Sweep = &Param{Name: "sweep", Help: "how p_T moves", Type: Choice, Method: true, Options: []Option{
		{Name: "both", Help: "down to 0, then up"},
		{Name: "down", Help: "down to 0"},
		{Name: "up", Help: "up from a saved state"},
		{Name: "jump", Help: "straight to each p_t"},
	}}
	EditPT         = &Param{Name: "edit_p_t", Help: "p_T at which edges are removed or added", Type: Real, Default: auto, Max: 1e100, Method: true}
	RemoveFraction = &Param{Name: "remove_fraction", Help: "probability that an edge is removed at edit_p_t", Type: Real, Default: auto, Max: 1, Method: true}
)

// Auto returns the value of a choice that the user has left open, given the
// values of the parameters before it.
func (v Values) Auto(p *Param, file *NetworkData) float64 {
	data := v.Data(file)
	switch {
	case p == B && data != nil && len(data.B) > 0, p == Demand && data != nil && len(data.Demand) > 0:
		return p.Find("given")
	case p == B:
		return p.Find(networks[v.Int(Network)].b)
	case p == Solver && v.Unequal(file):
		return float64(engine.Global)
	}
	return 0
}

// Unequal reports whether the agents' demands differ.
func (v Values) Unequal(file *NetworkData) bool {
	if data := v.Data(file); v.Is(Demand, "given") && data != nil {
		return !allEqual(data.Demand)
	}
	return !v.Is(Demand, "equal")
}

// Approximate reports whether the solver may miss a gainful switch.
func (v Values) Approximate(file *NetworkData) bool { return v.Is(Solver, "local") && v.Unequal(file) }

// RandomNetwork reports whether the network is drawn.
func (v Values) RandomNetwork(file *NetworkData) bool {
	return networks[v.Int(Network)].random && v.Data(file) == nil
}

// Random reports whether any part of the model is drawn.
func (v Values) Random(file *NetworkData) bool {
	return v.RandomNetwork(file) || costs[v.Int(B)].random || demands[v.Int(Demand)].random ||
		v.Has(slopeSpread) || v.Has(RemoveFraction)
}

// Check returns about how many bytes a realization takes, or a *Fault if the
// values do not go together.
func (v Values) Check(file *NetworkData) (memory int64, err error) {
	kind, data := &networks[v.Int(Network)], v.Data(file)
	n, placed := int64(v.Of(N)), kind.placed
	var edges int
	if data != nil {
		edges, placed = len(data.Graph.Edges), len(data.Graph.X) > 0
	} else if edges, err = kind.edges(v); err != nil {
		return 0, err
	}
	for i, values := range []*nodeKind{&costs[v.Int(B)], &demands[v.Int(Demand)]} {
		p := []*Param{B, Demand}[i]
		if values.placed && !placed {
			return 0, faultf(p, "%s needs positions, which this %s network lacks", values.Name, kind.Name)
		}
		if values.given != nil && (data == nil || len(values.given(data)) == 0) {
			return 0, faultf(p, "given needs a nodes file with a %s column whose values differ", p.Name)
		}
	}
	// These fit the peaks of a small world at N = 10⁶.
	if memory = 16<<20 + 360*n + 40*int64(edges); v.Is(Sweep, "both") || v.Is(Sweep, "up") {
		memory += 220 * n
	}
	if v.Is(Solver, "global") {
		memory += 700 * n // for a planar network with heavy tails
	}
	if a := v.Of(A); a > 0 && a < 1e-10*math.Max(1, float64(n)/10) && !v.Is(B, "given") {
		return 0, faultf(A, "%s is too small: a/n is lost in the 14 digits that prices keep", Number(a))
	}
	return memory, nil
}
