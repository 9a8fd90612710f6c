package assemble

import (
	"slices"

	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/columns"
	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/tabular"
)

// ChosenColumns holds positions from 1. One that is 0 is still to be chosen, and a Length of -1 is none.
type ChosenColumns struct {
	Source int `json:"source_column,omitempty"`
	Target int `json:"target_column,omitempty"`
	Length int `json:"length_column,omitempty"`
	ID     int `json:"id_column,omitempty"`
}

func checkChosen(t *tabular.Table, positions ...int) error {
	if slices.Min(positions) < 1 || slices.Max(positions) > t.Width {
		return t.Errorf(0, "lacks a column that it had when it was stored")
	}
	return nil
}

// Ends returns the columns of the ends in a table of edges.
func (b *Builder) Ends(t *tabular.Table) (ends columns.Ends, err error) {
	if c := b.Chosen; c.Source != 0 {
		return columns.Ends{Source: c.Source - 1, Target: c.Target - 1}, checkChosen(t, c.Source, c.Target)
	}
	ends, err = columns.FindEnds(t, b.Columns)
	b.Chosen.Source, b.Chosen.Target = ends.Source+1, ends.Target+1
	return ends, err
}

func (b *Builder) lengthColumn(t *tabular.Table, ends columns.Ends) (column int, err error) {
	if c := b.Chosen; c.Length < 0 {
		return columns.Absent, nil
	} else if c.Length > 0 {
		return c.Length - 1, checkChosen(t, c.Length)
	}
	column, err = columns.FindLength(t, ends, b.Columns.Length)
	if b.Chosen.Length = column + 1; column == columns.Absent {
		b.Chosen.Length = -1
	}
	return column, err
}

// idColumn returns the column of a table of nodes that has the ids, and the spelling in which it has
// them. stem is what the names of the edges' ends have in common.
func (b *Builder) idColumn(t *tabular.Table, stem string) (id columns.Match, used spelling, err error) {
	candidates, usual := []int{b.Chosen.ID - 1}, 1
	if b.Chosen.ID != 0 {
		err = checkChosen(t, b.Chosen.ID)
	} else {
		candidates, usual, err = columns.IDCandidates(t, b.Columns, stem)
	}
	if err == nil && len(candidates) == 0 {
		err = t.Errorf(0, "has no column of ids; pass --id-column (%s)", t.ListColumns())
	}
	if err != nil {
		return id, used, err
	}
	offers := b.offers()
	matches, err := match(t, candidates, offers)
	at := columns.FindID(t, matches, usual*len(offers))
	b.Chosen.ID = matches[at].Column + 1
	return matches[at], offers[at%len(offers)], err
}

// match holds each column against each spelling of the ids, in one pass over the table.
func match(t *tabular.Table, candidates []int, offers []spelling) ([]columns.Match, error) {
	matches := make([]columns.Match, len(candidates)*len(offers))
	seen, repeated := make([][]bool, len(matches)), make([]bool, len(matches))
	for i := range matches {
		matches[i].Column, seen[i] = candidates[i/len(offers)], make([]bool, len(offers[0].ids.ids))
	}
	err := t.Each(func(r *tabular.Row) error {
		for i := range matches {
			m := &matches[i]
			node, found := offers[i%len(offers)].ids.find(t.Text(r, m.Column))
			if m.Order *= 0x9e3779b97f4a7c15; found && seen[i][node] {
				repeated[i] = true
			} else if found {
				m.Order, m.Found, seen[i][node] = m.Order+uint64(node)+1, m.Found+1, true
			}
		}
		return nil
	})
	for i := range matches {
		matches[i].Complete = matches[i].Found == len(seen[i]) && !repeated[i]
	}
	return matches, err
}
