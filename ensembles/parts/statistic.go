package parts

import "github.com/hyperc/hyperc/engine"

// Statistic is a number for each leg of each realization: for each sweep, jump or
// edit. A study records it if the key observe lists it. It then has a column in the
// table realizations, and its mean, errors and quantiles in summary.
type Statistic struct {
	// Name is as for a Param, and Version as for a Network.
	Name, Help string
	Version    int
	Unit       Unit

	// Exactly one of Of and Watch is set. Of returns the value at the end of a leg,
	// or NaN if there is none.
	Of func(Outcome) float64
	// Watch is called at the start of each leg, for a statistic that depends on the
	// states along the way. It may read the market but not move it.
	Watch func(engine.Model, *engine.Market) Watcher
}

// Watcher follows one leg, switch by switch.
type Watcher interface {
	engine.Observer
	// Value is like Statistic.Of.
	Value(Outcome) float64
}

// Outcome is a leg that has just ended. Nothing in it may be changed or kept.
type Outcome struct {
	*engine.Leg
	// Down is, at the end of a sweep up, the sweep down just before it: one leg, or two if an
	// edit has split it. Otherwise it is empty.
	Down []*engine.Leg
	// UpBeforeEdit is the first part of that sweep up, if an edit has split it. Otherwise it is nil.
	UpBeforeEdit *engine.Leg
	// SuppliersBeforeEdit is each agent's supplier just before the edit, on the legs edit and undo.
	// Otherwise it is nil.
	SuppliersBeforeEdit []int
	// Model is the one that holds on the leg, and Market the state at its end.
	Model  engine.Model
	Market *engine.Market
}

// Unit says what the values of a statistic are, and how the tables show them.
type Unit uint8

// The units.
const (
	Real     Unit = iota // any number up to 1e250 in size
	Count                // a whole number that is not negative
	PerAgent             // a number of agents, shown as a fraction of N
	Node                 // the index of a node, shown as its id and never averaged
)
