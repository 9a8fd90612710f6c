package columns

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/tabular"
	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/textfile"
)

// Ends is the two columns that hold the ends of the edges.
type Ends struct{ Source, Target int }

func (e Ends) has(column int) bool { return e.Source == column || e.Target == column }

// The roles of the ends, which no name gives to one column alone.
var (
	Source = Role{Flag: "--source-column"}
	Target = Role{Flag: "--target-column"}
)

// mostUnnamed is the number of leading columns that can be ends without a name or a flag.
const mostUnnamed = 50

// FindEnds returns the columns of the ends: those that flags give, else the two
// whose names and contents speak for them far more than for any others.
func FindEnds(t *tabular.Table, flags Flags) (Ends, error) {
	source, errSource := Source.Pick(t, flags.Source)
	target, errTarget := Target.Pick(t, flags.Target)
	given := Ends{source, target}
	switch {
	case errSource != nil || errTarget != nil:
		return given, cmp.Or(errSource, errTarget)
	case t.Width < 2:
		return given, t.Errorf(0, "has one column, but an edge needs a source and a target; if there are more, pass --delimiter")
	case IsNone(flags.Source) || IsNone(flags.Target) || source != Absent && source == target:
		return given, t.Errorf(0, "--source-column and --target-column must be two different columns; %s", t.ListColumns())
	case source != Absent && target != Absent:
		return given, nil
	}
	c := choice{table: t, given: given}
	ends, err := c.choose(flags)
	if err == nil && source == Absent {
		err = Source.checkUnique(t, ends.Source)
	}
	if err == nil && target == Absent {
		err = Target.checkUnique(t, ends.Target)
	}
	return ends, err
}

// choice weighs the ways to read one table.
type choice struct {
	table    *tabular.Table
	given    Ends // by flags, or Absent
	length   int  // given by a flag, or Absent
	readings []reading
	columns  map[int]*contents
	idLike   []int // the columns that could hold ids
	line     int   // of the first row
}

// reading is a pair with the evidence for it.
type reading struct {
	pair
	overlap, weight float64
}

func (c *choice) choose(flags Flags) (Ends, error) {
	t := c.table
	named := slices.DeleteFunc(namedPairs(t.Names), func(p pair) bool { return !c.allows(p.Ends) })
	named = named[:min(len(named), mostUnnamed)]
	if len(named) == 1 && named[0].naming == explicit {
		return c.orient(named[0].Ends), nil
	}
	c.length, _ = Role{}.Pick(t, flags.Length) // a wrong name is refused with the lengths
	if err := c.gather(named); err != nil {
		return Ends{}, err
	}
	if !t.Headed {
		return c.byPosition()
	}
	if len(named) == 0 {
		c.favourLeadingColumns()
	}
	slices.SortStableFunc(c.readings, func(a, b reading) int { return cmp.Compare(b.weight, a.weight) })
	best := c.readings[0]
	if err := c.checkSupport(best); err != nil {
		return Ends{}, err
	}
	for _, rival := range c.readings[1:] {
		switch {
		case c.beats(best, rival):
		case !c.agree(best, rival):
			return Ends{}, c.ask(best, rival)
		case slices.Index(named, rival.pair) < slices.Index(named, best.pair):
			best.pair = rival.pair
		}
	}
	if best.naming < usual || len(named) > 1 {
		t.Notef("took %s and %s as the ends of each edge; --source-column and --target-column pick others.",
			t.Title(best.Source), t.Title(best.Target))
	}
	return c.orient(best.Ends), nil
}

// checkSupport refuses a reading that is best only because the table holds no edges.
func (c *choice) checkSupport(best reading) error {
	t := c.table
	source, target := c.columns[best.Source], c.columns[best.Target]
	switch {
	case best.naming >= usual:
		return nil
	case len(c.readings) > 1 && len(source.cells) > 2 && best.overlap > 0 && max(len(source.distinct), len(target.distinct)) <= 2:
		return c.ask(best, c.readings[1]) // two columns of yes and no, as in an incidence matrix
	case best.overlap >= someOverlap:
		return nil
	}
	describesNodes := ID.In(t.Names...) && (B.In(t.Names...) || Demand.In(t.Names...) || Lat.In(t.Names...) || X.In(t.Names...))
	if describesNodes && c.given == (Ends{Absent, Absent}) {
		return t.Errorf(0, "looks like a table of nodes, which goes to --nodes; if it holds edges, "+
			"pass --source-column and --target-column (%s)", t.ListColumns())
	}
	length := Length.Find(t.Names)
	if c.length != Absent {
		length = c.length
	}
	others := 0
	for column := range t.Width {
		if column != length && !IsRowLabel(t, column) {
			others++
		}
	}
	switch {
	case best.naming > unnamed:
	case best.has(length):
		return t.Errorf(0, "has no two columns for the ends beside the lengths in %s; add the other end, "+
			"or pass --source-column and --target-column (%s)", t.Title(length), t.ListColumns())
	case best.overlap == 0 && others > 3:
		return c.ask(best, c.readings[1])
	}
	return nil
}

// allows reports whether a pair holds the end that a flag gives, if one does.
func (c *choice) allows(e Ends) bool {
	column := max(c.given.Source, c.given.Target)
	return column == Absent || e.has(column)
}

func (c *choice) orient(e Ends) Ends {
	if e.Source == c.given.Target || e.Target == c.given.Source {
		return Ends{e.Target, e.Source}
	}
	return e
}

// ask returns the error that shows two readings, and the flags for each.
func (c *choice) ask(one, other reading) error {
	t := c.table
	var shown, flags []string
	for _, r := range []reading{one, other} {
		e := c.orient(r.Ends)
		shown = append(shown, fmt.Sprintf("%s and %s (from %s to %s)", t.Title(e.Source), t.Title(e.Target),
			textfile.Quote(c.columns[e.Source].example), textfile.Quote(c.columns[e.Target].example)))
		flags = append(flags, fmt.Sprintf("%s %s %s %s", Source.Flag, flagValue(t, e.Source), Target.Flag, flagValue(t, e.Target)))
	}
	more := t.ListColumns()
	if !t.Headed {
		more = "add --length-column with a position or none, and --header yes if this line names the columns"
	}
	if t.Width > 3 && c.columns[1].numeric && c.columns[2].numeric && c.columns[3].numeric {
		more += "; for a matrix, pass --input-format matrix"
	}
	return t.Errorf(c.line, "the ends of an edge may be %s, or else %s; pass %s, or %s (%s)",
		shown[0], shown[1], flags[0], flags[1], more)
}
