package formats

import (
	"fmt"
	"slices"
	"strings"

	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/columns"
	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/tabular"
	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/textfile"
)

// matrix is a grid of numbers between nodes, which may have labels above it, to
// its left or both, and may be a triangle.
type matrix struct {
	*tabular.Table
	header     []string // the labels of the columns, or nil
	headerLine int
	labelled   int // 1 if each row begins with its label, else 0
	// mayLackLabels is set if those above and to the left may be values.
	mayLackLabels bool
	numberedRows  bool   // numbers on the left are labels, whatever is above them
	cornerGuess   string // a warning, if the first word above may or may not be a node
	rows          []matrixRow
	// corner holds the values of the first rows, up to cornerSize of each.
	corner [][]string

	// Whether there is a value other than 0 above and on the diagonal, if the
	// values of every row begin at the first column.
	above, onDiagonal bool
	// indent is the column in which the first row of a left-aligned upper triangle
	// begins, or -1 for another shape.
	indent int
	// firstNode is 1 if a lower triangle leaves out its diagonal and so its first row.
	firstNode int
}

type matrixRow struct {
	label           string
	line            int
	values, written int // without and with the empty cells at the end
}

const cornerSize = 30

// isNoEdge reports whether a cell is 0, blank or missing.
func isNoEdge(cell string) bool {
	if cell == "0" || tabular.IsMissing(cell) {
		return true
	}
	value, ok := tabular.ParseNumber(strings.Replace(cell, ",", ".", 1), '.')
	return ok && value == 0
}

// surveyMatrix finds the labels and the shape of the matrix in lines. header is the
// value of --header. Unless it is sure to be a matrix, it gives up with nil as soon
// as the rows outnumber the columns.
func surveyMatrix(lines *tabular.Table, header string, sure, numberedRows bool) (*matrix, error) {
	var top []tabular.Row
	if _, err := lines.Head(cornerSize, func(r *tabular.Row) {
		top = append(top, tabular.Row{Cells: slices.Clone(r.Cells), Line: r.Line})
	}); err != nil {
		return nil, err
	}
	// A title, or the count of nodes that PHYLIP writes, is a lone cell.
	for len(top) > 2 && len(top[0].Cells) == 1 && (isWord(top[0].Cells[0]) && len(top[1].Cells) != 2 ||
		!isWord(top[0].Cells[0]) && isWord(top[1].Cells[0])) {
		top = top[1:]
	}
	if len(top) < 2 {
		return nil, nil
	}
	m := &matrix{Table: lines, indent: -1, numberedRows: numberedRows}
	m.findLabels(top, header)
	widest := len(m.header)
	err := lines.Each(func(r *tabular.Row) error {
		if r.Line < top[0].Line || r.Line == top[0].Line && m.header != nil {
			return nil
		}
		if m.addRow(r); !sure && len(m.rows) > max(widest, len(r.Cells))+1 {
			return tabular.ErrEnough
		}
		widest = max(widest, len(r.Cells))
		return nil
	})
	if err != nil {
		return nil, err
	}
	m.findShape()
	return m, nil
}

func (m *matrix) addRow(r *tabular.Row) {
	i, values := len(m.rows), r.Cells[m.labelled:]
	row := matrixRow{line: r.Line, values: len(values), written: max(r.Written, len(r.Cells)) - m.labelled}
	if m.labelled == 1 {
		row.label = m.Text(r, 0)
	}
	m.rows = append(m.rows, row)
	if i < cornerSize {
		m.corner = append(m.corner, slices.Clone(values[:min(len(values), cornerSize)]))
	}
	if i < len(values) {
		m.onDiagonal = m.onDiagonal || !isNoEdge(values[i])
		m.above = m.above || slices.ContainsFunc(values[i+1:], func(cell string) bool { return !isNoEdge(cell) })
	}
}

// findShape drops the header's corner, and recognises triangles.
func (m *matrix) findShape() {
	count, widest := len(m.rows), m.widest()
	if m.header != nil && m.labelled == 1 && len(m.header) > widest && !m.cornerIsNode() {
		m.header = m.header[1:]
	}
	narrowing := count > 2 && m.rows[count-1].values <= 1
	for i, row := range m.rows {
		narrowing = narrowing && row.values == widest-i
	}
	switch {
	case narrowing && (len(m.header) == widest || m.header == nil && isNoEdge(m.corner[0][0])):
		m.indent = 0
	case narrowing:
		m.indent = 1
	case m.labelled == 0 && !m.above && m.onDiagonal && (m.header == nil || len(m.header) == count+1):
		m.firstNode = 1
	}
}

