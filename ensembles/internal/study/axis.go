package study

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/hyperc/hyperc/engine/portable"
	"github.com/hyperc/hyperc/ensembles/internal/model"
)

// Axis holds the values of a parameter, in increasing order. NaN stands for
// auto, or for an optional parameter that is not given.
type Axis struct {
	Param  *model.Param
	Values []float64
	Draw   *Draw // if set, Values holds its lower end
}

// Draw is a uniform distribution, of a value or of its logarithm.
type Draw struct {
	Log       bool
	Low, High float64
}

// At returns the quantile u.
func (d Draw) At(u float64) float64 {
	x := d.Low + float64(u*(d.High-d.Low))
	if d.Log {
		low := portable.Log(d.Low)
		x = portable.Exp(low + float64(u*(portable.Log(d.High)-low)))
	}
	return min(max(x, d.Low), d.High)
}

// Mark returns the quantile i/n, rounded to 12 digits so that it equals the
// decimal that a user would type.
func (d Draw) Mark(i, n int) float64 { return Round(d.At(float64(i) / float64(n))) }

func round(x float64, digits int) float64 {
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'e', digits-1, 64), 64)
	return x
}

func (d Draw) form() string {
	if d.Log {
		return "loguniform"
	}
	return "uniform"
}

// String returns the distribution as a flag's value.
func (d Draw) String() string {
	return d.form() + ":" + model.Number(d.Low) + ":" + model.Number(d.High)
}

func parseAxis(p *model.Param, e *entry) (Axis, error) {
	axis := Axis{Param: p}
	if len(e.items) == 0 {
		return axis, errors.New("the list is empty")
	}
	for _, it := range e.items {
		values, err := axis.expand(it)
		if err != nil {
			return axis, err
		}
		if axis.Values = append(axis.Values, values...); len(axis.Values) > MaxPoints {
			return axis, fmt.Errorf("more than %d values", MaxPoints)
		}
	}
	if axis.Draw != nil && len(e.items) > 1 {
		return axis, errors.New("a distribution cannot be part of a list")
	}
	slices.Sort(axis.Values)
	axis.Values = slices.CompactFunc(axis.Values, same)
	return axis, nil
}

func same(x, y float64) bool { return x == y || math.IsNaN(x) && math.IsNaN(y) }

// expand returns the values that an item stands for.
func (a *Axis) expand(it item) ([]float64, error) {
	p := a.Param
	if p.Type == model.Choice {
		x, err := parseChoice(p, strings.Join(append([]string{it.text}, it.args...), ":"))
		return []float64{x}, err
	}
	if len(it.args) == 0 {
		x, err := parseValue(p, it.text)
		return []float64{x}, err
	}
	forms := []string{"linspace", "logspace", "uniform", "loguniform"}
	form := slices.Index(forms, it.text)
	spaced := form < 2
	switch _, err := parseNumber(it.text); {
	case err == nil:
		return nil, errors.New("write a range as linspace:first:last:count or logspace:first:last:count")
	case form < 0:
		return nil, fmt.Errorf("unknown form %q%s The forms are %s", it.text, cmp.Or(Suggest("%s", it.text, forms), "."), strings.Join(forms, ", "))
	case spaced && len(it.args) != 3:
		return nil, fmt.Errorf("%s takes three numbers: first, last and count", it.text)
	case !spaced && len(it.args) != 2:
		return nil, fmt.Errorf("%s takes two numbers: the least and the greatest value", it.text)
	case !spaced && (p.Type != model.Real || p == model.EditPT || !slices.Contains(model.Params, p)):
		return nil, errors.New("cannot be drawn at random; give a list or a range")
	}
	logarithmic := strings.HasPrefix(it.text, "log")
	for _, end := range it.args[:2] {
		if x, err := parseNumber(end); logarithmic && err == nil && x <= 0 {
			return nil, fmt.Errorf("%s takes positive values, not exponents, as in %[1]s:1e-6:1; a list can add 0 to a range", it.text)
		}
	}
	first, err := parseValue(p, it.args[0])
	if err != nil {
		return nil, err
	}
	last, err := parseValue(p, it.args[1])
	if err != nil {
		return nil, err
	}
	span := Draw{logarithmic, min(first, last), max(first, last)}
	switch {
	case spaced:
		return spread(p, span, first, it.args[2])
	case first >= last:
		return nil, fmt.Errorf("the range from %s to %s is empty", model.Number(first), model.Number(last))
	}
	a.Draw = &span
	return []float64{first}, nil
}

// spread returns evenly spaced values, rounded if p takes whole numbers.
func spread(p *model.Param, span Draw, first float64, countText string) ([]float64, error) {
	count, err := parseValue(&model.Param{Min: 1, Max: MaxPoints}, countText)
	if err != nil {
		return nil, fmt.Errorf("the count of a range %w", err)
	}
	if count == 1 {
		return []float64{first}, nil
	}
	values := []float64{span.Low, span.High}
	for i := 1; i < int(count)-1; i++ {
		x := span.Mark(i, int(count)-1)
		if p.Type == model.Whole {
			x = math.Round(x)
		}
		values = append(values, x)
	}
	return values, nil
}

func parseChoice(p *model.Param, text string) (float64, error) {
	var names []string
	if math.IsNaN(p.Default) && !p.NoAuto {
		if names = append(names, "auto"); text == "auto" {
			return p.Default, nil
		}
	}
	if x := p.Find(text); x >= 0 {
		return x, nil
	}
	for _, o := range p.Options {
		names = append(names, o.Name)
	}
	return 0, unknownValue(text, names)
}

func unknownValue(text string, names []string) error {
	return fmt.Errorf("unknown value %q%s The values are %s", text, cmp.Or(Suggest("%s", text, names), "."), strings.Join(names, ", "))
}

func parseValue(p *model.Param, text string) (float64, error) {
	x, err := parseNumber(text)
	if err != nil {
		return 0, err
	}
	return x, p.Check(x)
}

func parseNumber(text string) (float64, error) {
	text = strings.TrimSpace(text)
	x, err := strconv.ParseFloat(strings.ReplaceAll(text, "_", ""), 64)
	switch {
	case text == "":
		return 0, errors.New("must be a number, but is empty")
	case err != nil && strings.Contains(text, ","):
		return 0, fmt.Errorf("must be a number, not %q; write decimals with a point, and lists as [1, 2]", text)
	case err != nil || math.IsNaN(x) || math.IsInf(x, 0):
		return 0, fmt.Errorf("must be a finite number, not %q", text)
	case x == 0:
		return 0, nil // not −0
	}
	return x, nil
}

// yaml returns the axis as a YAML value.
func (a Axis) yaml() string {
	if d := a.Draw; d != nil {
		return fmt.Sprintf("{%s: [%s, %s]}", d.form(), model.Number(d.Low), model.Number(d.High))
	}
	if a.Param.Optional() && math.IsNaN(a.Values[0]) {
		return ""
	} else if len(a.Values) == 1 {
		return a.Param.Text(a.Values[0])
	}
	return sequence(a.Values, a.Param.Text)
}

// Round returns x in the 12 digits that the values of a range have.
func Round(x float64) float64 { return round(x, 12) }
