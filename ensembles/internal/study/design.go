package study

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/hyperc/hyperc/ensembles/internal/model"
)

// Design is the value of the key points: chosen combinations of model parameters, which
// multiply with the grid of the others.
type Design struct {
	Params []*model.Param // the model parameters that it sets
	Labels []*model.Param // its other columns
	rows   []designRow    // in the user's order, without repetitions
}

// designRow has a value for each of Params and of Labels, or NaN for none.
type designRow struct {
	place          string
	values, labels []float64
}

// maxColumns bounds the columns of a design.
const maxColumns = 100

var pointsKey = setting{
	name: "points", help: "table with a row for each wanted combination of model parameters; other columns are labels", kind: counted,
	parse: func(s *Settings, e *entry) (err error) {
		s.Design, err = newDesign(e.rows)
		return err
	},
	yaml: func(s *Settings) string { return s.Design.yaml() },
}

// Sets reports whether the design has a column for a model parameter. A nil design has none.
func (d *Design) Sets(p *model.Param) bool { return d != nil && slices.Contains(d.Params, p) }

// HasLabel reports whether p is one of the design's labels. A nil design has none.
func (d *Design) HasLabel(p *model.Param) bool { return d != nil && slices.Contains(d.Labels, p) }

func (d *Design) value(row *designRow, p *model.Param) float64 {
	return row.values[slices.Index(d.Params, p)]
}

func newDesign(rows []textRow) (*Design, error) {
	var names []string
	columns := map[string][]textCell{}
	for i, row := range rows {
		for _, cell := range row.cells {
			if columns[cell.column] == nil {
				if names = append(names, cell.column); len(names) > maxColumns {
					return nil, fmt.Errorf("more than the limit of %d columns", maxColumns)
				}
				columns[cell.column] = make([]textCell, len(rows))
			}
			columns[cell.column][i] = cell
		}
	}
	d := &Design{rows: make([]designRow, len(rows))}
	for i, row := range rows {
		d.rows[i].place = row.place
	}
	for _, p := range model.Params {
		if cells := columns[p.Name]; cells != nil {
			if err := d.addParam(p, cells); err != nil {
				return nil, err
			}
			delete(columns, p.Name)
		}
	}
	for _, name := range names {
		if cells := columns[name]; cells != nil {
			if err := d.addLabel(name, cells); err != nil {
				return nil, err
			}
		}
	}
	if len(d.Params) == 0 {
		return nil, errors.New("none of its columns is a model parameter, such as n, q_rew or a")
	}
	seen := map[string]bool{}
	d.rows = slices.DeleteFunc(d.rows, func(row designRow) bool {
		key := fmt.Sprint(row.values, row.labels)
		repeated := seen[key]
		seen[key] = true
		return repeated
	})
	return d, nil
}

func (d *Design) addParam(p *model.Param, cells []textCell) (err error) {
	d.Params = append(d.Params, p)
	for i, cell := range cells {
		x := math.NaN()
		switch {
		case cell.text == "":
		case p.Type != model.Choice:
			x, err = parseValue(p, cell.text)
		case cell.text == "auto":
			err = errors.New("a row must name the value, and cannot leave it to auto")
		default:
			x, err = parseChoice(p, cell.text)
		}
		if err != nil {
			return fmt.Errorf("%s: %s: %w", d.rows[i].place, p.Name, err)
		}
		d.rows[i].values = append(d.rows[i].values, x)
	}
	return nil
}

// addLabel adds a column of numbers, or of text if any of its values is no finite number.
func (d *Design) addLabel(name string, cells []textCell) error {
	if err := d.checkSpelling(name); err != nil {
		return err
	}
	label, texts := &model.Param{Name: name, Type: model.Whole}, []string{}
	for i, cell := range cells {
		if strings.ContainsFunc(name+cell.text, unicode.IsControl) {
			return fmt.Errorf("%s: the column %q holds a line break or another control character; remove it", d.rows[i].place, name)
		}
		switch x, err := parseNumber(cell.text); {
		case cell.text == "":
			continue
		case err != nil || !cell.number:
			label.Type = model.Choice
		case label.Type == model.Whole && (x != math.Trunc(x) || math.Abs(x) >= 1e15):
			label.Type = model.Real
		}
		texts = append(texts, cell.text)
	}
	options := map[string]int{}
	for _, text := range texts {
		if _, known := options[text]; !known && label.Type == model.Choice {
			options[text], label.Options = len(options), append(label.Options, model.Option{Name: text})
		}
	}
	for i, cell := range cells {
		x := math.NaN()
		if cell.text != "" && label.Type == model.Choice {
			x = float64(options[cell.text])
		} else if cell.text != "" {
			x, _ = parseNumber(cell.text)
		}
		d.rows[i].labels = append(d.rows[i].labels, x)
	}
	d.Labels = append(d.Labels, label)
	return nil
}

