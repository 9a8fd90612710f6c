package formats

import (
	"slices"
	"strconv"

	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/assemble"
	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/tabular"
	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/textfile"
)

// dimacsParser reads the graphs of the DIMACS challenges. The line "p PROBLEM n m"
// declares the counts. An edge is "a" or "e", its two ends, and perhaps values.
type dimacsParser struct {
	numbered
	problem  string
	declared int // edges
	line     int // of the problem
	values   int // on each edge, or -1 before the first
}

func readDIMACS(b *assemble.Builder) (err error) {
	p := dimacsParser{values: -1}
	if p.numbered, err = newNumbered(b); err != nil {
		return err
	}
	if err := eachDIMACSLine(p.File, p.read); err != nil {
		return err
	}
	// Files for colouring count an undirected edge once or twice, however they list it.
	found := b.Records()
	undirected := p.problem == "edge" || p.problem == "col"
	switch {
	case p.line == 0:
		return p.lacksProblem(0)
	case found == p.declared:
	case undirected && (found == 2*p.declared || 2*found == p.declared):
		p.Notef("declares %d edges and lists %d, as if one of the two counted both directions.", p.declared, found)
	default:
		return p.refuseCount(p.line, p.declared, found, "edges")
	}
	return nil
}

func eachDIMACSLine(f *textfile.File, visit func(*tabular.Row) error) error {
	return tabular.EachWordLine(f, func(r *tabular.Row) error {
		if first := r.Cells[0][0]; first == 'c' || first == 'C' {
			return nil
		}
		return visit(r)
	})
}

func (p *dimacsParser) lacksProblem(line int) error {
	return p.Errorf(line, "lacks a line such as \"p sp NODES EDGES\" above its edges; "+
		"add it, or pass --input-format if this is not DIMACS")
}

func (p *dimacsParser) read(r *tabular.Row) error {
	kind, words := r.Cells[0], r.Cells[1:]
	switch {
	case kind == "p":
		return p.readProblem(r)
	case p.line == 0:
		return p.lacksProblem(r.Line)
	case kind == "n" || kind == "t":
		return nil // a supply, a weight or a role of a node
	case tabular.IsNumber(kind):
		words = r.Cells // as in the PACE challenges
	case kind != "a" && kind != "e":
		return p.Errorf(r.Line, "a line begins with %s, but only c, p, n, a and e are read; remove it, or put a c before it",
			textfile.Quote(kind))
	}
	if p.values < 0 && len(words) >= 2 {
		if err := p.chooseValues(r.Line, len(words)-2); err != nil {
			return err
		}
	}
	if len(words) < 2 || len(words) != 2+p.values {
		return p.Errorf(r.Line, "expected two nodes and %d values, as on the first edge; complete the line", max(p.values, 0))
	}
	return p.link(r.Line, words[0], words[1], words[len(words)-1])
}

func (p *dimacsParser) readProblem(r *tabular.Row) error {
	nodes, okNodes := parseCount(r.Cell(max(0, len(r.Cells)-2)))
	edges, okEdges := parseCount(r.Cells[len(r.Cells)-1])
	switch {
	case p.line > 0:
		return p.Errorf(r.Line, "a second graph begins; keep one graph in a file")
	case r.Cell(1) == "aux":
		return p.Errorf(r.Line, "holds no edges; coordinates go to --nodes, and the graph's own file to --edges")
	case !okNodes || !okEdges || r.Cell(1) == "cnf":
		return p.lacksProblem(r.Line)
	}
	p.problem, p.line, p.declared = r.Cell(1), r.Line, edges
	return p.declare(r.Line, nodes, edges)
}

// chooseValues decides by the first edge whether its last value is a length.
func (p *dimacsParser) chooseValues(line, count int) error {
	switch p.values = count; {
	case count == 0 && p.problem == "sp":
		p.values = 1 // so the line is refused
	case count == 0 || !p.useValues:
		p.dropValues()
	case p.problem == "max" && p.builder.Columns.Length == "":
		p.Notef("every edge has length 1; --length-column value takes the capacities as lengths.")
		p.dropValues()
	case p.problem == "min" && count == 3:
		p.builder.SetLengthSource("cost")
	case count > 1:
		return p.Errorf(line, "an edge has %d values, and any may be its length; keep one, or pass --length-column none", count)
	}
	return nil
}

// dimacsCoordinates reads the lines "v id x y". The challenge's road networks
// give millionths of a degree.
func dimacsCoordinates(f *textfile.File, inDegrees bool) (*tabular.Table, error) {
	t := &tabular.Table{File: f, Names: []string{"id", "x", "y"}, Headed: true, Layout: tabular.Layout{Width: 3}, PlainNumbers: true}
	millionths := false
	t.Each = func(visit func(*tabular.Row) error) error {
		var point tabular.Row
		return eachDIMACSLine(f, func(r *tabular.Row) error {
			if r.Cells[0] == "p" && r.Cell(1) == "aux" {
				return nil
			} else if r.Cells[0] != "v" || len(r.Cells) != 4 {
				return f.Errorf(r.Line, "expected \"v ID X Y\"; a DIMACS graph goes to --edges, and its coordinates to --nodes")
			}
			point.Line, point.Cells = r.Line, append(point.Cells[:0], r.Cells[1:]...)
			if millionths {
				point.Cells[1], point.Cells[2] = point.Cells[1]+"e-6", point.Cells[2]+"e-6"
			}
			return visit(&point)
		})
	}
	isLarge := func(text string) bool {
		value, err := strconv.Atoi(text)
		return err == nil && max(value, -value) > 360
	}
	large := false
	_, err := t.Head(100, func(r *tabular.Row) { large = large || slices.ContainsFunc(r.Cells[1:], isLarge) })
	if millionths = inDegrees && large; millionths {
		f.Notef("took the coordinates as millionths of a degree.")
	}
	return t, err
}
