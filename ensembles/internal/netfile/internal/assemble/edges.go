package assemble

import (
	"fmt"
	"strings"

	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/columns"
	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/tabular"
)

// AddEdgeTable adds the rows of a table as edges, and their ends as nodes.
func (b *Builder) AddEdgeTable(t *tabular.Table, ends columns.Ends) error {
	if t.Unsure {
		b.unsureLine = t.Sample[0].Line
	}
	nameColumns, named := columns.EndNames(t, ends)
	var marked markedIDs
	err := b.addEdges(t, ends, func(r *tabular.Row, column int, id string) (int32, error) {
		marked.add(r, id)
		node, err := b.Node(r.Line, id)
		if named && int(node) == len(b.net.Names) {
			nameColumn := nameColumns.Source
			if column == ends.Target {
				nameColumn = nameColumns.Target
			}
			b.net.Names = append(b.net.Names, strings.Clone(t.Text(r, nameColumn)))
		}
		return node, err
	})
	if err == nil {
		b.warnOfSecondHeader(t, ends)
		err = marked.check(t, &b.nodes)
	}
	if err == nil && !b.HeaderKnown {
		err = b.checkHeader(t, ends)
	}
	if err == nil && !b.HeaderKnown && !b.Joined {
		err = b.checkFirstEdge(t)
	}
	return err
}

// addEdges adds the rows of t, with node to look up the id in a column.
func (b *Builder) addEdges(t *tabular.Table, ends columns.Ends, node func(*tabular.Row, int, string) (int32, error)) error {
	lengths, err := b.lengthColumn(t, ends)
	if err != nil {
		return err
	}
	if lengths != columns.Absent {
		t.Numeric = []int{lengths}
		b.SetLengthSource(t.ColumnName(lengths))
	}
	if text := t.File.Text; t.Delimiter != 0 {
		b.reserve(min(strings.Count(text, "\n")+1, len(text)/len("a b\n")))
	}
	fix := "if it means that there is no edge, remove its row; else " + LengthFix
	if t.Unsure {
		fix = "pass --header yes if the first line names the columns, " + fix
	}
	return t.Each(func(r *tabular.Row) error {
		var nodes [2]int32
		for i, column := range [2]int{ends.Source, ends.Target} {
			id, err := t.ID(r, column)
			if err != nil {
				return fmt.Errorf("%w, or pick other columns with --source-column and --target-column", err)
			}
			if nodes[i], err = node(r, column, id); err != nil {
				return err
			}
		}
		// A loop needs no length, but a row of units such as "-,-,km" is no loop.
		length := 1.0
		if lengths != columns.Absent && (nodes[0] != nodes[1] || r.Cell(ends.Source) == "-") {
			var err error
			if length, err = t.Number(r, lengths, fix); err != nil {
				return err
			}
		}
		return b.Edge(r.Line, nodes, length)
	})
}
