package netfile

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// The checks here are for tables that parse, but may mean something else.

// isMatrix recognises an adjacency matrix by row labels that repeat the column
// labels, or by a square of numbers with zeros on its diagonal.
func isMatrix(s *sheet) bool {
	if source, _ := findEnds(s.names); source != absent {
		return false
	}
	top, rows := s.names, s.sample
	if !s.headed {
		top, rows = rows[0].cells, rows[1:]
	}
	if len(rows) < 2 {
		return false
	}
	labelled := len(rows) == min(s.width-1, sampleRows-1)
	for i, r := range rows {
		labelled = labelled && r.cells[0] == top[i+1] && isNumber(r.cell(s.width-1)) && (s.headed || top[0] == "" || !isNumber(top[i+1]))
	}
	square := len(s.sample) == s.width || len(s.sample) >= sampleRows-1 && s.width >= sampleRows
	for i, r := range s.sample {
		v, ok := parseNumber(r.cell(i), '.')
		square = square && ok && v == 0 && isNumber(r.cell(0))
	}
	return labelled || square
}

// checkMarked refuses a row that begins like a comment if it seems to be a row
// put out of use: its id without the comment sign is a node too.
func checkMarked(s *sheet, nodes *index, marked []row) error {
	for _, r := range marked {
		if _, ok := nodes.find(strings.TrimLeft(r.cells[0], "#%/")); ok {
			return s.doubtMarked(&r)
		}
	}
	if len(marked) > 0 {
		s.notef("took %s on line %d as an id; a comment among the rows needs a space after its sign.", quote(marked[0].cells[0]), marked[0].line)
	}
	return nil
}

func (s *sheet) doubtMarked(r *row) error {
	return s.errorf(r.line, "%s may be an id or begin a comment; quote the id, or put a space after the comment sign", quote(r.cells[0]))
}

// checkHeader refuses a header whose names for the ends turn out to be nodes,
// and one that sorting has moved among the rows.
func checkHeader(s *sheet, c edgeColumns, nodes *index) error {
	for _, pair := range [][2]string{{"source", "target"}, {"Source", "Target"}, {"from", "to"}, {"src", "dst"}} {
		_, source := nodes.find(pair[0])
		if _, target := nodes.find(pair[1]); source && target && !s.headed && s.width == 2 {
			return s.errorf(0, "has the nodes %q and %q, so a header may be among the rows; move it to the top, or pass --header no", pair[0], pair[1])
		}
	}
	if !s.headed || s.delimiter == 0 || plainEnds(s.names) {
		return nil
	}
	for _, column := range [2]int{c.source, c.target} {
		if _, ok := nodes.find(s.names[column]); ok {
			return s.errorf(0, "%s is both the name of a column and a node, so the header may be an edge; pass --header yes or --header no", quote(s.names[column]))
		}
	}
	return nil
}

// checkFirstEdge refuses a first row, taken as an edge, that the whole file
// shows may be a header or a count of nodes and edges.
func checkFirstEdge(s *sheet, b *builder) error {
	if s.headed || len(b.net.Edges) < 3 {
		return nil
	}
	const fix = "pass --header yes to skip it or --header no to keep it as an edge"
	first := s.sample[0]
	nodes, _ := strconv.Atoi(first.cell(0))
	edges, _ := strconv.Atoi(first.cell(1))
	if extra := len(b.nodes.ids) - nodes; s.width == 2 && edges == b.records-1 && extra >= 0 && extra <= 2 {
		return s.errorf(first.line, "this line may count the nodes and edges; %s", fix)
	}
	if !s.unsure || slices.ContainsFunc(b.net.Edges[1:], func(e [2]int32) bool { return min(e[0], e[1]) < 2 }) {
		return nil
	}
	if isWord(first.cell(0)) && isWord(first.cell(1)) {
		return s.errorf(first.line, "%s and %s occur nowhere else, so this may be a header; %s", quote(first.cell(0)), quote(first.cell(1)), fix)
	}
	s.notef("took line %d as an edge; if it is a header, pass --header yes.", first.line)
	return nil
}

// checkOuterNodes refuses a first row of nodes that may be a header, and a last
// one that may be a spreadsheet's total, if no edge touches them.
func checkOuterNodes(s *sheet, net *Network) error {
	isolated := func(v int) bool {
		return !slices.ContainsFunc(net.Edges, func(e [2]int32) bool { return int(e[0]) == v || int(e[1]) == v })
	}
	if s.unsure && isWord(net.IDs[0]) && isolated(0) {
		return s.errorf(s.sample[0].line, "%s is in no edge, so this may be a header; name the column id, or pass --header no to keep it as a node", quote(net.IDs[0]))
	}
	last := len(net.IDs) - 1
	totals := []string{"total", "totals", "grandtotal", "sum", "summe", "gesamt", "totale", "totaal"}
	if s.delimiter != 0 && slices.Contains(totals, key(net.IDs[last])) && isolated(last) {
		return s.errorf(0, "the last row, %s, is in no edge and looks like a total; remove it, or move it up if it is a node", quote(net.IDs[last]))
	}
	return nil
}

// isWord reports whether an id is long enough to be the name of a column, and
// is not a code in capitals.
func isWord(id string) bool {
	return len(id) > 3 || len(id) == 3 && id != strings.ToUpper(id)
}

// noteSpellings points out a whole number that is an id in two spellings, as
// happens when a program has stored one column as reals.
func noteSpellings(f *file, nodes *index) {
	for _, id := range nodes.ids {
		if !strings.ContainsAny(id, ".E") || id[0] < '0' || id[0] > '9' {
			continue
		}
		if v, err := strconv.ParseFloat(id, 64); err == nil && v == math.Trunc(v) {
			whole := strconv.FormatFloat(v, 'f', 0, 64)
			if _, ok := nodes.find(whole); ok {
				f.notef("%s and %s are different nodes, because ids are text.", quote(id), quote(whole))
				return
			}
		}
	}
}

// lookalikes returns a note on the first two ids that differ only in case, in
// width or by a final full stop. It looks at the first 100,000.
func lookalikes(ids []string) string {
	ids = ids[:min(len(ids), 100_000)]
	seen := make(map[string]int, len(ids))
	for i, id := range ids {
		plain := strings.TrimSuffix(strings.ToLower(norm.NFKC.String(id)), ".")
		if j, ok := seen[plain]; ok {
			return fmt.Sprintf("took %s and %s as two nodes; if they are one, spell them alike.", quote(ids[j]), quote(id))
		}
		seen[plain] = i
	}
	return ""
}
