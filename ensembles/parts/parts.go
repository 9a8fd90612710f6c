// Package parts describes what a program can add to hyperc: a network, a price
// form and a statistic. hyperc's own are values of the same types.
//
// Hand a part to AddNetwork, AddPrice or AddStatistic of package ensembles. Its
// flags, validation, columns and help then follow, and so do sharding, resuming
// and remote workers.
//
// The functions of a part are called from many goroutines, in any order and on any
// machine. They must depend on their arguments alone, and draw only from the source
// that they are given. For the same bytes on every processor, they should use
// package portable in place of math, and write float64(x*y) + z for x*y + z.
package parts

import (
	"fmt"
	"math/rand/v2"

	"github.com/hyperc/hyperc/engine/network"
	"github.com/hyperc/hyperc/engine/price"
	"github.com/hyperc/hyperc/ensembles/internal/netfile"
)

// Param is a number that shapes a part. It becomes a study key, a flag and a
// column. Several networks, or several price forms, may share one.
type Param struct {
	// Name consists of lower-case letters, digits and underscores.
	Name, Help string
	// Whole allows only whole numbers. Others can also be drawn at random.
	Whole bool
	// Default lies between Min and Max, which are both allowed.
	Default, Min, Max float64
}

// The parameters of hyperc that parts can use. They must not be changed.
var (
	// N is the number of agents, which every network may read.
	N = &Param{Name: "n", Help: "number of agents", Whole: true, Default: 10000, Min: 2, Max: netfile.MaxNodes}
	// K is the mean degree, for the networks that list it among their Params.
	K = &Param{Name: "k", Help: "mean degree", Whole: true, Default: 8, Max: 1e5}
	// A is the strength of the economies of scale, which every price form may read.
	A = &Param{Name: "a", Help: "strength of the economies of scale", Default: 1, Max: 1e12}
)

// Errorf returns a *ParamError.
func (p *Param) Errorf(format string, args ...any) error {
	return &ParamError{p, fmt.Sprintf(format, args...)}
}

// ParamError is a value that does not go with the others. The user is shown the
// reason, and the flag or the line that gave the value.
type ParamError struct {
	Param  *Param
	Reason string
}

func (e *ParamError) Error() string { return e.Param.Name + ": " + e.Reason }

// Values gives the values of a part's own parameters in one realization. It panics
// for any other parameter.
type Values func(*Param) float64

// Float returns the value of p.
func (v Values) Float(p *Param) float64 { return v(p) }

// Int returns the value of a Whole parameter.
func (v Values) Int(p *Param) int { return int(v(p)) }

// Network is a value of the key network.
type Network struct {
	// Name consists of lower-case letters, digits and hyphens.
	Name, Help string
	// Version is to be raised whenever the part's results change. Folders and
	// workers of another version are then refused.
	Version int
	// Params lists its parameters other than N.
	Params []*Param

	// B names the default kind of initial production costs. Empty means uniform.
	B string
	// Regular says that Build draws nothing, so all realizations share one graph.
	Regular bool
	// Positions says that Build sets the nodes' X and Y, within the unit square.
	Positions bool

	// Edges is called before any work. It returns about how many edges there will
	// be, for the estimate of memory, or why these values give no network. If it is
	// nil, all values are accepted and four edges a node are assumed.
	Edges func(v Values) (int, error)
	// Build fills g, which has N nodes, no edges and a Length of 1. It must keep N.
	// An error fails this realization alone.
	Build func(g *network.Graph, v Values, src rand.Source) error
}

// Price is a value of the key price.
type Price struct {
	// Name and Version are as for a Network.
	Name, Help string
	Version    int
	// Params lists its parameters other than A.
	Params []*Param
	// Form returns the discount, which must not fall as production grows.
	Form func(v Values) price.Form
}
