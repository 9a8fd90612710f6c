package model

import (
	"errors"
	"fmt"
	"slices"

	"github.com/hyperc/hyperc/ensembles/parts"
)

// Params lists all parameters in the order of the columns. A choice comes
// before those that its options use.
var Params []*Param

// declared holds the parameter that stands for each one of a part.
var declared = map[*parts.Param]*Param{}

func init() {
	A.WhyMin = rising
	for _, n := range generated {
		mustAdd(AddNetwork(n))
	}
	for _, kind := range givenNetworks {
		mustAdd(addNetwork(kind))
	}
	for _, p := range builtInPrices {
		mustAdd(AddPrice(p))
	}
}

func mustAdd(err error) {
	if err != nil {
		panic(err)
	}
}

// AddNetwork adds an option to Network. No Values from before may be used after it.
func AddNetwork(n parts.Network) error {
	if n.Build == nil {
		return errors.New("it needs a function Build")
	}
	n.Params = slices.Insert(slices.Clone(n.Params), 0, parts.N)
	return addNetwork(networkKind{Network: n})
}

func addNetwork(kind networkKind) error {
	if kind.B == "" {
		kind.B = "uniform"
	}
	if B.Find(kind.B) < 0 || kind.B == "given" {
		return fmt.Errorf("its B is %q, which is no kind of generated costs", kind.B)
	}
	if err := Network.addOption(kind.Name, kind.Help, kind.Params); err != nil {
		return err
	}
	networks = append(networks, kind)
	return nil
}

// AddPrice adds an option to Price, as AddNetwork does to Network.
func AddPrice(p parts.Price) error {
	if p.Form == nil {
		return errors.New("it needs a function Form")
	}
	if err := Price.addOption(p.Name, p.Help, p.Params); err != nil {
		return err
	}
	p.Params = append(slices.Clone(p.Params), parts.A)
	prices = append(prices, p)
	return nil
}

func (p *Param) addOption(name, help string, params []*parts.Param) error {
	if p.Find(name) >= 0 || name == "auto" {
		return fmt.Errorf("%s has a value of this name already", p.Name)
	}
	for i, q := range params {
		if err := p.checkUse(q, params[:i]); err != nil {
			return fmt.Errorf("its parameter %s %w", q.Name, err)
		}
	}
	option := Option{Name: name, Help: help}
	for _, q := range params {
		option.Uses = append(option.Uses, declare(q))
	}
	p.Options = append(p.Options, option)
	Params = collect(Network, LengthSpread, A, B, Price, slopeSpread, Demand, Solver, Sweep, EditPT, EditSweep, RemoveFraction)
	return nil
}

// checkUse says why an option of p cannot use q after the parameters before.
func (p *Param) checkUse(q *parts.Param, before []*parts.Param) error {
	known := declared[q]
	switch {
	case slices.ContainsFunc(before, func(other *parts.Param) bool { return other.Name == q.Name }):
		return errors.New("is listed twice, or is one that it has anyway")
	case known == A || known != nil && known.Owner != nil && known.Owner != p:
		return errors.New("belongs to another kind of part, or is one that it has anyway")
	case slices.ContainsFunc(Params, func(other *Param) bool { return other.Name == q.Name && other != known }):
		return errors.New("has the name of another; parts that share a parameter must share the pointer")
	}
	if err := newParam(q).Check(q.Default); err != nil {
		return fmt.Errorf("has a Default that %w", err)
	}
	return nil
}

func newParam(p *parts.Param) *Param {
	param := &Param{Name: p.Name, Help: p.Help, Type: Real, Default: p.Default, Min: p.Min, Max: p.Max}
	if p.Whole {
		param.Type = Whole
	}
	return param
}

// declare returns the parameter that stands for one of a part.
func declare(p *parts.Param) *Param {
	if declared[p] == nil {
		declared[p] = newParam(p)
	}
	return declared[p]
}

// collect lists each root with the parameters that its options use, and numbers them.
func collect(roots ...*Param) []*Param {
	var all []*Param
	for _, root := range roots {
		all = append(all, root)
		for _, o := range root.Options {
			for _, p := range o.Uses {
				if !slices.Contains(all, p) {
					p.Owner, all = root, append(all, p)
				}
			}
		}
	}
	for i, p := range all {
		p.index = i
	}
	return all
}

// forPart returns the values of the parameters that a part may read.
func (v Values) forPart(params []*parts.Param) parts.Values {
	return func(p *parts.Param) float64 {
		if !slices.Contains(params, p) {
			panic(fmt.Sprintf("a part reads %s, which is not among its Params", p.Name))
		}
		return v.Of(declared[p])
	}
}

// asFault blames an error of a network on the parameter that it names, or else on Network.
func asFault(err error) error {
	if named := new(parts.ParamError); errors.As(err, &named) && declared[named.Param] != nil {
		return &Fault{declared[named.Param], named.Reason}
	}
	return &Fault{Network, err.Error()}
}