// cornerIsNode reports whether the first of the labels above is a node, where they are more than the values of a row.
// It is if a row has it. It may be if the rows are the other labels, and a lower triangle that lacks its first row.
func (m *matrix) cornerIsNode() bool {
	word := m.header[0]
	if isRow := sharedLabels(m.header[:1], m.labels()) > 0; word == "" || isRow || m.above || !m.fullDiagonal() {
		return isRow
	} else if !m.Interpret() {
		return true
	} else if sharedLabels(m.header[1:], m.labels()) < len(m.rows) {
		return false
	}
	first, row := textfile.Quote(m.at(0, 0)), textfile.Quote(m.rows[0].label)
	m.cornerGuess = fmt.Sprintf("guessed that %s is a node, so that the first edge is from %s to it with length %s; "+
		"give it a row of its own to confirm that, or clear its cell if it is no node.", textfile.Quote(word), row, first)
	return true
}

func (m *matrix) widest() (widest int) {
	for _, row := range m.rows {
		widest = max(widest, row.values)
	}
	return widest
}

func (m *matrix) labels() (labels []string) {
	for _, row := range m.rows {
		labels = append(labels, row.label)
	}
	return labels
}

// firstColumn returns the column of the first value in a row.
func (m *matrix) firstColumn(row int) int {
	if m.indent < 0 {
		return 0
	}
	return m.indent + row
}

// at returns a cell of the corner.
func (m *matrix) at(row, column int) string {
	if column -= m.firstColumn(row); row < len(m.corner) && column >= 0 && column < len(m.corner[row]) {
		return m.corner[row][column]
	}
	return ""
}

func (m *matrix) fullDiagonal() bool {
	for i := range m.corner {
		if isNoEdge(m.at(i, i)) {
			return false
		}
	}
	return true
}

// symmetry reports whether the corner equals its mirror image, and whether it is
// a triangle.
func (m *matrix) symmetry() (symmetric, triangular bool) {
	symmetric = true
	var upper, lower bool
	for i := range m.corner {
		for j := range i {
			a, b := m.at(i, j), m.at(j, i)
			symmetric = symmetric && (a == b || isNoEdge(a) && isNoEdge(b))
			lower, upper = lower || !isNoEdge(a), upper || !isNoEdge(b)
		}
	}
	return symmetric, upper != lower
}

// isEvident reports whether the rows are a matrix rather than a list of edges: the
// labels above repeat those on the left, or the diagonal and the symmetry show it.
// A flawed matrix is evident too, so that it is refused for its flaw.
func (m *matrix) isEvident() bool {
	cells := slices.DeleteFunc(slices.Concat(m.corner...), tabular.IsMissing)
	words := slices.DeleteFunc(slices.Clone(cells), tabular.IsNumber)
	if len(cells) == 0 || 4*len(words) > len(cells) {
		return false
	}
	if m.labelled == 0 && columns.Unmistakable(m.header) && !m.AsWritten {
		return false
	}
	rows, size := len(m.rows), max(m.widest(), len(m.header))
	if m.header != nil && m.labelled == 1 {
		// Three columns with numbers for names and an index are how pandas writes any table.
		shared := sharedLabels(m.header, m.labels())
		if shared >= 2 && 2*shared >= min(rows, size) && (size > 3 || mostly(m.labels(), isWord) || rows == size && !m.onDiagonal) {
			return true
		}
	}
	symmetric, triangular := m.symmetry()
	emptyDiagonal := m.indent == 0 && isNoEdge(m.at(0, 0)) || m.indent < 0 && !m.onDiagonal
	switch {
	case rows < 3 || size < 2 || rows > size+m.labelled:
		return false
	case m.indent == 1 || m.firstNode == 1:
		return m.header != nil || m.labelled == 1 // else it may as well list each node's neighbours
	case emptyDiagonal:
		return symmetric || triangular || rows == size
	}
	binary := !slices.ContainsFunc(cells, func(cell string) bool { return cell != "0" && cell != "1" })
	return rows == size && (symmetric && size > 3 || binary)
}
