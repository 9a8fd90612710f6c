package netfile

import (
	"strconv"
	"strings"
)

// pajekParser follows the sections of a Pajek .net file.
type pajekParser struct {
	numbered
	section    string // in lower case, with its star
	declaredAt int    // the line of *Vertices
	labels     []string
	x, y       []float64
	placed     int // vertices with coordinates

	useValues     bool
	valued, plain int // edges with and without a value
}

func readPajek(b *builder, f *file, opt Options) (err error) {
	p := pajekParser{numbered: numbered{file: f, builder: b}}
	if p.useValues, err = p.wantsValues(opt.LengthColumn); err != nil {
		return err
	}
	if p.useValues {
		b.net.Summary.LengthColumn = "value"
	}
	if err := p.eachLine(p.read); err != nil {
		return err
	}
	if err := p.endVertices(); err != nil {
		return err
	}
	if p.valued == 0 {
		b.net.Summary.LengthColumn, b.net.Lengths = "", nil
	} else if p.plain > 0 {
		f.notef("edges without a value (%d) have Pajek's default length, 1.", p.plain)
	}
	return nil
}

func (p *pajekParser) read(r *row) error {
	if strings.HasPrefix(r.cells[0], "*") {
		return p.beginSection(r)
	}
	switch p.section {
	case "*vertices":
		return p.vertex(r)
	case "*edges", "*arcs":
		// A word in place of the value begins the edge's style, as in "c Blue".
		value := r.cell(2)
		if !p.useValues || len(r.cells) > 3 && value != "" && value[0] >= 'A' && !isMissing(value) {
			value = ""
		}
		if value == "" {
			p.plain++
		} else {
			p.valued++
		}
		return p.link(r.line, r.cells[0], r.cell(1), value)
	case "*edgeslist", "*arcslist":
		for _, target := range r.cells[1:] {
			p.plain++
			if err := p.link(r.line, r.cells[0], target, ""); err != nil {
				return err
			}
		}
		return nil
	}
	return p.errorf(r.line, "expected *Vertices and their count; if this is not Pajek, pass --input-format")
}

func (p *pajekParser) beginSection(r *row) error {
	if err := p.endVertices(); err != nil {
		return err
	}
	p.section = strings.ToLower(r.cells[0])
	switch p.section {
	case "*network", "*vertices":
		if p.declaredAt > 0 {
			return p.errorf(r.line, "a second network begins; keep one network in a file")
		}
		if p.section == "*network" {
			return nil
		}
		var ok bool
		if p.count, ok = parseCount(r.cell(1)); !ok {
			return p.errorf(r.line, "*Vertices must be followed by their count")
		}
		p.declaredAt = r.line
		return p.checkCounts(p.file, r.line, p.count, 0)
	case "*edges", "*arcs", "*edgeslist", "*arcslist":
		return nil
	case "*matrix":
		return p.errorf(r.line, "hyperc does not read an adjacency matrix (*Matrix); save the network with *Edges")
	}
	return p.errorf(r.line, "hyperc does not read the Pajek section %s; save the network alone as a .net file", quote(r.cells[0]))
}

func (p *pajekParser) vertex(r *row) error {
	at, err := p.position(r.line, r.cells[0])
	if err != nil {
		return err
	}
	if p.labels == nil {
		p.labels, p.x, p.y = make([]string, p.count), make([]float64, p.count), make([]float64, p.count)
	}
	if p.labels[at] != "" {
		return p.errorf(r.line, "vertex %d is repeated; if the edges begin here, put *Edges above them", at+1)
	}
	if p.labels[at] = r.cell(1); p.labels[at] == "" {
		p.labels[at] = r.cells[0]
	}
	x, okX := parseNumber(r.cell(2), '.')
	y, okY := parseNumber(r.cell(3), '.')
	if okX && okY {
		p.x[at], p.y[at] = x, y
		p.placed++
	}
	return nil
}

// endVertices adds the nodes when their section ends.
func (p *pajekParser) endVertices() error {
	if p.section != "*vertices" {
		return nil
	}
	if p.placed == p.count && p.closedBy == "" && !allEqual(p.x, p.y) {
		p.net.X, p.net.Y = p.x, p.y
	}
	var distinct index
	for i, label := range p.labels {
		if label == "" {
			label = strconv.Itoa(i + 1)
		}
		if _, seen := distinct.find(label); seen {
			p.notef("ids are the vertex numbers, because the label %s is repeated.", quote(label))
			return p.declare(p.declaredAt, nil)
		}
		distinct.add(label)
	}
	if p.closedBy != "" && !p.hasAll(distinct.ids) && p.hasAll([]string{"1"}) {
		p.notef("ids are the vertex numbers, because the labels are not in %s.", p.closedBy)
		return p.declare(p.declaredAt, nil)
	}
	return p.declare(p.declaredAt, distinct.ids)
}

// allEqual reports whether all points coincide, as the placeholders do that
// NetworkX writes for nodes without a position.
func allEqual(x, y []float64) bool {
	for i := range x {
		if x[i] != x[0] || y[i] != y[0] {
			return false
		}
	}
	return true
}
