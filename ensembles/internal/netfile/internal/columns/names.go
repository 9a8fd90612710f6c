// Package columns decides what the columns of a table mean. A flag decides, else a usual name,
// else the position, which is a guess. Contents only rule a column out or turn a guess into a question.
package columns

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/tabular"
	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/textfile"
)

// Absent stands for a column that a table does not have.
const Absent = -1

// Flags holds the user's choices of columns, each by its name, in any case, or by its position
// from 1. An empty one means detect. All but Source and Target can be "none".
type Flags struct {
	Source, Target, Length     string
	ID, Name, B, Demand, Slope string
	X, Y                       string
	Unavailable                bool // no flag is for this table, so only its header can settle a question
}

// Ends is the two columns that hold the ends of the edges.
type Ends struct{ Source, Target int }

func (e Ends) has(column int) bool { return e.Source == column || e.Target == column }

// Role is a use for a column.
type Role struct {
	Flag  string
	Names []string // as Key returns them, the best first
}

func newRole(flag, names string) Role { return Role{flag, strings.Fields(names)} }

var idNames = strings.Fields("id nodeid node vertexid vertex agent osmid")

// The roles. No name makes one column alone the Source or the Target.
var (
	Source, Target = newRole("--source-column", ""), newRole("--target-column", "")
	// The last two are what R and pandas call an unnamed third column.
	Length = newRole("--length-column", "length len distance dist cost weight weights lengths distances costs "+
		"edgelength edgeweight w value km miles v3 2")
	ID     = newRole("--id-column", strings.Join(idNames, " ")+" name nodename label")
	Name   = newRole("--name-column", "name nodename label title city town place country station airport")
	B      = newRole("--b-column", "b")
	Demand = newRole("--demand-column", "demand")
	Slope  = newRole("--slope-column", "slope")
	X      = newRole("--x-column", "x xcoord posx")
	Y      = newRole("--y-column", "y ycoord posy")
	Lon    = newRole("--x-column", "lon longitude lng long")
	Lat    = newRole("--y-column", "lat latitude")

	nodeValue  = Role{Names: slices.Concat([]string{"population", "b", "demand", "slope"}, X.Names, Y.Names, Lon.Names, Lat.Names)}
	coordinate = newRole("", "lon longitude lng lat latitude easting northing x y x0 y0 x1 y1 x2 y2 lon1 lat1 lon2 lat2")
	quantity   = newRole("", "amount capacity cost count date dist distance exports flow frequency imports km length minutes "+
		"price quantity rating score speed strength time timestamp total value volume weight year")
	rowLabel = Role{Names: []string{"", "id", "edgeid", "linkid", "edge", "index", "unnamed0", "indexlevel0", "key", "fid"}}
)

// units may follow a name, as in length_km.
var units = strings.Fields("m km mi miles meters metres ft s min h")

// words returns the words of a column's name in lower case, without a remark in brackets.
func words(name string) []string {
	if at := strings.IndexAny(name, "(["); at > 0 {
		name = name[:at]
	}
	return strings.FieldsFunc(strings.ToLower(name), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
}

// Key reduces a column's name to its letters and digits in lower case, without a unit or a remark in brackets.
func Key(name string) string {
	parts := words(name)
	if n := len(parts); n > 1 && slices.Contains(units, parts[n-1]) {
		parts = parts[:n-1]
	}
	return strings.Join(parts, "")
}

// Keys returns the Key of each name.
func Keys(names []string) (keys []string) {
	for _, name := range names {
		keys = append(keys, Key(name))
	}
	return keys
}

// Find returns the first column with the best of the role's names, among those not taken.
func (r Role) Find(names []string, taken ...int) int {
	have := Keys(names)
	for _, want := range r.Names {
		for c := range have {
			if have[c] == want && !slices.Contains(taken, c) {
				return c
			}
		}
	}
	return Absent
}

// FindWord returns the first column that has one of the role's names as a word, as stop_lat has.
func (r Role) FindWord(names []string) int {
	return slices.IndexFunc(names, func(name string) bool { return r.In(words(name)...) })
}

// In reports whether one of names is the role's.
func (r Role) In(names ...string) bool { return r.Find(names) != Absent }

// Pick returns the role's column: the one chosen, else one with a usual name.
func (r Role) Pick(t *tabular.Table, choice string, taken ...int) (int, error) {
	if IsNone(choice) {
		return Absent, nil
	}
	column := Named(t.Names, choice)
	if choice == "" {
		column = r.Find(t.Names, taken...)
	} else if column == Absent {
		position, err := strconv.Atoi(choice)
		if err != nil || position < 1 || position > t.Width {
			return Absent, t.Errorf(0, "has no column %s for %s; %s", textfile.Quote(choice), r.Flag, t.ListColumns())
		}
		return position - 1, nil
	}
	return column, r.checkUnique(t, column, taken...)
}

func (r Role) checkUnique(t *tabular.Table, column int, taken ...int) error {
	if column == Absent || column >= len(t.Names) || t.Attributes || slices.Contains(taken, column) {
		return nil
	}
	for c, name := range t.Names {
		if c != column && name == t.Names[column] && !slices.Contains(taken, c) {
			return t.Errorf(0, "columns %d and %d are both named %s; rename one, or give a position to %s",
				min(column, c)+1, max(column, c)+1, textfile.Quote(name), r.Flag)
		}
	}
	return nil
}

// IsNone reports whether a flag says that there is no such column.
func IsNone(choice string) bool { return strings.EqualFold(choice, "none") }

// Named returns the column that a flag names, preferring the exact spelling.
func Named(names []string, choice string) int {
	if choice == "" {
		return Absent
	}
	if c := slices.Index(names, choice); c >= 0 {
		return c
	}
	return slices.IndexFunc(names, func(name string) bool { return strings.EqualFold(name, choice) })
}

// NamedIn reports whether a flag that is no position names one of cells.
func NamedIn(cells []string, choice string) bool {
	_, err := strconv.Atoi(choice)
	return err != nil && Named(cells, choice) != Absent
}

// flagValue returns what a flag needs to pick a column: its name if that is safe in any shell and picks no other,
// else its position.
func flagValue(t *tabular.Table, column int) string {
	unsafe := func(r rune) bool { return r != '_' && r != '.' && !unicode.IsLetter(r) && !unicode.IsDigit(r) }
	if column < len(t.Names) {
		name := t.Names[column]
		if name != "" && !strings.ContainsFunc(name, unsafe) && !IsNone(name) && (Role{}).checkUnique(t, column) == nil {
			return name
		}
	}
	return strconv.Itoa(column + 1)
}

// IsRowLabel reports whether a column's name shows that it only labels rows.
func IsRowLabel(t *tabular.Table, column int) bool {
	return column < len(t.Names) && rowLabel.In(t.Names[column])
}
