package assemble

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/columns"
	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/tabular"
	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/textfile"
)

// nodeValue is one of the model's values that a column can give each node.
type nodeValue struct {
	columns.Role
	choice string
	values *[]float64
	signed bool
}

func (b *Builder) nodeValues(flags columns.Flags) []nodeValue {
	return []nodeValue{
		{columns.B, flags.B, &b.net.B, true},
		{columns.Demand, flags.Demand, &b.net.Demand, false},
		{columns.Slope, flags.Slope, &b.net.Slope, false},
	}
}

// checkColumnsAnswered refuses a choice of node column that no file answered.
func (b *Builder) checkColumnsAnswered() error {
	refuse := func(r columns.Role, choice string, answered bool) error {
		if choice == "" || columns.IsNone(choice) || answered {
			return nil
		}
		return b.File.Errorf(0, "has no node values for %s %s; give a table of nodes with --nodes", r.Flag, choice)
	}
	if columns.IsNone(b.Columns.Name) {
		b.net.Names = nil
	}
	err := cmp.Or(refuse(columns.Name, b.Columns.Name, b.net.Names != nil), refuse(columns.X, b.Columns.X, b.net.X != nil))
	for _, v := range b.nodeValues(b.Columns) {
		err = cmp.Or(err, refuse(v.Role, v.choice, *v.values != nil))
	}
	return err
}

// readTableValues reads the values in a table of nodes. Unless flags say more, one
// without a header is id, x, y where positions are needed, and else id, b, demand.
func (b *Builder) readTableValues(t *tabular.Table, id int) error {
	flags := b.Columns
	needsPositions := b.Measure != "" && b.net.X == nil && flags.X == ""
	switch values := t.Width - 1 - id; {
	case t.Headed || values == 0 && id == 0:
	case needsPositions && id <= 0 && values == 2:
		flags.X, flags.Y = strconv.Itoa(t.Width-1), strconv.Itoa(t.Width)
		t.Warnf("guessed that its last two columns are x and y; pass --x-column %s --y-column %s to confirm that.", flags.X, flags.Y)
	case needsPositions || flags.B != "" || flags.Demand != "" || flags.Slope != "" || flags.X != "" || flags.Name != "":
	case id == 0 && t.Width == 2 && !slices.ContainsFunc(t.Sample, func(r tabular.Row) bool { return tabular.IsNumber(r.Cell(1)) }):
		flags.Name = "2"
	case id != 0 || t.Width > 3:
		return t.Errorf(t.Sample[0].Line, "%d columns and no header to tell them apart; add one, "+
			"or pass --b-column and --demand-column with a position or none", t.Width)
	default:
		if flags.B = "2"; t.Width == 3 {
			flags.Demand = "3"
		}
		t.Warnf("guessed that its columns are %s; pass --b-column 2 --demand-column %s to confirm that, or other positions or none.",
			strings.Join([]string{"id", "b", "demand"}[:t.Width], ", "), cmp.Or(flags.Demand, "none"))
	}
	return b.readValues(t, flags, id)
}

// readValues reads the names, the values and the positions in a table that has
// one row for each node, in order. ids are its columns of ids.
func (b *Builder) readValues(t *tabular.Table, flags columns.Flags, ids ...int) error {
	values := b.nodeValues(flags)
	valueColumns := make([]int, len(values))
	for i, v := range values {
		c, err := v.Pick(t, v.choice, ids...)
		if err != nil {
			return err
		}
		isColour := v.Flag == columns.B.Flag && slices.Contains(t.Names, "r") && slices.Contains(t.Names, "g")
		if c != columns.Absent && v.choice == "" && isColour {
			t.Notef("took r, g and b as a colour; to use b as the price, pass --b-column b.")
			c = columns.Absent
		}
		if valueColumns[i] = c; c != columns.Absent {
			t.Numeric = append(t.Numeric, c)
		}
	}
	positions, err := b.pickPositions(t, flags, ids...)
	if err != nil {
		return err
	}
	if positions.found() {
		t.Numeric = append(t.Numeric, positions.x, positions.y)
	}
	var sources []string
	for i, v := range values {
		if valueColumns[i] != columns.Absent {
			if err := v.read(t, valueColumns[i]); err != nil {
				return err
			}
			sources = append(sources, fmt.Sprintf("%s is from %s", v.Names[0], t.Title(valueColumns[i])))
		}
	}
	name, err := columns.FindName(t, flags.Name, ids...)
	if err != nil {
		return err
	} else if name != columns.Absent {
		b.net.Names = texts(t, name)
		sources = append(sources, "names are from "+t.Title(name))
	}
	if len(sources) > 0 {
		t.Notef("%s.", strings.Join(sources, ", "))
	}
	if b.net.Demand != nil && slices.Max(b.net.Demand) == 0 {
		return t.Errorf(0, "every demand is 0; correct them, or pass --demand-column none for equal demand")
	}
	others := columns.UnusedNumbers(t, slices.Concat(ids, t.Numeric, []int{name})...)
	if len(others) > 0 && (b.net.B == nil || b.net.Demand == nil) {
		t.Notef("ignored %s; --b-column or --demand-column can pick one.", textfile.List(others))
	}
	return b.readPositions(t, positions, b.Measure != "" || flags.X != "")
}

