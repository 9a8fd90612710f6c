package columns

import (
	"slices"
	"strconv"
	"strings"

	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/tabular"
	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/textfile"
)

// FindLength returns the column of the lengths, or Absent. choice is the value of --length-column.
func FindLength(t *tabular.Table, ends Ends, choice string) (int, error) {
	length, err := Length.Pick(t, choice, ends.Source, ends.Target)
	switch {
	case err != nil:
		return Absent, err
	case ends.has(length):
		return Absent, t.Errorf(0, "%s cannot be both an end and the length; change --length-column", t.Title(length))
	case choice != "":
		return length, nil
	case !t.Headed && t.Width > 2:
		return unnamedLength(t, ends)
	}
	others := UnusedNumbers(t, ends.Source, ends.Target, length)
	switch {
	case len(others) == 0:
	case length == Absent:
		t.Warnf("gave every edge length 1; pass --length-column none to confirm that, or in place of none one of %s.", textfile.List(others))
	default:
		t.Notef("lengths are from %s; --length-column can pick one of %s.", t.Title(length), textfile.List(others))
	}
	return length, nil
}

// unnamedLength takes the third column of a headless table, unless it may well be something else.
func unnamedLength(t *tabular.Table, ends Ends) (int, error) {
	const fix = "pass --length-column with a position or none"
	line, endsLead := t.Sample[0].Line, ends.Source+ends.Target == 1
	switch {
	case !endsLead && leading(t, func(c int) bool { return !ends.has(c) && tabular.IsNumber(t.Sample[0].Cell(c)) }) == nil:
		return Absent, nil
	case !endsLead:
		return Absent, t.Errorf(line, "no header tells whether a further column holds lengths; %s", fix)
	case t.Width > 3 && !isKONECT(t) && slices.ContainsFunc(t.Sample[0].Cells[3:], tabular.IsNumber):
		return Absent, t.Errorf(line, "%d columns and no header to tell them apart; %s, and --source-column and "+
			"--target-column unless the ends come first (for a matrix, pass --input-format matrix)", t.Width, fix)
	case !slices.ContainsFunc(t.Sample, func(r tabular.Row) bool { return tabular.IsNumber(r.Cell(2)) }):
		return Absent, t.Errorf(line, "column 3 holds no lengths; pass --header yes if this line names the columns, "+
			"--target-column 3 if it holds an end, or quote ids that hold the delimiter; or else %s", fix)
	case !slices.ContainsFunc(t.Sample, func(r tabular.Row) bool { return !isUnixTime(r.Cell(2)) }):
		return Absent, t.Errorf(line, "column 3 looks like timestamps rather than lengths; %s", fix)
	}
	return 2, nil
}

// isUnixTime reports whether text counts the seconds to a moment between 1985 and 2065.
func isUnixTime(text string) bool {
	seconds, err := strconv.ParseInt(text, 10, 64)
	return err == nil && seconds >= 5e8 && seconds <= 3e9
}

func isKONECT(t *tabular.Table) bool {
	return strings.HasPrefix(t.File.Text, "% sym") || strings.HasPrefix(t.File.Text, "% asym")
}

// UnusedNumbers names the columns outside used that hold numbers.
func UnusedNumbers(t *tabular.Table, used ...int) (names []string) {
	for _, c := range leading(t, func(c int) bool { return !slices.Contains(used, c) && !IsRowLabel(t, c) }) {
		if values := describe(t, c); values.values > 0 && values.numeric() {
			names = append(names, t.ColumnName(c))
		}
	}
	return names
}
