package assemble

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/columns"
	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/tabular"
	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/textfile"
)

// The checks here are for tables that parse, but may mean something else.

// markedIDs holds the first ids that begin a line like a comment, as hashtags do.
type markedIDs []tabular.Row

func (m *markedIDs) add(r *tabular.Row, id string) {
	const most = 200
	if r.Marked && id == r.Cells[0] && len(*m) < most {
		*m = append(*m, tabular.Row{Cells: []string{id}, Line: r.Line})
	}
}

// check refuses such a line if it seems to be a row put out of use: its id without
// the comment sign is a node too.
func (m markedIDs) check(t *tabular.Table, nodes *index) error {
	for _, r := range m {
		if _, ok := nodes.find(strings.TrimLeft(r.Cells[0], "#%/")); ok {
			return t.AskAboutComment(r.Line, r.Cells[0])
		}
	}
	if len(m) > 0 {
		t.Notef("took %s on line %d as an id; a comment among the rows needs a space after its sign.",
			textfile.Quote(m[0].Cells[0]), m[0].Line)
	}
	return nil
}

// checkHeader refuses a header whose names for the ends turn out to be nodes,
// and one that sorting has moved among the rows.
func (b *Builder) checkHeader(t *tabular.Table, ends columns.Ends) error {
	for _, pair := range [][2]string{{"source", "target"}, {"Source", "Target"}, {"from", "to"}, {"src", "dst"}} {
		source, hasSource := b.nodes.find(pair[0])
		if _, hasTarget := b.nodes.find(pair[1]); hasSource && hasTarget && !t.Headed && t.Width == 2 {
			return t.Errorf(int(b.lines[source]), "has the nodes %q and %q, so a header may be among the rows; "+
				"move it to the top, or pass --header no", pair[0], pair[1])
		}
	}
	if !t.Headed || t.Delimiter == 0 || t.Names[0] == "" || columns.Unmistakable(t.Names) {
		return nil
	}
	for _, column := range [2]int{ends.Source, ends.Target} {
		if node, ok := b.nodes.find(t.Names[column]); ok {
			return t.Errorf(int(b.lines[node]), "%s is both the name of a column and a node, so the header may be an edge; "+
				"pass --header yes or --header no", textfile.Quote(t.Names[column]))
		}
	}
	return nil
}

// warnOfSecondHeader points out a first row of words above numbers, such as types or units, that no other row is linked to.
func (b *Builder) warnOfSecondHeader(t *tabular.Table, ends columns.Ends) {
	if !t.Headed || len(t.Sample) < 3 || slices.ContainsFunc(t.Sample[0].Cells, tabular.IsNumber) {
		return
	}
	source, target := t.Sample[0].Cell(ends.Source), t.Sample[0].Cell(ends.Target)
	isAlike := func(r tabular.Row) bool {
		return slices.Contains(r.Cells, source) || slices.Contains(r.Cells, target) || !slices.ContainsFunc(r.Cells, tabular.IsNumber)
	}
	if !slices.ContainsFunc(t.Sample[1:], isAlike) {
		t.Warnf("took line %d as the first edge, from %s to %s, though it has words where the others have numbers; "+
			"if it gives types or units, remove it.", t.Sample[0].Line, textfile.Quote(source), textfile.Quote(target))
	}
}

// checkFirstEdge refuses a first row, taken as an edge, that the whole file
// shows may be a header or a count of nodes and edges.
func (b *Builder) checkFirstEdge(t *tabular.Table) error {
	if t.Headed || len(b.net.Edges) < 3 {
		return nil
	}
	const fix = "pass --header yes to skip it or --header no to keep it as an edge"
	first := t.Sample[0]
	nodes, _ := strconv.Atoi(first.Cell(0))
	edges, _ := strconv.Atoi(first.Cell(1))
	extra := len(b.nodes.ids) - nodes // the counts themselves, if they were taken as nodes
	if edges == b.records-1 && extra >= 0 && extra <= 2 && (t.Width == 2 || nodes > 2*extra && wholeNumber(first.Cell(2)) >= 0) {
		return t.Errorf(first.Line, "this line may count the nodes and edges; %s", fix)
	}
	source, target := first.Cell(0), first.Cell(1)
	own, others := 2, b.net.Edges[1:] // the first row's nodes, and the edges below it
	if source == target {
		own, others = 1, b.net.Edges
	}
	isolated := !slices.ContainsFunc(others, func(e [2]int32) bool { return int(min(e[0], e[1])) < own })
	if t.Delimiter == ',' && t.Width <= 3 && slices.Equal(first.Cells, []string{"0", "1", "2"}[:t.Width]) {
		isWhole := func(r tabular.Row) bool { return !strings.Contains(r.Cell(2), ".") }
		if isolated || !slices.ContainsFunc(t.Sample[1:], isWhole) {
			return t.Errorf(first.Line, "this line may number the columns, as pandas does; %s", fix)
		}
	}
	if !t.Unsure || !isolated {
		return nil
	}
	if b.mayNameColumn(source, own) && b.mayNameColumn(target, own) {
		return t.Errorf(first.Line, "%s and %s occur nowhere else, so this may be a header; %s",
			textfile.Quote(source), textfile.Quote(target), fix)
	}
	t.Warnf("guessed that line %d is an edge, from %s to %s; pass --header no to confirm that, or --header yes.",
		first.Line, textfile.Quote(source), textfile.Quote(target))
	return nil
}

// checkOuterNodes refuses a first row of nodes that may be a header, and a last
// one that may be a spreadsheet's total, if no edge touches them.
func (b *Builder) checkOuterNodes(t *tabular.Table) error {
	isolated := func(v int) bool {
		return !slices.ContainsFunc(b.net.Edges, func(e [2]int32) bool { return int(e[0]) == v || int(e[1]) == v })
	}
	ids := b.nodes.ids
	if t.Unsure && !b.HeaderKnown && b.mayNameColumn(ids[0], 1) && isolated(0) {
		return t.Errorf(t.Sample[0].Line, "%s is in no edge, so this may be a header; name the column id, "+
			"or pass --header no to keep it as a node", textfile.Quote(ids[0]))
	}
	if last := len(ids) - 1; t.Delimiter != 0 && IsTotal(ids[last]) && isolated(last) {
		return t.Errorf(int(b.lines[last]), "the last row, %s, is in no edge and looks like a total; "+
			"remove it, or move it up if it is a node", textfile.Quote(ids[last]))
	}
	return nil
}

// IsTotal reports whether a label is that of a spreadsheet's row of sums.
func IsTotal(label string) bool {
	return slices.Contains([]string{"total", "totals", "grandtotal", "sum", "summe", "gesamt", "totale", "totaal"}, columns.Key(label))
}

// mayNameColumn reports whether an id is a word and no short code in capitals, or
// is written unlike the ids of the nodes from the given one on.
func (b *Builder) mayNameColumn(id string, from int) bool {
	style := func(id string) [3]bool {
		return [3]bool{
			strings.ContainsFunc(id, unicode.IsLower), strings.ContainsFunc(id, unicode.IsUpper), strings.ContainsFunc(id, unicode.IsDigit),
		}
	}
	others := b.nodes.ids[min(from, len(b.nodes.ids)):]
	return len(id) > 3 || len(id) == 3 && id != strings.ToUpper(id) ||
		len(others) > 0 && !slices.ContainsFunc(others, func(other string) bool { return style(other) == style(id) })
}
