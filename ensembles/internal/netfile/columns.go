package netfile

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// absent stands for a column that a table does not have.
const absent = -1

// role is a use for a column.
type role struct {
	flag  string
	names []string // as key returns them, the best first
}

var (
	// The last two are what R and pandas call an unnamed third column.
	lengthRole = role{"--length-column", strings.Fields("length len distance dist cost weight weights lengths distances costs edgelength edgeweight w value km miles v3 2")}
	idRole     = role{"--id-column", strings.Fields("id nodeid node vertexid vertex agent osmid name nodename label")}
	bRole      = role{"--b-column", []string{"b"}}
	demandRole = role{"--demand-column", []string{"demand"}}
	slopeRole  = role{"--slope-column", []string{"slope"}}
	xRole      = role{names: []string{"x", "xcoord", "posx"}}
	yRole      = role{names: []string{"y", "ycoord", "posy"}}
	lonRole    = role{names: []string{"lon", "longitude", "lng", "long"}}
	latRole    = role{names: []string{"lat", "latitude"}}
)

// endNames are the usual names of the two ends of an edge, the best first.
var endNames = [][2]string{
	{"source", "target"}, {"src", "dst"}, {"from", "to"}, {"src", "dest"}, {"src", "tgt"}, {"src", "trg"}, {"src", "target"},
	{"source", "destination"}, {"source", "dest"}, {"source", "sink"}, {"origin", "destination"}, {"origin", "dest"}, {"orig", "dest"},
	{"start", "end"}, {"init", "term"}, {"tail", "head"}, {"u", "v"}, {"i", "j"},
	{"node1", "node2"}, {"nodea", "nodeb"}, {"id1", "id2"}, {"vertex1", "vertex2"}, {"v1", "v2"},
}

// endSuffixes may follow both names, as in from_id and to_id.
var endSuffixes = []string{"", "id", "node", "nodeid", "vertex", "name"}

// units may follow a name, as in length_km.
var units = strings.Fields("m km mi miles meters metres ft s min h")

// key reduces a column's name to its letters and digits in lower case, without
// a unit or a remark in brackets.
func key(name string) string {
	if at := strings.IndexAny(name, "(["); at > 0 {
		name = name[:at]
	}
	words := strings.FieldsFunc(strings.ToLower(name), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	if n := len(words); n > 1 && slices.Contains(units, words[n-1]) {
		words = words[:n-1]
	}
	return strings.Join(words, "")
}

func keys(names []string) []string {
	out := make([]string, len(names))
	for i, name := range names {
		out[i] = key(name)
	}
	return out
}

// find returns the first column with the best of the role's names, among those
// not taken.
func (r role) find(names []string, taken ...int) int {
	have := keys(names)
	for _, want := range r.names {
		for c := range have {
			if have[c] == want && !slices.Contains(taken, c) {
				return c
			}
		}
	}
	return absent
}

// findEnds returns the columns with the usual names for an edge's ends.
func findEnds(names []string) (source, target int) {
	have := keys(names)
	for _, suffix := range endSuffixes {
		for _, pair := range endNames {
			source, target = slices.Index(have, pair[0]+suffix), slices.Index(have, pair[1]+suffix)
			if source >= 0 && target >= 0 {
				return source, target
			}
		}
	}
	return absent, absent
}

// plainEnds reports whether the ends have names that no one would give to two
// linked nodes, unlike u and v or node1 and node2.
func plainEnds(names []string) bool {
	have := keys(names)
	return slices.ContainsFunc(endNames[:3], func(pair [2]string) bool {
		return slices.Contains(have, pair[0]) && slices.Contains(have, pair[1])
	})
}

// named returns the column that a flag names, preferring the exact spelling.
func named(names []string, choice string) int {
	if choice == "" {
		return absent
	}
	if c := slices.Index(names, choice); c >= 0 {
		return c
	}
	return slices.IndexFunc(names, func(name string) bool { return strings.EqualFold(name, choice) })
}

// pick returns the column for a role: the one chosen, else one with a usual name.
func (s *sheet) pick(r role, choice string, taken ...int) (int, error) {
	if isNone(choice) {
		return absent, nil
	}
	column := named(s.names, choice)
	if choice == "" {
		column = r.find(s.names, taken...)
	} else if column == absent {
		position, err := strconv.Atoi(choice)
		if err != nil || position < 1 || position > s.width {
			return absent, s.errorf(0, "has no column %s for %s; %s", quote(choice), r.flag, s.listColumns())
		}
		return position - 1, nil
	}
	return column, s.checkUnique(column, r.flag, taken...)
}

func (s *sheet) checkUnique(column int, flag string, taken ...int) error {
	if column == absent || s.format == graphML || s.format == gml || flag == "" {
		return nil
	}
	for c, name := range s.names {
		if c != column && name == s.names[column] && !slices.Contains(taken, c) {
			return s.errorf(0, "columns %d and %d are both named %s; rename one, or give a position to %s", column+1, c+1, quote(name), flag)
		}
	}
	return nil
}

// name returns a column's name, or its position if it has none.
func (s *sheet) name(column int) string {
	if column < len(s.names) && s.names[column] != "" {
		return strings.Clone(s.names[column])
	}
	return fmt.Sprintf("column %d", column+1)
}

// title names a column within a sentence.
func (s *sheet) title(column int) string {
	if column < len(s.names) && s.names[column] != "" {
		return "column " + quote(s.names[column])
	}
	return s.name(column)
}

func (s *sheet) listColumns() string {
	if !s.headed {
		return fmt.Sprintf("it has no header (see --header) and %d columns", s.width)
	}
	return "its columns are " + list(s.names)
}

// listed is the number of names that a message shows.
const listed = 20

// list quotes the first of some names.
func list(names []string) string {
	var quoted []string
	for _, name := range names[:min(len(names), listed)] {
		quoted = append(quoted, quote(name))
	}
	if len(names) > listed {
		quoted = append(quoted, "…")
	}
	return strings.Join(quoted, ", ")
}

// unusedNumbers names the columns outside used whose first cell is a number.
func (s *sheet) unusedNumbers(used ...int) []string {
	var names []string
	_ = s.each(func(r *row) error { // reading the rows reports what is wrong with them
		for c := range r.cells {
			if !slices.Contains(used, c) && isNumber(r.cells[c]) && !s.isRowLabel(c) {
				names = append(names, s.name(c))
			}
		}
		return errEnough
	})
	return names
}

// isRowLabel reports whether a column's name shows that it only labels rows.
func (s *sheet) isRowLabel(column int) bool {
	return column < len(s.names) &&
		slices.Contains([]string{"", "id", "edgeid", "linkid", "edge", "index", "unnamed0", "indexlevel0", "key", "fid"}, key(s.names[column]))
}
