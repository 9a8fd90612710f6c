package columns

import (
	"cmp"
	"slices"
	"strings"

	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/tabular"
)

// NodeSubject tells the header of a table of nodes.
func NodeSubject(flags Flags) tabular.Subject {
	return tabular.Subject{IDs: 1, Heads: func(cells []string, _ *tabular.Row) bool {
		has := func(r Role) bool { return r.In(cells...) }
		return !slices.ContainsFunc(cells, tabular.IsNumber) && (has(ID) || has(Demand) || NamedIn(cells, flags.ID) ||
			has(X) && has(Y) || has(Lon) && has(Lat) || len(cells) > 1 && has(Role{Names: []string{"index", "population"}}))
	}}
}

// IDSet is one way to call the nodes that the edges use.
type IDSet struct {
	Count int
	Find  func(id string) (node int32, found bool)
}

// Match is a column of a table of nodes, held against one of several IDSets.
type Match struct {
	Column, Set int
	Complete    bool // the column has all ids of the set

	rank     idRank
	found    int    // ids of the set that the column has
	repeated bool   // it has one of them twice
	order    uint64 // a hash of which row is which node
	seen     []bool // by node
}

// idRank is how strongly a column's name says that it holds the ids.
type idRank int

const (
	valueColumn idRank = iota // such as demand, which never does
	unknownColumn
	labelColumn
	idColumn
	leadingIndex // as Netzschleuder has it, or the first column of a headless table
	namedByEdges // as stop_id is by from_stop_id and to_stop_id
)

func rankOf(t *tabular.Table, column int) idRank {
	if !t.Headed {
		if column == 0 {
			return leadingIndex
		}
		return unknownColumn
	}
	name := t.Names[column]
	switch key := Key(name); {
	case key == "index" && t.Commented:
		return leadingIndex
	case slices.Contains([]string{"index", "name", "nodename", "label"}, key):
		return labelColumn
	case ID.In(name):
		return idColumn
	case key == "population", slices.ContainsFunc([]Role{B, Demand, Slope, X, Y, Lon, Lat}, func(r Role) bool { return r.In(name) }):
		return valueColumn
	}
	return unknownColumn
}

// idCandidates returns the columns that may hold the ids, the likeliest first.
func idCandidates(t *tabular.Table, flags Flags) (candidates []int, err error) {
	if flags.ID != "" {
		column, err := ID.Pick(t, flags.ID)
		return slices.DeleteFunc([]int{column}, func(c int) bool { return c == Absent }), err
	}
	named := ID.Find(t.Names)
	if named == Absent && NamesEnds(t.Names) {
		return nil, t.Errorf(0, "looks like a table of edges, but was given as --nodes; if it lists nodes, pass --id-column")
	}
	if named != Absent {
		candidates = append(candidates, named)
	}
	for column := range t.Width {
		rank := rankOf(t, column)
		if column != named && (rank > unknownColumn || rank > valueColumn && column < mostUnnamed) {
			candidates = append(candidates, column)
		}
	}
	return candidates[:min(len(candidates), 2*mostUnnamed)], ID.checkUnique(t, named)
}

// LeadingID returns the column of ids in a table to which no edges refer, or Absent.
func LeadingID(t *tabular.Table, flags Flags) (int, error) {
	candidates, err := idCandidates(t, flags)
	if err != nil || len(candidates) == 0 {
		return Absent, err
	}
	if first := candidates[0]; flags.ID != "" || rankOf(t, first) > labelColumn && t.Headed {
		return first, nil
	}
	// Otherwise it is the first that tells all rows apart, and holds no measurements.
	described, _, err := describe(t, candidates)
	for _, column := range slices.Sorted(slices.Values(candidates)) {
		if values := described[column]; !values.repeats() && (!values.numeric || column == 0 && !values.fractional) {
			return column, err
		}
	}
	return Absent, err
}

