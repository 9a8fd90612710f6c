package columns

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/tabular"
	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/textfile"
)

// Match says how many of the ids that the edges use are in a column of a table of nodes.
type Match struct {
	Column, Found int
	Complete      bool   // it has each of them once
	Order         uint64 // a hash of which row is which node
}

// IDCandidates returns the columns that may hold the ids, the likeliest first, and how many of them have
// a flag or a usual name for ids. stem is what the names of the edges' ends have in common.
func IDCandidates(t *tabular.Table, flags Flags, stem string) (candidates []int, usual int, err error) {
	named, err := ID.Pick(t, flags.ID)
	if flags.ID != "" {
		return slices.DeleteFunc([]int{named}, func(c int) bool { return c == Absent }), 1, err
	} else if named == Absent && Unmistakable(t.Names) {
		return nil, 0, t.Errorf(0, "looks like a table of edges, but was given as --nodes; if it lists nodes, pass --id-column")
	}
	add := func(names ...string) {
		for _, name := range names {
			if c := slices.Index(Keys(t.Names), name); name != "" && c >= 0 && !slices.Contains(candidates, c) {
				candidates = append(candidates, c)
			}
		}
	}
	if stem != "" {
		add(stem, stem+"id")
	}
	if t.Commented {
		add("index") // as the Netzschleuder repository has it
	}
	add(idNames...)
	usual = len(candidates)
	add(ID.Names...)
	isOther := func(c int) bool { return !slices.Contains(candidates, c) && !nodeValue.In(t.ColumnName(c)) }
	return append(candidates, leading(t, isOther)...), usual, err
}

// FindID returns the first of the matches that has every id or else, for the refusal, the one that comes closest.
func FindID(t *tabular.Table, matches []Match, usual int) int {
	at := slices.IndexFunc(matches, func(m Match) bool { return m.Complete })
	most := slices.MaxFunc(matches, func(a, b Match) int { return cmp.Compare(a.Found, b.Found) }).Found
	closest := max(0, slices.IndexFunc(matches, func(m Match) bool { return 2*m.Found > most }))
	// Row numbers have all ids of many a network whose true ids lack one.
	if at < 0 || closest < min(at, usual) && IsRowLabel(t, matches[at].Column) && !ID.In(t.Names[matches[at].Column]) {
		return closest
	}
	id := matches[at].Column
	rival := slices.IndexFunc(matches, func(m Match) bool { return m.Complete && m.Column != id && m.Order != matches[at].Order })
	if at >= usual && (rival >= 0 || mayBeRanks(t, matches[at])) {
		advice := "another column"
		if rival >= 0 {
			advice = ID.Flag + " " + flagValue(t, matches[rival].Column)
		}
		t.Warnf("guessed %s as the ids, so that the first row is the node %s; pass %s %s to confirm that, or %s.",
			t.Title(id), textfile.Quote(describe(t, id).first), ID.Flag, flagValue(t, id), advice)
	} else if at >= usual && (t.Headed || id > 0) {
		t.Notef("took %s as the ids, since the edges use it; --id-column picks another.", t.Title(id))
	}
	return at
}

// mayBeRanks reports whether a column of an unknown name may have the ids only because both count the nodes.
func mayBeRanks(t *tabular.Table, m Match) bool {
	values := describe(t, m.Column)
	first, err := strconv.Atoi(values.first)
	return t.Headed && !ID.In(t.Names[m.Column]) && !IsRowLabel(t, m.Column) && err == nil && first <= m.Found && !values.countsRows
}

// LeadingID returns the column of ids in a table to which no edges refer, or Absent. Unless
// it has a usual name, it is the first that tells all rows apart and holds no measurements.
func LeadingID(t *tabular.Table, flags Flags) (int, error) {
	candidates, usual, err := IDCandidates(t, flags, "")
	slices.Sort(candidates[min(usual, len(candidates)):])
	for _, c := range candidates {
		if values := describe(t, c); usual > 0 || values.unique() && (!values.numeric() || c == 0 && values.fractions == 0) {
			return c, err
		}
	}
	return Absent, err
}

// FindName returns the column that names the nodes, or Absent. If none is called
// name, it is the likely one that tells the most nodes apart.
func FindName(t *tabular.Table, choice string, ids ...int) (int, error) {
	if choice != "" {
		return Name.Pick(t, choice)
	} else if c := (Role{Names: Name.Names[:1]}).Find(t.Names, ids...); c != Absent {
		return c, nil
	}
	best, names := Absent, new(contents)
	for c, key := range Keys(t.Names) {
		isLikely := Name.In(key) || strings.HasPrefix(key, "name") || strings.HasSuffix(key, "name") || strings.HasSuffix(key, "label")
		if isLikely && !slices.Contains(ids, c) {
			if values := describe(t, c); best == Absent || len(values.distinct) > len(names.distinct) {
				best, names = c, values
			}
		}
	}
	if key := Key(t.ColumnName(max(best, 0))); Name.In(key) && key != "label" && 2*len(names.distinct) <= len(names.cells) {
		return Absent, nil // the country of a town, rather than the name of a country
	}
	return best, nil
}
