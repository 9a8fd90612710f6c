package columns

import (
	"regexp"
	"slices"
	"strings"

	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/tabular"
)

// endWords are pairs of words for the two ends of an edge, the best first. Each may be followed by one of
// nodeSuffixes. endMarks tell two columns apart that are otherwise named alike.
var (
	endWords = strings.Fields(`source target  src dst  from to  src dest  src tgt  src trg  src target  source destination
		source dest  source sink  origin destination  origin dest  orig dest  start end  init term  tail head  u v  i j
		node1 node2  nodea nodeb  id1 id2  vertex1 vertex2  v1 v2
		reporter partner  exporter importer  sender receiver  parent child  ego alter  von nach`)
	nodeSuffixes = []string{"", "id", "node", "nodeid", "vertex", "name"}
	endMarks     = strings.Fields("0 1  1 2  a b  o d  f t")
	// nodeStem matches what the names of two ends have in common if that is a word for a node, as in bus0 and bus1.
	nodeStem = regexp.MustCompile(`^(bus|station|stop|airport|port|iso\d?|person|user|gene|protein|node|vertex)(id|i|no|code|name)?$`)
)

// pair is two columns whose names go together.
type pair struct {
	Ends
	stem, word string // what the two names have in common, and what else the source's name has
	usual      bool   // they say that these are the ends, unlike start_week and end_week
	classic    bool   // every release knows them
	marked     bool   // they differ only by one letter or digit
}

func (p pair) isCertain() bool { return p.classic && (p.word == "source" || p.word == "src") }

func (p pair) givesNames() bool {
	return strings.HasSuffix(p.stem, "name") || strings.HasSuffix(p.stem, "label")
}

// namedPairs returns the pairs of columns whose names go together, the best first.
func namedPairs(names []string) (pairs []pair) {
	keys, column, seen := Keys(names), map[string]int{}, map[Ends]bool{}
	for c, key := range slices.Backward(keys) {
		column[key] = c + 1
	}
	add := func(source, target string, p pair) {
		if p.Ends = (Ends{column[source] - 1, column[target] - 1}); !p.has(Absent) && !seen[p.Ends] {
			pairs, seen[p.Ends] = append(pairs, p), true
		}
	}
	for _, suffix := range nodeSuffixes {
		for w := range slices.Chunk(endWords, 2) {
			// Start and end are often times, and V1 and V2 are what R calls any first two columns.
			usual := suffix != "" || w[0] != "start" && w[0] != "v1"
			add(w[0]+suffix, w[1]+suffix, pair{stem: suffix, word: w[0], usual: usual,
				classic: slices.Index(endWords, w[0]) < slices.Index(endWords, "reporter")})
		}
	}
	for _, key := range keys {
		for w := range slices.Chunk(slices.Concat(endWords, endMarks), 2) {
			if stem, ok := strings.CutPrefix(key, w[0]); ok {
				add(key, w[1]+stem, pair{stem: stem, word: w[0], usual: nodeStem.MatchString(stem), marked: len(w[0]) == 1})
			}
			if stem, ok := strings.CutSuffix(key, w[0]); ok {
				add(key, stem+w[1], pair{stem: stem, word: w[0], usual: nodeStem.MatchString(stem), marked: len(w[0]) == 1})
			}
		}
	}
	return pairs
}

// NamesEnds reports whether two of names are usual for the ends of an edge.
func NamesEnds(names []string) bool {
	return slices.ContainsFunc(namedPairs(names), func(p pair) bool { return p.usual })
}

// Unmistakable reports whether the ends have names that no one would give to two
// linked nodes, unlike u and v or node1 and node2.
func Unmistakable(names []string) bool {
	has := func(w int) bool { return slices.Contains(Keys(names), endWords[w]) }
	return has(0) && has(1) || has(2) && has(3) || has(4) && has(5)
}

// EdgeSubject tells the header of a table of edges.
func EdgeSubject(flags Flags) tabular.Subject {
	return tabular.Subject{IDs: 2, Unmistakable: Unmistakable, Heads: func(cells []string, next *tabular.Row) bool {
		// Ids can be paired as well, as in user1,user2 above user3,user4.
		heads := func(p pair) bool {
			return !p.marked || len(p.stem) > 2 && !strings.HasPrefix(Key(next.Cell(p.Source)), p.stem)
		}
		return NamedIn(cells, flags.Source) || !slices.ContainsFunc(cells, tabular.IsNumber) && slices.ContainsFunc(namedPairs(cells), heads)
	}}
}

// NodeSubject tells the header of a table of nodes.
func NodeSubject(flags Flags) tabular.Subject {
	return tabular.Subject{IDs: 1, Heads: func(cells []string, _ *tabular.Row) bool {
		has := func(r Role) bool { return r.In(cells...) }
		return !slices.ContainsFunc(cells, tabular.IsNumber) && (has(ID) || has(Demand) || NamedIn(cells, flags.ID) ||
			has(X) && has(Y) || has(Lon) && has(Lat) || len(cells) > 1 && has(newRole("", "index population")))
	}}
}

// pairOf returns what the names of the ends say, which is nothing unless they go together.
func pairOf(t *tabular.Table, ends Ends) pair {
	pairs := append(namedPairs(t.Names), pair{Ends: ends})
	return pairs[slices.IndexFunc(pairs, func(p pair) bool { return p.has(ends.Source) && p.has(ends.Target) })]
}

// Stem returns what the names of the ends have in common, such as "stopid" for from_stop_id and to_stop_id.
func Stem(t *tabular.Table, ends Ends) string { return pairOf(t, ends).stem }

// EndNames returns the columns that give the names of the ends, as from_name and to_name do beside from_id and to_id.
func EndNames(t *tabular.Table, ends Ends) (Ends, bool) {
	ids := pairOf(t, ends)
	for _, p := range namedPairs(t.Names) {
		if p.givesNames() && !p.has(ends.Source) && !p.has(ends.Target) && ids.Ends == ends && strings.HasSuffix(ids.word, p.word) {
			return p.Ends, true
		}
	}
	return Ends{}, false
}

// ArePlain reports whether the ends are the first two columns of a table without a header, or the best of the named
// pairs, with words that every release knows.
func ArePlain(t *tabular.Table, ends Ends) bool {
	named := namedPairs(t.Names)
	return !t.Headed && ends == Ends{0, 1} || len(named) > 0 && named[0].Ends == ends && named[0].classic
}
