package columns

import (
	"slices"
	"strings"
)

// Each pair of columns gets a weight: the strength of its names times the overlap of
// its contents, and far less if a column measures something.

// gather weighs the named pairs, and then all others in the order of the columns.
func (c *choice) gather(pairs []pair) (err error) {
	wanted := []int{max(c.given.Source, c.given.Target, 0)}
	for column := range min(c.table.Width, mostUnnamed) {
		wanted = append(wanted, column)
	}
	listed := map[Ends]bool{}
	for _, p := range pairs {
		wanted = append(wanted, p.Source, p.Target)
		listed[p.Ends], listed[Ends{p.Target, p.Source}] = true, true
	}
	slices.Sort(wanted)
	wanted = slices.Compact(wanted)
	if c.columns, c.line, err = describe(c.table, wanted); err != nil {
		return err
	}
	for column, values := range c.columns {
		values.measures = c.measures(column)
	}
	c.idLike = c.idLikeColumns()
	for _, p := range pairs {
		c.weigh(p)
	}
	for i, source := range wanted {
		for _, target := range wanted[i+1:] {
			if e := (Ends{source, target}); !listed[e] && c.allows(e) {
				c.weigh(pair{Ends: e, naming: unnamed})
			}
		}
	}
	// A column that is named as an end overlaps with a column of numbers by chance.
	for i, r := range c.readings[len(pairs):] {
		byChance := func(p reading) bool {
			numbers := p.has(r.Source) && c.columns[r.Target].numeric || p.has(r.Target) && c.columns[r.Source].numeric
			return numbers && !c.columns[p.Source].measures && !c.columns[p.Target].measures
		}
		if slices.ContainsFunc(c.readings[:len(pairs)], byChance) {
			c.readings[len(pairs)+i].weight *= unlikely
		}
	}
	return nil
}

const (
	// disjoint is the weight of two columns with no value in common, as in a
	// bipartite list. Their overlap is added to it.
	disjoint = 0.05
	// unlikely is the factor for a pair with a column that measures something.
	unlikely = 0.01
	// margin is the factor by which a reading must outweigh every other.
	margin = 2
)

func (c *choice) weigh(p pair) {
	r := reading{pair: p, overlap: overlap(c.columns[p.Source], c.columns[p.Target])}
	r.weight = float64(p.naming) * (disjoint + r.overlap)
	source, target := c.columns[p.Source], c.columns[p.Target]
	yesOrNo := len(source.cells) > 4 && max(len(source.distinct), len(target.distinct)) <= 2
	unfit := p.naming == unnamed && (yesOrNo || source.gappy || target.gappy)
	if unfit || p.naming != explicit && (source.measures || target.measures) {
		r.weight *= unlikely
	}
	c.readings = append(c.readings, r)
}

// quantities are words in the names of numbers that are no ids.
var quantities = strings.Fields("amount capacity count date exports flow frequency imports lat latitude lon longitude " +
	"minutes price quantity rating score speed strength time timestamp total volume year")

// measures reports whether a column holds quantities or only labels the rows.
func (c *choice) measures(column int) bool {
	values := c.columns[column]
	if column == c.length || values.fractional || values.times || IsRowLabel(c.table, column) {
		return true
	}
	if !values.numeric || column >= len(c.table.Names) {
		return false
	}
	name := c.table.Names[column]
	isCoordinate := slices.Contains([]string{"x0", "x1", "x2", "y0", "y1", "y2"}, Key(name))
	return isCoordinate || Length.In(name) ||
		slices.ContainsFunc(words(name), func(word string) bool { return slices.Contains(quantities, word) })
}

// beats reports whether the best reading rules out another.
func (c *choice) beats(best, rival reading) bool {
	source, target := c.columns[rival.Source], c.columns[rival.Target]
	idLike := !source.measures && !target.measures
	switch {
	case best.weight < margin*rival.weight:
		return false
	case best.naming == unnamed && rival.naming > unnamed && (rival.naming > paired || !source.measures):
		return source.times && target.times // contents alone overrule names only for these
	case best.word == "" && rival.naming == paired && rival.overlap >= someOverlap && idLike:
		// Towns and districts may both be the nodes, though only one is a word that we know.
		fewer := len(source.distinct) < len(c.columns[best.Source].distinct)
		return fewer && (best.naming == usual || !c.mayBeCategories(best, rival))
	case best.naming < usual && idLike:
		return !c.mayBeCategories(best, rival)
	}
	return true
}

// mayBeCategories reports whether a pair may overlap only because it has few values,
// such as the lanes in each direction, beside two other columns with more. The ends
// of a large network hardly overlap in its first rows.
func (c *choice) mayBeCategories(r, other reading) bool {
	few := max(len(c.columns[r.Source].distinct), len(c.columns[r.Target].distinct))
	source, target := len(c.columns[other.Source].distinct), len(c.columns[other.Target].distinct)
	if r.has(other.Source) || r.has(other.Target) {
		return false
	}
	if free := c.idLike; len(free) > 1 && other.Ends == (Ends{free[0], free[1]}) && c.looksLikeCounts(r, other) {
		return true
	}
	return min(source, target) > 10*few || other.overlap > 0 && few <= 10 && source+target > few ||
		r.naming == unnamed && other.overlap > 0 && !c.columns[other.Source].numeric
}

// looksLikeCounts reports whether a pair has only numbers up to 10, or makes far more
// loops and repeated edges than another.
func (c *choice) looksLikeCounts(r, other reading) bool {
	source, target := c.columns[r.Source], c.columns[r.Target]
	return source.numeric && max(source.largest, target.largest) <= 10 ||
		redundantRows(source, target) > 2*redundantRows(c.columns[other.Source], c.columns[other.Target])
}

// agree reports whether two named readings mean the same network.
func (c *choice) agree(one, other reading) bool {
	if one.naming == unnamed || other.naming == unnamed || one.has(other.Source) || one.has(other.Target) {
		return false
	}
	if one.word != "" && one.word == other.word {
		return true
	}
	ends := func(r reading) [2]*contents { return [2]*contents{c.columns[r.Source], c.columns[r.Target]} }
	return sameNetwork(ends(one), ends(other))
}
