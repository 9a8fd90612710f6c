package formats

import (
	"slices"

	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/assemble"
	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/tabular"
	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/textfile"
)

// ReadMatrix adds a distance or adjacency matrix to b, and reports whether lines
// hold one. If sure is set, they must. header is the value of --header.
func ReadMatrix(b *assemble.Builder, lines *tabular.Table, header string, sure bool) (bool, error) {
	m, err := surveyMatrix(lines, header, sure, false)
	if sure && m != nil && m.mayNumberRows() && m.Interpret() {
		if len(m.rows) == len(m.header) {
			m.Warnf("guessed that the first column labels the rows, so that the first edge is from %s to %s; clear the cell "+
				"above it to confirm that, or else add a column of labels.", textfile.Quote(m.at(0, 0)), textfile.Quote(m.header[1]))
		}
		m, err = surveyMatrix(lines, header, sure, true)
	}
	switch {
	case !sure && (m == nil || !m.isEvident()):
		return false, nil
	case err != nil:
		return true, err
	case m == nil:
		return true, lines.Errorf(0, "has fewer than two rows, so it is no matrix; check the file and --input-format")
	}
	symmetric, _ := m.symmetry()
	if m.mayLackLabels && symmetric {
		return true, m.Errorf(m.headerLine, "the numbers %s may label %d nodes, or else be lengths in a matrix of %d with a blank "+
			"diagonal; pass --header yes for labels or --header no for lengths", textfile.List(m.header), len(m.rows), len(m.rows)+1)
	}
	if _, err := newNumbered(b); err != nil {
		return true, err
	}
	rowNodes, columnNodes, err := m.addNodes(b)
	if err != nil {
		return true, err
	}
	if err := m.checkRows(len(columnNodes)); err != nil {
		return true, err
	}
	if !sure && m.header == nil && m.labelled == 0 && m.widest() <= 3 {
		m.Warnf("guessed that it is a matrix, and no list whose first edge is from %s to %s; pass --input-format matrix to confirm that, "+
			"or --input-format table.", textfile.Quote(m.at(0, 0)), textfile.Quote(m.at(0, 1)))
	} else if m.cornerGuess != "" {
		m.Warnf("%s", m.cornerGuess)
	}
	b.SetFormat("a matrix in " + GridName(lines))
	return true, m.addEdges(b, rowNodes, columnNodes)
}

// addNodes returns the node of each row and of each column.
func (m *matrix) addNodes(b *assemble.Builder) (rowNodes, columnNodes []int32, err error) {
	if m.header != nil && m.labelled == 1 && !m.labelsPairUp() {
		return m.addNodesByLabel(b)
	}
	count := max(len(m.rows)+m.firstNode, m.widest()+max(m.indent, 0), len(m.header))
	if err := m.checkSquare(count); err != nil {
		return nil, nil, err
	}
	ids, line := m.labels(), func(i int) int { return m.rows[min(i, len(m.rows)-1)].line }
	switch {
	case m.header != nil && (m.labelled == 0 || isCounting(ids) && sharedLabels(m.header, ids) < count):
		ids, line = m.header, func(int) int { return m.headerLine }
	case m.labelled == 0:
		ids = counting(1, count)
		m.Notef("has no labels, so the ids are the numbers of the rows, from 1.")
		b.OfferIDs(nil, "")
		b.OfferIDs(counting(0, count), "the ids count from 0, as in the table of nodes.")
	}
	columnNodes, err = m.addLabels(b, ids, line)
	if err != nil {
		return nil, nil, err
	}
	return columnNodes[m.firstNode:], columnNodes, nil
}

// labelsPairUp reports whether the i-th column is about the same node as the i-th
// row, even if their labels are spelled differently.
func (m *matrix) labelsPairUp() bool {
	if len(m.header) != len(m.rows) {
		return false
	}
	inPlace := 0
	for i, row := range m.rows {
		if labelKey(row.label) == labelKey(m.header[i]) {
			inPlace++
		}
	}
	if inPlace == len(m.rows) {
		return true
	}
	symmetric, _ := m.symmetry()
	inOrder := sharedLabels(m.header, m.labels()) <= inPlace
	pairUp := inOrder && (!m.onDiagonal || symmetric || 2*inPlace > len(m.rows)) || !m.onDiagonal && symmetric && isCounting(m.labels())
	if pairUp {
		m.Warnf("the labels above differ from those on the left; took the columns to be in the order of the rows.")
	}
	return pairUp
}

