package netfile

import "strings"

// readMatrixMarket reads a square sparse matrix. Rows are nodes, and entries
// off the diagonal are edges.
func readMatrixMarket(b *builder, f *file, opt Options) error {
	m := numbered{file: f, builder: b}
	useValues, err := m.wantsValues(opt.LengthColumn)
	if err != nil {
		return err
	}
	first, _, _ := strings.Cut(strings.TrimSpace(f.text), "\n")
	banner := row{cells: strings.Fields(strings.ToLower(first[:min(len(first), 200)]))}
	layout, field := banner.cell(2), banner.cell(3)
	switch {
	case !strings.HasSuffix(banner.cell(0), "%matrixmarket"):
		return f.errorf(1, "lacks the %%%%MatrixMarket banner; add it, or pass --input-format table if this is a list of edges")
	case layout != "coordinate":
		return f.errorf(1, "hyperc does not read a dense adjacency matrix (%s); save it in coordinate form", quote(layout))
	case field == "complex" && useValues:
		return f.errorf(1, "complex values cannot be lengths; pass --length-column none for lengths of 1")
	}
	if useValues = useValues && field != "pattern"; useValues {
		b.net.Summary.LengthColumn = "value"
	}
	entries, sizeLine := 0, 0
	err = m.eachLine(func(r *row) (err error) {
		switch {
		case sizeLine == 0:
			sizeLine = r.line
			entries, err = declareMatrix(&m, r)
			return err
		case !useValues:
			return m.link(r.line, r.cells[0], r.cell(1), "")
		case len(r.cells) != 3:
			return f.errorf(r.line, "expected a row, a column and a value; %s", lengthFix)
		}
		return m.link(r.line, r.cells[0], r.cells[1], r.cells[2])
	})
	if err == nil && b.records != entries {
		return f.errorf(sizeLine, "declares %d entries but has %d; the file is incomplete or the count is wrong", entries, b.records)
	}
	return err
}

// declareMatrix reads the line of sizes, and adds the nodes.
func declareMatrix(m *numbered, r *row) (entries int, err error) {
	var sizes [3]int
	for i := range sizes {
		var ok bool
		if sizes[i], ok = parseCount(r.cell(i)); !ok || len(r.cells) != len(sizes) {
			return 0, m.errorf(r.line, "expected the counts of rows, columns and entries")
		}
	}
	if sizes[0] != sizes[1] {
		return 0, m.errorf(r.line, "the matrix is %s by %s, but that of a network is square", r.cells[0], r.cells[1])
	}
	if err := m.checkCounts(m.file, r.line, sizes[0], sizes[2]); err != nil {
		return 0, err
	}
	m.count = sizes[0]
	return sizes[2], m.declare(r.line, nil)
}