// yaml returns the design as a YAML value, with a line for each row.
func (d *Design) yaml() string {
	if d == nil {
		return ""
	}
	var text strings.Builder
	for _, row := range d.rows {
		var cells []string
		for i, p := range d.Params {
			if x := row.values[i]; !math.IsNaN(x) {
				cells = append(cells, p.Name+": "+p.Text(x))
			} else {
				cells = append(cells, p.Name+": null")
			}
		}
		for i, label := range d.Labels {
			value := "null"
			if x := row.labels[i]; !math.IsNaN(x) && label.Type == model.Choice {
				value = strconv.Quote(label.Text(x))
			} else if !math.IsNaN(x) {
				value = label.Text(x)
			}
			cells = append(cells, strconv.Quote(label.Name)+": "+value)
		}
		text.WriteString("\n  - {" + strings.Join(cells, ", ") + "}")
	}
	return text.String()
}

// axisOf returns the values that one column has.
func (d *Design) axisOf(p *model.Param, value func(*designRow) float64) Axis {
	axis := Axis{Param: p}
	for i := range d.rows {
		if x := value(&d.rows[i]); !math.IsNaN(x) {
			axis.Values = append(axis.Values, x)
		}
	}
	if axis.Values == nil {
		axis.Values = []float64{math.NaN()}
	}
	slices.Sort(axis.Values)
	axis.Values = slices.Compact(axis.Values)
	return axis
}

// applyDesign gives the parameters of the design its values. A flag for one of them picks rows,
// as it picks values of a grid.
func (s *Spec) applyDesign() error {
	d, points := s.Design, s.given["points"]
	if d == nil {
		return nil
	}
	for _, p := range d.Params {
		switch e := s.given[p.Name]; {
		case e != nil && e.flag:
			if err := d.pick(s.Axis(p)); err != nil {
				return e.errorf("%w", err)
			}
		case e != nil && !points.flag:
			return e.errorf("is a column of points too; keep one")
		}
		s.given[p.Name] = &entry{key: p.Name, where: points.where + ": " + p.Name, flag: points.flag}
	}
	for _, p := range d.Params {
		*s.Axis(p) = d.axisOf(p, func(row *designRow) float64 { return d.value(row, p) })
	}
	return nil
}

// pick keeps the rows that have one of an axis's values.
func (d *Design) pick(axis *Axis) error {
	p := axis.Param
	if axis.Draw != nil {
		return errors.New("is a column of points, and so cannot be drawn")
	}
	for _, x := range axis.Values {
		if !slices.ContainsFunc(d.rows, func(row designRow) bool { return d.value(&row, p) == x }) {
			return fmt.Errorf("is a column of points, so the flag picks rows, and none is left that has %s; "+
				"to add a point, give --points with a row for it", p.Text(x))
		}
	}
	d.rows = slices.DeleteFunc(d.rows, func(row designRow) bool { return !slices.Contains(axis.Values, d.value(&row, p)) })
	return nil
}

// addLabelAxes gives each label an axis, after those of a catalog's parameters.
func (s *Study) addLabelAxes() error {
	d := s.Design
	if d == nil {
		return nil
	}
	if len(d.yaml()) > maxStudySize-1<<20 {
		return s.errorf("points", "its rows take more than the limit of %d MiB as text", maxStudySize>>20-1)
	}
	var names []string
	for i, label := range d.Labels {
		if err := s.checkLabelName(label.Name); err != nil {
			return s.errorf("points", "%w", err)
		}
		d.Labels[i], names = label.At(len(s.Axes)), append(names, strconv.Quote(label.Name))
		s.Axes = append(s.Axes, d.axisOf(d.Labels[i], func(row *designRow) float64 { return row.labels[i] }))
	}
	note := "points has " + amount(len(d.rows), "row")
	if repeated := len(s.given["points"].rows) - len(d.rows); repeated > 0 {
		note += fmt.Sprintf(", after %d that were repeated or not picked", repeated)
	}
	if len(names) > 0 {
		note += "; these columns are labels, and set no parameter: " + strings.Join(names, ", ")
	}
	s.Notes = append(s.Notes, note)
	return nil
}

// checkSpelling refuses a label's name that was surely meant for a model parameter.
func (d *Design) checkSpelling(name string) error {
	plain := func(name string) string {
		return strings.NewReplacer("_", "", "-", "", " ", "").Replace(strings.ToLower(name))
	}
	for _, p := range model.Params {
		// Where the parameter is missing, its name may have been spelt out or cut short, as to q_rewire or q.
		first, rest, _ := strings.Cut(p.Name, "_")
		resembles := len(rest) > 1 && (len(first) == 1 && first == plain(name) || strings.HasPrefix(plain(name), plain(p.Name)))
		if plain(p.Name) == plain(name) || resembles && !d.Sets(p) {
			return fmt.Errorf("the column %q is no parameter; did you mean %s? A label needs a name less like that", name, p.Name)
		}
	}
	return nil
}

// checkLabelName refuses a name that a key or a column has.
func (s *Study) checkLabelName(name string) error {
	switch {
	case name == "":
		return errors.New("a column has no name")
	case isSetting(name) && name != "group" && name != "scenario": // those two only pick points
		return fmt.Errorf("%s holds for all points, so it cannot be a column; make it a key of the study", name)
	case s.hasColumn(name) || slices.ContainsFunc(s.Axes, func(a Axis) bool { return strings.EqualFold(a.Param.Name, name) }):
		return fmt.Errorf("%q cannot name a label, because the tables have such a column; rename it, such as to %q", name, name+"_label")
	}
	return nil
}
