package chart

import (
	"html"
	"html/template"
	"math"
	"strconv"
	"strings"
	"unicode"
)

// Text is a label or a caption, with *italics*, _{subscripts} and
// ^{superscripts}. Words from outside enter it only through Plain.
type Text string

var escaper = strings.NewReplacer(`\`, `\\`, `*`, `\*`, `_`, `\_`, `^`, `\^`, `}`, `\}`)

// Plain returns s as a Text that shows it as it is, but for control characters.
func Plain(s string) Text {
	return Text(escaper.Replace(strings.Map(func(r rune) rune {
		if !unicode.IsGraphic(r) {
			return ' '
		}
		return r
	}, s)))
}

// Join joins the parts that are not empty.
func Join(separator Text, parts ...Text) (all Text) {
	for _, part := range parts {
		if all != "" && part != "" {
			all += separator
		}
		all += part
	}
	return all
}

// Int returns a count.
func Int(n int) Text { return Text(strconv.Itoa(n)) }

// Number returns x with at most so many digits, as in 0.25 or 3×10^{−5}.
func Number(x float64, digits int) Text {
	if math.IsInf(x, 1) {
		return "∞"
	}
	s := strconv.FormatFloat(x, 'e', digits-1, 64)
	x, _ = strconv.ParseFloat(s, 64)
	if size := math.Abs(x); !(size > 0 && size < 1e-3 || size >= 1e5) {
		s = strconv.FormatFloat(x+0, 'f', -1, 64)
	} else {
		mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(x, 'e', -1, 64), "e")
		power, _ := strconv.Atoi(exponent)
		s = string(Decade(power))
		if mantissa != "1" {
			s = mantissa + "×" + s
		}
	}
	return Text(strings.ReplaceAll(s, "-", "−"))
}

// Range returns x and the ends of an interval around it, to the second digit of the interval's
// width, and at least to their own. The ends are rounded outwards. Without a width, each has
// three digits. x may be NaN.
func Range(x, low, high float64) (middle, from, to Text) {
	if !(high-low > 1e-9*math.Abs(high)) {
		return Number(x, 3), Number(low, 3), Number(high, 3)
	}
	rounded := func(y float64, round func(float64) float64) Text {
		if y == 0 || math.IsNaN(y) {
			return Number(y, 1)
		}
		unit := math.Pow10(int(math.Floor(math.Log10(min(high-low, max(math.Abs(y), (high-low)/1000))))) - 1)
		units := math.Round(y/unit*1e6) / 1e6 // so that a round end stays where it is
		return Number(round(units)*unit, 12)
	}
	return rounded(x, math.Round), rounded(low, math.Floor), rounded(high, math.Ceil)
}

// Decade returns a power of ten.
func Decade(power int) Text {
	return Text("10^{" + strings.ReplaceAll(strconv.Itoa(power), "-", "−") + "}")
}

// run is a piece of a Text in one face.
type run struct {
	text   string
	italic bool
	level  int // −1 for a subscript and 1 for a superscript
}

func (t Text) runs() (runs []run) {
	var now run
	for i := 0; i < len(t); i++ {
		next := run{italic: now.italic, level: now.level}
		switch c := t[i]; {
		case c == '*':
			next.italic = !now.italic
		case c == '}':
			next.level = 0
		case strings.HasPrefix(string(t[i:]), "_{"):
			next.level, i = -1, i+1
		case strings.HasPrefix(string(t[i:]), "^{"):
			next.level, i = 1, i+1
		default:
			if c == '\\' {
				i++
			}
			now.text += string(t[i : i+1])
			continue
		}
		if now.text != "" {
			runs = append(runs, now)
		}
		now = next
	}
	if now.text != "" {
		runs = append(runs, now)
	}
	return runs
}

// String returns t with no styles, and a superscript after a caret.
func (t Text) String() string {
	var b strings.Builder
	for _, r := range t.runs() {
		b.WriteString([...]string{"_", "", "^"}[r.level+1] + r.text)
	}
	return b.String()
}

// HTML returns t with its words escaped.
func (t Text) HTML() template.HTML {
	var b strings.Builder
	for _, r := range t.runs() {
		s := html.EscapeString(r.text)
		if r.italic {
			s = "<i>" + s + "</i>"
		}
		if tag := [...]string{"sub>", "", "sup>"}[r.level+1]; tag != "" {
			s = "<" + tag + s + "</" + tag
		}
		b.WriteString(s)
	}
	return template.HTML(b.String()) //nolint:gosec // escaped above
}
