package model

import (
	"math"

	"github.com/hyperc/hyperc/engine"
)

// The parameters of the method.
var (
	Solver = &Param{Name: "solver", Help: "which suppliers an agent considers; auto is always exact", Type: Choice, Default: auto, Method: true, Options: []Option{
		engine.Local:  {Name: "local", Help: "its neighbours'; exact for equal demand"},
		engine.Global: {Name: "global", Help: "all; always exact"},
	}}
	Sweep = &Param{Name: "sweep", Help: "how the transaction cost p_T moves", Type: Choice, Method: true, Options: []Option{
		{Name: "both", Help: "down to 0, then up"},
		{Name: "down", Help: "down to 0"},
		{Name: "up", Help: "up from a saved state"},
		{Name: "jump", Help: "from p_T = ∞ straight to each p_t"},
	}}
	EditPT         = &Param{Name: "edit_p_t", Help: "p_T at which an edit or the scenarios strike a settled state", Type: Real, Default: auto, Max: 1e100, Method: true}
	RemoveFraction = &Param{Name: "remove_fraction", Help: "probability that an edge is removed at edit_p_t", Type: Real, Default: auto, Max: 1, Method: true}
	EditSweep      = &Param{
		Name: "edit_sweep", Help: "the sweep on which they strike, if not the first", Type: Choice, Default: auto, NoAuto: true, Method: true,
		Options: []Option{{Name: "down", Help: "the first sweep down to pass edit_p_t"}, {Name: "up", Help: "the first sweep up to pass it"}},
	}
)

// In the methods below, given is the outline of the network, or nil if it is generated.

// Auto returns the value of a choice that the user has left open, given the
// values of the parameters before it.
func (v Values) Auto(p *Param, given *Outline) float64 {
	switch {
	case (p == B || p == Demand) && given.has(p):
		return p.Find("given")
	case p == B:
		return p.Find(networks[v.Int(Network)].B)
	case p == Solver && v.Unequal(given):
		return float64(engine.Global)
	}
	return 0
}

// has reports whether there is a network that gives the values of B or of Demand.
func (o *Outline) has(p *Param) bool { return o != nil && (p == B && o.B || p == Demand && o.Demand) }

// Unequal reports whether the agents' demands differ.
func (v Values) Unequal(given *Outline) bool {
	if v.Is(Demand, "given") && given != nil {
		return given.UnequalDemand
	}
	return !v.Is(Demand, "equal")
}

// Approximate reports whether the solver may miss a gainful switch.
func (v Values) Approximate(given *Outline) bool { return v.Is(Solver, "local") && v.Unequal(given) }

// RandomNetwork reports whether the network is drawn.
func (v Values) RandomNetwork(given *Outline) bool {
	return given == nil && !networks[v.Int(Network)].Regular
}

// DrawsEdges is like RandomNetwork, but knows that a small world without rewiring is a plain ring.
func (v Values) DrawsEdges(given *Outline) bool {
	return v.RandomNetwork(given) && (!v.Is(Network, "small-world") || v.Of(declared[rewire]) > 0)
}

// Random reports whether any part of the model is drawn.
func (v Values) Random(given *Outline) bool {
	return v.RandomNetwork(given) || costs[v.Int(B)].random || demands[v.Int(Demand)].random ||
		v.Has(slopeSpread) || v.Has(RemoveFraction) || v.Of(LengthSpread) > 0
}

// Used returns those of the seeds from which the model draws, and zeros for the others.
func (v Values) Used(given *Outline, all Seeds) (used Seeds) {
	if v.DrawsEdges(given) {
		used.Network = all.Network
	}
	if costs[v.Int(B)].random {
		used.B = all.B
	}
	if demands[v.Int(Demand)].random {
		used.Demand = all.Demand
	}
	if v.Of(slopeSpread) > 0 {
		used.Slope = all.Slope
	}
	if v.Of(LengthSpread) > 0 {
		used.Lengths = all.Lengths
	}
	return used
}

// Outline returns given, or else what the generated network will be like.
func (v Values) Outline(given *Outline) (Outline, error) {
	if given != nil {
		return *given, nil
	}
	kind := &networks[v.Int(Network)]
	o := Outline{Nodes: v.Int(N), Edges: 4 * v.Int(N), Positions: kind.Positions}
	if kind.Edges != nil {
		var err error
		if o.Edges, err = kind.Edges(v.forPart(kind.Params)); err != nil {
			return o, asFault(err)
		}
	}
	return o, nil
}

// Check returns about how many bytes a realization takes, or a *Fault if the
// values do not go together.
func (v Values) Check(given *Outline) (memory int64, err error) {
	o, err := v.Outline(given)
	if err != nil {
		return 0, err
	}
	for i, values := range []*nodeKind{&costs[v.Int(B)], &demands[v.Int(Demand)]} {
		p := []*Param{B, Demand}[i]
		if values.placed && !o.Positions {
			return 0, faultf(p, "%s needs positions, which this %s network lacks", values.Name, Network.Text(v.Of(Network)))
		}
		if values.given != nil && !given.has(p) {
			return 0, faultf(p, "given needs a nodes file with a %s column whose values differ", p.Name)
		}
	}
	n := int64(o.Nodes)
	// These fit the peaks of a small world at N = 10⁶.
	if memory = 16<<20 + 360*n + 40*int64(o.Edges); v.Is(Sweep, "both") || v.Is(Sweep, "up") {
		memory += 220 * n
	}
	memory += int64(v.contest(given) * float64(500*n+100*int64(o.Edges)))
	if v.Of(LengthSpread) > 0 {
		memory += 48 * int64(o.Edges)
	}
	if v.Is(Solver, "global") {
		memory += 700 * n // for a planar network with heavy tails
	}
	if a := v.Of(A); a > 0 && a < 1e-10*math.Max(1, float64(n)/10) && !v.Is(B, "given") {
		return 0, faultf(A, "%s is too small: a/n is lost in the 14 digits that prices keep", Number(a))
	}
	return memory, nil
}

// contest says, from 0 to 1, for how much of a network many clusters compete at once. The
// offers that wait there take more memory than all else. It fits measured peaks.
func (v Values) contest(given *Outline) float64 {
	switch {
	case given != nil:
		return 0.5
	case !v.RandomNetwork(nil):
		return 0
	case v.Is(Network, "small-world"):
		return min(3*v.Of(declared[rewire]), 1)
	}
	return 1
}