func (v nodeValue) read(t *tabular.Table, column int) error {
	fix := fmt.Sprintf("correct it, or pass %s with another column or none", v.Flag)
	return t.Each(func(r *tabular.Row) error {
		value, err := t.Number(r, column, fix)
		switch {
		case err != nil:
			return err
		case value < 0 && !v.signed:
			return t.Errorf(r.Line, "%s is %v, but cannot be negative; %s", v.Names[0], value, fix)
		case math.Abs(value) > mostValue:
			return t.Errorf(r.Line, "%s is %v, which is too large for the limit of 1e100; %s", v.Names[0], value, fix)
		}
		*v.values = append(*v.values, value)
		return nil
	})
}

// positionColumns says where a table has the nodes' positions.
type positionColumns struct {
	x, y       int
	geographic bool
}

func (p positionColumns) found() bool { return p.x != columns.Absent && p.y != columns.Absent }

func (b *Builder) pickPositions(t *tabular.Table, flags columns.Flags, ids ...int) (positionColumns, error) {
	if flags.X == "" {
		return b.findPositions(t, ids...), nil
	}
	x, errX := columns.X.Pick(t, flags.X)
	y, errY := columns.Y.Pick(t, flags.Y)
	p := positionColumns{x: x, y: y}
	p.geographic = p.found() && t.Headed && columns.Lon.FindWord(t.Names[x:x+1]) == 0 && columns.Lat.FindWord(t.Names[y:y+1]) == 0
	return p, cmp.Or(errX, errY)
}

// findPositions prefers longitude and latitude, except for Euclidean lengths.
func (b *Builder) findPositions(t *tabular.Table, ids ...int) positionColumns {
	earth := positionColumns{columns.Lon.Find(t.Names, ids...), columns.Lat.Find(t.Names, ids...), true}
	plane := positionColumns{columns.X.Find(t.Names, ids...), columns.Y.Find(t.Names, ids...), false}
	if !earth.found() && !plane.found() && (b.Measure != "" || b.triangulates) {
		// Positions that are asked for may have longer names, such as stop_lon or coord_x.
		earth.x, earth.y = columns.Lon.FindWord(t.Names), columns.Lat.FindWord(t.Names)
		plane.x = columns.Role{Names: []string{"x", "easting"}}.FindWord(t.Names)
		plane.y = columns.Role{Names: []string{"y", "northing"}}.FindWord(t.Names)
	}
	if !earth.found() || plane.found() && b.Measure == Euclidean {
		return plane
	}
	return earth
}

// readPositions keeps positions only if every node has one. Unless they are
// required, they serve only figures, and a gap is no reason to refuse a file.
func (b *Builder) readPositions(t *tabular.Table, p positionColumns, required bool) error {
	if !p.found() {
		return nil
	}
	const fix = "give every node a position, or pick other columns with --x-column and --y-column"
	var xs, ys []float64
	var fault error
	err := t.Each(func(r *tabular.Row) error {
		x, errX := t.Number(r, p.x, fix)
		y, errY := t.Number(r, p.y, fix)
		fault = cmp.Or(errX, errY)
		if fault == nil && p.geographic && !onEarth(x, y) {
			fault = t.Errorf(r.Line, "%v and %v are no longitude and latitude in degrees, which reach 360 and 90; "+
				"if %s and %s are swapped, name them with --x-column and --y-column", x, y, t.Title(p.x), t.Title(p.y))
		} else if fault == nil && max(-x, x, -y, y) > mostValue {
			fault = t.Errorf(r.Line, "%v and %v are beyond the limit of 1e100; %s", x, y, fix)
		}
		switch {
		case fault == nil:
			xs, ys = append(xs, x), append(ys, y)
		case required:
		case errors.Is(fault, tabular.ErrDecimal):
			t.Notef("ignored the coordinates, because line %d needs --decimal.", r.Line)
		default:
			t.Notef("ignored the coordinates, because %s and %s are not a position.",
				textfile.Quote(r.Cell(p.x)), textfile.Quote(r.Cell(p.y)))
		}
		return fault
	})
	if fault != nil && !required {
		return nil
	}
	b.net.X, b.net.Y, b.net.Geographic = xs, ys, p.geographic && xs != nil
	return err
}