// addNodesByLabel matches columns to rows by their labels, in any order. A label
// that only one of the two has is a node as well.
func (m *matrix) addNodesByLabel(b *assemble.Builder) (rowNodes, columnNodes []int32, err error) {
	labels := m.labels()
	if rowNodes, err = m.addLabels(b, labels, func(i int) int { return m.rows[i].line }); err != nil {
		return nil, nil, err
	}
	spelled := map[string]string{}
	for _, label := range labels {
		spelled[labelKey(label)] = label
	}
	for _, label := range labels {
		spelled[label] = label
	}
	header, own := slices.Clone(m.header), 0
	for i, label := range header {
		if row, ok := spelled[label]; ok {
			header[i] = row
		} else if row, ok := spelled[labelKey(label)]; ok {
			header[i] = row
		} else {
			own++
		}
	}
	if own > 0 {
		m.Notef("%d of its %d columns have no row; they are nodes as well.", own, len(header))
	}
	columnNodes, err = m.addLabels(b, header, func(int) int { return m.headerLine })
	return rowNodes, columnNodes, err
}

// addLabels returns the nodes of the labels of one side.
func (m *matrix) addLabels(b *assemble.Builder, labels []string, line func(i int) int) ([]int32, error) {
	nodes, seen := make([]int32, len(labels)), map[int32]bool{}
	for i, label := range labels {
		if label == "" {
			return nil, m.Errorf(line(i), "the label of node %d is empty; fill it in", i+1)
		} else if i == len(labels)-1 && assemble.IsTotal(label) {
			return nil, m.Errorf(line(i), "%s looks like the label of totals; remove that row and column, or rename the node",
				textfile.Quote(label))
		}
		node, err := b.Node(line(i), label)
		if err != nil {
			return nil, err
		} else if seen[node] {
			return nil, m.Errorf(line(i), "the label %s is repeated; give each node its own", textfile.Quote(label))
		}
		nodes[i], seen[node] = node, true
	}
	return nodes, nil
}

// checkSquare refuses rows that are not one for each of count nodes. Only an upper
// triangle without labels on its left may lack its last row, which is empty.
func (m *matrix) checkSquare(count int) error {
	rows, columns := len(m.rows)+m.firstNode, max(m.widest(), len(m.header))
	_, triangular := m.symmetry()
	upper := m.indent == 1 || triangular && m.above && !m.onDiagonal && m.at(0, 0) == ""
	if (rows == count || rows == count-1 && upper && m.labelled == 0) && (m.header == nil || len(m.header) == count) {
		if m.header == nil && m.labelled == 0 && (m.firstNode == 1 || m.indent == 1) {
			m.Warnf("took the triangle to have no diagonal, so its %d rows are about %d nodes.", len(m.rows), count)
		}
		return nil
	}
	last := m.rows[len(m.rows)-1]
	if m.header != nil && m.widest() > len(m.header) {
		return m.checkRows(len(m.header))
	}
	return m.Errorf(last.line, "the matrix ends after %d rows but has %d columns; give every node a row, with a 0 if it is empty, "+
		"or label both the rows and the columns (for a list of edges, pass --input-format table)", len(m.rows), columns)
}

// checkRows refuses a row that is too long, or is too short for all but a triangle.
func (m *matrix) checkRows(columns int) error {
	for i, row := range m.rows {
		stepped := !m.above && row.written == m.rows[0].written+i
		short := row.written < columns && !stepped && m.indent < 0 && m.Kind == textfile.Text
		if short || m.firstColumn(i)+row.values > columns {
			return m.Errorf(row.line, "%d values in a matrix of %d columns; write 0 where there is no edge, "+
				"quote a label that holds the delimiter, or pass --delimiter", row.written, columns)
		}
	}
	return nil
}

func (m *matrix) addEdges(b *assemble.Builder, rowNodes, columnNodes []int32) error {
	for c := range m.widest() {
		m.Numeric = append(m.Numeric, m.labelled+c)
	}
	m.Names = append(make([]string, m.labelled), m.header...)
	if m.indent >= 0 {
		m.Names = nil
	}
	const fix = "write a number, or 0 or nothing where there is no edge, and keep no columns but the labels and the nodes'"
	i := -1
	return m.Each(func(r *tabular.Row) error {
		if r.Line < m.rows[0].line {
			return nil
		}
		i++
		for j, cell := range r.Cells[m.labelled:] {
			ends := [2]int32{rowNodes[i], columnNodes[m.firstColumn(i)+j]}
			if cell == "0" || ends[0] == ends[1] || tabular.IsMissing(cell) {
				continue
			}
			length, err := m.Number(r, m.labelled+j, fix)
			if err == nil && length != 0 {
				err = b.Edge(r.Line, ends, length)
			}
			if err != nil {
				return err
			}
		}
		return nil
	})
}
