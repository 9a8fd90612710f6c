package columns

import (
	"strings"

	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/tabular"
)

// The ends mostly come first, and that is evidence where names give none.

// idLikeColumns returns the columns that could hold ids, in their order.
func (c *choice) idLikeColumns() (free []int) {
	for column := range min(c.table.Width, mostUnnamed) {
		if !c.columns[column].measures && !c.columns[column].gappy {
			free = append(free, column)
		}
	}
	return free
}

// favourLeadingColumns adds the evidence of position for a table of three columns
// with unknown names, whose last holds numbers: the first two are mostly the ends.
func (c *choice) favourLeadingColumns() {
	free := c.idLike
	if len(free) != 3 || !c.columns[free[2]].numeric {
		return
	}
	first, middle, last := c.columns[free[0]], c.columns[free[1]], c.columns[free[2]]
	// If they share no values, they may be a bipartite list. Small weights then
	// overlap with its ids by chance.
	least := 3 * disjoint
	if (first.repeats() || overlap(first, last) > 0) && last.largest <= 100 {
		least = 6 * disjoint
	}
	fewWeights := overlap(first, middle) == fullOverlap && first.repeats() && middle.repeats() &&
		2*len(last.distinct) <= min(len(first.distinct), len(middle.distinct))
	for i := range c.readings {
		switch r := &c.readings[i]; {
		case r.Ends == Ends{free[0], free[1]}:
			r.weight = max(1.3*r.weight, least)
		case r.Target == free[2] && fewWeights, r.Ends == Ends{free[0], free[2]} && c.holdsWeights(free[0], free[1], free[2]):
			r.weight *= unlikely
		}
	}
}

// holdsWeights reports whether the last of three columns has far fewer values than
// the first or, taken as the target, would make loops and repeated edges that the
// middle one does not.
func (c *choice) holdsWeights(first, middle, last int) bool {
	source, weights := c.columns[first], c.columns[last]
	if !weights.numeric {
		return false
	}
	if weights.largest <= 100 && 4*len(weights.distinct) <= len(source.distinct) {
		return true
	}
	wasted := redundantRows(source, weights)
	few := weights.largest <= 10 && len(weights.distinct) < max(len(source.distinct), len(c.columns[middle].distinct))
	return wasted > 2*redundantRows(source, c.columns[middle]) && (few || 4*wasted >= len(source.cells))
}

// byPosition takes the leading columns of a table without a header, unless their
// contents speak against them.
func (c *choice) byPosition() (Ends, error) {
	first := c.readings[0]
	if isKONECT(c.table) {
		return c.orient(first.Ends), nil
	}
	isQuantity := func(column int) bool { return c.columns[column].fractional || c.columns[column].times }
	for _, rival := range c.readings[1:] {
		closer := rival.overlap >= someOverlap && rival.overlap > margin*first.overlap && !c.overlapsWithWeights(rival)
		likelier := isQuantity(first.Source) != isQuantity(first.Target)
		if (closer || likelier) && !isQuantity(rival.Source) && !isQuantity(rival.Target) {
			return Ends{}, c.ask(rival, first)
		}
	}
	return c.orient(first.Ends), nil
}

// overlapsWithWeights reports whether a pair of a headless table overlaps only
// because the third of its three columns has small weights, beside the ids of a
// bipartite list or a star.
func (c *choice) overlapsWithWeights(r reading) bool {
	if c.table.Width != 3 || r.Target != 2 {
		return false
	}
	middle, last := c.columns[1], c.columns[2]
	small := last.numeric && last.largest <= 10
	if r.Source == 1 {
		return small && len(c.columns[0].distinct) == 1
	}
	return small && (middle.numeric || len(middle.distinct) >= len(last.distinct)) || c.holdsWeights(0, 1, 2)
}

func isKONECT(t *tabular.Table) bool {
	return strings.HasPrefix(t.File.Text, "% sym") || strings.HasPrefix(t.File.Text, "% asym")
}
