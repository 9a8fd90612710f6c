package netfile

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// nodeValue is one of the model's values that a column can give each node.
type nodeValue struct {
	role
	choice string
	values *[]float64
	signed bool
}

func nodeValues(net *Network, opt Options) []nodeValue {
	return []nodeValue{
		{bRole, opt.BColumn, &net.B, true},
		{demandRole, opt.DemandColumn, &net.Demand, false},
		{slopeRole, opt.SlopeColumn, &net.Slope, false},
	}
}

// withFix adds advice to an error, unless it has its own.
func withFix(err error, fix string) error {
	if errors.Is(err, errAmbiguous) {
		return err
	}
	return fmt.Errorf("%w; %s", err, fix)
}

// readNodesFile gives b its nodes, and closes it to others.
func readNodesFile(b *builder, src Source, opt Options) (*sheet, error) {
	f, err := open(src, opt.Encoding, "")
	if err != nil {
		return nil, err
	}
	s, err := openSheet(f, subject{ids: 1, heads: func(cells []string) bool {
		_, err := strconv.Atoi(opt.IDColumn)
		return !slices.ContainsFunc(cells, isNumber) &&
			(idRole.find(cells) != absent || demandRole.find(cells) != absent || err != nil && named(cells, opt.IDColumn) != absent)
	}}, opt)
	if err != nil {
		return nil, err
	}
	id, err := s.pickID(opt.IDColumn)
	if err != nil {
		return nil, err
	}
	var marked []row
	err = s.each(func(r *row) error {
		text, err := s.id(r, id)
		if err != nil {
			return err
		}
		if r.marked && len(marked) < sampleRows {
			marked = append(marked, row{cells: []string{r.cells[0]}, line: r.line})
		}
		if _, seen := b.nodes.find(text); seen {
			return s.errorf(r.line, "the id %s is repeated; give each node one row, or pick another column with --id-column", quote(text))
		}
		_, err = b.node(f, r.line, text)
		return err
	})
	if err == nil {
		err = checkMarked(s, &b.nodes, marked)
	}
	if err != nil {
		return nil, err
	}
	if len(b.nodes.ids) == 0 {
		return nil, f.errorf(0, "holds no nodes")
	}
	b.closedBy = src.Name
	if !s.headed {
		if opt, err = s.unnamedValues(id, opt); err != nil {
			return nil, err
		}
	}
	return s, readNodeValues(&b.net, s, opt, id)
}

func (s *sheet) pickID(choice string) (int, error) {
	if source, _ := findEnds(s.names); source != absent && choice == "" && idRole.find(s.names) == absent {
		return 0, s.errorf(0, "looks like a table of edges, but was given as --nodes; if it lists nodes, pass --id-column")
	}
	id, err := s.pick(idRole, choice)
	switch {
	case id != absent || err != nil:
		return id, err
	case s.width == 0 || slices.ContainsFunc([]role{bRole, demandRole, slopeRole, xRole, lonRole, latRole}, func(r role) bool { return r.find(s.names) == 0 }):
		return 0, s.errorf(0, "has no column of ids; pass --id-column (%s)", s.listColumns())
	case s.headed:
		s.notef("took %s as the ids; --id-column picks another.", s.title(0))
	}
	return 0, nil
}

// unnamedValues reads a headless table as id, b, demand, unless flags say more.
func (s *sheet) unnamedValues(id int, opt Options) (Options, error) {
	if s.width == 1 || opt.BColumn != "" || opt.DemandColumn != "" || opt.SlopeColumn != "" {
		return opt, nil
	}
	if id != 0 || s.width > 3 {
		return opt, s.errorf(s.sample[0].line, "%d columns and no header to tell them apart; add one, or pass --b-column and --demand-column with a position or none", s.width)
	}
	opt.BColumn = "2"
	if s.width == 3 {
		opt.DemandColumn = "3"
	}
	s.notef("has no header, so its columns are taken as %s; --b-column and --demand-column pick others or none.", strings.Join([]string{"id", "b", "demand"}[:s.width], ", "))
	return opt, nil
}

