package netfile

import (
	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/assemble"
	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/formats"
	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/tabular"
	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/version1"
)

// This file finds the choices of the releases that did not store theirs.

// FirstChoices returns the choices of the first release for a file of edges and, unless nil, one
// of nodes. It reports false if that release could not read them.
func FirstChoices(edges, nodes *Source, opt Options) (c Choices, ok bool) {
	opt, err := opt.checked()
	if err != nil || edges == nil || opt.hasNewFlags() {
		return c, false
	}
	opt.Choices = Choices{AsWritten: true}
	r := reader{opt: opt, most: statedLimits}
	tableOf := func(src Source, choice string, about tabular.Subject, place *Place) (*tabular.Table, bool) {
		f, format, err := r.open(src, choice, formats.Sheet{})
		if err != nil || !format.InVersion1 || format.Read != nil {
			return nil, err == nil && format.InVersion1
		}
		grid, err := r.grid(f, about, place)
		if err != nil {
			return nil, false
		}
		t, err := place.table(grid)
		return t, err == nil
	}
	c = opt.Choices
	t, ok := tableOf(*edges, opt.Format, version1.EdgeSubject(opt.Columns), &c.Edges)
	if ok && t != nil {
		errDicts := t.SpreadDicts()
		ends, err := version1.FindEnds(t, opt.Columns)
		c.Source, c.Target, ok = ends.Source+1, ends.Target+1, err == nil && errDicts == nil
	}
	if ok && nodes != nil {
		if t, ok = tableOf(*nodes, "", version1.NodeSubject(opt.Columns), &c.Nodes); ok && t != nil {
			id, err := version1.FindID(t, opt.Columns)
			c.ID, ok = id+1, err == nil
		}
	}
	return c, ok
}

// SecondChoices returns the choices that the second release may have made for a file of edges, the likeliest first.
// It differs from today's rule in the ends, which may be any two columns. A stored digest must tell which they were.
func SecondChoices(edges *Source, opt Options) []Choices {
	const mostColumns = 100
	all, width := []Choices{{AsWritten: true}}, 0
	if edges != nil {
		opt.Choices = all[0]
		probe, _ := Read(edges, nil, opt) // even a refusal has found the columns
		width = min(probe.columns, mostColumns)
	}
	for right := 2; right <= width; right++ {
		for left := 1; left < right; left++ {
			all = append(all, Choices{AsWritten: true, ChosenColumns: assemble.ChosenColumns{Source: left, Target: right}},
				Choices{AsWritten: true, ChosenColumns: assemble.ChosenColumns{Source: right, Target: left}})
		}
	}
	return all
}
