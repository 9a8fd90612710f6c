package formats

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/assemble"
	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/tabular"
	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/textfile"
)

// pajekParser follows the sections of a Pajek .net file.
type pajekParser struct {
	numbered
	section    string // in lower case, with its star
	sectionAt  int    // its line
	declaredAt int    // the line of *Vertices
	labels     []string
	x, y       []float64
	placed     int // vertices with coordinates

	valued, plain int // edges with and without a value
	entries       int // of the present matrix
}

func readPajek(b *assemble.Builder) (err error) {
	var p pajekParser
	if p.numbered, err = newNumbered(b); err != nil {
		return err
	}
	if err := tabular.EachLine(p.File, p.read); err != nil {
		return err
	}
	if err := p.endSection(); err != nil {
		return err
	}
	if p.valued == 0 {
		p.dropValues()
	} else if p.plain > 0 {
		p.Notef("edges without a value (%d) have Pajek's default length, 1.", p.plain)
	}
	return nil
}

func (p *pajekParser) read(r *tabular.Row) (err error) {
	if strings.HasPrefix(r.Cells[0], "*") {
		return p.beginSection(r)
	}
	switch p.section {
	case "*vertices":
		return p.vertex(r)
	case "*edges", "*arcs":
		// A word in place of the value begins the edge's style, as in "c Blue".
		value := r.Cell(2)
		if len(r.Cells) > 3 && value != "" && value[0] >= 'A' && !tabular.IsMissing(value) {
			value = ""
		}
		p.tally(value)
		return p.link(r.Line, r.Cells[0], r.Cell(1), value)
	case "*edgeslist", "*arcslist":
		for i := 1; i < len(r.Cells) && err == nil; i++ {
			p.tally("")
			err = p.link(r.Line, r.Cells[0], r.Cells[i], "")
		}
		return err
	case "*matrix":
		for _, value := range r.Cells {
			if p.tally(value); p.entries < p.count*p.count && err == nil {
				err = p.entry(r.Line, p.entries/p.count, p.entries%p.count, value)
			}
			p.entries++
		}
		return err
	}
	return p.Errorf(r.Line, "expected *Vertices and their count; if this is not Pajek, pass --input-format")
}

func (p *pajekParser) tally(value string) {
	if value == "" || !p.useValues {
		p.plain++
	} else {
		p.valued++
	}
}

func (p *pajekParser) beginSection(r *tabular.Row) error {
	if err := p.endSection(); err != nil {
		return err
	}
	p.section, p.sectionAt, p.entries = strings.ToLower(r.Cells[0]), r.Line, 0
	switch p.section {
	case "*network", "*vertices":
		if p.declaredAt > 0 {
			return p.Errorf(r.Line, "a second network begins; keep one network in a file")
		}
		if p.section == "*network" {
			return nil
		}
		count, ok := parseCount(r.Cell(1))
		if !ok {
			return p.Errorf(r.Line, "*Vertices must be followed by their count; add it")
		}
		p.declaredAt = r.Line
		return p.declare(r.Line, count, 0)
	case "*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix":
		return nil
	}
	return p.Errorf(r.Line, "hyperc does not read the Pajek section %s; save the network alone as a .net file",
		textfile.Quote(r.Cells[0]))
}

func (p *pajekParser) vertex(r *tabular.Row) error {
	at, err := p.node(r.Line, r.Cells[0])
	if err != nil {
		return err
	}
	if p.labels == nil {
		p.labels, p.x, p.y = make([]string, p.count), make([]float64, p.count), make([]float64, p.count)
	}
	if p.labels[at] != "" {
		return p.Errorf(r.Line, "vertex %d is repeated; if the edges begin here, put *Edges above them", at+1)
	}
	p.labels[at] = strings.Clone(cmp.Or(r.Cell(1), r.Cells[0]))
	x, okX := tabular.ParseNumber(r.Cell(2), '.')
	y, okY := tabular.ParseNumber(r.Cell(3), '.')
	if okX && okY {
		p.x[at], p.y[at] = x, y
		p.placed++
	}
	return nil
}

func (p *pajekParser) endSection() error {
	switch {
	case p.section == "*matrix" && p.entries != p.count*p.count:
		return p.refuseCount(p.sectionAt, p.count*p.count, p.entries, "entries, by its count of vertices,")
	case p.section != "*vertices" || p.labels == nil:
		return nil
	}
	if p.placed == p.count && !allEqual(p.x, p.y) {
		p.builder.SetPositions(p.x, p.y)
	}
	for i, label := range p.labels {
		if label == "" {
			p.labels[i] = strconv.Itoa(i + 1)
		}
	}
	p.builder.SetNames(p.labels)
	why := "the labels are not in the table of nodes"
	if !p.builder.OfferIDs(p.labels, "") {
		why = "a label is repeated"
	}
	p.builder.OfferIDs(nil, "ids are the vertex numbers, because "+why+".")
	return nil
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