// readNodeValues reads the values and the coordinates in a sheet that has one
// row for each node, in order. ids are its columns of ids.
func readNodeValues(net *Network, s *sheet, opt Options, ids ...int) error {
	values := nodeValues(net, opt)
	columns := make([]int, len(values))
	for i, v := range values {
		c, err := s.pick(v.role, v.choice, ids...)
		if err != nil {
			return err
		}
		if c != absent && v.choice == "" && v.flag == bRole.flag && slices.Contains(s.names, "r") && slices.Contains(s.names, "g") {
			s.notef("took r, g and b as a colour; to use b as the price, pass --b-column b.")
			c = absent
		}
		if columns[i] = c; c != absent {
			s.numeric = append(s.numeric, c)
		}
	}
	x, y := lonRole.find(s.names, ids...), latRole.find(s.names, ids...)
	geographic := x != absent && y != absent
	if !geographic {
		x, y = xRole.find(s.names, ids...), yRole.find(s.names, ids...)
	}
	if x != absent && y != absent {
		s.numeric = append(s.numeric, x, y)
	}
	var sources []string
	for i, v := range values {
		if columns[i] != absent {
			if err := v.read(s, columns[i]); err != nil {
				return err
			}
			sources = append(sources, fmt.Sprintf("%s is from %s", v.names[0], s.title(columns[i])))
		}
	}
	if len(sources) > 0 {
		s.notef("%s.", strings.Join(sources, ", "))
	}
	if net.Demand != nil && slices.Max(net.Demand) == 0 {
		return s.errorf(0, "every demand is 0; correct them, or pass --demand-column none for equal demand")
	}
	if others := s.unusedNumbers(slices.Concat(ids, s.numeric)...); len(others) > 0 && (net.B == nil || net.Demand == nil) {
		s.notef("ignored %s; --b-column or --demand-column can pick one.", list(others))
	}
	if x != absent && y != absent {
		return readCoordinates(net, s, x, y, geographic)
	}
	return nil
}

func (v nodeValue) read(s *sheet, column int) error {
	fix := fmt.Sprintf("correct it, or pass %s with another column or none", v.flag)
	total := 0.0
	return s.each(func(r *row) error {
		value, err := s.number(r, column)
		switch total += value; {
		case err != nil:
			return withFix(err, fix)
		case value < 0 && !v.signed:
			return s.errorf(r.line, "%s is %v, but cannot be negative; %s", v.names[0], value, fix)
		case math.IsInf(total, 0):
			return s.errorf(r.line, "%s is %v, which is too large; %s", v.names[0], value, fix)
		}
		*v.values = append(*v.values, value)
		return nil
	})
}

// readCoordinates keeps coordinates only if every node has them. They serve
// figures and not the model, so a gap is no reason to refuse a file.
func readCoordinates(net *Network, s *sheet, x, y int, geographic bool) error {
	var xs, ys []float64
	err := s.each(func(r *row) error {
		vx, errX := s.number(r, x)
		vy, errY := s.number(r, y)
		if err := errors.Join(errX, errY); errors.Is(err, errAmbiguous) {
			s.notef("ignored the coordinates, because line %d needs --decimal.", r.line)
			return errEnough
		} else if err != nil || geographic && (math.Abs(vx) > 360 || math.Abs(vy) > 90) {
			s.notef("ignored the coordinates, because %s and %s are not a position.", quote(r.cell(x)), quote(r.cell(y)))
			return errEnough
		}
		xs, ys = append(xs, vx), append(ys, vy)
		return nil
	})
	if errors.Is(err, errEnough) {
		return nil
	}
	net.X, net.Y, net.Geographic = xs, ys, geographic && xs != nil
	return err
}
