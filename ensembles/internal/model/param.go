// Package model names the parameters of the supply problem and builds an
// engine.Model from their values.
//
// Each kind of network, cost, demand and price is one entry of a table. Flags,
// validation, columns and help all follow from those entries and the
// parameters that they use. Networks and prices enter their tables through
// AddNetwork and AddPrice, whether they are built in or another program's.
package model

import (
	"fmt"
	"math"
	"slices"
	"strconv"
)

// Type is what a parameter's values are.
type Type uint8

// The types. Only a Real can be drawn at random.
const (
	Whole Type = iota
	Real
	Choice
)

// Param is a study key that can be scanned, and a column of the tables.
type Param struct {
	Name, Help string
	Type       Type

	// Default is NaN for a number that has an effect only if it is given, and
	// for a choice that is made point by point, which users call auto.
	Default  float64
	Min, Max float64
	BelowMax bool     // Max itself is no value
	WhyMin   string   // the reason for Min, if it is not plain
	Options  []Option // of a Choice, whose value is an index
	// NoAuto is set for a choice that has no value unless it is given.
	NoAuto bool

	// Method is set if the parameter says how to solve or disturb a model, and not
	// which model to draw. It then has no say in the random streams.
	Method bool

	// Owner is the choice whose options use this parameter, or nil if it always
	// applies.
	Owner *Param
	index int
}

// Option is one value of a Choice.
type Option struct {
	Name, Help string
	Uses       []*Param
}

func options(kinds []nodeKind) []Option {
	var all []Option
	for _, k := range kinds {
		all = append(all, k.Option)
	}
	return all
}

// tiny is the least value of a parameter that must be positive.
const tiny = 1e-12

var auto = math.NaN()

// At gives a parameter of a catalog, or a label, its place in Values, after those of Params.
func (p Param) At(index int) *Param {
	p.index = index
	return &p
}

// Index returns the place of p in Values.
func (p *Param) Index() int { return p.index }

// Optional reports whether p has an effect only if it is given.
func (p *Param) Optional() bool { return (p.Type != Choice || p.NoAuto) && math.IsNaN(p.Default) }

// Users returns the names of the options that use p.
func (p *Param) Users() []string {
	var names []string
	for _, o := range p.Owner.Options {
		if slices.Contains(o.Uses, p) {
			names = append(names, o.Name)
		}
	}
	return names
}

// Find returns the value of the option with this name, or −1.
func (p *Param) Find(name string) float64 {
	return float64(slices.IndexFunc(p.Options, func(o Option) bool { return o.Name == name }))
}

// Text returns a value as users write it.
func (p *Param) Text(x float64) string {
	switch {
	case math.IsNaN(x):
		return "auto"
	case p.Type == Choice:
		return p.Options[int(x)].Name
	}
	return Number(x)
}

// Label returns the value in a bin, or the bin's range if p is drawn, in few
// digits for a summary.
func (p *Param) Label(low, middle, high Values) string {
	switch {
	case !middle.Has(p):
		return "-"
	case low.Of(p) < high.Of(p):
		return fmt.Sprintf("%.3g to %.3g", low.Of(p), high.Of(p))
	case p.Type == Real:
		return fmt.Sprintf("%.4g", middle.Of(p))
	}
	return p.Text(middle.Of(p))
}

// Number returns the shortest text that reads back as x. Random streams depend
// on it.
func Number(x float64) string {
	if x == math.Trunc(x) && math.Abs(x) < 1e15 {
		return strconv.FormatInt(int64(x), 10)
	}
	return strconv.FormatFloat(x, 'g', -1, 64)
}

// Check returns an error unless the number x is a value of p.
func (p *Param) Check(x float64) error {
	switch {
	case p.Type == Whole && x != math.Trunc(x):
		return fmt.Errorf("must be a whole number, not %s", Number(x))
	case x < p.Min && p.WhyMin != "":
		return fmt.Errorf("must be at least %s, not %s: %s", Number(p.Min), Number(x), p.WhyMin)
	case p.BelowMax && !(x >= p.Min && x < p.Max):
		return fmt.Errorf("must be at least %s and below %s, not %s", Number(p.Min), Number(p.Max), Number(x))
	case !(x >= p.Min && x <= p.Max):
		return fmt.Errorf("must lie between %s and %s, not %s", Number(p.Min), Number(p.Max), Number(x))
	}
	return nil
}

// Values holds a value for each of Params, and then for each parameter of a
// catalog and each label: NaN where it does not apply.
type Values []float64

// NewValues returns values for count parameters, of which none is set.
func NewValues(count int) Values { return slices.Repeat(Values{auto}, count) }

// Of returns the value of p.
func (v Values) Of(p *Param) float64 { return v[p.index] }

// Set changes the value of p.
func (v Values) Set(p *Param, x float64) { v[p.index] = x }

// Has reports whether p has a value.
func (v Values) Has(p *Param) bool { return !math.IsNaN(v[p.index]) }

// Int returns the value of a Whole or a Choice.
func (v Values) Int(p *Param) int { return int(v[p.index]) }

// Is reports whether the choice p has the named value.
func (v Values) Is(p *Param, option string) bool { return v.Has(p) && p.Text(v.Of(p)) == option }

// Applies reports whether p has an effect, given the choices in v.
func (v Values) Applies(p *Param) bool {
	return p.Owner == nil || v.Has(p.Owner) && slices.Contains(p.Owner.Options[v.Int(p.Owner)].Uses, p)
}

// Fault is a value that does not go with the others.
type Fault struct {
	Param  *Param
	Reason string
}

func (f *Fault) Error() string { return f.Param.Name + ": " + f.Reason }

func faultf(p *Param, format string, args ...any) error {
	return &Fault{p, fmt.Sprintf(format, args...)}
}
