package columns

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/tabular"
	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/textfile"
)

// FindEnds returns the columns of the ends: those that flags give, else a pair with usual
// names, else a guess. It warns of a guess, and asks if the contents speak against it.
func FindEnds(t *tabular.Table, flags Flags) (Ends, error) {
	source, errSource := Source.Pick(t, flags.Source)
	target, errTarget := Target.Pick(t, flags.Target)
	s := survey{Table: t, flags: flags, given: Ends{source, target}, described: map[int]*contents{}}
	switch {
	case errSource != nil || errTarget != nil:
		return s.given, cmp.Or(errSource, errTarget)
	case t.Width < 2:
		return s.given, t.Errorf(0, "has one column, but an edge needs a source and a target; if there are more, pass --delimiter")
	case IsNone(flags.Source) || IsNone(flags.Target) || source != Absent && source == target:
		return s.given, t.Errorf(0, "--source-column and --target-column must be two different columns; %s", t.ListColumns())
	case source != Absent && target != Absent:
		return s.given, nil
	}
	s.length, _ = Length.Pick(t, flags.Length) // a wrong name is refused with the lengths
	ends, err := s.choose()
	ends = s.withGiven(ends)
	return ends, cmp.Or(err, Source.checkUnique(t, ends.Source, source), Target.checkUnique(t, ends.Target, target))
}

// survey is what is known of a table whose ends are to be found.
type survey struct {
	*tabular.Table
	flags     Flags
	given     Ends  // by a flag, or Absent
	length    int   // or Absent
	possible  []int // the columns that could hold ids, in their order
	described map[int]*contents
}

func (s *survey) column(c int) *contents {
	if s.described[c] == nil {
		s.described[c] = describe(s.Table, c)
	}
	return s.described[c]
}

// holds reports whether a column has numbers, and a word of its name says what they are.
func (s *survey) holds(c int, kind Role) bool {
	return kind.In(words(s.ColumnName(c))...) && s.column(c).numeric()
}

func (s *survey) couldHoldIDs(c int) bool {
	isNamedOtherwise := c == s.length || IsRowLabel(s.Table, c) || s.holds(c, quantity) || s.holds(c, coordinate)
	return s.given.has(c) || !isNamedOtherwise && s.column(c).mayBeIDs()
}

func (s *survey) describesNodes() bool { return ID.In(s.Names...) && nodeValue.In(s.Names...) }
func (s *survey) fits(e Ends) bool     { return s.couldHoldIDs(e.Source) && s.couldHoldIDs(e.Target) }
func (s *survey) oneSet(e Ends) bool   { return oneSet(s.column(e.Source), s.column(e.Target), 0) }

func (s *survey) choose() (Ends, error) {
	given := max(s.given.Source, s.given.Target)
	named := slices.DeleteFunc(namedPairs(s.Names), func(p pair) bool { return given != Absent && !p.has(given) })
	usual := slices.DeleteFunc(slices.Clone(named), func(p pair) bool { return !p.usual })
	if len(usual) > 0 && usual[0].isCertain() && max(usual[0].Source, usual[0].Target) < 3 {
		return usual[0].Ends, nil
	} else if !s.Headed && (s.Width == 2 || isKONECT(s.Table)) {
		return Ends{0, 1}, nil
	}
	s.possible = leading(s.Table, s.couldHoldIDs)
	// Each node may have one edge, so a column with a value for each row labels the rows only before a clear pair.
	if p := s.possible; s.Headed && len(p) > 2 && s.column(p[0]).unique() && (s.Width > 3 || !s.column(p[1]).numeric()) &&
		s.oneSet(Ends{p[1], p[2]}) && (s.column(p[0]).countsRows || !oneSet(s.column(p[0]), s.column(p[1]), 1)) {
		s.possible = p[1:]
	}
	followsTwo := func(e Ends) bool { return len(s.possible) >= 2 && s.possible[1] < min(e.Source, e.Target) }
	matching := slices.IndexFunc(named, func(p pair) bool { return s.fits(p.Ends) })
	switch {
	case len(usual) > 0:
		return s.takeUsual(usual)
	case len(s.possible) < 2:
		return s.guessDespiteContents(named)
	case matching >= 0 && !followsTwo(named[matching].Ends):
		return s.guess(named[matching].Ends)
	}
	switch firstTwo := (Ends{s.possible[0], s.possible[1]}); {
	case matching >= 0 && !s.oneSet(firstTwo):
		return firstTwo, s.ask(firstTwo, named[matching].Ends)
	case s.Headed || given != Absent:
		return s.guess(firstTwo)
	case firstTwo != Ends{0, 1} && s.column(0).fractions+s.column(1).fractions > 0:
		return firstTwo, s.ask(firstTwo, Ends{0, 1})
	}
	return s.guess(Ends{0, 1})
}

// takeUsual takes the first of the pairs with usual names, with a warning if anything speaks against it.
func (s *survey) takeUsual(pairs []pair) (Ends, error) {
	p, byStem := pairs[0], !slices.Contains(nodeSuffixes, pairs[0].stem)
	before := slices.DeleteFunc(slices.Clone(s.possible), func(c int) bool { return p.has(c) || c > max(p.Source, p.Target) })
	switch {
	case !p.isCertain() && !s.fits(p.Ends) && (byStem || len(s.possible) >= 2):
		return s.guess(p.Ends)
	case len(before) >= 2, byStem && s.Width > 2 && !oneSet(s.column(p.Source), s.column(p.Target), 1),
		!p.isCertain() && slices.ContainsFunc(pairs[1:], func(other pair) bool { return !other.givesNames() }):
		s.warn(p.Ends)
	}
	return p.Ends, nil
}

