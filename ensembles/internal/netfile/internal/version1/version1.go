// Package version1 repeats the choices of delimiter and columns by which studies
// of version 1 and 2 were computed: the first name that matches, else the position.
// It serves only to open their folders.
// It must never change, and refuses nothing that the release refused, since no
// folder holds such a file.
package version1

import (
	"cmp"
	"slices"
	"strings"

	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/columns"
	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/tabular"
)

var endNames = strings.Fields(`source target  src dst  from to  src dest  src tgt  src trg  src target
	source destination  source dest  source sink  origin destination  origin dest  orig dest  start end  init term
	tail head  u v  i j  node1 node2  nodea nodeb  id1 id2  vertex1 vertex2  v1 v2`)

func namedEnds(names []string) (columns.Ends, bool) {
	keys := columns.Keys(names)
	for _, suffix := range []string{"", "id", "node", "nodeid", "vertex", "name"} {
		for pair := range slices.Chunk(endNames, 2) {
			source, target := slices.Index(keys, pair[0]+suffix), slices.Index(keys, pair[1]+suffix)
			if source >= 0 && target >= 0 {
				return columns.Ends{Source: source, Target: target}, true
			}
		}
	}
	return columns.Ends{Source: 0, Target: 1}, false
}

// EdgeSubject tells the header and the delimiter of a table of edges.
func EdgeSubject(flags columns.Flags) tabular.Subject {
	heads := func(cells []string, _ *tabular.Row) bool {
		named := false
		if len(cells) > 1 && !slices.ContainsFunc(cells, tabular.IsNumber) {
			_, named = namedEnds(cells)
		}
		return named || columns.NamedIn(cells, flags.Source)
	}
	return tabular.Subject{IDs: 2, Heads: heads, Unmistakable: columns.Unmistakable, Guess: delimiter}
}

// NodeSubject tells the header and the delimiter of a table of nodes.
func NodeSubject(flags columns.Flags) tabular.Subject {
	return tabular.Subject{IDs: 1, Guess: delimiter, Heads: func(cells []string, _ *tabular.Row) bool {
		return !slices.ContainsFunc(cells, tabular.IsNumber) &&
			(columns.ID.In(cells...) || columns.Demand.In(cells...) || columns.NamedIn(cells, flags.ID))
	}}
}

func delimiter(samples []tabular.Sample, about tabular.Subject) byte {
	words := samples[len(samples)-1]
	if i := slices.IndexFunc(samples, func(s tabular.Sample) bool { return s.Declared(about) }); i >= 0 {
		return samples[i].Delimiter
	} else if words.OneColumn(about) {
		return ','
	} else if words.EndsInNumbers() {
		return ' '
	}
	best, most := byte(' '), 0.0
	for _, s := range samples[:len(samples)-1] {
		if _, split := s.Width(); split >= 0.5 && split > most+0.2 {
			best, most = s.Delimiter, split
		}
	}
	if most == 0 && about.IDs == 1 && words.HasSingleWord() {
		return ','
	}
	return best
}

// FindEnds returns the columns of the ends.
func FindEnds(t *tabular.Table, flags columns.Flags) (ends columns.Ends, err error) {
	ends, named := namedEnds(t.Names)
	if !named && t.Headed && t.Width > 2 {
		length := columns.Named(t.Names, flags.Length)
		if length == columns.Absent {
			length = columns.Length.Find(t.Names)
		}
		var free []int
		for c := range t.Width {
			if c != length && !columns.IsRowLabel(t, c) {
				free = append(free, c)
			}
		}
		if len(free) >= 2 {
			ends = columns.Ends{Source: free[0], Target: free[1]}
		}
	}
	var errSource, errTarget error
	if flags.Source != "" {
		ends.Source, errSource = columns.Source.Pick(t, flags.Source)
	}
	if flags.Target != "" {
		ends.Target, errTarget = columns.Target.Pick(t, flags.Target)
	}
	if errSource == nil && errTarget == nil && min(ends.Source, ends.Target) < 0 {
		return ends, t.Errorf(0, "an edge needs two ends")
	}
	return ends, cmp.Or(errSource, errTarget)
}

// FindID returns the column of the nodes' ids.
func FindID(t *tabular.Table, flags columns.Flags) (int, error) {
	column, err := columns.ID.Pick(t, flags.ID)
	return max(column, 0), err
}
