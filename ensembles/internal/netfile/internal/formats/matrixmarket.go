package formats

import (
	"strings"

	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/assemble"
	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/tabular"
)

// marketParser reads a square matrix in Matrix Market's sparse or dense form. Rows
// are nodes, and entries off the diagonal are edges.
type marketParser struct {
	numbered
	dense           bool
	symmetry        string
	sizeLine        int
	declared, found int // entries
	zeros           int // of them, off the diagonal of the sparse form
	row, column     int // of the next entry of a dense matrix
}

func readMatrixMarket(b *assemble.Builder) (err error) {
	var p marketParser
	if p.numbered, err = newNumbered(b); err != nil {
		return err
	}
	first, _, _ := strings.Cut(strings.TrimSpace(p.Text), "\n")
	banner := tabular.Row{Cells: strings.Fields(strings.ToLower(first[:min(len(first), 200)]))}
	layout, field := banner.Cell(2), banner.Cell(3)
	p.dense, p.symmetry = layout == "array", banner.Cell(4)
	switch {
	case !strings.HasSuffix(banner.Cell(0), "%matrixmarket") || layout != "coordinate" && !p.dense:
		return p.Errorf(1, "lacks the %%%%MatrixMarket banner; add it, or pass --input-format table if this is a list of edges")
	case field == "complex" && (p.useValues || p.dense):
		return p.Errorf(1, "complex values cannot be lengths; pass --length-column none for lengths of 1, with the coordinate form")
	case field == "pattern":
		p.dropValues()
	}
	err = tabular.EachLine(p.File, p.read)
	if err == nil && p.found != p.declared {
		return p.refuseCount(p.sizeLine, p.declared, p.found, "entries")
	} else if p.zeros > 0 {
		p.Warnf("took the entries that are stored as 0 (%d) as no edges; give those that are edges a length.", p.zeros)
	}
	return err
}

func (p *marketParser) read(r *tabular.Row) error {
	switch {
	case p.sizeLine == 0:
		return p.readSizes(r)
	case p.dense:
		return p.readDense(r)
	case p.useValues && len(r.Cells) != 3:
		return p.Errorf(r.Line, "expected a row, a column and a value; %s", assemble.LengthFix)
	}
	p.found++
	if value, ok := tabular.ParseNumber(r.Cell(2), '.'); ok && value == 0 && len(r.Cells) == 3 && r.Cells[0] != r.Cells[1] && p.Interpret() {
		p.zeros++
		return nil
	}
	return p.link(r.Line, r.Cells[0], r.Cell(1), r.Cell(2))
}

func (p *marketParser) readSizes(r *tabular.Row) error {
	sizes, wanted := [3]int{}, 3
	if p.dense {
		wanted = 2
	}
	for i := range wanted {
		var ok bool
		if sizes[i], ok = parseCount(r.Cell(i)); !ok || len(r.Cells) != wanted {
			return p.Errorf(r.Line, "expected the counts of rows, columns and, in the coordinate form, entries; add them")
		}
	}
	n := sizes[0]
	if n != sizes[1] {
		return p.Errorf(r.Line, "the matrix is %s by %s, but that of a network is square; write it as a list of edges",
			r.Cells[0], r.Cells[1])
	}
	p.sizeLine, p.declared, p.row = r.Line, sizes[2], p.firstRow()
	if p.dense {
		switch p.symmetry {
		case "symmetric":
			p.declared = n * (n + 1) / 2
		case "skew-symmetric":
			p.declared = n * (n - 1) / 2
		default:
			p.declared = n * n
		}
	}
	return p.declare(r.Line, n, sizes[2])
}

// firstRow returns where the present column of a dense matrix begins.
func (p *marketParser) firstRow() int {
	switch p.symmetry {
	case "symmetric":
		return p.column
	case "skew-symmetric":
		return p.column + 1
	}
	return 0
}

// readDense reads entries, which follow each other down the columns.
func (p *marketParser) readDense(r *tabular.Row) error {
	for _, value := range r.Cells {
		if p.found++; p.found > p.declared {
			continue
		}
		if err := p.entry(r.Line, p.row, p.column, value); err != nil {
			return err
		}
		if p.row++; p.row == p.count {
			p.column++
			p.row = p.firstRow()
		}
	}
	return nil
}
