// Package trace writes one realization in full: its network, every switch and
// cascade, the histories of its largest suppliers, and states at chosen p_T.
package trace

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/hyperc/hyperc/engine"
	"github.com/hyperc/hyperc/ensembles/internal/realize"
	"github.com/hyperc/hyperc/ensembles/internal/record"
	"github.com/hyperc/hyperc/ensembles/internal/study"
	"github.com/hyperc/hyperc/ensembles/internal/table"
	"github.com/hyperc/hyperc/ensembles/internal/tabulate"
)

// Names lists the tables that Write may write.
var Names = []string{"realizations", "nodes", "edges", "events", "cascades", "histories", "states", "cluster_sizes"}

// Of lists the tables of one trace.
func Of(s *study.Study, opt Options) []string {
	return slices.DeleteFunc(slices.Clone(Names), func(name string) bool {
		return name == "states" && len(opt.States) == 0 || name == "cluster_sizes" && !s.Observe.Jump
	})
}

// Options says what to trace.
type Options struct {
	Realization int
	States      []float64 // increasing values of p_T at which to write every agent
	Certify     bool      // check those states, and the end of each leg
}

// Result tells what Write has written.
type Result struct {
	Paths     []string
	Digest    tabulate.Digest
	Certified int
	// Unstable is why the first state that is no equilibrium is none, or nil.
	Unstable error
}

// Write traces a realization of a study that has one point.
func Write(s *study.Study, opt Options, dir string, formats []table.Format, publish tabulate.Publish) (*Result, error) {
	out := tabulate.NewOutput(s, dir, formats, true, table.Note{Key: "hyperc.realization", Value: strconv.Itoa(opt.Realization)})
	defer out.Discard()
	result := new(Result)
	at := cursor{study: s, nodes: tabulate.NewNodes(s), legs: s.Points[0].Legs}
	var err error
	if at.nodes.Data, err = s.Network(0, opt.Realization); err != nil {
		return nil, err
	}
	first := newEventWriter(out, at, opt, result)
	realizer := realize.Realizer{Study: s, Observer: first}
	var r record.Record
	data, err := realizer.Realize(nil, 0, opt.Realization)
	if err == nil {
		err = r.Decode(data, s.Shape(0))
	}
	if err == nil {
		// Who the largest suppliers are is known only now.
		realizer.Observer = newHistories(out, at, first.peaks)
		_, err = realizer.Realize(nil, 0, opt.Realization)
	}
	if err != nil {
		return nil, fmt.Errorf("realization %d: %w", opt.Realization, err)
	}
	result.Digest = tabulate.One(out, s, opt.Realization, &r)
	result.Paths, err = out.Commit(publish)
	return result, err
}

// cursor is where in the realization an observer is.
type cursor struct {
	study   *study.Study
	nodes   tabulate.Nodes
	legs    []study.Leg
	leg     int
	cascade int
	model   engine.Model
	market  *engine.Market
}

var cascadeColumns = slices.Concat(tabulate.LegColumns, tabulate.Columns(table.Int, "cascade"), tabulate.Columns(table.Float, "p_t"))

func (c *cursor) BeginLeg(leg int, model engine.Model, market *engine.Market) {
	c.leg, c.cascade, c.model, c.market = leg, 0, model, market
}

// row starts a row with cascadeColumns.
func (c *cursor) row(t *tabulate.Table) *tabulate.Table {
	return tabulate.AddLeg(t, c.legs, c.leg).Ints(c.cascade).Floats(c.market.PT())
}

func (c *cursor) share(agents int) float64 { return float64(agents) / float64(c.model.Network.N) }