// FindID returns the column that has the most ids of one of the sets. Among
// columns that have them all, names decide. stem is the Stem of the edges' ends.
func FindID(t *tabular.Table, flags Flags, sets []IDSet, stem string) (Match, error) {
	candidates, err := idCandidates(t, flags)
	if err != nil {
		return Match{}, err
	} else if len(candidates) == 0 {
		return Match{}, t.Errorf(0, "has no column of ids; pass --id-column (%s)", t.ListColumns())
	}
	matches, err := match(t, candidates, sets, stem)
	if err != nil {
		return Match{}, err
	}
	best := matches[0]
	if !best.Complete {
		// The caller lists what is missing, best from the column that was meant.
		meant := slices.IndexFunc(matches, func(m Match) bool { return m.rank > unknownColumn && 2*m.found > best.found })
		return matches[max(meant, 0)], nil
	}
	for _, rival := range matches[1:] {
		// A label does not overrule an unknown column before it. An index, which may be any
		// program's row numbers, overrules none.
		isWeak := best.rank == labelColumn && rival.rank == unknownColumn && !rival.repeated &&
			(IsRowLabel(t, best.Column) || rival.Column < best.Column && !IsRowLabel(t, rival.Column))
		equal := rival.Complete && rival.order != best.order && (rival.standing() == best.standing() || isWeak)
		// Row numbers have all ids of many a network whose true ids lack one.
		mayCountRows := best.rank == unknownColumn && (!t.Headed || IsRowLabel(t, best.Column))
		nearly := mayCountRows && rival.rank >= idColumn && 2*rival.found > best.found
		if rival.Column != best.Column && (equal || nearly) {
			return best, t.Errorf(0, "the ids may be in %s or in %s, which give the nodes different rows; pass %s %s or %[3]s %[5]s",
				t.Title(best.Column), t.Title(rival.Column), ID.Flag, flagValue(t, best.Column), flagValue(t, rival.Column))
		}
	}
	if flags.ID == "" && best.Column != ID.Find(t.Names) && (t.Headed || best.Column > 0) {
		t.Notef("took %s as the ids, since the edges use it; --id-column picks another.", t.Title(best.Column))
	}
	return best, nil
}

// MatchColumn returns the set of which a given column has the most ids.
func MatchColumn(t *tabular.Table, column int, sets []IDSet) (Match, error) {
	matches, err := match(t, []int{column}, sets, "")
	return matches[0], err
}

// IsGuess reports whether neither its contents nor its name speak for the column.
func (m *Match) IsGuess() bool { return !m.Complete && m.rank <= unknownColumn }

// standing orders columns that have equally many ids: by name, and then by having each once.
func (m *Match) standing() int {
	if m.repeated {
		return 2 * int(m.rank)
	}
	return 2*int(m.rank) + 1
}

// match holds each candidate against each set, in one pass over the table, and
// returns the best first.
func match(t *tabular.Table, candidates []int, sets []IDSet, stem string) (matches []Match, err error) {
	for _, column := range candidates {
		rank := rankOf(t, column)
		if t.Headed && stem != "" && slices.Contains([]string{stem, stem + "id"}, Key(t.Names[column])) {
			rank = namedByEdges
		}
		for set := range sets {
			matches = append(matches, Match{Column: column, Set: set, rank: rank})
		}
	}
	err = t.Each(func(r *tabular.Row) error {
		for i := range matches {
			m := &matches[i]
			node, found := sets[m.Set].Find(t.Text(r, m.Column))
			if m.order *= 0x9e3779b97f4a7c15; !found {
				continue
			}
			if m.seen == nil {
				m.seen = make([]bool, sets[m.Set].Count)
			}
			m.order += uint64(node) + 1
			if m.seen[node] {
				m.repeated = true
			} else {
				m.seen[node] = true
				m.found++
			}
		}
		return nil
	})
	for i, m := range matches {
		matches[i].Complete = m.found == sets[m.Set].Count
	}
	slices.SortStableFunc(matches, func(a, b Match) int {
		return cmp.Or(cmp.Compare(b.found, a.found), cmp.Compare(b.standing(), a.standing()))
	})
	return matches, err
}

// FindName returns the column that names the nodes, or Absent. If none is called
// name, it is the likely one that tells the most nodes apart.
func FindName(t *tabular.Table, choice string, ids ...int) (int, error) {
	if choice != "" {
		return Name.Pick(t, choice)
	}
	var likely []int
	for column, key := range Keys(t.Names) {
		switch {
		case slices.Contains(ids, column):
		case key == "name":
			return column, nil
		case Name.In(key) || strings.HasPrefix(key, "name") || strings.HasSuffix(key, "name") || strings.HasSuffix(key, "label"):
			likely = append(likely, column)
		}
	}
	if len(likely) == 0 {
		return Absent, nil
	}
	likely = likely[:min(len(likely), mostUnnamed)]
	described, _, err := describe(t, likely)
	distinct := func(column int) int { return len(described[column].distinct) }
	best := slices.MaxFunc(likely, func(a, b int) int { return cmp.Compare(distinct(a), distinct(b)) })
	if key := Key(t.Names[best]); Name.In(key) && key != "label" && 2*distinct(best) <= len(described[best].cells) {
		return Absent, err // the country of a town, rather than the name of a country
	}
	return best, err
}