// guessDespiteContents finds ends that look like fractions, years or row labels.
func (s *survey) guessDespiteContents(named []pair) (Ends, error) {
	others := leading(s.Table, func(c int) bool { return c != s.length && (!s.Headed || s.Names[c] != "") })
	switch {
	case slices.ContainsFunc(others, func(c int) bool { return s.holds(c, coordinate) }) && !s.describesNodes():
		return s.given, s.Errorf(0, "has coordinates, but no two columns of ids; one coordinate does not tell places apart, "+
			"so add columns source and target that each join the coordinates of an end into one text (%s)", s.ListColumns())
	case len(others) < 2:
		return s.given, s.Errorf(0, "has no two columns for the ends beside the lengths; add the other end, "+
			"or pass --source-column and --target-column (%s)", s.ListColumns())
	case len(named) > 0 && !s.describesNodes():
		return s.guess(named[0].Ends)
	}
	return s.guess(Ends{others[0], others[1]})
}

// guess takes a pair with a warning, unless the table looks like something else.
func (s *survey) guess(e Ends) (Ends, error) {
	e = s.withGiven(e)
	// Paired attributes, such as zones, often agree in a row. A bare list has none, so there that is a loop.
	isLinked := s.oneSet(e) || !s.Headed && oneSet(s.column(e.Source), s.column(e.Target), 0.2)
	isClear := isLinked && s.fits(e) && (!s.Headed || !s.column(e.Source).countsRows)
	isStar := len(s.column(e.Source).distinct) == 1 && s.couldHoldIDs(e.Source)
	for i, source := range s.possible {
		for _, target := range s.possible[i+1:] {
			// In a list "u v w" between two sets of numbers, w may share values with u, and in a star with v.
			isLength := s.Width == 3 && (source == e.Source || isStar) && s.column(e.Target).numeric() && s.column(target).numeric()
			if rival := s.withGiven(Ends{source, target}); !isClear && rival != e && !isLength && s.oneSet(rival) {
				return e, s.ask(e, rival)
			}
		}
	}
	switch {
	case isLinked || s.given != Ends{Absent, Absent}:
	case s.describesNodes():
		return e, s.Errorf(0, "looks like a table of nodes, which goes to --nodes; if it holds edges, "+
			"pass --source-column and --target-column (%s)", s.ListColumns())
	case (s.Headed || s.Width > 3) && s.mayBeMatrix(e):
		return e, s.Errorf(0, "may be a matrix with a node for each row and each column, or else a list whose ends are %s; "+
			"pass --input-format matrix, or %s", s.show(e), s.flagsFor(e))
	}
	s.warn(e)
	return e, nil
}

// mayBeMatrix reports whether the first column names each row once, and all others hold numbers of no
// known meaning. A target that mostly repeats itself, other than as 0 and 1, speaks for a list.
func (s *survey) mayBeMatrix(e Ends) bool {
	cells := leading(s.Table, func(c int) bool { return c > 0 && c != s.length && s.column(c).numeric() && !s.holds(c, quantity) })
	labels, target := s.column(0), s.column(e.Target)
	repeats := 2*len(target.distinct) <= len(target.cells) && (len(target.distinct) > 2 || !target.distinct["0"])
	return len(cells) == max(2, min(s.Width, surveyedColumns)-1) && labels.unique() && !repeats &&
		(!labels.numeric() || s.Headed && e.Source == 0 && len(namedPairs(s.Names)) == 0)
}

// withGiven puts the end that a flag gives in its place.
func (s *survey) withGiven(e Ends) Ends {
	if e.Source == s.given.Target || e.Target == s.given.Source {
		e = Ends{e.Target, e.Source}
	}
	if s.given.Source != Absent {
		e.Source = s.given.Source
	} else if s.given.Target != Absent {
		e.Target = s.given.Target
	}
	return e
}

// show names a pair of columns, and the first edge as they would have it read.
func (s *survey) show(e Ends) string {
	first := func(c int) string { return textfile.Quote(s.column(c).first) }
	text := fmt.Sprintf("%s and %s, so that the first edge is from %s to %s",
		s.Title(e.Source), s.Title(e.Target), first(e.Source), first(e.Target))
	if s.length != Absent && !e.has(s.length) {
		return text + " with length " + first(s.length)
	} else if !s.Headed && s.flags.Length == "" && e == (Ends{0, 1}) && s.column(2).numeric() {
		return text + " with length " + first(2)
	}
	return text
}

func (s *survey) flagsFor(e Ends) string {
	if s.flags.Unavailable {
		return fmt.Sprintf("a file whose header calls columns %d and %d source and target", e.Source+1, e.Target+1)
	}
	return fmt.Sprintf("%s %s %s %s", Source.Flag, flagValue(s.Table, e.Source), Target.Flag, flagValue(s.Table, e.Target))
}

func (s *survey) warn(e Ends) {
	e = s.withGiven(e)
	s.Warnf("guessed that the ends are %s; pass %s to confirm that, or other columns to change it (%s).", s.show(e), s.flagsFor(e), s.ListColumns())
}

// ask returns the error that shows two readings, and the flags for each.
func (s *survey) ask(one, other Ends) error {
	one, other = s.withGiven(one), s.withGiven(other)
	return s.Errorf(0, "the ends of an edge may be %s, or else %s; pass %s, or %s (%s; a matrix needs --input-format matrix)",
		s.show(one), s.show(other), s.flagsFor(one), s.flagsFor(other), s.ListColumns())
}
