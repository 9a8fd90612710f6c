package columns

import (
	"regexp"
	"slices"
	"strings"

	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/tabular"
)

// naming is how strongly the names of two columns say that they are the ends of
// an edge. Its value is the factor by which they count.
type naming float64

const (
	unnamed  naming = 1
	paired   naming = 4   // start and end, from_kv and to_kv, p1 and p2
	usual    naming = 40  // from and to, start_node and end_node, bus0 and bus1
	explicit naming = 400 // source and target
)

// endWords are the words for the two ends of an edge, the best first, with their
// naming when they stand alone.
var endWords = []struct {
	source, target string
	alone          naming
}{
	{"source", "target", explicit}, {"src", "dst", explicit}, {"from", "to", usual}, {"src", "dest", explicit},
	{"src", "tgt", explicit}, {"src", "trg", explicit}, {"src", "target", explicit}, {"source", "destination", explicit},
	{"source", "dest", explicit}, {"source", "sink", explicit}, {"origin", "destination", usual}, {"origin", "dest", usual},
	{"orig", "dest", usual}, {"start", "end", paired}, {"init", "term", paired}, {"tail", "head", paired}, {"u", "v", usual},
	{"i", "j", paired}, {"node1", "node2", usual}, {"nodea", "nodeb", usual}, {"id1", "id2", usual},
	{"vertex1", "vertex2", usual}, {"v1", "v2", paired}, {"reporter", "partner", usual}, {"exporter", "importer", usual},
	{"sender", "receiver", usual}, {"parent", "child", paired}, {"ego", "alter", usual}, {"von", "nach", usual},
}

// nodeSuffixes may follow both words, as in from_id and to_id.
var nodeSuffixes = []string{"", "id", "node", "nodeid", "vertex", "name"}

// nodeStem matches what the names of two ends have in common, if that is a word for
// a node, as in bus0 and bus1, or iso_o and iso_d.
var nodeStem = regexp.MustCompile(`^(bus|station|stop|city|town|zone|site|place|port|airport|country|region|iso\d?|` +
	`person|user|gene|protein|node|vertex|v)(id|i|no|code|name)?$`)

// endMarks tell two columns apart that are otherwise named alike.
var endMarks = [][2]string{{"0", "1"}, {"1", "2"}, {"a", "b"}, {"o", "d"}, {"f", "t"}}

// pair is two columns that may hold the ends.
type pair struct {
	Ends
	naming naming
	word   string // for the source, if that and one of nodeSuffixes is all its name
	stem   string // what the two names have in common
	marked bool   // the names differ only by one of endMarks
}

// namedPairs returns the pairs of columns whose names go together, the best first.
func namedPairs(names []string) (pairs []pair) {
	if len(names) < 2 {
		return nil
	}
	keys, column := Keys(names), map[string]int{}
	for c, key := range slices.Backward(keys) {
		column[key] = c
	}
	seen := map[Ends]bool{}
	add := func(source, target string, p pair) {
		var hasSource, hasTarget bool
		p.Source, hasSource = column[source]
		p.Target, hasTarget = column[target]
		if hasSource && hasTarget && !seen[p.Ends] {
			if nodeStem.MatchString(p.stem) {
				p.naming = usual
			}
			pairs, seen[p.Ends] = append(pairs, p), true
		}
	}
	for _, suffix := range nodeSuffixes {
		for _, w := range endWords {
			p := pair{naming: usual, word: w.source, stem: suffix}
			if suffix == "" {
				p.naming = w.alone
			}
			add(w.source+suffix, w.target+suffix, p)
		}
	}
	addStems := func(key, source, target string, marked bool) {
		if stem, ok := strings.CutPrefix(key, source); ok {
			add(key, target+stem, pair{naming: paired, stem: stem, marked: marked})
		}
		if stem, ok := strings.CutSuffix(key, source); ok {
			add(key, stem+target, pair{naming: paired, stem: stem, marked: marked})
		}
	}
	for _, key := range keys {
		for _, w := range endWords {
			addStems(key, w.source, w.target, len(w.source) == 1)
		}
		for _, mark := range endMarks {
			addStems(key, mark[0], mark[1], true)
		}
	}
	return pairs
}

// NamesEnds reports whether two of names are usual for the ends of an edge.
func NamesEnds(names []string) bool {
	return slices.ContainsFunc(namedPairs(names), func(p pair) bool { return p.naming >= usual && p.word != "" })
}

// EdgeSubject tells the header of a table of edges.
func EdgeSubject(flags Flags) tabular.Subject {
	heads := func(cells []string, next *tabular.Row) bool {
		return NamedIn(cells, flags.Source) || !slices.ContainsFunc(cells, tabular.IsNumber) &&
			slices.ContainsFunc(namedPairs(cells), func(p pair) bool {
				// Ids can be paired as well, as in user1,user2 above user3,user4.
				return !p.marked || len(p.stem) > 2 && !strings.HasPrefix(Key(next.Cell(p.Source)), p.stem)
			})
	}
	return tabular.Subject{IDs: 2, Heads: heads, Unmistakable: Unmistakable}
}

// Unmistakable reports whether the ends have names that no one would give to two
// linked nodes, unlike u and v or node1 and node2.
func Unmistakable(names []string) bool {
	keys := Keys(names)
	for _, w := range endWords[:3] {
		if slices.Contains(keys, w.source) && slices.Contains(keys, w.target) {
			return true
		}
	}
	return false
}

// Stem returns what the names of the ends have in common, such as "stopid" for
// from_stop_id and to_stop_id.
func Stem(t *tabular.Table, ends Ends) string {
	for _, p := range namedPairs(t.Names) {
		if p.has(ends.Source) && p.has(ends.Target) {
			return p.stem
		}
	}
	return ""
}

// EndNames returns the columns that give the names of the ends, as from_name and
// to_name do beside from_id and to_id.
func EndNames(t *tabular.Table, ends Ends) (Ends, bool) {
	for _, p := range namedPairs(t.Names) {
		isName := strings.HasSuffix(p.stem, "name") || strings.HasSuffix(p.stem, "label")
		if isName && !p.has(ends.Source) && !p.has(ends.Target) && alike(t.Names, p.Ends, ends) {
			return p.Ends, true
		}
	}
	return Ends{}, false
}

// alike reports whether two pairs tell their source from their target by the same words.
func alike(names []string, one, other Ends) bool {
	difference := func(e Ends) [2]string {
		a, b := Key(names[e.Source]), Key(names[e.Target])
		for a != "" && b != "" && a[0] == b[0] {
			a, b = a[1:], b[1:]
		}
		for a != "" && b != "" && a[len(a)-1] == b[len(b)-1] {
			a, b = a[:len(a)-1], b[:len(b)-1]
		}
		return [2]string{a, b}
	}
	return difference(one) == difference(other)
}
